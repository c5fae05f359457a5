//! Maps the city numbers that users see back to city indices.

use std::collections::HashMap;

use super::quoted;
use crate::{City, Instance, ReadError, Tour};

pub(crate) struct Numbering(HashMap<i64, City>);

impl Numbering {
    pub fn of(instance: &Instance) -> Self {
        Self((0..instance.city_count() as City).map(|city| (instance.number(city), city)).collect())
    }

    pub fn city(&self, number: i64, line: usize) -> Result<City, ReadError> {
        let unknown = || ReadError::at(line, format!("the instance has no city {number}"));
        self.0.get(&number).copied().ok_or_else(unknown)
    }
}

/// A city's number, and its line.
type Visit = Result<(i64, usize), ReadError>;

/// Builds the tour of `visits`, which may repeat its first city at the end. If the numbers do not
/// match the instance's own, they are tried as indices from 0.
pub(crate) fn tour_of(
    instance: &Instance,
    visits: impl Iterator<Item = Visit>,
) -> Result<Tour, ReadError> {
    // A valid tour has at most one visit more than there are cities, so two more are enough to find
    // an error.
    let visits = visits.take(instance.city_count() + 2).collect::<Result<Vec<_>, _>>()?;
    let visits = || visits.iter().copied().map(Ok);
    tour_in(&Numbering::of(instance), instance, visits())
        .or_else(|error| tour_by_indices(instance, visits()).map_err(|_| error))
}

/// Works like [`tour_of`] for numbers that are known to be indices from 0.
pub(crate) fn tour_by_indices(
    instance: &Instance,
    visits: impl Iterator<Item = Visit>,
) -> Result<Tour, ReadError> {
    let places = (0..instance.city_count() as City).map(|city| (city.into(), city));
    tour_in(&Numbering(places.collect()), instance, visits)
}

fn tour_in(
    numbering: &Numbering,
    instance: &Instance,
    visits: impl Iterator<Item = Visit>,
) -> Result<Tour, ReadError> {
    let count = instance.city_count();
    let mut cities = Vec::new();
    let mut visited = vec![false; count];
    for (index, visit) in visits.enumerate() {
        let (number, line) = visit?;
        let city = numbering.city(number, line)?;
        if index == count && city == cities[0] {
            continue;
        }
        if visited[city as usize] {
            return Err(ReadError::at(line, format!("city {number} is visited twice")));
        }
        visited[city as usize] = true;
        cities.push(city);
    }
    if let Some(missed) = visited.iter().position(|visited| !visited) {
        return Err(missing_city(instance, cities.len(), missed as City));
    }
    Ok(Tour::new(cities)?)
}

/// Returns the error for a tour that has only `found` cities, and lacks `city`.
pub(super) fn missing_city(instance: &Instance, found: usize, city: City) -> ReadError {
    let (count, number) = (instance.city_count(), instance.number(city));
    let label = instance.label(city).filter(|label| !label.is_empty());
    let label = label.map_or(String::new(), |label| format!(" ({})", quoted(label)));
    ReadError::new(format!(
        "the tour visits {found} of {count} cities; city {number}{label} is missing"
    ))
}
