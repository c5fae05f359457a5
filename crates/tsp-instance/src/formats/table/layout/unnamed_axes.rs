//! The coordinates of a table with no headings for them: by the user's choice, or by their numbers.
//!
//! The counts of rows here are judgements of how many make a pattern more than chance.

use super::axes::{Axes, PLANE, ask_for_columns, chosen_pair};
use super::chosen::require_chosen;
use super::columns::Columns;
use super::frame::Frame;
use super::{Evidence, Origin, sample};
use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::headings::{Heading, are_made_up, count_up};
use crate::formats::table::ids::distinct_numbers;
use crate::formats::table::number::{is_integer, is_number, is_text, whole};
use crate::formats::table::remarks::Remarks;
use crate::{Choice, Column, ReadError, Warning};

/// The columns of a table whose `headings`, if it has any, name no coordinates.
pub(super) fn find_columns(
    frame: &Frame<'_>,
    headings: Vec<Heading>,
    evidence: Evidence<'_>,
    remarks: &mut Remarks,
) -> Result<Columns, ReadError> {
    let body = &frame.body;
    let width = width_of(sample(body)).max(headings.len());
    let find = |column: Column| require_chosen(column, &headings, width, evidence);
    let axes = if let Some(pair) = chosen_pair(evidence)? {
        let third = if pair == PLANE { find(Column::Z)? } else { None };
        let (Some(first), Some(second)) = (find(pair[0])?, find(pair[1])?) else {
            return Err(ask_for_columns(body[0].line(), "only one coordinate has been named"));
        };
        Axes::named([first, second].into_iter().chain(third).collect(), pair)
    } else if evidence.has_chosen_axes() {
        return Err(ask_for_columns(body[0].line(), "z has been named, but not x and y"));
    } else {
        let has_index = headings.first().is_some_and(|heading| heading.text.is_empty());
        if let Some(line) = remarks.header_line
            && are_meaningful(&headings[usize::from(has_index)..])
        {
            let doubt = "no columns are called x and y, or latitude and longitude";
            return Err(ask_for_columns(line, doubt));
        }
        let id = find(Column::Id)?;
        let taken = [id, find(Column::Label)?, has_index.then_some(0)];
        let free: Vec<usize> = (0..width).filter(|&place| !taken.contains(&Some(place))).collect();
        by_numbers(body, &free, id.is_some(), evidence.origin, remarks)?
    };
    let columns = Columns::new(axes, headings, width, body, evidence, remarks)?;
    doubt_title(frame, width, remarks);
    Ok(columns)
}

/// Whether a person wrote the `headings`, so that to pass over them would be a guess.
fn are_meaningful(headings: &[Heading]) -> bool {
    let names = || headings.iter().map(|heading| heading.text.as_str());
    !are_made_up(names()) && !names().all(is_number)
}

/// A name with empty cells after it, above rows that begin with names, may be one of those.
fn doubt_title(frame: &Frame<'_>, width: usize, remarks: &mut Remarks) {
    if let Some(above) = frame.above
        && remarks.header_line.is_none()
        && above.written_width() == width
        && !above.cells().skip(1).any(is_text)
        && is_text(frame.body[0].cell(0))
    {
        let text = "this row is taken for a title, but may be a city with no coordinates";
        remarks.warn(Warning::doubt_at(above.line(), text));
    }
}

/// Takes the `free` columns of numbers for x, y and perhaps z, all but one that has the cities' own numbers.
fn by_numbers(
    body: &[Row<'_>],
    free: &[usize],
    has_chosen_id: bool,
    origin: Origin,
    remarks: &mut Remarks,
) -> Result<Axes, ReadError> {
    let sample = sample(body);
    // With two columns there is no doubt, and a cell that is no number gets its own message.
    let is_numeric = |&column: &usize| {
        free.len() == 2
            || 2 * sample.iter().filter(|row| is_number(row.cell(column))).count() > sample.len()
    };
    // An id, x, y and z are four, so a fifth shows that there are too many.
    let mut places: Vec<usize> = free.iter().copied().filter(is_numeric).take(5).collect();
    if !(2..=4).contains(&places.len()) {
        return Err(unclear(body));
    }

    let mut id = None;
    if places.len() > 2 {
        if has_chosen_id || origin == Origin::Points {
            doubt_ids_as_x(body, &places, remarks);
        } else {
            id = find_ids(body, &places, remarks)?;
            places.retain(|&place| Some(place) != id);
        }
    }
    match places[..] {
        [_, _] => {}
        [_, _, _] if origin == Origin::Points => {}
        [x, y, z] => doubt_whole_z(body, [x, y, z], remarks),
        _ => return Err(unclear(body)),
    }
    Ok(Axes { is_named: false, id, ..Axes::named(places, PLANE) })
}

/// Which of three or four columns of numbers has the ids, if any has: the first or the last.
fn find_ids(
    body: &[Row<'_>],
    places: &[usize],
    remarks: &mut Remarks,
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
    if body.len() > 3 && count_up(body.iter().map(|row| row.cell(last))) {
        remarks.warn(taken_for_ids(last));
        return Ok(Some(last));
    }
    let may_be_ids = likeness == Likeness::Possible;
    if may_be_ids && body.len() > 2 && have_fractions(body, &places[1..]) {
        remarks.warn(taken_for_ids(first));
        return Ok(Some(first));
    }
    if body.iter().all(|row| is_integer(row.cell(first))) {
        return Err(unclear(body));
    }
    if may_be_ids && body.len() > 3 {
        remarks.warn(doubt(format!("column {} is taken for x, but may be ids", first + 1)));
    }
    Ok(None)
}

/// For columns that must all be coordinates.
fn doubt_ids_as_x(body: &[Row<'_>], places: &[usize], remarks: &mut Remarks) {
    if body.len() > 3
        && have_fractions(body, &places[1..])
        && Likeness::to_ids(body, places[0]) == Likeness::Certain
    {
        remarks.warn(doubt("the first number of each point is taken for x, but may be its id"));
    }
}

/// Whole numbers beside real coordinates are more often a demand or a weight than a height.
fn doubt_whole_z(body: &[Row<'_>], [x, y, z]: [usize; 3], remarks: &mut Remarks) {
    let sample = sample(body);
    let varies = sample.iter().any(|row| whole(row.cell(z)) != whole(sample[0].cell(z)));
    let stands_out = are_whole(sample, z) && have_fractions(body, &[x, y]);
    if stands_out && varies && body.len() > 3 {
        let text = format!("column {} is taken for z, though it alone is whole numbers", z + 1);
        remarks.warn(doubt(text));
    }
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

fn are_whole(rows: &[Row<'_>], column: usize) -> bool {
    rows.iter().all(|row| whole(row.cell(column)).is_some())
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
    fn to_ids(body: &[Row<'_>], column: usize) -> Self {
        /// Fewer coordinates than this may fill a range by chance.
        const FEWEST_TELLING: usize = 5;
        let cells = || body.iter().map(|row| row.cell(column));
        let Some(numbers) = distinct_numbers(cells()) else { return Self::None };
        let range = numbers.iter().min().zip(numbers.iter().max());
        let fills_range =
            range.is_some_and(|(&low, &high)| high.abs_diff(low) < numbers.len() as u64);
        let counts_rows = count_up(cells()) && (body.len() > 2 || cells().all(is_integer));
        if counts_rows || fills_range && body.len() >= FEWEST_TELLING {
            Self::Certain
        } else {
            Self::Possible
        }
    }
}
