//! Reads a tour from a list of stops, which may be the member `tour`, or from GeoJSON's points.

use serde::de::{MapAccess, SeqAccess};
use serde_json::Value;

use super::lists::List;
use super::stops::{Features, stop_of};
use super::stream::{Node, Skip, Small, Source, Visit};
use super::values::{normalized_key, shown, text};
use crate::common::{Stop, Text, route_of, tour_of};
use crate::{City, Input, ReadError, SavedRoute, memory};

/// An item of a list. Most are numbers, and those take the least memory.
enum Item {
    Number(i64),
    Stop(Box<Stop>),
    /// A value that is not a stop, formatted for a message.
    Other(Box<str>),
}

struct Root {
    tour: List<Item>,
    labels: List<String>,
    features: Features,
    /// The member `open`, which every route that this crate writes has.
    is_open: Option<bool>,
}

impl Node for &mut Root {
    fn list<'de, A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.tour.list(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            match normalized_key(&key).as_str() {
                "tour" => members.next_value_seed(Visit(&mut self.tour))?,
                "labels" => members.next_value_seed(Visit(&mut self.labels))?,
                "features" => members.next_value_seed(Visit(&mut self.features))?,
                "open" => self.is_open = members.next_value::<Small>()?.0.as_bool(),
                _ => members.next_value_seed(Visit(Skip))?,
            }
        }
        Ok(())
    }
}

pub(crate) fn read_tour(input: &Input, source: Text<'_>) -> Result<SavedRoute, ReadError> {
    let mut root = Root {
        tour: List::new("the tour", item),
        labels: List::new("the labels", text),
        features: Features::default(),
        is_open: None,
    };
    Source::new(source).read_value(&mut root)?;
    let route = root.route(input).map_err(ReadError::line_as_item)?;
    Ok(SavedRoute { is_open: root.is_open == Some(true) || root.features.is_open, ..route })
}

impl Root {
    fn route(&mut self, input: &Input) -> Result<SavedRoute, ReadError> {
        let mut points = std::mem::take(&mut self.features.stops);
        let labels = self.labels.take()?;
        let Some(tour) = self.tour.take()? else {
            let stop = |(line, label)| Stop { line, label, ..Stop::default() };
            points.extend((1..).zip(labels.unwrap_or_default()).map(stop));
            if points.is_empty() {
                let cause = "expected a list of cities, by itself or as the member `tour`";
                return Err(ReadError::new(cause));
            }
            return route_of(input, &mut points);
        };
        // Another program may list the labels in the order of the cities, and not of the tour.
        let is_of_cities = |labels: &[String]| {
            let instance = input.instance();
            let own = (0..instance.city_count() as City).map(|city| instance.label(city));
            own.eq(labels.iter().map(|label| Some(label.as_str())))
        };
        let labels = labels.filter(|labels| self.is_open.is_some() || !is_of_cities(labels));
        let as_number = |item: &Item| if let Item::Number(it) = item { Some(*it) } else { None };
        if points.iter().any(|point| point.number.is_some() && point.order.is_some()) {
            let route = route_of(input, &mut points)?;
            if !points.iter().map(|point| point.number).eq(tour.iter().map(as_number)) {
                let cause = "the member `tour` and the `order` of the points are different routes";
                return Err(ReadError::new(cause));
            }
            return Ok(route);
        }
        if labels.is_none() && tour.iter().all(|item| as_number(item).is_some()) {
            let visits = tour.iter().filter_map(as_number).zip(1..).map(Ok);
            return tour_of(input.instance(), visits).map(SavedRoute::new);
        }
        let mut stops = stops_of(tour)?;
        if let Some(labels) = labels {
            // A tour may end where it began, and not repeat the label.
            let is_closed =
                stops.len() == labels.len() + 1 && stops[0].number == stops[labels.len()].number;
            stops.truncate(stops.len() - usize::from(is_closed));
            if stops.len() != labels.len() {
                let (cities, labels) = (stops.len(), labels.len());
                return Err(ReadError::new(format!(
                    "the tour has {cities} stops, but {labels} labels"
                )));
            }
            stops.iter_mut().zip(labels).for_each(|(stop, label)| stop.label = label);
        }
        route_of(input, &mut stops)
    }
}

fn stops_of(items: Vec<Item>) -> Result<Vec<Stop>, ReadError> {
    let mut stops = Vec::new();
    for (line, item) in (1..).zip(items) {
        let stop = match item {
            Item::Number(number) => Stop { number: Some(number), ..Stop::default() },
            Item::Stop(stop) => *stop,
            Item::Other(found) => {
                let cause = format!("expected a city's number or label, found {found}");
                return Err(ReadError::at(line, cause));
            }
        };
        memory::push(&mut stops, Stop { line, ..stop })?;
    }
    Ok(stops)
}

fn item(value: Value) -> Item {
    match value {
        Value::String(label) => Item::Stop(Box::new(Stop { label, ..Stop::default() })),
        Value::Object(_) => Item::Stop(Box::new(stop_of(&value))),
        _ => value.as_i64().map_or_else(|| Item::Other(shown(&value).into()), Item::Number),
    }
}
