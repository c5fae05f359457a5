//! CSV, TSV and plain columns: points, places and charts of distances.

mod chart;
mod columns;
mod grid;
mod number;
mod points;

use self::chart::Chart;
use self::columns::{Choices, Columns, ask_for_columns};
pub(crate) use self::grid::{Grid, Row};
use self::number::{is_number, parse};
use crate::input::quoted;
use crate::numbering::tour_of;
use crate::{Choice, DecimalMark, Input, Instance, InstanceError, ReadError, Reader, Tour};

/// The header is among this many rows.
const MOST_ROWS_ABOVE: usize = 50;

#[derive(Debug)]
enum Shape<'a> {
    Points(&'a [Row<'a>], Columns),
    Chart(Chart<'a>),
}

pub(crate) fn read(grid: &Grid, reader: &Reader) -> Result<Input, ReadError> {
    let all: Vec<Row<'_>> = grid.rows().collect();
    let uncommented: Vec<Row<'_>> = all.iter().copied().filter(|row| !row.is_comment()).collect();
    let may_be_chart = !grid.are_points && reader.columns.is_empty();
    let shape = find_shape(&all, &uncommented, Choices(&reader.columns), may_be_chart)?;
    let read_with = |mark| match &shape {
        Shape::Points(rows, columns) => points::read(rows, columns, reader.metric, mark),
        Shape::Chart(_) if reader.metric.is_some() => Err(InstanceError::NoCoordinates.into()),
        Shape::Chart(chart) => chart.read(mark),
    };
    if let Some(mark) = reader.decimal_mark {
        return read_with(mark);
    }
    let has_comma = |row: &Row<'_>, column: usize| {
        row.cell(column).contains(',') && is_number(row.cell(column))
    };
    let with_comma = match &shape {
        Shape::Points(rows, columns) => rows
            .iter()
            .find_map(|row| Some((row, *columns.axes.iter().find(|&&c| has_comma(row, c))?))),
        Shape::Chart(_) => uncommented
            .iter()
            .find_map(|row| Some((row, (0..row.width()).find(|&c| has_comma(row, c))?))),
    };
    let Some((row, column)) = with_comma else { return read_with(DecimalMark::Point) };
    match (read_with(DecimalMark::Point), read_with(DecimalMark::Comma)) {
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        (Ok(_), Ok(input)) if grid.separator == b';' => Ok(input),
        (Ok(_), Ok(_)) => {
            let doubt =
                format!("the comma in {} may mark decimals or thousands", quoted(row.cell(column)));
            Err(ReadError::at(row.line, format!("{doubt}; choose a decimal mark"))
                .asking_for(Choice::DecimalMark))
        }
        (Ok(input), _) | (_, Ok(input)) => Ok(input),
        (Err(one), Err(other)) => Err(if other.line() >= one.line() { other } else { one }),
    }
}

fn find_shape<'a>(
    all: &'a [Row<'a>],
    uncommented: &'a [Row<'a>],
    choices: Choices<'_>,
    may_be_chart: bool,
) -> Result<Shape<'a>, ReadError> {
    let places = |rows: &[Row<'_>]| 0..rows.len().min(MOST_ROWS_ABOVE);
    for rows in [all, uncommented].into_iter().filter(|_| may_be_chart) {
        if let Some(chart) =
            places(rows).find_map(|header| Chart::labelled(rows[header], &rows[header + 1..]))
        {
            return Ok(Shape::Chart(chart));
        }
    }
    // From the first row of numbers upwards, so that a title that mentions x and y is not the header.
    let is_data = |row: &Row<'_>| {
        !row.is_comment() && row.cells().filter(|cell| is_number(cell)).count() >= 2
    };
    let first_data = all.iter().position(|row| {
        is_data(row) && 3 * row.cells().filter(|cell| is_number(cell)).count() >= row.width()
    });
    let above = first_data.unwrap_or(all.len()).min(MOST_ROWS_ABOVE);
    let mut headers: Vec<usize> = (0..above).rev().chain(above..places(all).end).collect();
    headers.sort_by_key(|&header| all[header].is_comment());
    for header in headers {
        if let Some(mut columns) = Columns::named(all[header], choices)? {
            if all[header].cell(0) == "#"
                && all.get(header + 1).is_some_and(|row| row.width() < columns.width)
            {
                columns = columns.without_first();
            }
            return Ok(Shape::Points(&all[header + 1..], columns));
        }
    }
    without_coordinate_names(uncommented, choices, may_be_chart)
}

fn without_coordinate_names<'a>(
    rows: &'a [Row<'a>],
    choices: Choices<'_>,
    may_be_chart: bool,
) -> Result<Shape<'a>, ReadError> {
    let has_number = |row: &Row<'_>| row.cells().any(is_number);
    let is_title = |row: &Row<'_>| {
        !has_number(row)
            || row.cells().filter(|cell| cell.starts_with(char::is_alphabetic)).count()
                > row.width() / 2
                && row.width() != rows[rows.len() - 1].width()
    };
    let (above, mut data) = rows.split_at(rows.iter().take_while(|row| is_title(row)).count());
    // Some files begin with the number of cities.
    if data.first().is_some_and(|row| row.width() == 1 && row.cell(0).parse() == Ok(data.len() - 1))
    {
        data = &data[1..];
    }
    let (Some(first), header) = (data.first(), above.last().copied()) else {
        return Err(ReadError::new(
            "found no rows of numbers; expected TSPLIB, JSON, or a table of points or distances",
        ));
    };
    if let Some(chart) = Chart::plain(header, data).filter(|_| may_be_chart) {
        return Ok(Shape::Chart(chart));
    }
    match header.filter(|header| header.width() > 1 && header.width() >= first.width()) {
        Some(header)
            if choices.0.is_empty()
                && header.width().abs_diff(data.len()) <= 2
                && header.width() > 4 =>
        {
            Err(ReadError::at(
                header.line,
                "a chart of distances needs the same names across the top as down the side",
            ))
        }
        Some(header) if choices.0.is_empty() && header.width() == first.width() => {
            Err(ask_for_columns(
                header.line,
                "no columns are called x and y, or latitude and longitude",
            ))
        }
        _ => Ok(Shape::Points(data, Columns::unnamed(data, choices)?)),
    }
}

/// A tour from the column `city`, or from nothing but city numbers.
pub(crate) fn read_tour(instance: &Instance, grid: &Grid) -> Result<Tour, ReadError> {
    let mut rows = grid.rows().filter(|row| !row.is_comment()).peekable();
    let column =
        rows.peek().and_then(|row| row.cells().position(|cell| cell.eq_ignore_ascii_case("city")));
    let cells = rows.skip(column.iter().len()).flat_map(|row| {
        column
            .map_or(0..row.width(), |column| column..column + 1)
            .map(move |column| (row.cell(column), row.line))
    });
    tour_of(
        instance,
        cells.map(|(cell, line)| {
            let number = parse(cell, DecimalMark::Point).filter(|number| number.fract() == 0.0);
            let number = cell.parse().ok().or(number.map(|number| number as i64));
            Ok((
                number.ok_or_else(|| {
                    ReadError::at(line, format!("expected a city's number, found {}", quoted(cell)))
                })?,
                line,
            ))
        }),
    )
}
