//! The coordinates of a table with no headings for them: by the user's choice, or by their numbers.
//!
//! The counts of rows here say how many make a pattern more than chance. They are not tuned.

use super::axes::{Axes, PLANE, ask_for_columns, chosen_pair};
use super::columns::Columns;
use super::first_row::settle;
use crate::table::fit::{Evidence, Fit};
use crate::table::grid::{Origin, Row, column, is_mostly, sample};
use crate::table::header::Headed;
use crate::table::headings::count_up;
use crate::table::ids::distinct_numbers;
use crate::table::number::{is_integer, is_number, whole};
use crate::table::trim::Trimmed;
use crate::{Choice, Column, InstanceError, Layout, ReadError, Warning};

/// An id, x, y and z.
const MAX_NUMBER_COLUMNS: usize = 4;

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Fit<'a, Columns> {
    let mut headed = settle(table);
    if headed.body.is_empty() {
        return Fit::misfit(Evidence::Nothing, InstanceError::NoCities.into());
    }
    let (evidence, axes) = match by_choice(&headed) {
        Ok(None) => by_numbers(&mut headed),
        Ok(Some(axes)) => (Evidence::Strong, Ok(axes)),
        Err(reason) => (Evidence::Plausible, Err(reason)),
    };
    Fit { evidence, reading: axes.and_then(|axes| Columns::reading(axes, headed)) }
}

fn by_choice(headed: &Headed<'_>) -> Result<Option<Axes>, ReadError> {
    let line = headed.body[0].line();
    let z = headed.chosen(Column::Z)?;
    let Some(pair) = chosen_pair(headed.table.options)? else {
        return z
            .map_or(Ok(None), |_| Err(ask_for_columns(line, "z has been named, but not x and y")));
    };
    let (Some(first), Some(second)) = (headed.chosen(pair[0])?, headed.chosen(pair[1])?) else {
        return Err(ask_for_columns(line, "only one coordinate has been named"));
    };
    let third = z.filter(|_| pair == PLANE);
    Ok(Some(Axes::named([first, second].into_iter().chain(third).collect(), pair)))
}

/// Takes the columns of numbers for x, y and perhaps z, all but one that has the cities' own numbers.
fn by_numbers(headed: &mut Headed<'_>) -> (Evidence, Result<Axes, ReadError>) {
    let chosen = |column: Column| headed.chosen(column).unwrap_or_default();
    let taken = [chosen(Column::Id), chosen(Column::Label), headed.has_index().then_some(0)];
    let free: Vec<usize> = (0..headed.width()).filter(|&it| !taken.contains(&Some(it))).collect();
    let is_numeric = |&place: &usize| is_mostly(&headed.body, place, is_number);
    let has_number = |&place: &usize| column(headed.sample(), place).any(is_number);
    // With two columns there is no doubt, and a cell that is no number gets its own message.
    let places: Vec<usize> = if free.len() == 2 && free.iter().all(has_number) {
        free
    } else {
        free.into_iter().filter(is_numeric).take(MAX_NUMBER_COLUMNS + 1).collect()
    };

    let line = headed.header.unwrap_or(headed.body[0]).line();
    let is_stated = headed.table.options.layout == Some(Layout::Points);
    if places.len() < 2 {
        let cause = "points need two columns of numbers, or coordinates such as `59.83, 10.62`";
        return (Evidence::Nothing, Err(ReadError::at(line, cause)));
    }
    if headed.has_own_headings() && !(is_stated && places.len() == 2) {
        let doubt = "no columns are called x and y, or latitude and longitude";
        return (Evidence::Faint, Err(ask_for_columns(line, doubt)));
    }
    if places.len() > MAX_NUMBER_COLUMNS {
        return (Evidence::Faint, Err(unclear(&headed.body)));
    }
    let max_numbers = places.len() + taken.iter().flatten().count() + 1;
    if let Some(row) = headed.sample().iter().find(|row| row.number_count() > max_numbers) {
        let cause =
            format!("the row has {} numbers, but most have {}", row.number_count(), places.len());
        return (Evidence::Faint, Err(ReadError::at(row.line(), cause)));
    }
    let are_all_numbers = places.iter().all(|&place| column(headed.sample(), place).all(is_number));
    let evidence = if are_all_numbers { Evidence::Plausible } else { Evidence::Faint };
    let are_all_coordinates = taken[0].is_some() || headed.table.origin == Origin::Points;
    (evidence, without_ids(places, are_all_coordinates, headed))
}

