//! Reads the cells of a routing service's matrix, in which each is an object with several costs.

use serde_json::Value;

use super::measure::{Measure, missing_cost};
use super::values::{length, member, shown};
use crate::{Length, ReadError};

/// Reads an element of Google's Distance Matrix. Any status but `OK` means that no road was found.
pub(super) fn google(element: &Value, measure: Measure) -> Result<Option<Length>, ReadError> {
    if member(element, "status").is_some_and(|status| status != "OK") {
        return Ok(None);
    }
    let cost = member(element, measure.name()).and_then(|it| length(member(it, "value")?));
    cost.map(Some).ok_or_else(|| missing_cost(measure.name()))
}

/// Reads the element at this row and column of Valhalla's matrix. Null means that there is no road.
pub(super) fn valhalla(
    element: &Value,
    measure: Measure,
    place: [usize; 2],
) -> Result<Option<Length>, ReadError> {
    let is_elsewhere =
        |(key, place): (&str, usize)| member(element, key).is_some_and(|it| it != place);
    if ["from_index", "to_index"].into_iter().zip(place).any(is_elsewhere) {
        return Err(ReadError::new(format!("the element {} is out of order", shown(element))));
    }
    let key = if measure == Measure::Duration { "time" } else { measure.name() };
    match element.get(key) {
        Some(Value::Null) => Ok(None),
        cost => cost.and_then(length).map(Some).ok_or_else(|| missing_cost(measure.name())),
    }
}
