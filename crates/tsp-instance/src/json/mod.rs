//! JSON: lists of points, tables of distances, OSRM's table reply, and GeoJSON.

mod geojson;
mod matrix;

use serde_json::{Map, Value};

use crate::input::quoted;
use crate::numbering::tour_of;
use crate::table::{self, Grid};
use crate::{Column, DecimalMark, Input, Instance, ReadError, Reader, Tour};

const POINT_KEYS: [&str; 6] = ["points", "places", "cities", "stops", "locations", "coordinates"];

/// The one value in `text`, or a list of them if it has one on each line.
fn parse(text: &str) -> Result<Value, ReadError> {
    let values: Result<Vec<Value>, _> =
        serde_json::Deserializer::from_str(text).into_iter().collect();
    let values = values.map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        ReadError::at(
            error.line(),
            format!("this is not valid JSON: {cause}, in column {}", error.column()),
        )
    })?;
    Ok(<[Value; 1]>::try_from(values).map_or_else(Value::Array, |[value]| value))
}

/// A member that is not null, whatever the letter case of its key.
fn member<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    let found = value.as_object()?.iter().find(|(own, _)| own.trim().eq_ignore_ascii_case(key));
    found.map(|(_, value)| value).filter(|value| !value.is_null())
}

fn list<'a>(value: &'a Value, what: &str) -> Result<&'a [Value], ReadError> {
    let wrong =
        || ReadError::new(format!("{what} must be a list, not {}", quoted(&value.to_string())));
    value.as_array().map(Vec::as_slice).ok_or_else(wrong)
}

/// A number, which may be written as a string.
fn number(value: &Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())
        .filter(|number| number.is_finite())
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    }
}

pub(crate) fn read(source: &str, reader: &Reader) -> Result<Input, ReadError> {
    let root = parse(source)?;
    let points =
        POINT_KEYS.iter().find_map(|key| member(&root, key)).or(root.is_array().then_some(&root));
    let mut input = if geojson::is_geojson(&root) {
        geojson::read(&root, reader)?
    } else if let Some(input) = matrix::read(&root, reader)? {
        input
    } else if let Some(points) = points {
        read_points(list(points, "the points")?, !root.is_array(), reader)?
    } else {
        return Err(ReadError::new(
            "expected `points`, `matrix`, `durations`, `distances` or GeoJSON",
        ));
    };
    if let Some(labels) = member(&root, "labels").or_else(|| member(&root, "names")) {
        input.instance =
            input.instance.with_labels(list(labels, "the labels")?.iter().map(text).collect())?;
    }
    if let Some(name) = member(&root, "name").and_then(Value::as_str) {
        input.instance = input.instance.with_name(name);
    }
    Ok(input)
}

/// Lists and objects are rows of a table, so that one set of rules finds their columns.
fn read_points(items: &[Value], are_points: bool, reader: &Reader) -> Result<Input, ReadError> {
    let (mut grid, mut reader) = (Grid::default(), reader.clone().decimal_mark(DecimalMark::Point));
    let keys: Vec<&String> = items
        .first()
        .and_then(Value::as_object)
        .map(Map::keys)
        .into_iter()
        .flatten()
        .take(100)
        .collect();
    grid.are_points = are_points;
    grid.push(1, keys.iter());
    for (index, item) in (1..).zip(items) {
        let cells: Vec<String> = match item {
            Value::Array(cells) if keys.is_empty() => cells.iter().map(text).collect(),
            Value::Object(_) => keys
                .iter()
                .map(|key| member(item, key.trim()).map(text).unwrap_or_default())
                .collect(),
            _ => Vec::new(),
        };
        if cells.iter().all(String::is_empty) {
            return Err(ReadError::new(format!(
                "item {index}: expected a point, found {}",
                quoted(&item.to_string())
            )));
        }
        // A leading space keeps a label from being taken for a comment.
        grid.push(
            index,
            cells.iter().map(|cell| {
                if cell.starts_with(['#', '/']) { format!(" {cell}") } else { cell.clone() }
            }),
        );
    }
    let is_triple =
        |cells: &Vec<Value>| cells.len() == 3 && cells.iter().all(|cell| number(cell).is_some());
    if are_points
        && reader.columns.is_empty()
        && items.first().and_then(Value::as_array).is_some_and(is_triple)
    {
        // In a table, the first of three whole numbers might be the city's own.
        reader = reader.column(Column::X, "1").column(Column::Y, "2").column(Column::Z, "3");
    }
    table::read(&grid, &reader).map_err(ReadError::line_as_item)
}

/// A tour from a list of city numbers, by itself or as the member `tour`.
pub(crate) fn read_tour(instance: &Instance, source: &str) -> Result<Tour, ReadError> {
    let root = parse(source)?;
    let visits = (1..).zip(list(member(&root, "tour").unwrap_or(&root), "the tour")?).map(
        |(index, city)| {
            let wrong = || {
                ReadError::at(
                    index,
                    format!("expected a city's number, found {}", quoted(&city.to_string())),
                )
            };
            Ok((city.as_i64().ok_or_else(wrong)?, index))
        },
    );
    tour_of(instance, visits).map_err(ReadError::line_as_item)
}
