//! A table of distances in JSON, as OSRM's table service replies too.

use serde_json::Value;

use super::{list, member, number, text};
use crate::input::quoted;
use crate::instance::check_size;
use crate::{Input, Instance, InstanceError, ReadError, Reader};

/// The instance, if `root` holds a table.
pub(super) fn read(root: &Value, reader: &Reader) -> Result<Option<Input>, ReadError> {
    let code = member(root, "code").and_then(Value::as_str);
    let table = ["matrix", "durations", "distances"]
        .into_iter()
        .find_map(|key| Some((key, member(root, key)?)));
    let Some((key, rows)) = table else {
        let failure = |code| {
            ReadError::new(format!("the routing service replied {}, with no table", quoted(code)))
        };
        return code
            .filter(|_| member(root, "message").is_some())
            .map_or(Ok(None), |code| Err(failure(code)));
    };
    if reader.metric.is_some() {
        return Err(InstanceError::NoCoordinates.into());
    }
    let rows = list(rows, &format!("`{key}`"))?;
    let mut input = Input::new(Instance::from_real_matrix(rows.len(), &cells(key, rows)?)?);
    input.unit = code
        .and([("durations", "s"), ("distances", "m")].into_iter().find(|unit| unit.0 == key))
        .map(|unit| unit.1);

    let [sources, destinations] =
        ["sources", "destinations"].map(|key| waypoints(root, key, rows.len()));
    let places = |waypoints: Option<&[Value]>| -> Option<Vec<[f64; 2]>> {
        let place = |waypoint: &Value| {
            Some([number(waypoint["location"].get(0)?)?, number(waypoint["location"].get(1)?)?])
        };
        waypoints?.iter().map(place).collect()
    };
    if places(sources).zip(places(destinations)).is_some_and(|(from, to)| from != to) {
        return Err(ReadError::new("the table's sources and destinations are not the same places"));
    }
    input.places = places(sources);
    let names: Vec<String> =
        sources.into_iter().flatten().map(|waypoint| text(&waypoint["name"])).collect();
    if names.iter().any(|name| !name.is_empty()) {
        input.instance = input.instance.with_labels(names)?;
    }
    Ok(Some(input))
}

fn waypoints<'a>(root: &'a Value, key: &str, cities: usize) -> Option<&'a [Value]> {
    Some(&member(root, key)?.as_array()?[..]).filter(|waypoints| waypoints.len() == cities)
}

fn cells(key: &str, rows: &[Value]) -> Result<Vec<f64>, ReadError> {
    check_size(rows.len(), Instance::MAX_MATRIX_CITIES)?;
    let mut cells = Vec::new();
    for (index, row) in (1..).zip(rows) {
        let row = list(row, &format!("row {index} of `{key}`"))?;
        if row.len() != rows.len() {
            let counts =
                format!("it has {} rows, but row {index} has {} entries", rows.len(), row.len());
            return Err(ReadError::new(format!("`{key}` must be square: {counts}")));
        }
        for cell in row {
            let wrong = || {
                ReadError::new(format!(
                    "row {index} of `{key}`: expected a number or null, found {}",
                    quoted(&cell.to_string())
                ))
            };
            cells.push(if cell.is_null() {
                f64::INFINITY
            } else {
                number(cell).ok_or_else(wrong)?
            });
        }
    }
    Ok(cells)
}
