//! The stops of a saved route that are objects: GeoJSON's features, or the items of a list.

use serde::de::{Error, MapAccess, SeqAccess};
use serde_json::Value;

use super::stream::{Node, Skip, Small, Visit};
use super::values::{member, normalized_key, number, text};
use crate::common::Stop;
use crate::{Instance, memory};
use tsp_core::internal::check_size;

/// GeoJSON's points, and whether its line ends elsewhere than it begins.
#[derive(Default)]
pub(super) struct Features {
    pub stops: Vec<Stop>,
    pub is_open: bool,
}

impl Node for &mut Features {
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        for line in 1.. {
            let mut feature = Feature::default();
            if items.next_element_seed(Visit(&mut feature))?.is_none() {
                break;
            }
            match feature.ends {
                Ends { first: Some([east, north]), count: 1, .. } => {
                    check_size(self.stops.len() + 1, Instance::MAX_POINTS)
                        .map_err(Error::custom)?;
                    let stop = Stop { line, point: Some([north, east]), ..feature.stop };
                    memory::push(&mut self.stops, stop).map_err(Error::custom)?;
                }
                Ends { first, last, .. } => self.is_open |= first != last,
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Feature {
    stop: Stop,
    ends: Ends,
}

impl Node for &mut Feature {
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            match normalized_key(&key).as_str() {
                "properties" => self.stop = stop_of(&members.next_value::<Small>()?.0),
                "geometry" => members.next_value_seed(Visit(&mut *self))?,
                "coordinates" => members.next_value_seed(Visit(Part(&mut self.ends, &mut None)))?,
                _ => members.next_value_seed(Visit(Skip))?,
            }
        }
        Ok(())
    }
}

/// The first and the last position of a shape, and how many it has.
#[derive(Default)]
struct Ends {
    first: Option<[f64; 2]>,
    last: Option<[f64; 2]>,
    count: usize,
}

/// A part of a shape's coordinates, which is a list at any depth or a number. A number is stored in
/// the second field.
struct Part<'a>(&'a mut Ends, &'a mut Option<f64>);

impl Node for Part<'_> {
    fn scalar(self, value: Value) {
        *self.1 = number(&value);
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self(ends, _) = self;
        // The third slot absorbs a height and any further numbers.
        let mut numbers = [None; 3];
        let mut place = 0;
        while items.next_element_seed(Visit(Part(ends, &mut numbers[place.min(2)])))?.is_some() {
            place += 1;
        }
        if let [Some(east), Some(north), _] = numbers {
            ends.last = Some([east, north]);
            ends.first = ends.first.or(ends.last);
            ends.count += 1;
        }
        Ok(())
    }
}

/// Reads a stop from a feature's properties, or from an object in a list.
pub(super) fn stop_of(object: &Value) -> Stop {
    let first = |keys: &[&str]| keys.iter().find_map(|key| member(object, key));
    let axis = |keys: &[&str]| first(keys).and_then(number);
    let place = axis(&["lat", "latitude"]).zip(axis(&["lon", "lng", "longitude"]));
    Stop {
        line: 0,
        order: axis(&["order"]),
        number: first(&["city", "id"]).and_then(Value::as_i64),
        label: first(&["label", "name"]).cloned().map(text).unwrap_or_default(),
        point: place.or_else(|| axis(&["x"]).zip(axis(&["y"]))).map(Into::into),
        z: axis(&["z"]),
    }
}
