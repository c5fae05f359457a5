//! From the rows of a table to points or places.

use std::sync::Arc;

use super::axes::Spelling;
use super::columns::Columns;
use crate::common::checks::{could_be_degrees, degrees_as_plane, look_like_degrees};
use crate::common::{Options, OtherColumns, quoted};
use crate::table::decimal_mark::find_decimal_mark;
use crate::table::grid::{Origin, Row, check_width};
use crate::table::number::{is_number, parse};
use crate::table::places::{Angle, Position};
use crate::table::remarks::Remarks;
use crate::{Column, DecimalMark, Input, Instance, Metric, ReadError, memory};

/// What an allocator takes for a short string, beside its bytes.
const BYTES_FOR_STRING: usize = size_of::<String>() + 32;

/// The cities of a table, which no longer need its text.
#[derive(Debug)]
pub(in crate::table) struct Cities {
    points: Vec<[f64; 3]>,
    lines: Vec<usize>,
    labels: Option<Vec<String>>,
    others: OtherColumns,
    columns: Columns,
}

impl Cities {
    pub fn read(
        body: &[Row<'_>],
        columns: Columns,
        options: &Options,
        origin: Origin,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        let places = &columns.axes.places;
        let cells = body.iter().flat_map(|row| places.iter().map(|&at| (row.line(), row.cell(at))));
        let mark = find_decimal_mark(cells, options.decimal_mark, origin, remarks)?;
        let mark = mark.unwrap_or(DecimalMark::Point);
        memory::check_available(body.len() * (size_of::<[f64; 3]>() + size_of::<usize>()))?;
        let mut points = Vec::with_capacity(body.len());
        for &row in body {
            check_width(row, body, columns.width)?;
            points.push(point(row, &columns, mark)?);
        }
        if let Some(&last) = body.last().filter(|&&row| body.len() > 2 && is_total(row, &points)) {
            let cause = "this row is the total of those above, and no city; remove it";
            return Err(ReadError::at(last.line(), cause));
        }
        let lines = body.iter().map(|row| row.line()).collect();
        let mut labels = None;
        if let Some(place) = columns.label {
            let cells = body.iter().map(|row| row.cell(place));
            memory::check_available(cells.clone().map(|cell| BYTES_FOR_STRING + cell.len()).sum())?;
            labels = Some(cells.map(str::to_owned).collect());
        }
        let others = other_columns(body, &columns)?;
        Ok(Self { points, lines, labels, others, columns })
    }

    pub fn into_input(self, chosen: Option<Metric>) -> Result<Input, ReadError> {
        let Self { mut points, lines, labels, others, columns } = self;
        let axes = &columns.axes;
        let usual = if axes.is_geographic { Metric::Haversine } else { Metric::Euclidean };
        let metric = chosen.unwrap_or(usual);
        let is_on_globe = axes.is_geographic || metric.is_on_globe();
        let mut meanings =
            if is_on_globe { ["latitude", "longitude", "z"] } else { ["x", "y", "z"] };
        let is_one_cell = axes.spelling != Spelling::Apart;
        let headings = axes.places.iter().map(|&place| columns.heading(place).map(str::to_owned));
        let mut headings: Vec<String> =
            headings.collect::<Option<_>>().filter(|_| !is_one_cell).unwrap_or_default();
        if is_one_cell && is_on_globe {
            // A point in WKT may have a height.
            points.iter_mut().for_each(|point| point[2] = 0.0);
        }
        if is_on_globe && axes.is_named && !axes.is_geographic {
            // On a map, x is the longitude.
            for point in &mut points {
                point.swap(0, 1);
            }
            meanings.swap(0, 1);
            headings.get_mut(..2).into_iter().for_each(<[String]>::reverse);
        }
        let describe =
            |(meaning, &place): (&&str, &usize)| format!("{meaning} from {}", columns.name(place));
        let mut sources: Vec<String> = meanings.iter().zip(&axes.places).map(describe).collect();
        if let Spelling::OneCell { is_swapped } = axes.spelling {
            let [first, second] = [is_swapped, !is_swapped].map(|at| meanings[usize::from(at)]);
            sources = vec![format!("{first} and {second} from {}", columns.name(axes.places[0]))];
        }
        let may_be_degrees = chosen.is_none()
            && !is_on_globe
            && !columns.are_lengths()
            && (look_like_degrees(&points) || is_one_cell && could_be_degrees(&points));

        let instance = Instance::from_points(points, metric);
        let mut instance = instance.map_err(|error| ReadError::about_city(error, &lines))?;
        if let Some(ids) = columns.ids {
            instance = instance.with_numbers(ids.numbers)?;
        }
        if let Some(labels) = labels {
            instance = instance.with_labels(labels)?;
        }
        let mut input = Input { is_latitude_first: axes.is_geographic, ..Input::new(instance) };
        input.coordinate_headings = headings;
        input.other_columns = Arc::new(others);
        input.notes.push(format!("points, with {}", sources.join(", ")));
        if may_be_degrees {
            input.warnings.push(degrees_as_plane(axes.is_named));
        }
        Ok(input)
    }
}

/// The columns that a route gives back as they are: all but those that are one coordinate each.
fn other_columns(body: &[Row<'_>], columns: &Columns) -> Result<OtherColumns, ReadError> {
    let axes = &columns.axes;
    let is_kept = |&place: &usize| {
        let is_coordinate = axes.spelling == Spelling::Apart && axes.places.contains(&place);
        let is_in_route = columns.heading(place).is_none()
            && (columns.label == Some(place)
                || columns.ids.as_ref().is_some_and(|it| it.place == place));
        !is_coordinate && !is_in_route
    };
    let places: Vec<usize> = (0..columns.width).filter(is_kept).collect();
    let heading =
        |&place: &usize| columns.heading(place).map_or(format!("column_{}", place + 1), Into::into);
    let cells = body.iter().flat_map(|row| places.iter().map(|&place| row.cell(place)));
    Ok(OtherColumns::new(places.iter().map(heading).collect(), cells)?)
}

fn point(row: Row<'_>, columns: &Columns, mark: DecimalMark) -> Result<[f64; 3], ReadError> {
    let axes = &columns.axes;
    let fault = |cell: &str, what: &str, expected: &str| match cell {
        "" => ReadError::at(row.line(), format!("{what} is missing")),
        _ => ReadError::at(row.line(), format!("expected {expected}, found {}", quoted(cell))),
    };
    if let Spelling::OneCell { is_swapped } = axes.spelling {
        let cell = row.cell(axes.places[0]);
        let position = Position::parse(cell).ok_or_else(|| fault(cell, "the point", "a point"))?;
        let [first, second, height] = position.values;
        return Ok(if is_swapped { [second, first, height] } else { position.values });
    }
    let names =
        if axes.is_geographic { ["the latitude", "the longitude", ""] } else { ["x", "y", "z"] };
    let mut point = [0.0; 3];
    for (axis, &place) in axes.places.iter().enumerate() {
        let cell = row.cell(place);
        let other = if axis == 0 { Column::Longitude } else { Column::Latitude };
        let angle = || Angle::parse(cell).filter(|it| axes.is_geographic && it.axis != Some(other));
        point[axis] = parse(cell, mark)
            .or_else(|| Some(angle().filter(|_| !is_number(cell))?.degrees))
            .ok_or_else(|| fault(cell, names[axis], &format!("a number for {}", names[axis])))?;
    }
    Ok(point)
}

fn is_total(last: Row<'_>, points: &[[f64; 3]]) -> bool {
    let is_named_so =
        last.cells().any(|cell| ["total", "totals", "sum"].contains(&&*cell.to_lowercase()));
    let sum: f64 = points.iter().map(|point| point[0]).sum();
    let own = points[points.len() - 1][0];
    is_named_so && (sum - 2.0 * own).abs() <= 1e-3 * own.abs()
}
