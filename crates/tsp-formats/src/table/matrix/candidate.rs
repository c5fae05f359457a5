//! One way to read a table as a matrix, and the strength of the evidence for it.
//!
//! ```text
//! corner -> to  address   a  b  c  <- top
//!           a   Low St    0  5  7
//!           b   High St   5  0  4
//!           c   Quay      7  4  0
//!           ^ side        ^ the block of distances
//! ```
//!
//! The top, the side and the corner may each be absent.

use std::collections::HashSet;

use super::block::{Block, Shape, distance, is_word};
use super::side::Side;
use crate::Column;
use crate::table::fit::Evidence;
use crate::table::grid::{Row, column, is_mostly, width_of};
use crate::table::headings::{Heading, are_made_up, count_up, find_column, start_of_run};
use crate::table::names::key;
use crate::table::number::is_number;
use crate::table::trim::Trimmed;

/// Up to this many columns, a square may as well be points: an id, x, y and z.
pub(super) const MAX_POINT_COLUMNS: usize = 4;
/// At most this many columns stand beside the distances.
const MAX_OTHER_COLUMNS: usize = 64;

#[derive(Debug)]
pub(super) struct Candidate<'a> {
    pub block: Block<'a>,
    /// The row above the block, if it has a name for each city.
    pub top: Option<Row<'a>>,
    /// If these are only the first rows, the names may still have the corner before them.
    pub top_names: Vec<&'a str>,
    /// The columns beside the block, of which one may have the cities' names and one their numbers.
    pub others: Vec<usize>,
    pub labels: Option<usize>,
    pub ids: Option<usize>,
    /// The column that has the same names as the top.
    pub named: Option<usize>,
    /// Whether some of the other columns are coordinates, or other numbers that are no ids.
    pub has_other_numbers: bool,
    has_chosen_side: bool,
}

