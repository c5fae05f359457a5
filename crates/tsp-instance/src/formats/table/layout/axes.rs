//! The columns of the coordinates, and how headings name them.

use super::Evidence;
use super::chosen::{chosen_place, find_chosen};
use crate::formats::common::quoted;
use crate::formats::table::grid::Row;
use crate::formats::table::headings::{Fit, Heading, names};
use crate::formats::table::number::is_number;
use crate::{Choice, Column, ReadError};

pub(super) const PLANE: [Column; 2] = [Column::X, Column::Y];
pub(super) const GLOBE: [Column; 2] = [Column::Latitude, Column::Longitude];

#[derive(Debug, Clone)]
pub(crate) struct Axes {
    /// x, y and perhaps z, or latitude and longitude.
    pub places: Vec<usize>,
    pub spelling: Spelling,
    pub is_geographic: bool,
    /// Whether the header or the user has said which is which.
    pub is_named: bool,
    /// A column that has been told from the coordinates as the cities' numbers.
    pub id: Option<usize>,
    /// A column that is not used, though its heading has a z.
    pub unused_z: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// A column for each coordinate.
    Apart,
    /// The only place has them all, and perhaps with the second first.
    OneCell { is_swapped: bool },
}

impl Axes {
    pub(super) fn named(places: Vec<usize>, pair: [Column; 2]) -> Self {
        Self {
            places,
            spelling: Spelling::Apart,
            is_geographic: pair == GLOBE,
            is_named: true,
            id: None,
            unused_z: None,
        }
    }
}

pub(super) fn has_coordinates(row: Row<'_>, axes: &[usize], width: usize) -> bool {
    row.width() <= width && axes.iter().all(|&column| is_number(row.cell(column)))
}

pub(super) fn ask_for_columns(line: usize, doubt: &str) -> ReadError {
    ReadError::at(line, format!("{doubt}; name the columns")).asking_for(Choice::Columns)
}

/// The pair of coordinates that the user has chosen a column of, if any.
pub(super) fn chosen_pair(evidence: Evidence<'_>) -> Result<Option<[Column; 2]>, ReadError> {
    let is_chosen =
        |pair: [Column; 2]| pair.iter().any(|&it| evidence.options.chosen(it).is_some());
    match (is_chosen(PLANE), is_chosen(GLOBE)) {
        (true, true) => {
            Err(ReadError::new("name either x and y, or latitude and longitude, but not both"))
        }
        (true, false) => Ok(Some(PLANE)),
        (false, true) => Ok(Some(GLOBE)),
        (false, false) => Ok(None),
    }
}

/// The columns whose headings fit `column` best, and as well as `loosest` at least.
fn best_fits(headings: &[Heading], column: Column, loosest: Fit) -> Vec<usize> {
    let fits: Vec<Option<Fit>> = headings.iter().map(|it| it.fit(names(column))).collect();
    match fits.iter().flatten().min() {
        Some(&best) if best <= loosest => {
            (0..fits.len()).filter(|&place| fits[place] == Some(best)).collect()
        }
        _ => Vec::new(),
    }
}

/// The columns that may be `column`: the one that the user has chosen, or else those that fit best.
fn candidates(
    headings: &[Heading],
    column: Column,
    loosest: Fit,
    evidence: Evidence<'_>,
) -> Vec<usize> {
    match evidence.options.chosen(column) {
        Some(name) => find_chosen(name, headings, headings.len(), evidence).into_iter().collect(),
        None => best_fits(headings, column, loosest),
    }
}

/// The axes that the `headings` on `line` name, if they name a pair.
pub(super) fn by_name(
    headings: &[Heading],
    line: usize,
    evidence: Evidence<'_>,
) -> Result<Option<Axes>, ReadError> {
    let chosen = chosen_pair(evidence)?;
    let is_by_place = |column: Column| {
        let place = evidence.options.chosen(column).and_then(chosen_place);
        place.is_some_and(|place| place < headings.len())
    };
    // Places fit any row, so they are no sign that this one is a header.
    if chosen.is_some_and(|pair| pair.into_iter().all(is_by_place)) {
        return Ok(None);
    }
    for loosest in [Fit::Word, Fit::Part] {
        let mut found = None;
        let mut places = Vec::new();
        for pair in [PLANE, GLOBE] {
            let [first, second] =
                pair.map(|column| candidates(headings, column, loosest, evidence));
            let is_allowed = chosen.is_none_or(|chosen| chosen == pair);
            if is_allowed && !first.is_empty() && !second.is_empty() && first != second {
                found = Some(pair);
                places.extend(first);
                places.extend(second);
            }
        }
        if places.len() > 2 {
            let listed: Vec<String> =
                places.iter().take(8).map(|&place| quoted(&headings[place].text)).collect();
            let doubt = format!("the coordinates could be any of {}", listed.join(", "));
            return Err(ask_for_columns(line, &doubt));
        }
        if let Some(pair) = found {
            let mut axes = Axes::named(places, pair);
            if pair == PLANE {
                add_z(&mut axes, headings, chosen.is_some(), evidence);
            }
            return Ok(Some(axes));
        }
    }
    Ok(None)
}

/// A z that was not asked for counts only beside an x and a y that were not either.
fn add_z(axes: &mut Axes, headings: &[Heading], are_chosen: bool, evidence: Evidence<'_>) {
    if let Some(name) = evidence.options.chosen(Column::Z) {
        axes.places.extend(find_chosen(name, headings, headings.len(), evidence));
    } else if !are_chosen {
        let x = &headings[axes.places[0]];
        let free = || (0..headings.len()).filter(|place| !axes.places.contains(place));
        let fit = |place: usize| headings[place].fit(names(Column::Z));
        let is_height = |&place: &usize| {
            let is_length = fit(place).is_some() && headings[place].is_a_length();
            headings[place].is_z_beside(x) || fit(place) == Some(Fit::Whole) || is_length
        };
        match free().find(is_height) {
            Some(z) => axes.places.push(z),
            None => axes.unused_z = free().find(|&place| fit(place) == Some(Fit::Word)),
        }
    }
}
