//! The places that a routing service's matrix is for.

use serde_json::Value;

use crate::formats::json::lists::List;
use crate::formats::json::values::{member, number, text};
use crate::{Input, ReadError};

#[derive(Debug, Clone)]
pub(super) struct Waypoint {
    name: String,
    /// Whether the name is all that there is, as in Google's reply.
    is_address: bool,
    /// The longitude and the latitude. A request gives the place's index instead.
    location: Option<[f64; 2]>,
    index: Option<u64>,
}

impl Waypoint {
    fn of(value: &Value) -> Self {
        let coordinate = |axis: usize, key: &str| {
            number(member(value, key).or_else(|| member(value, "location")?.get(axis))?)
        };
        let name = if value.is_string() { Some(value) } else { member(value, "name") };
        Self {
            name: name.cloned().map(text).unwrap_or_default(),
            is_address: value.is_string(),
            location: coordinate(0, "lon").zip(coordinate(1, "lat")).map(<[f64; 2]>::from),
            index: value.as_u64(),
        }
    }

    /// Valhalla has long put its list within another.
    fn all_in(value: Value) -> Vec<Self> {
        match value {
            Value::Array(items) if items.iter().all(Value::is_object) => {
                items.iter().map(Self::of).collect()
            }
            _ => vec![Self::of(&value)],
        }
    }

    fn is_elsewhere_than(&self, other: &Self) -> bool {
        self.location.zip(other.location).is_some_and(|(here, there)| here != there)
            || self.index.zip(other.index).is_some_and(|(here, there)| here != there)
            || self.is_address && other.is_address && self.name != other.name
    }
}

#[derive(Debug)]
pub(super) struct Waypoints {
    pub sources: List<Vec<Waypoint>>,
    pub destinations: List<Vec<Waypoint>>,
}

impl Waypoints {
    pub fn new() -> Self {
        Self {
            sources: List::new("`sources`", Waypoint::all_in),
            destinations: List::new("`destinations`", Waypoint::all_in),
        }
    }

    /// Gives their names and places to the cities of `input`.
    pub fn add_to(&mut self, input: &mut Input) -> Result<(), ReadError> {
        let cities = input.instance.city_count();
        let [sources, destinations] = [&mut self.sources, &mut self.destinations].map(|list| {
            Some(list.take().ok()??.concat()).filter(|waypoints| waypoints.len() == cities)
        });
        let Some(sources) = sources else { return Ok(()) };
        if sources.iter().zip(destinations.iter().flatten()).any(|(a, b)| a.is_elsewhere_than(b)) {
            return Err(ReadError::new(
                "the table's sources and destinations are not the same places",
            ));
        }
        input.places = sources.iter().map(|waypoint| waypoint.location).collect();
        if sources.iter().any(|waypoint| !waypoint.name.is_empty()) {
            let names = sources.into_iter().map(|waypoint| waypoint.name).collect();
            input.instance = input.instance.clone().with_labels(names)?;
        }
        Ok(())
    }
}