impl<'a> Candidate<'a> {
    /// The likeliest matrix in the `rows`, under a row that may be its top or a title.
    pub fn best(table: &Trimmed<'_>, above: Option<Row<'a>>, rows: &'a [Row<'a>]) -> Option<Self> {
        let width = width_of(rows);
        let header: Vec<Heading> =
            above.iter().flat_map(|row| row.cells()).map(Heading::new).collect();
        let places: Vec<usize> = (0..width).collect();
        let chosen = |column: Column| match table.options.chosen(column) {
            Some(name) => find_column(name, &header, &places).map(Some),
            None => Some(None),
        };
        let chosen = [chosen(Column::Label)?, chosen(Column::Id)?];
        let starts = 0..(width + 2).saturating_sub(rows.len()).min(MAX_OTHER_COLUMNS);
        let blocks = starts.filter_map(|start| Block::at(rows, start, table.is_complete));
        let candidates =
            blocks.filter_map(|block| Self::new(block, above, &header, chosen, table.is_complete));
        let is_counted =
            |cities: usize| table.remarks.counts.iter().any(|&(_, count)| count == cities);
        candidates.rev().max_by_key(|it| (is_counted(it.block.cities), it.rank()))
    }

    fn new(
        block: Block<'a>,
        above: Option<Row<'a>>,
        header: &[Heading],
        [chosen_labels, chosen_ids]: [Option<usize>; 2],
        is_complete: bool,
    ) -> Option<Self> {
        let rows = block.rows;
        let others: Vec<usize> = (0..block.start).chain(block.end()..width_of(rows)).collect();
        let is_outside = |place: &usize| others.contains(place);
        if others.len() > MAX_OTHER_COLUMNS
            || !chosen_labels.iter().chain(&chosen_ids).all(is_outside)
            || block.has_column_of_words()
        {
            return None;
        }
        let side = Side::of(&block, &others, header, chosen_labels, chosen_ids)?;
        let fits = |top: &Row<'_>| {
            let has_corner =
                top.width() >= block.end() && top.width() <= width_of(rows).max(block.end());
            let is_without_corner = top.width() == block.cities && !top.cell(0).is_empty();
            is_without_corner
                || has_corner && !top.cell(block.start).is_empty()
                || !is_complete && top.width() > block.cities
        };
        let top = above.filter(fits);
        let corner =
            if top.is_some_and(|top| top.width() >= block.end()) { block.start } else { 0 };
        let mut names: Vec<&str> = top.iter().flat_map(|top| top.cells()).collect();
        if is_complete && top.is_some() {
            names = names[corner..corner + block.cities].to_vec();
        }
        // Among only the first rows, a column of distances may happen to have only numbers of the top.
        let has_corner_or_none =
            top.is_some_and(|top| !is_number(top.cell(0)) || top.width() < width_of(rows));
        let ids =
            side.ids.filter(|_| is_complete || block.has_blank_diagonal || has_corner_or_none);
        let named_by = |names: &[&str]| {
            let keys: HashSet<String> = names.iter().copied().map(key).collect();
            side.words.iter().copied().chain(ids).find(|&place| {
                let mut seen = HashSet::new();
                let is_new_name = |name: String| keys.contains(&name) && seen.insert(name);
                rows.len() > 1 && column(rows, place).map(key).all(is_new_name)
            })
        };
        let mut named = named_by(&names);
        // Beside coordinates, headings such as `dist7` or `to_Mill` name the cities too.
        if named.is_none() && side.has_other_numbers && is_complete {
            let stems = without_common_prefix(&names);
            named = named_by(&stems);
            names = if named.is_some() { stems } else { names };
        }
        let first_labels = || side.words.iter().copied().find(|&it| is_mostly(rows, it, is_word));
        let labels = chosen_labels.or(named.filter(|_| named != side.ids)).or_else(first_labels);
        Some(Self {
            block,
            top,
            top_names: names,
            labels,
            ids: side.ids,
            named,
            has_other_numbers: side.has_other_numbers,
            has_chosen_side: chosen_labels.or(chosen_ids).is_some(),
            others,
        })
    }

    /// A lower triangle without its diagonal is also a smaller one, with ids and an empty diagonal.
    fn rank(&self) -> impl Ord + use<> {
        let block = &self.block;
        let is_diagonal_absent = block.is_lower() && block.cell(0, 0).is_empty();
        let has_diagonal = block.has_blank_diagonal && !is_diagonal_absent;
        (
            self.named.is_some(),
            has_diagonal,
            self.top.is_some(),
            self.labels.is_some() || self.has_plain_ids(),
        )
    }

    /// Whether the ids count up, or are whole numbers beside distances that are not.
    pub fn has_plain_ids(&self) -> bool {
        let rows = self.block.rows;
        let has_fractions = || self.block.cells().filter_map(distance).any(|it| it.fract() != 0.0);
        self.has_chosen_side
            || rows.len() >= MAX_POINT_COLUMNS
                && self
                    .ids
                    .is_some_and(|it| start_of_run(column(rows, it)).is_some() || has_fractions())
    }

    pub fn evidence(&self) -> Evidence {
        let block = &self.block;
        let cities = block.cities;
        let is_triangle = block.shape != Shape::Square;
        let evidence = if self.named.is_some()
            && (self.labels.is_some() || cities >= MAX_POINT_COLUMNS)
        {
            Evidence::Certain
        } else if is_triangle || block.has_blank_diagonal {
            self.evidence_of_shape()
        } else if self.named.is_some() {
            Evidence::Likely
        } else if cities > MAX_POINT_COLUMNS && !self.has_other_numbers && !self.begins_with_ids() {
            Evidence::Faint
        } else {
            Evidence::Nothing
        };
        if self.has_other_numbers { evidence.min(Evidence::Strong) } else { evidence }
    }

    fn evidence_of_shape(&self) -> Evidence {
        let block = &self.block;
        let cities = block.cities;
        let roads = block.road_count();
        let is_full = roads >= cities * (cities - 1);
        let is_half_full = 2 * roads >= block.rows.len() * (cities - 1).min(block.rows.len() - 1);
        let may_be_chance =
            || cities <= 2 * MAX_POINT_COLUMNS && !block.is_lower() && !block.is_symmetric();
        if self.has_other_numbers && (cities < 3 || !is_half_full || !is_full && may_be_chance()) {
            // A few points may have many columns that are mostly zero or empty.
            let has_tour = cities > MAX_POINT_COLUMNS && roads >= 2 * cities && !may_be_chance();
            return if has_tour { Evidence::Likely } else { Evidence::Nothing };
        }
        let names_coordinates =
            self.top_names.iter().any(|it| Heading::new(it).may_be_coordinate());
        match cities {
            _ if self.named.is_some() => Evidence::Certain,
            _ if cities > MAX_POINT_COLUMNS && roads + 1 >= cities => Evidence::Certain,
            MAX_POINT_COLUMNS if is_full => Evidence::Certain,
            3 if is_full && block.is_symmetric() && !names_coordinates => Evidence::Certain,
            0 | 1 if !self.others.is_empty() => Evidence::Nothing,
            2 if self.ids.is_some() => Evidence::Nothing,
            3 if self.ids.is_some() && !is_full && self.top.is_none() => Evidence::Faint,
            _ if is_full
                && (block.is_symmetric()
                    || cities > 2 && (self.top.is_none() || self.labels.is_some())) =>
            {
                Evidence::Strong
            }
            _ if self.top.is_some() && !is_half_full => Evidence::Plausible,
            _ => Evidence::Likely,
        }
    }

    /// Without a blank diagonal, a square of numbers that begins with ids is a table of points,
    /// unless a program has numbered its columns.
    fn begins_with_ids(&self) -> bool {
        let rows = self.block.rows;
        let has_made_up_top =
            self.top.is_some_and(|top| are_made_up(top.cells().skip_while(|it| it.is_empty())));
        match self.block.start {
            0 => count_up(column(rows, 0)) || count_up(rows[0].cells()),
            _ => self.labels.is_none() && !self.has_chosen_side && !has_made_up_top,
        }
    }
}

/// The `names` without the word or the words that they all begin with.
fn without_common_prefix<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let Some(first) = names.first() else { return Vec::new() };
    let ends =
        first.char_indices().filter(|(_, c)| !c.is_ascii_digit()).map(|(at, c)| at + c.len_utf8());
    let is_common = |&end: &usize| names.iter().all(|name| name.starts_with(&first[..end]));
    let length = ends.take_while(is_common).last().unwrap_or(0);
    names.iter().map(|name| &name[length..]).collect()
}
