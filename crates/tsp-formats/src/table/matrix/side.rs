//! The columns beside the distances of a matrix.
//!
//! A matrix that has lost some rows also looks like a square with columns beside it. So a column of
//! numbers may stand there only if something sets it apart from the distances.

use super::block::{Block, distance, is_word};
use crate::table::grid::{column, is_mostly};
use crate::table::headings::{Heading, count_up};
use crate::table::ids::distinct_numbers;

#[derive(Debug)]
pub(super) struct Side {
    /// The columns of text, and the empty ones.
    pub words: Vec<usize>,
    pub ids: Option<usize>,
    /// Whether there are coordinates, or other numbers that are not ids.
    pub has_other_numbers: bool,
}

impl Side {
    /// Sorts the `others`, which are the columns beside the `block`. Returns `None` if some may be distances.
    pub fn of(
        block: &Block<'_>,
        others: &[usize],
        header: &[Heading],
        chosen_labels: Option<usize>,
        chosen_ids: Option<usize>,
    ) -> Option<Self> {
        let rows = block.rows;
        let values = |place: usize| column(rows, place).filter_map(distance);
        let has_numbers =
            |&place: &usize| values(place).next().is_some() && !is_mostly(rows, place, is_word);
        let (mut numbers, words): (Vec<usize>, Vec<usize>) =
            others.iter().copied().partition(has_numbers);
        let is_coordinate =
            |place: usize| header.get(place).is_some_and(Heading::may_be_coordinate);
        let has_coordinates = numbers.iter().filter(|&&place| is_coordinate(place)).count() > 1;
        let are_ids = |&place: &usize| {
            let is_marked = count_up(column(rows, place))
                || header.get(place).is_some_and(|it| it.id_sign().is_some());
            place < block.start
                && (is_marked || place == 0 && !has_coordinates)
                && distinct_numbers(column(rows, place)).is_some()
        };
        let ids = chosen_ids.or_else(|| numbers.iter().copied().find(are_ids));
        numbers.retain(|&place| ![ids, chosen_labels].contains(&Some(place)));

        let has_fraction = |value: f64| value.fract() != 0.0;
        let distances = || block.cells().filter_map(distance);
        let is_set_apart = |&place: &usize| {
            // Postcodes and the like are far larger than any distance.
            let least = values(place).fold(f64::INFINITY, f64::min);
            values(place).any(has_fraction) && !distances().any(has_fraction)
                || block.has_blank_diagonal && distances().all(|it| 2.0 * it < least)
        };
        let has_other_numbers = !numbers.is_empty();
        (has_coordinates || numbers.iter().all(is_set_apart)).then_some(Self {
            words,
            ids,
            has_other_numbers,
        })
    }
}
