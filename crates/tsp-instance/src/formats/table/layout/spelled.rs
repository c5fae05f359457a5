//! Points whose cells show them to be coordinates, whatever the headings: a column of positions, or
//! two of angles with the letters of the compass.

use super::axes::{Axes, GLOBE, PLANE, Spelling, ask_for_columns, chosen_pair};
use super::chosen::find_chosen;
use super::columns::Columns;
use super::{Evidence, Layout, MOST_ROWS_ABOVE, Origin, sample};
use crate::formats::common::slips::could_be_degrees;
use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::headings::Heading;
use crate::formats::table::number::is_number;
use crate::formats::table::places::{Angle, Form, Position};
use crate::formats::table::remarks::Remarks;
use crate::{Choice, Column, ReadError, Warning};

/// A table with more columns is a matrix.
const WIDEST: usize = 500;
/// This many of the last rows show what a column holds.
const TELLING_ROWS: usize = 20;

pub(super) fn find<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Option<Layout<'a>>, ReadError> {
    let rows = evidence.rows.iter().copied().filter(|row| !row.is_comment());
    let telling: Vec<Row<'_>> = rows.clone().rev().take(TELLING_ROWS).collect();
    let width = width_of(&telling);
    if width > WIDEST {
        return Ok(None);
    }
    let columns_of = |is_one: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let count = |column: usize| telling.iter().filter(|row| is_one(row.cell(column))).count();
        (0..width).filter(|&column| 2 * count(column) >= telling.len()).collect()
    };
    // Beside two columns of numbers, `3, 4` and `1N` are more likely labels.
    let has_numbers = columns_of(&is_number).len() > 1;
    let is_telling =
        |cell: &str| !has_numbers || cell.contains(['.', '°']) || cell.contains("POINT");
    let positions = columns_of(&|cell| is_telling(cell) && Position::parse(cell).is_some());
    let angles = GLOBE.map(|axis| {
        columns_of(&|cell| {
            is_telling(cell) && Angle::parse(cell).is_some_and(|it| it.axis == Some(axis))
        })
    });
    let Some(&column) = positions.first().or(angles[0].first().filter(|_| !angles[1].is_empty()))
    else {
        return Ok(None);
    };

    let mut body: Vec<Row<'a>> = rows.collect();
    let header = take_header(&mut body, column, width, evidence);
    let headings: Vec<Heading> =
        header.iter().flat_map(|row| row.cells()).map(Heading::new).collect();
    let width = if header.is_some() { headings.len() } else { width_of(sample(&body)) };
    let chosen =
        [Column::Latitude, Column::Longitude, Column::X, Column::Y].into_iter().find_map(|axis| {
            Some((axis, find_chosen(evidence.options.chosen(axis)?, &headings, width, evidence)?))
        });
    let axes = match (chosen, &positions[..], &angles.each_ref().map(Vec::as_slice)) {
        _ if body.is_empty() => return Ok(None),
        (Some((axis, place)), ..) if positions.contains(&place) => {
            in_one_cell(place, Some(axis), &headings, &body, evidence, remarks)
        }
        _ if chosen_pair(evidence)?.is_some() => return Ok(None),
        (_, &[place], _) => in_one_cell(place, None, &headings, &body, evidence, remarks),
        (_, [], &[&[latitude], &[longitude]]) => Axes::named(vec![latitude, longitude], GLOBE),
        _ => return Err(ask_for_columns(body[0].line(), "several columns have coordinates")),
    };
    remarks.header_line = header.map(Row::line);
    let columns = Columns::new(axes, headings, width, &body, evidence, remarks)?;
    Ok(Some(Layout::Points { body, columns }))
}

/// Takes any titles and the header out of `rows`. A row with a faulty position stays, and is refused.
fn take_header<'a>(
    rows: &mut Vec<Row<'a>>,
    column: usize,
    width: usize,
    evidence: Evidence<'_>,
) -> Option<Row<'a>> {
    let count = |cell: &str, is_one: fn(char) -> bool| cell.chars().filter(|&c| is_one(c)).count();
    let is_heading = |cell: &str| {
        count(cell, char::is_alphabetic) > count(cell, char::is_numeric)
            && Position::parse(cell).is_none()
    };
    let is_title = |row: &&Row<'_>| width > 1 && row.width() == 1 && !row.cell(0).ends_with(')');
    let is_above = |row: &&Row<'_>| is_heading(row.cell(column)) || row.cell(column).is_empty();
    let header = match (evidence.origin, evidence.options.has_header) {
        (Origin::Objects, _) => Some(0),
        (_, Some(false)) => None,
        _ => {
            let mut above = rows.iter().take(MOST_ROWS_ABOVE).take_while(is_above);
            // No two columns have one heading, but a city may have `unknown` for both coordinates.
            let is_once =
                |row: &Row<'_>| row.cells().filter(|&it| it == row.cell(column)).count() == 1;
            above.position(|row| is_heading(row.cell(column)) && is_once(row) && !is_title(&row))
        }
    };
    if let Some(place) = header {
        return rows.drain(..=place).next_back();
    }
    let titles = rows.iter().take_while(|row| is_title(row) && row.written_width() == 1).count();
    rows.drain(..titles);
    None
}

/// The axes for the positions at `place`. `first` is what the user has said that each begins with.
fn in_one_cell(
    place: usize,
    first: Option<Column>,
    headings: &[Heading],
    body: &[Row<'_>],
    evidence: Evidence<'_>,
    remarks: &mut Remarks,
) -> Axes {
    let positions: Vec<Position> =
        sample(body).iter().filter_map(|row| Position::parse(row.cell(place))).collect();
    let first = match positions.first().map(|position| position.form) {
        Some(Form::Compass) => Some(Column::Latitude),
        Some(Form::WktInDegrees) => first.or(Some(Column::Longitude)),
        Some(Form::Wkt) => first.or(Some(Column::X)),
        _ => first.or_else(|| headings.get(place)?.first_of_pair()),
    };
    let is_named = first.is_some();
    let first = first.unwrap_or_else(|| guess_first(&positions, evidence, remarks));
    let pair = if GLOBE.contains(&first) { GLOBE } else { PLANE };
    let spelling = Spelling::OneCell { is_swapped: first == pair[1] };
    Axes { spelling, is_named, ..Axes::named(vec![place], pair) }
}

/// Maps show a place with its latitude first, and so most such columns have it.
fn guess_first(positions: &[Position], evidence: Evidence<'_>, remarks: &mut Remarks) -> Column {
    let points: Vec<[f64; 3]> = positions.iter().map(|position| position.values).collect();
    if evidence.options.metric.is_some() || !could_be_degrees(&points) {
        return Column::X;
    }
    let (first, order) = if points.iter().all(|point| point[0].abs() <= 90.0) {
        (Column::Latitude, "latitude and longitude")
    } else {
        (Column::Longitude, "longitude and latitude")
    };
    let text = format!("the pairs are taken for {order}; name their column as what comes first,");
    remarks.warn(Warning::doubt(text).asking_for(Choice::FirstOfPair));
    first
}
