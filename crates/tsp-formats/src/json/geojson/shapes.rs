//! Collects the points from GeoJSON's nested objects, whose members may come in any order.

use serde::de::{self, MapAccess, SeqAccess};
use serde_json::Value;

use super::properties::{Names, Properties};
use crate::json::paging::Paging;
use crate::json::stream::{Items, Node, Skip, Small, Visit, skip_members};
use crate::json::values::{normalized_key, number, shown, text};
use crate::{Instance, ReadError, memory};

#[derive(Debug)]
pub(super) struct Shapes<'a> {
    /// Each x and y, or longitude and latitude.
    pub points: Vec<[f64; 2]>,
    pub names: Names<'a>,
    /// How many shapes are not points.
    pub ignored: usize,
    pub features: usize,
    /// How many points have empty coordinates, which RFC 7946 allows. `first_empty` is the number
    /// of the first such feature, counted from 1.
    pub empty_points: usize,
    pub first_empty: usize,
    /// What the last collection of features says of further pages.
    pub paging: Option<Paging>,
    /// The different values of `crs`, two at most.
    pub systems: Vec<Value>,
    pub error: Option<ReadError>,
}

impl Items for Shapes<'_> {
    fn next_node(&mut self) -> impl Node {
        self
    }

    fn fatal_error(&self) -> Option<&ReadError> {
        self.error.as_ref()
    }
}

/// Any GeoJSON object, or a list of them.
impl Node for &mut Shapes<'_> {
    fn scalar(self, _: Value) {
        self.ignored += 1;
    }

    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.read_all(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let first = self.points.len();
        let mut kind = String::new();
        let mut properties = Properties::default();
        let mut paging = Paging::default();
        let mut positions: Option<Positions> = None;
        let mut has_parts = false;
        while let Some(key) = members.next_key::<String>()? {
            match normalized_key(&key).as_str() {
                "type" => kind = text(members.next_value::<Small>()?.0).trim().to_lowercase(),
                "features" | "geometries" | "geometry" => {
                    has_parts = true;
                    members.next_value_seed(Visit(&mut *self))?;
                }
                "coordinates" if matches!(kind.as_str(), "" | "point" | "multipoint") => {
                    let found = positions.insert(Positions::default());
                    let list = Coordinates { points: &mut self.points, found, depth: 1 };
                    members.next_value_seed(Visit(list))?;
                }
                "coordinates" | "bbox" | "tour" => members.next_value_seed(Visit(Skip))?,
                "properties" => {
                    members.next_value_seed(Visit(properties.reader(&self.names, &mut paging)))?
                }
                "crs" => {
                    let Small(crs) = members.next_value()?;
                    if !crs.is_null() && self.systems.len() < 2 && !self.systems.contains(&crs) {
                        self.systems.push(crs);
                    }
                }
                _ => {
                    let Small(value) = members.next_value()?;
                    paging.add_member(&key, &value);
                    properties.add_own(key, value, &self.names);
                }
            }
        }
        self.features += usize::from(kind == "feature");
        let outcome = match kind.as_str() {
            "point" if matches!(positions, Some(Positions { depth: None, invalid: None })) => {
                if self.empty_points == 0 {
                    self.first_empty = self.features + 1;
                }
                self.empty_points += 1;
                Ok(())
            }
            "point" => self.check(positions, 1, first),
            "multipoint" => self.check(positions, 2, first),
            "feature" if has_parts => self.names.add(first..self.points.len(), properties),
            "featurecollection" => {
                self.paging = Some(paging);
                Ok(())
            }
            "geometrycollection" => Ok(()),
            _ => {
                self.points.truncate(first);
                self.names.truncate(first);
                self.ignored += 1;
                Ok(())
            }
        };
        outcome.map_err(|error| de::Error::custom(self.error.insert(error)))
    }
}

impl Shapes<'_> {
    /// Checks that the positions from `first` on were valid, and nested to the `depth` of their
    /// shape.
    fn check(
        &self,
        positions: Option<Positions>,
        depth: usize,
        first: usize,
    ) -> Result<(), ReadError> {
        let found = match positions {
            Some(Positions { invalid: Some(found), .. }) => found,
            Some(positions) if positions.depth == Some(depth) => return Ok(()),
            Some(Positions { depth: None, .. }) if depth == 2 => return Ok(()),
            Some(Positions { depth: Some(_), .. }) => "a list of another depth".to_owned(),
            _ => "none".to_owned(),
        };
        let point = first + 1;
        Err(ReadError::new(format!(
            "point {point}: expected a longitude and a latitude, found {found}"
        )))
    }
}

/// What a member `coordinates` has turned out to hold.
#[derive(Debug, Default)]
struct Positions {
    /// How many lists a position's numbers are inside: 1 for a Point, and 2 for a MultiPoint.
    depth: Option<usize>,
    /// The first value that is not a position, formatted for a message.
    invalid: Option<String>,
}

struct Coordinates<'a> {
    points: &'a mut Vec<[f64; 2]>,
    found: &'a mut Positions,
    depth: usize,
}

/// An item in a list of coordinates, which is either a number or another list.
struct Part<'a> {
    list: Coordinates<'a>,
    scalar: &'a mut Option<Value>,
}

impl Node for Coordinates<'_> {
    fn scalar(self, value: Value) {
        self.found.invalid.get_or_insert(shown(&value));
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut scalars = Vec::new();
        let mut is_empty = true;
        loop {
            let mut scalar = None;
            let list =
                Coordinates { points: self.points, found: self.found, depth: self.depth + 1 };
            if items.next_element_seed(Visit(Part { list, scalar: &mut scalar }))?.is_none() {
                break;
            }
            is_empty = false;
            // A third number is a height.
            scalars.extend(scalar.filter(|_| scalars.len() < 2));
        }
        if scalars.is_empty() && (!is_empty || self.depth == 1) {
            return Ok(());
        }
        let is_level = *self.found.depth.get_or_insert(self.depth) == self.depth;
        match [0, 1].map(|axis| scalars.get(axis).and_then(number)) {
            [Some(_), Some(_)] if self.points.len() == Instance::MAX_POINTS => {
                let limit = Instance::MAX_POINTS;
                return Err(de::Error::custom(format!(
                    "there are more than the limit of {limit} cities"
                )));
            }
            [Some(x), Some(y)] if is_level => {
                memory::push(self.points, [x, y]).map_err(de::Error::custom)?;
            }
            _ => self.scalar(Value::Array(scalars)),
        }
        Ok(())
    }
}

impl Node for Part<'_> {
    fn scalar(self, value: Value) {
        *self.scalar = Some(value);
    }

    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.list.list(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.list.found.invalid.get_or_insert_with(|| "an object".to_owned());
        skip_members(members)
    }
}
