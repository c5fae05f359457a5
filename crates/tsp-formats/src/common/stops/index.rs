//! Finds the city for each stop by its label and its coordinates.

use std::cmp::Ordering;
use std::ops::Range;

use super::Stop;
use super::labels::{LabelId, Labels};
use super::positions::{Point, Positions, is_near};
use crate::common::numbering::missing_city;
use crate::{City, Instance, ReadError, Tour};

/// The key by which a city is looked up. The plane is cut into strips along the first axis, so that
/// the cities near a point form a few runs in sorted order.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
struct Key {
    label: LabelId,
    strip: i64,
    second: f64,
    point: Point,
}

/// Cities that a route cannot tell apart.
struct Group {
    key: Key,
    /// The range of [`Index::cities`] that holds these cities.
    span: Range<usize>,
}

pub(super) struct Index<'a> {
    instance: &'a Instance,
    stops: &'a [Stop],
    labels: Option<&'a Labels>,
    positions: Option<Positions>,
    strip_width: f64,
    /// The cities, sorted by their keys.
    cities: Vec<City>,
    groups: Vec<Group>,
}

impl<'a> Index<'a> {
    pub fn new(
        instance: &'a Instance,
        stops: &'a [Stop],
        labels: Option<&'a Labels>,
        positions: Option<Positions>,
    ) -> Self {
        let mut index = Self {
            instance,
            stops,
            labels,
            positions,
            strip_width: f64::MIN_POSITIVE,
            cities: Vec::new(),
            groups: Vec::new(),
        };
        let tolerances = index.stops.iter().map(|stop| index.surroundings(stop).1[0]);
        index.strip_width = tolerances.fold(f64::MIN_POSITIVE, f64::max);
        let cities = 0..index.instance.city_count() as City;
        let mut keys: Vec<(Key, City)> = cities.map(|city| (index.key_of(city), city)).collect();
        keys.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        for run in keys.chunk_by(|a, b| a.0 == b.0) {
            let start = index.cities.len();
            index.cities.extend(run.iter().map(|&(_, city)| city));
            index.groups.push(Group { key: run[0].0, span: start..index.cities.len() });
        }
        index
    }

    fn key_of(&self, city: City) -> Key {
        let label = self.labels.map_or(0, |labels| labels.of_city(city));
        let point = self.positions.as_ref().map_or([0.0; 3], |it| it.of_city(city));
        Key { label, strip: self.strip(point[0]), second: point[1], point }
    }

    fn strip(&self, first: f64) -> i64 {
        (first / self.strip_width).floor() as i64
    }

    fn labels_of(&self, stop: &Stop) -> impl Iterator<Item = LabelId> + use<> {
        self.labels.map_or([Some(0), None], |labels| labels.of_stop(stop)).into_iter().flatten()
    }

    /// Returns the stop's point, and how far from it the stop's city may be along each axis.
    fn surroundings(&self, stop: &Stop) -> (Point, Point) {
        self.positions.as_ref().map_or_else(Default::default, |positions| {
            let point = positions.of_stop(stop);
            (point, positions.tolerance(point))
        })
    }

    /// Returns whether each stop matches the city at the same position in `tour`.
    pub fn agrees_with(&self, tour: &Tour) -> bool {
        self.stops.iter().zip(tour.cities().iter().cycle()).all(|(stop, &city)| {
            let key = self.key_of(city);
            let (point, tolerance) = self.surroundings(stop);
            self.labels_of(stop).any(|label| label == key.label)
                && is_near(key.point, point, tolerance)
        })
    }

    /// Returns the indices of the groups that `stop` may belong to.
    fn candidates(&self, stop: &Stop) -> impl Iterator<Item = usize> {
        let (point, tolerance) = self.surroundings(stop);
        let strips = self.strip(point[0] - tolerance[0])..=self.strip(point[0] + tolerance[0]);
        let runs = self.labels_of(stop).flat_map(move |label| {
            strips.clone().flat_map(move |strip| {
                let rank = |group: &Group| (group.key.label, group.key.strip, group.key.second);
                let [low, high] =
                    [-1.0, 1.0].map(|side| (label, strip, point[1] + side * tolerance[1]));
                self.groups.partition_point(|group| rank(group) < low)
                    ..self.groups.partition_point(|group| rank(group) <= high)
            })
        });
        runs.filter(move |&group| is_near(self.groups[group].key.point, point, tolerance))
    }

    pub fn unknown_stops(&self) -> usize {
        self.stops.iter().filter(|stop| self.candidates(stop).next().is_none()).count()
    }

    pub fn tour(&self) -> Result<Tour, ReadError> {
        let mut visits = vec![0; self.groups.len()];
        let mut tour = Vec::new();
        for (place, stop) in self.stops.iter().enumerate() {
            let mut candidates = self.candidates(stop);
            let group = candidates.next().ok_or_else(|| self.unknown(stop))?;
            let cities = &self.cities[self.groups[group].span.clone()];
            let is_unlike = |&city: &City| !are_interchangeable(self.instance, cities[0], city);
            let rival = match candidates.next() {
                Some(other) => Some(self.cities[self.groups[other].span.start]),
                None if visits[group] == 0 => cities[1..].iter().copied().find(is_unlike),
                None => None,
            };
            if let Some(rival) = rival {
                let [one, other] = [cities[0], rival].map(|city| self.instance.number(city));
                return Err(stop.error(format!(
                    "could be city {one} or city {other}, and the route has no city numbers that \
                     fit the instance"
                )));
            }
            match cities.get(visits[group]) {
                Some(&city) => tour.push(city),
                None if place + 1 == self.stops.len() && cities[0] == tour[0] => {}
                None => return Err(stop.error("is visited twice")),
            }
            visits[group] += 1;
        }
        let mut groups = self.groups.iter().zip(visits);
        match groups.find_map(|(group, visits)| self.cities[group.span.clone()].get(visits)) {
            Some(&city) => Err(missing_city(self.instance, tour.len(), city)),
            None => Ok(Tour::new(tour)?),
        }
    }

    fn unknown(&self, stop: &Stop) -> ReadError {
        let [first, second] = stop.point.unwrap_or_default();
        let cause = match self.labels_of(stop).next() {
            None => "is not in the instance: no city has that label".to_owned(),
            Some(_) if self.labels.is_some() => {
                format!("is at {first}, {second}, but in the instance it is elsewhere")
            }
            Some(_) => format!("is at {first}, {second}, where the instance has no city"),
        };
        let advice = if stop.number.is_some() {
            "; if the route's city numbers are right all the same, give those alone"
        } else {
            ""
        };
        stop.error(cause + advice)
    }
}

/// Returns whether swapping the two cities leaves the length of every tour unchanged.
fn are_interchangeable(instance: &Instance, a: City, b: City) -> bool {
    if let Some(points) = instance.points() {
        return points[a as usize] == points[b as usize];
    }
    let legs = |city, other| (instance.leg(city, other), instance.leg(other, city));
    let mut others = (0..instance.city_count() as City).filter(|&it| it != a && it != b);
    legs(a, b) == legs(b, a) && others.all(|other| legs(a, other) == legs(b, other))
}