fn without_ids(
    mut places: Vec<usize>,
    are_all_coordinates: bool,
    headed: &mut Headed<'_>,
) -> Result<Axes, ReadError> {
    let Headed { table, body, remarks, .. } = headed;
    let mut id = None;
    if places.len() > 2 && are_all_coordinates {
        remarks.warnings.extend(doubt_ids_as_x(body, &places));
    } else if places.len() > 2 {
        let is_stated = table.options.layout == Some(Layout::Points);
        id = find_ids(body, &places, is_stated, &mut remarks.warnings)?;
        places.retain(|&place| Some(place) != id);
    }
    match places[..] {
        [_, _] => {}
        [_, _, _] if table.origin == Origin::Points => {}
        [x, y, z] => remarks.warnings.extend(doubt_whole_z(body, [x, y, z])),
        _ => return Err(unclear(body)),
    }
    Ok(Axes { is_named: false, id, ..Axes::named(places, PLANE) })
}

/// Which of three or four columns of numbers has the ids, if any has: the first or the last.
/// `is_stated` says whether the user has said that the rows are points.
fn find_ids(
    body: &[Row<'_>],
    places: &[usize],
    is_stated: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Option<usize>, ReadError> {
    let first = places[0];
    let last = places[places.len() - 1];
    let taken_for_ids = |place: usize| {
        doubt(format!("column {} is taken for ids, not for a coordinate", place + 1))
    };
    let likeness = Likeness::to_ids(body, first);
    if likeness == Likeness::Certain {
        return Ok(Some(first));
    }
    if body.len() > 3 && count_up(column(body, last)) {
        warnings.push(taken_for_ids(last));
        return Ok(Some(last));
    }
    let may_be_ids = likeness == Likeness::Possible;
    if may_be_ids && body.len() > 2 && have_fractions(body, &places[1..]) {
        warnings.push(taken_for_ids(first));
        return Ok(Some(first));
    }
    if column(body, first).all(is_integer) && !is_stated {
        return Err(unclear(body));
    }
    if may_be_ids && body.len() > 3 {
        warnings.push(doubt(format!("column {} is taken for x, but may be ids", first + 1)));
    }
    Ok(None)
}

fn doubt_ids_as_x(body: &[Row<'_>], places: &[usize]) -> Option<Warning> {
    let are_like_ids = body.len() > 3
        && have_fractions(body, &places[1..])
        && Likeness::to_ids(body, places[0]) == Likeness::Certain;
    are_like_ids.then(|| doubt("the first number of each point is taken for x, but may be its id"))
}

/// Whole numbers beside real coordinates are more often a demand or a weight than a height.
fn doubt_whole_z(body: &[Row<'_>], [x, y, z]: [usize; 3]) -> Option<Warning> {
    let sample = sample(body);
    let varies = sample.iter().any(|row| whole(row.cell(z)) != whole(sample[0].cell(z)));
    let stands_out = are_whole(sample, z) && have_fractions(body, &[x, y]);
    (stands_out && varies && body.len() > 3).then(|| {
        doubt(format!("column {} is taken for z, though it alone is whole numbers", z + 1))
    })
}

fn doubt(text: impl std::fmt::Display) -> Warning {
    Warning::doubt(format!("{text}; if that is wrong, name the columns"))
        .asking_for(Choice::Columns)
}

fn unclear(body: &[Row<'_>]) -> ReadError {
    let doubt = "there is no header, and it is not clear which columns are the coordinates";
    ask_for_columns(body[0].line(), doubt)
}

/// Whether none of the columns at `places` is whole numbers alone.
fn have_fractions(body: &[Row<'_>], places: &[usize]) -> bool {
    places.iter().all(|&place| !are_whole(sample(body), place))
}

fn are_whole(rows: &[Row<'_>], place: usize) -> bool {
    column(rows, place).all(|cell| whole(cell).is_some())
}

/// How much a column looks like ids.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Likeness {
    /// It counts the rows, or has every number of a range once.
    Certain,
    /// It is different whole numbers.
    Possible,
    None,
}

impl Likeness {
    fn to_ids(body: &[Row<'_>], place: usize) -> Self {
        /// Fewer coordinates than this may fill a range by chance.
        const MIN_ROWS_FOR_RANGE: usize = 5;
        let cells = || column(body, place);
        let Some(numbers) = distinct_numbers(cells()) else { return Self::None };
        let range = numbers.iter().min().zip(numbers.iter().max());
        let fills_range =
            range.is_some_and(|(&low, &high)| high.abs_diff(low) < numbers.len() as u64);
        let counts_rows = count_up(cells()) && (body.len() > 2 || cells().all(is_integer));
        if counts_rows || fills_range && body.len() >= MIN_ROWS_FOR_RANGE {
            Self::Certain
        } else {
            Self::Possible
        }
    }
}
