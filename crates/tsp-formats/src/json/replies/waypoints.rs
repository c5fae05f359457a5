//! The places that a routing service's matrix is for.

use serde_json::Value;

use crate::common::checks::city_name;
use crate::json::lists::List;
use crate::json::values::{member, number, text};
use crate::{City, Input, Instance, ReadError, Warning};

/// A farm may be some hundred metres from its road, but seldom more. This value is not tuned.
const MAX_METRES_TO_ROAD: f64 = 1000.0;

#[derive(Debug, Clone)]
pub(super) struct Waypoint {
    name: String,
    /// Whether the name is all that there is, as in Google's reply.
    is_address: bool,
    /// The longitude and the latitude. A request gives the place's index instead.
    location: Option<[f64; 2]>,
    index: Option<u64>,
    /// How far the service moved the place that it was asked for, to put it on a road.
    metres_moved: f64,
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
            // OSRM and Mapbox use the first key, and openrouteservice the second.
            metres_moved: ["distance", "snapped_distance"]
                .into_iter()
                .find_map(|key| number(member(value, key)?))
                .unwrap_or(0.0),
        }
    }

    /// Reads one item of the list. It may be a list itself, because Valhalla often nests its list
    /// in another.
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

    /// Gives the waypoints' names and positions to the cities of `input`.
    pub fn add_to(&mut self, input: &mut Input) -> Result<(), ReadError> {
        let cities = input.instance.city_count();
        let has_sources = self.sources.is_given();
        let [sources, destinations] = [&mut self.sources, &mut self.destinations].map(|list| {
            Some(list.take().ok()??.concat()).filter(|waypoints| waypoints.len() == cities)
        });
        let Some(sources) = sources.or_else(|| destinations.clone().filter(|_| !has_sources))
        else {
            return Ok(());
        };
        if sources.iter().zip(destinations.iter().flatten()).any(|(a, b)| a.is_elsewhere_than(b)) {
            return Err(ReadError::new(
                "the table's sources and destinations are not the same places",
            ));
        }
        input.places = sources.iter().map(|waypoint| waypoint.location).collect();
        if sources.iter().any(|waypoint| !waypoint.name.is_empty()) {
            let names = sources.iter().map(|waypoint| waypoint.name.clone()).collect();
            input.instance = input.instance.clone().with_labels(names)?;
        }
        input.warnings.extend(doubt_moved(&input.instance, &sources));
        Ok(())
    }
}

fn doubt_moved(instance: &Instance, waypoints: &[Waypoint]) -> Option<Warning> {
    let moves = (0..).zip(waypoints.iter().map(|waypoint| waypoint.metres_moved));
    let far: Vec<(City, f64)> = moves.filter(|&(_, metres)| metres > MAX_METRES_TO_ROAD).collect();
    let &(city, metres) = far.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let others = match far.len() - 1 {
        0 => String::new(),
        count => format!(", and {count} more by over {MAX_METRES_TO_ROAD} m"),
    };
    Some(Warning::doubt(format!(
        "the routing service moved {} by {:.1} km to reach a road{others}, so the costs are for \
         another place; check its coordinates, and that the service's map covers it",
        city_name(instance, city),
        metres / 1000.0
    )))
}
