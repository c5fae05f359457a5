//! Where a matrix has its distances and its names, in a form that outlives its first rows.

use super::block::{Shape, distance};
use super::candidate::Candidate;
use crate::table::grid::{Row, column};
use crate::table::headings::{Heading, column_name, count_up};
use crate::table::ids::distinct_numbers;
use crate::table::names::Names;
use crate::table::remarks::{Remarks, list};
use crate::table::trim::Trimmed;
use crate::{Choice, ReadError, Warning};

/// Fewer distances than this are often in rising order by chance, as ids are.
const MIN_TELLING_IDS: usize = 8;

#[derive(Debug)]
pub(in crate::table) struct Plan {
    pub(super) shape: Shape,
    /// The columns of the distances begin here, and end here if others follow them.
    pub(super) start: usize,
    pub(super) end: Option<usize>,
    /// The names above those columns, after any cells of the corner.
    pub(super) top: Option<Vec<String>>,
    /// The column with the names of the rows.
    pub(super) side: Option<usize>,
    /// A column with labels if the side has numbers, or with numbers if it has labels.
    pub(super) second_side: Option<usize>,
    /// The name of the city that has no row, in a lower triangle.
    pub(super) first_name: Option<String>,
}

impl Plan {
    pub(super) fn new(
        candidate: &Candidate<'_>,
        above: Option<Row<'_>>,
        table: &Trimmed<'_>,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let Candidate { block, labels, ids, ref others, .. } = *candidate;
        let end = Some(block.end()).filter(|end| others.contains(end));
        let side = candidate.named.or(labels).or(ids);
        let mut plan = Self {
            shape: block.shape,
            start: block.start,
            end,
            top: None,
            side,
            second_side: [labels, ids].into_iter().flatten().find(|&place| Some(place) != side),
            first_name: None,
        };
        let mut headings = Vec::new();
        if let Some(above) =
            above.filter(|_| block.shape == Shape::LowerWithoutDiagonal && side.is_some())
        {
            plan.first_name = above.cells().find(|cell| !cell.is_empty()).map(str::to_owned);
            remarks.set_header(above.line());
        } else if let Some(top) = candidate.top {
            remarks.set_header(top.line());
            headings.extend(top.cells().filter(|_| top.width() > block.cities).map(Heading::new));
            // Beside coordinates, headings that do not match the side say only what the columns are for.
            let has_names =
                candidate.named.is_some() || !candidate.has_other_numbers || side.is_none();
            plan.top = has_names
                .then(|| candidate.top_names.iter().map(|&name| name.to_owned()).collect());
        } else if side.is_none() {
            plan.top = names_on_lines(table, block.cities, remarks)
                .or_else(|| ids_in_comment(table, block.cities, remarks));
        }
        if let (Some(top), Some(side), true) = (&plan.top, side, table.is_complete) {
            let side = column(block.rows, side).map(str::to_owned).collect();
            Names::new(Some(top.clone()), Some(side))
                .map_err(|cause| ReadError::at(block.rows[0].line(), cause))?;
        }

        let is_unused = |&&place: &&usize| {
            ![labels, ids].contains(&Some(place))
                && column(block.rows, place).any(|it| !it.is_empty())
        };
        let unused: Vec<String> =
            others.iter().filter(is_unused).map(|&it| column_name(&headings, it)).collect();
        if !unused.is_empty() {
            remarks.notes.push(format!("not used: {}", list(&unused, unused.len())));
        }
        remarks.warnings.extend(doubt_ids(candidate));
        Ok(plan)
    }
}

/// A name on each line above the matrix, after any title and count line.
fn names_on_lines(
    table: &Trimmed<'_>,
    cities: usize,
    remarks: &mut Remarks,
) -> Option<Vec<String>> {
    let text = |row: &Row<'_>| row.cells().collect::<Vec<_>>().join(" ");
    let mut rows: Vec<&Row<'_>> =
        table.titles().iter().filter(|row| !text(row).ends_with(':')).collect();
    if let Some(&(count_line, _)) = remarks.counts.first().filter(|_| rows.len() > cities) {
        rows.retain(|row| row.line() > count_line);
    }
    if rows.len() != cities || cities < 3 {
        return None;
    }
    remarks.header_lines = Some(rows[0].line()..=rows[cities - 1].line());
    Some(rows.into_iter().map(text).collect())
}

/// The ids in a comment above the matrix, if it has nothing but one for each city.
fn ids_in_comment(
    table: &Trimmed<'_>,
    cities: usize,
    remarks: &mut Remarks,
) -> Option<Vec<String>> {
    let comment = table.comment_above().filter(|_| table.titles().is_empty())?;
    let words = comment.cells().flat_map(|cell| cell.split([' ', ',', '#']));
    let ids = words.filter(|word| !word.is_empty());
    distinct_numbers(ids.clone()).filter(|ids| ids.len() == cities && ids.is_sorted())?;
    remarks.set_header(comment.line());
    Some(ids.map(str::to_owned).collect())
}

/// A matrix that has lost its first row is a smaller one with a column before it, which may pass for ids.
fn doubt_ids(candidate: &Candidate<'_>) -> Option<Warning> {
    let block = &candidate.block;
    let ids = distinct_numbers(column(block.rows, candidate.ids?))?;
    let spread = ids.iter().max()?.abs_diff(*ids.iter().min()?) as f64;
    let is_like_distances = || {
        let smaller = block.cells().filter_map(distance).filter(|&it| it <= 4.0 * spread).count();
        2 * smaller > block.cells().count()
    };
    let explains_ids =
        |top: Row<'_>| top.width() == block.cities || Heading::new(top.cell(0)).id_sign().is_some();
    let is_unexplained = !(candidate.named.is_some()
        || candidate.top.is_some_and(explains_ids)
        || candidate.has_plain_ids()
        || count_up(column(block.rows, candidate.ids?))
        || ids.len() >= MIN_TELLING_IDS && ids.is_sorted());
    let text = "the first column is taken for ids, but the matrix may have lost its first row; if \
                they are ids, name their column";
    (is_unexplained && is_like_distances())
        .then(|| Warning::doubt(text).asking_for(Choice::IdColumn))
}
