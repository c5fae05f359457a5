//! The matrix of Google's Routes API: a list with an element for each pair, in any order.
//!
//! It comes from a protocol buffer, which leaves out a number that is zero.

use serde::de::{MapAccess, SeqAccess};
use serde_json::{Map, Value};

use super::failed_pairs;
use crate::common::{Kind, Options};
use crate::json::measure::{Measure, missing_cost};
use crate::json::stream::{Items, Node, Small, Source};
use crate::json::values::{length, member};
use crate::{City, Input, Instance, InstanceError, Length, ReadError, memory};

/// Normalises a key so that its camel case and snake case forms are equal.
fn bare(key: &str) -> String {
    key.to_lowercase().replace('_', "")
}

/// Returns whether this member shows that its object is an element of a Routes matrix.
pub(crate) fn is_routes_member(key: &str, value: &Value) -> bool {
    match bare(key).as_str() {
        "originindex" | "destinationindex" => true,
        "condition" => value.as_str().is_some_and(|it| it.starts_with("ROUTE_")),
        _ => false,
    }
}

pub(crate) fn read_routes(
    source: Source<'_>,
    is_lines: bool,
    options: &Options,
) -> Result<Input, ReadError> {
    if options.metric.is_some() {
        return Err(InstanceError::NoCoordinates.into());
    }
    let name = options.cost.as_deref().unwrap_or("duration");
    let measure =
        Measure::named(name).filter(|it| matches!(it, Measure::Duration | Measure::Distance));
    let measure = measure.ok_or_else(|| missing_cost(name))?;
    let mut routes = Routes { measure, edges: Vec::new(), failures: 0, error: None };
    let outcome =
        if is_lines { source.read_lines(&mut routes) } else { source.read_value(&mut routes) };
    match routes.error {
        Some(error) => Err(error),
        None => outcome.and_then(|()| routes.finish()),
    }
}

struct Routes {
    measure: Measure,
    /// A missing road is infinitely long.
    edges: Vec<(City, City, Length)>,
    /// How many elements have an error in place of an answer.
    failures: usize,
    error: Option<ReadError>,
}

impl Routes {
    fn add(&mut self, element: &Value) -> Result<(), ReadError> {
        let index = |key: &str| {
            let index = member(element, key).map_or(Some(0), Value::as_u64);
            let index = index.filter(|&index| index < Instance::MAX_MATRIX_CITIES as u64);
            index.map(|index| index as City).ok_or_else(|| {
                let item = self.edges.len() + 1;
                ReadError::new(format!("item {item}: an index is out of range"))
            })
        };
        if let Some(error) = member(element, "error") {
            let message = member(error, "message").map_or(String::new(), Value::to_string);
            return Err(ReadError::new(format!("the routing service failed: {message:.200}")));
        }
        let (from, to) = (index("originindex")?, index("destinationindex")?);
        let code = member(element, "status").and_then(|status| member(status, "code"));
        let has_failed = code.is_some_and(|code| code != 0);
        self.failures += usize::from(has_failed);
        let is_unfound =
            member(element, "condition").is_some_and(|it| it == "ROUTE_NOT_FOUND" || it == 2);
        let seconds = member(element, "duration")
            .and_then(|it| length(&it.as_str()?.strip_suffix('s')?.into()));
        let metres = member(element, "distancemeters").and_then(length);
        let cost = match self.measure {
            _ if has_failed || is_unfound => Some(Length::Real(f64::INFINITY)),
            Measure::Duration => seconds,
            _ => metres.or(seconds.filter(|&it| it == Length::Integer(0))),
        };
        let cost = cost.or((from == to).then_some(Length::Integer(0)));
        let cost = cost.ok_or_else(|| missing_cost(self.measure.name()))?;
        Ok(memory::push(&mut self.edges, (from, to, cost))?)
    }

    fn finish(mut self) -> Result<Input, ReadError> {
        let origins = self.edges.iter().map(|edge| edge.0 as usize + 1).max().unwrap_or(0);
        let destinations = self.edges.iter().map(|edge| edge.1 as usize + 1).max().unwrap_or(0);
        let given = self.edges.len();
        self.edges.sort_by_key(|&(from, to, _)| (from, to));
        self.edges.dedup_by_key(|&mut (from, to, _)| (from, to));
        if origins != destinations || given != origins * origins || self.edges.len() != given {
            return Err(ReadError::new(format!(
                "the reply has {given} elements for {origins} origins and {destinations} \
                 destinations; a tour needs one for each pair of the same places"
            )));
        }
        let instance = Instance::from_edges(origins, self.edges, true)?;
        let mut input =
            Input { kind: Kind::Reply, unit: self.measure.unit(), ..Input::new(instance) };
        input.notes.push(format!(
            "a matrix of each {} from Google's Routes; index 0 is city 1",
            self.measure.name()
        ));
        input.warnings.extend(failed_pairs(self.failures));
        Ok(input)
    }
}

impl Items for Routes {
    fn next_node(&mut self) -> impl Node {
        Element(self)
    }

    fn fatal_error(&self) -> Option<&ReadError> {
        self.error.as_ref()
    }
}

impl Node for &mut Routes {
    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.read_all(items)
    }
}

struct Element<'a>(&'a mut Routes);

impl Node for Element<'_> {
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        /// This is twice as many members as a real element has.
        const MAX_MEMBERS: usize = 20;
        let mut element = Map::new();
        while let Some((key, Small(value))) = members.next_entry::<String, Small>()? {
            if element.len() < MAX_MEMBERS {
                element.insert(bare(&key), value);
            }
        }
        self.0.error = self.0.add(&Value::Object(element)).err();
        Ok(())
    }
}
