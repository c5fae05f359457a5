//! The columns of the coordinates, and how headings name them.

use crate::common::Options;
use crate::table::header::Headed;
use crate::table::headings::{Match, names};
use crate::{Choice, Column, ReadError};

pub(super) const PLANE: [Column; 2] = [Column::X, Column::Y];
pub(super) const GLOBE: [Column; 2] = [Column::Latitude, Column::Longitude];

#[derive(Debug, Clone)]
pub(super) struct Axes {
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
pub(super) enum Spelling {
    /// A column for each coordinate.
    Apart,
    /// One column holds all the coordinates, possibly with the first two swapped.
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

pub(super) fn ask_for_columns(line: usize, doubt: &str) -> ReadError {
    ReadError::at(line, format!("{doubt}; name the columns")).asking_for(Choice::Columns)
}

/// The pair of coordinates that the user has chosen a column of, if any.
pub(super) fn chosen_pair(options: &Options) -> Result<Option<[Column; 2]>, ReadError> {
    let is_chosen = |pair: [Column; 2]| pair.iter().any(|&it| options.chosen(it).is_some());
    match (is_chosen(PLANE), is_chosen(GLOBE)) {
        (true, true) => {
            Err(ReadError::new("name either x and y, or latitude and longitude, but not both"))
        }
        (true, false) => Ok(Some(PLANE)),
        (false, true) => Ok(Some(GLOBE)),
        (false, false) => Ok(None),
    }
}

/// The columns that may be `column`: the one that the user has chosen, or else those whose headings
/// match best, and as well as `loosest` at least.
fn candidates(headed: &Headed<'_>, column: Column, loosest: Match) -> Vec<usize> {
    if let Some(name) = headed.table.options.chosen(column) {
        return headed.find(name).into_iter().collect();
    }
    let matches: Vec<_> = headed.headings.iter().map(|it| it.fit(names(column))).collect();
    let best = matches.iter().flatten().copied().min().filter(|&best| best <= loosest);
    (0..matches.len()).filter(|&place| best.is_some() && matches[place] == best).collect()
}

/// The axes that the headings name, if they name a pair.
pub(super) fn by_name(headed: &Headed<'_>) -> Result<Option<Axes>, ReadError> {
    let options = headed.table.options;
    let chosen = chosen_pair(options)?;
    let is_by_place = |column| options.chosen(column).is_some_and(|it| it.parse::<usize>().is_ok());
    // Columns chosen by position match any row, so they do not show that this row is a header.
    if chosen.is_some_and(|pair| pair.into_iter().all(is_by_place)) {
        return Ok(None);
    }
    for loosest in [Match::Word, Match::Part] {
        let mut found = None;
        let mut places = Vec::new();
        for pair in [PLANE, GLOBE] {
            let [first, second] = pair.map(|column| candidates(headed, column, loosest));
            let is_allowed = chosen.is_none_or(|chosen| chosen == pair);
            if is_allowed && !first.is_empty() && !second.is_empty() && first != second {
                found = Some(pair);
                places.extend(first);
                places.extend(second);
            }
        }
        if places.len() > 2 {
            let doubt = format!("the coordinates could be any of {}", headed.names(&places));
            return Err(ask_for_columns(headed.header.map_or(0, |row| row.line()), &doubt));
        }
        if let Some(pair) = found {
            let mut axes = Axes::named(places, pair);
            if pair == PLANE {
                add_z(&mut axes, headed, chosen.is_some());
            }
            return Ok(Some(axes));
        }
    }
    Ok(None)
}

/// Adds the z column. One is detected only if x and y were detected too, and not chosen by the user.
fn add_z(axes: &mut Axes, headed: &Headed<'_>, are_chosen: bool) {
    let headings = &headed.headings;
    if let Some(name) = headed.table.options.chosen(Column::Z) {
        axes.places.extend(headed.find(name));
    } else if !are_chosen {
        let x = &headings[axes.places[0]];
        let free = || (0..headings.len()).filter(|place| !axes.places.contains(place));
        let fit = |place: usize| headings[place].fit(names(Column::Z));
        let is_height = |&place: &usize| {
            let is_length = fit(place).is_some() && headings[place].is_a_length();
            headings[place].is_z_beside(x) || fit(place) == Some(Match::Whole) || is_length
        };
        match free().find(is_height) {
            Some(z) => axes.places.push(z),
            None => axes.unused_z = free().find(|&place| fit(place) == Some(Match::Word)),
        }
    }
}
