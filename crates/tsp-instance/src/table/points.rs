//! From the rows of a table to points or places.

use super::columns::Columns;
use super::grid::Row;
use super::number::{is_number, parse};
use crate::input::quoted;
use crate::{DecimalMark, Input, Instance, Metric, ReadError, Warning};

pub(super) fn read(
    rows: &[Row<'_>],
    columns: &Columns,
    metric: Option<Metric>,
    mark: DecimalMark,
) -> Result<Input, ReadError> {
    // A label may begin as a comment does, and its city must not be lost.
    let is_city = |row: &&Row<'_>| {
        let is_spaced =
            row.cell(0) == "#" || row.cell(0).starts_with("# ") || row.cell(0).starts_with("//");
        !row.is_comment()
            || !is_spaced && columns.axes.iter().all(|&column| is_number(row.cell(column)))
    };
    let rows: Vec<&Row<'_>> = rows.iter().filter(is_city).collect();
    let mut points: Vec<[f64; 3]> =
        rows.iter().map(|row| point(row, columns, mark)).collect::<Result<_, _>>()?;
    if let Some(last) = rows.last().filter(|row| rows.len() > 2 && is_total(row, &points)) {
        return Err(ReadError::at(
            last.line,
            "this row is the total of those above, and no city; remove it",
        ));
    }
    let metric =
        metric.unwrap_or(if columns.is_geographic { Metric::Haversine } else { Metric::Euclidean });
    if matches!(metric, Metric::Haversine | Metric::Geo)
        && columns.is_named
        && !columns.is_geographic
    {
        // On a map, x is the longitude.
        points.iter_mut().for_each(|point| point.swap(0, 1));
    }
    let lines: Vec<usize> = rows.iter().map(|row| row.line).collect();
    let mut instance = Instance::from_points(points, metric)
        .map_err(|error| ReadError::about_city(error, &lines))?;

    let numbers =
        columns.id.and_then(|id| rows.iter().map(|row| row.cell(id).parse().ok()).collect());
    let numbered = numbers.and_then(|numbers| instance.clone().with_numbers(numbers).ok());
    let is_text = |&column: &usize| {
        !columns.axes.contains(&column)
            && rows[0].cell(column).contains(char::is_alphabetic)
            && !is_number(rows[0].cell(column))
            && rows.get(1).is_none_or(|second| second.cell(column) != rows[0].cell(column))
    };
    let label = columns
        .label
        .or(columns.id.filter(|_| numbered.is_none()))
        .or_else(|| (0..columns.width).find(is_text));
    instance = numbered.unwrap_or(instance);
    if let Some(label) = label {
        instance =
            instance.with_labels(rows.iter().map(|row| row.cell(label).to_owned()).collect())?;
    }
    let doubtful =
        rows.iter().find(|row| row.is_comment()).map(|row| Warning::CommentReadAsCity(row.line));
    Ok(Input {
        warnings: doubtful.into_iter().collect(),
        is_latitude_first: columns.is_geographic,
        ..Input::new(instance)
    })
}

fn point(row: &Row<'_>, columns: &Columns, mark: DecimalMark) -> Result<[f64; 3], ReadError> {
    if row.width() > columns.width {
        let counts = format!(
            "the row has {} cells, but the table has {} columns",
            row.width(),
            columns.width
        );
        return Err(ReadError::at(
            row.line,
            format!("{counts}; put quotation marks around a cell that holds the separator"),
        ));
    }
    let names =
        if columns.is_geographic { ["the latitude", "the longitude", ""] } else { ["x", "y", "z"] };
    let mut point = [0.0; 3];
    for ((value, &column), name) in point.iter_mut().zip(&columns.axes).zip(names) {
        *value = parse(row.cell(column), mark).ok_or_else(|| match row.cell(column) {
            "" => ReadError::at(row.line, format!("{name} is missing")),
            cell => ReadError::at(
                row.line,
                format!("expected a number for {name}, found {}", quoted(cell)),
            ),
        })?;
    }
    Ok(point)
}

fn is_total(last: &Row<'_>, points: &[[f64; 3]]) -> bool {
    let is_named_so =
        last.cells().any(|cell| ["total", "totals", "sum"].contains(&&*cell.to_lowercase()));
    let (sum, own) =
        (points.iter().map(|point| point[0]).sum::<f64>(), points[points.len() - 1][0]);
    is_named_so && (sum - 2.0 * own).abs() <= 1e-3 * own.abs()
}
