//! Points whose cells show them to be coordinates, whatever the headings: a column of positions, or
//! two of angles with the letters of the compass.

use super::axes::{Axes, GLOBE, PLANE, Spelling, ask_for_columns};
use super::columns::Columns;
use crate::common::checks::could_be_degrees;
use crate::table::fit::{Evidence, Fit};
use crate::table::grid::{Row, width_of};
use crate::table::header::Headed;
use crate::table::number::is_number;
use crate::table::places::{Angle, Form, Position};
use crate::table::trim::Trimmed;
use crate::{Choice, Column, Warning};

/// A table with more columns is not searched for positions.
const MAX_COLUMNS: usize = 500;
/// This many of the last rows show what a column holds.
const LAST_ROWS: usize = 20;

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Option<Fit<'a, Columns>> {
    let body = table.body();
    let rows = &body[body.len().saturating_sub(LAST_ROWS)..];
    let width = Some(width_of(rows)).filter(|&width| width <= MAX_COLUMNS)?;
    let columns_of = |is_one: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let count = |column: usize| rows.iter().filter(|row| is_one(row.cell(column))).count();
        (0..width).filter(|&column| 2 * count(column) >= rows.len()).collect()
    };
    // Beside two columns of numbers, `3, 4` and `1N` are more likely labels.
    let has_numbers = columns_of(&is_number).len() > 1;
    let is_telling =
        |cell: &str| !has_numbers || cell.contains(['.', '°']) || cell.contains("POINT");
    let positions = columns_of(&|cell| is_telling(cell) && Position::parse(cell).is_some());
    let [latitudes, longitudes] = GLOBE.map(|axis| {
        columns_of(&|cell| {
            is_telling(cell) && Angle::parse(cell).is_some_and(|it| it.axis == Some(axis))
        })
    });
    let &column = positions.first().or(latitudes.first().filter(|_| !longitudes.is_empty()))?;

    // The header is the first title that reaches the column, so a faulty position below it is refused.
    let reaches = |row: &&Row<'_>| !row.cell(column).is_empty() && row.width() >= width.min(2);
    let header = table.titles().iter().find(reaches).copied().filter(|_| table.may_have_header());
    let mut headed = Headed::new(table, header, header.map_or(body, |header| table.below(header)));
    let is_chosen = |axis: Column| Some((axis, table.options.chosen(axis)?));
    let axes = match (GLOBE.into_iter().chain(PLANE).find_map(is_chosen), &positions[..]) {
        (Some((axis, name)), _) => {
            let place = headed.find(name).filter(|place| positions.contains(place))?;
            in_one_cell(place, Some(axis), &mut headed)
        }
        (None, &[place]) => in_one_cell(place, None, &mut headed),
        (None, []) if latitudes.len() + longitudes.len() == 2 => {
            Axes::named(vec![latitudes[0], longitudes[0]], GLOBE)
        }
        (None, _) => {
            let reason = ask_for_columns(body[0].line(), "several columns have coordinates");
            return Some(Fit::misfit(Evidence::Plausible, reason));
        }
    };
    Some(Fit { evidence: Evidence::Likely, reading: Columns::reading(axes, headed) })
}

/// The axes for the positions at `place`. `first` is what the user has said that each begins with.
fn in_one_cell(place: usize, first: Option<Column>, headed: &mut Headed<'_>) -> Axes {
    let positions: Vec<Position> =
        headed.sample().iter().filter_map(|row| Position::parse(row.cell(place))).collect();
    let first = match positions.first().map(|position| position.form) {
        Some(Form::Compass) => Some(Column::Latitude),
        Some(Form::WktInDegrees) => first.or(Some(Column::Longitude)),
        Some(Form::Wkt) => first.or(Some(Column::X)),
        _ => first.or_else(|| headed.headings.get(place)?.first_of_pair()),
    };
    let is_named = first.is_some();
    let first = first.unwrap_or_else(|| guess_first(&positions, headed));
    let pair = if GLOBE.contains(&first) { GLOBE } else { PLANE };
    let spelling = Spelling::OneCell { is_swapped: first == pair[1] };
    Axes { spelling, is_named, ..Axes::named(vec![place], pair) }
}

/// Maps show a place with its latitude first, and so most such columns have it.
fn guess_first(positions: &[Position], headed: &mut Headed<'_>) -> Column {
    let points: Vec<[f64; 3]> = positions.iter().map(|position| position.values).collect();
    if headed.table.options.metric.is_some() || !could_be_degrees(&points) {
        return Column::X;
    }
    let (first, order) = if points.iter().all(|point| point[0].abs() <= 90.0) {
        (Column::Latitude, "latitude and longitude")
    } else {
        (Column::Longitude, "longitude and latitude")
    };
    let text = format!("the pairs are taken for {order}; name their column as what comes first,");
    headed.remarks.warn(Warning::doubt(text).asking_for(Choice::FirstOfPair));
    first
}
