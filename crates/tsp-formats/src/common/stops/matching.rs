//! Matches a route to an instance by labels and coordinates, and checks its city numbers against
//! them.

use super::index::Index;
use super::labels::Labels;
use super::positions::Positions;
use super::{Stop, number_of};
use crate::common::tour_of;
use crate::{Input, ReadError, Tour, Warning, memory};

/// Matching takes about this much memory for each city.
const BYTES_PER_CITY: usize = 200;

pub(super) struct Matcher<'a> {
    input: &'a Input,
    stops: &'a [Stop],
    /// The cities' labels, if the stops are to be compared by theirs.
    labels: Option<Labels>,
    /// Whether the stops are to be compared by their coordinates.
    has_points: bool,
    /// Whether the route and the instance both have labels but share none, as happens when the
    /// labels come from different columns.
    has_other_labels: bool,
}

impl<'a> Matcher<'a> {
    /// Returns `None` if the route and the instance have nothing but numbers to compare.
    pub fn new(input: &'a Input, stops: &'a [Stop]) -> Result<Option<Self>, ReadError> {
        let instance = input.instance();
        memory::check_available(BYTES_PER_CITY * instance.city_count())?;
        let has_points = stops.iter().any(|stop| stop.point.is_some())
            && Positions::all(input, stops).next().is_some();
        if let Some(stop) = stops.iter().find(|stop| has_points && stop.point.is_none()) {
            return Err(stop.error("has no coordinates, though other stops do"));
        }
        let labels = Labels::of(instance);
        let is_named = |stop: &Stop| !stop.label.is_empty() && !stop.is_named_by_number();
        let has_names = instance.label(0).is_some() && stops.iter().any(is_named);
        let shares_labels =
            stops.iter().any(|it| !it.label.is_empty() && labels.contains(&it.label));
        let is_unnamed = |stop: &Stop| !is_named(stop) && labels.of_stop(stop) == [None; 2];
        // If there are coordinates, labels that are unknown or incomplete are ignored.
        let uses_labels =
            shares_labels && !stops.iter().any(is_unnamed) || has_names && !has_points;
        let matcher = Self {
            input,
            stops,
            labels: uses_labels.then_some(labels),
            has_points,
            has_other_labels: has_names && !shares_labels,
        };
        Ok((uses_labels || has_points).then_some(matcher))
    }

    pub fn into_tour(self, warnings: &mut Vec<Warning>) -> Result<Tour, ReadError> {
        if self.has_other_labels {
            warnings.push(Warning::doubt(
                "the route's labels are not the instance's, so only its coordinates are compared",
            ));
        }
        if let Ok(tour) = tour_of(self.input.instance(), self.stops.iter().map(number_of))
            && self.indexes().any(|index| index.agrees_with(&tour))
        {
            return Ok(tour);
        }
        let index = self.indexes().min_by_key(Index::unknown_stops);
        let tour = index.expect("there are labels or coordinates").tour()?;
        if self.stops.iter().any(|stop| stop.number.is_some()) {
            let means = match (&self.labels, self.has_points) {
                (Some(_), true) => "labels and coordinates",
                (Some(_), false) => "labels",
                (None, _) => "coordinates",
            };
            warnings.push(Warning::doubt(format!(
                "the route's city numbers do not fit the instance, which may have been sorted \
                 since, so its stops are found by their {means}"
            )));
        }
        Ok(tour)
    }

    /// Returns an index for each way in which the coordinates may have been written.
    fn indexes(&self) -> impl Iterator<Item = Index<'_>> {
        let with_points = self.has_points.then(|| Positions::all(self.input, self.stops));
        let ways = with_points.into_iter().flatten().map(Some);
        ways.chain((!self.has_points).then_some(None)).map(|positions| {
            Index::new(self.input.instance(), self.stops, self.labels.as_ref(), positions)
        })
    }
}
