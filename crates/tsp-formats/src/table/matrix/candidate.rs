//! One way to see a matrix in a table, and how much speaks for it.
//!
//! ```text
//! corner -> to  address   a  b  c  <- top
//!           a   Low St    0  5  7
//!           b   High St   5  0  4
//!           c   Quay      7  4  0
//!           ^ side        ^ the block of distances
//! ```
//!
//! The top, the side and the corner may each be absent. Other columns may stand beside the block,
//! but only if they cannot be distances: otherwise the matrix may have lost some rows.

use std::collections::HashSet;

use super::block::{Block, Shape, distance, is_word};
use crate::Column;
use crate::table::fit::Evidence;
use crate::table::grid::{Row, column, is_mostly, width_of};
use crate::table::headings::{Heading, are_made_up, count_up, find_column, start_of_run};
use crate::table::ids::distinct_numbers;
use crate::table::names::key;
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
    /// The columns beside the block, of which one may have the cities' names and one their numbers.
    pub others: Vec<usize>,
    pub labels: Option<usize>,
    pub ids: Option<usize>,
    /// Whether the top has the same names as one of those two.
    pub is_named: bool,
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
        candidates.rev().max_by_key(Self::rank)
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
        let has_distances = |&place: &usize| {
            column(rows, place).any(|cell| distance(cell).is_some())
                && !is_mostly(rows, place, is_word)
        };
        let (mut numbers, words): (Vec<usize>, Vec<usize>) =
            others.iter().copied().partition(has_distances);
        let are_ids = |&place: &usize| {
            let is_marked = count_up(column(rows, place))
                || header.get(place).is_some_and(|it| it.id_sign().is_some());
            place < block.start
                && (place == 0 || is_marked)
                && distinct_numbers(column(rows, place)).is_some()
        };
        let ids = chosen_ids.or_else(|| numbers.iter().copied().find(are_ids));
        numbers.retain(|&place| ![ids, chosen_labels].contains(&Some(place)));

        let has_fractions = |cell: &str| distance(cell).is_some_and(|it| it.fract() != 0.0);
        let is_coordinate =
            |&&place: &&usize| header.get(place).is_some_and(Heading::may_be_coordinate);
        let are_set_apart = numbers.is_empty()
            || numbers.iter().filter(is_coordinate).count() > 1
            || numbers.iter().all(|&place| column(rows, place).any(has_fractions))
                && !block.cells().any(has_fractions);
        if !are_set_apart {
            return None;
        }

        let fits = |top: &Row<'_>| {
            let has_corner =
                top.width() >= block.end() && top.width() <= width_of(rows).max(block.end());
            let is_without_corner = top.width() == block.cities && !top.cell(0).is_empty();
            is_without_corner
                || has_corner && !top.cell(block.start).is_empty()
                || !is_complete && top.width() > block.cities
        };
        let top = above.filter(fits);
        let corner = if top.is_some_and(|top| top.width() >= block.end()) && is_complete {
            block.start
        } else {
            0
        };
        let top_names = top.iter().flat_map(|top| top.cells().skip(corner));
        let top_names: HashSet<String> =
            top_names.take(if is_complete { block.cities } else { usize::MAX }).map(key).collect();
        let is_named = |&place: &usize| {
            let mut seen = HashSet::new();
            rows.len() > 1
                && column(rows, place)
                    .map(key)
                    .all(|name| top_names.contains(&name) && seen.insert(name))
        };
        let named = words.iter().copied().find(is_named);
        let labels = chosen_labels
            .or(named)
            .or_else(|| words.iter().copied().find(|&it| is_mostly(rows, it, is_word)));
        Some(Self {
            block,
            top,
            labels,
            ids,
            is_named: named.is_some() || ids.as_ref().is_some_and(is_named),
            has_other_numbers: !numbers.is_empty(),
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
            self.is_named,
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
        let evidence = if self.is_named && (self.labels.is_some() || cities >= MAX_POINT_COLUMNS) {
            Evidence::Certain
        } else if is_triangle || block.has_blank_diagonal {
            self.evidence_of_shape()
        } else if self.is_named {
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
        if self.has_other_numbers
            && (cities < 3 || !is_half_full || cities <= MAX_POINT_COLUMNS && !is_full)
        {
            // A few points may have many columns that are mostly zero or empty.
            let has_tour = cities > MAX_POINT_COLUMNS && roads >= 2 * cities;
            return if has_tour { Evidence::Likely } else { Evidence::Nothing };
        }
        match cities {
            _ if self.is_named => Evidence::Certain,
            _ if cities > MAX_POINT_COLUMNS && roads + 1 >= cities => Evidence::Certain,
            MAX_POINT_COLUMNS if is_full => Evidence::Certain,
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
