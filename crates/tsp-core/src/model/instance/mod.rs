//! The cities of a problem and the distances between them.

mod derived;
mod graph;
mod input_checks;
mod revisits;
mod serialization;

use std::collections::HashSet;
use std::sync::Arc;

use self::input_checks::keep_diagonal;
use self::revisits::Revisits;
use crate::model::costs::Costs;
use crate::model::distance::euclidean_distance;
use crate::model::globe::GreatCircle;
use crate::model::kernel::Kernel;
use crate::model::matrix::{Distances, MISSING, Numbers};
use crate::model::memory::check_available;
use crate::{City, Cost, Distance, FixedEdges, InstanceError, Length, Metric, Tour};

/// The cities of a travelling salesman problem and the distances between them.
///
/// Cloning is cheap: the data is shared.
///
/// ```
/// use tsp_core::{Instance, Length, Tour};
///
/// let one_way = Instance::from_matrix(3, &[0, 1, 9, 9, 0, 1, 1, 9, 0])?;
/// assert!(!one_way.is_symmetric());
/// assert_eq!(one_way.length(&Tour::in_order(3)), Length::Integer(3));
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Instance {
    name: Arc<str>,
    cities: usize,
    coordinates: Option<(Arc<[[f64; 3]]>, Metric)>,
    costs: Costs,
    numbers: Option<Arc<[i64]>>,
    labels: Option<Arc<[String]>>,
    fixed_edges: FixedEdges,
    /// A city that costs nothing to reach or leave, wherever its point says that it is.
    free_city: Option<City>,
    revisits: Option<Arc<Revisits>>,
    diagonal: Option<Arc<[f64]>>,
}

impl Instance {
    /// The most cities that an instance with coordinates may have.
    pub const MAX_POINTS: usize = 10_000_000;
    /// The most cities that a distance table may have.
    pub const MAX_MATRIX_CITIES: usize = 20_000;

    /// Cities at `points`, which have two or three coordinates. Latitude comes before longitude.
    ///
    /// # Errors
    /// If there are none or too many, or a coordinate does not suit the metric.
    pub fn from_points<const DIMENSIONS: usize>(
        points: impl IntoIterator<Item = [f64; DIMENSIONS]>,
        metric: Metric,
    ) -> Result<Self, InstanceError> {
        const { assert!(DIMENSIONS == 2 || DIMENSIONS == 3, "a point has 2 or 3 coordinates") };
        let padded = |point: [f64; DIMENSIONS]| [0, 1, 2].map(|i| *point.get(i).unwrap_or(&0.0));
        let points = points.into_iter();
        // The points, and the kernel's own copy of them.
        check_available(2 * size_of::<[f64; 3]>() * points.size_hint().0.min(Self::MAX_POINTS))?;
        Self::from_spatial_points(points.map(padded).collect(), metric)
    }

    fn from_spatial_points(points: Arc<[[f64; 3]]>, metric: Metric) -> Result<Self, InstanceError> {
        check_size(points.len(), Self::MAX_POINTS)?;
        let plain = Self::with_costs(points.len(), Costs::of_points(&points, metric)?);
        Ok(Self { coordinates: Some((points, metric)), ..plain })
    }

    /// Cities with a square table of distances, row by row. The diagonal is ignored.
    ///
    /// A huge distance, up to `i64::MAX`, can stand for a missing road. Distances too large to add up
    /// are scaled for the search: see [`Instance::is_rounded`].
    ///
    /// # Errors
    /// If there are none or too many, the table is not square, or a distance is `i64::MIN`.
    pub fn from_matrix(cities: usize, distances: &[i64]) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_MATRIX_CITIES)?;
        let is_too_low =
            |(index, &distance): (usize, &i64)| distance == MISSING && index % (cities + 1) != 0;
        if distances.iter().enumerate().any(is_too_low) {
            return Err(InstanceError::Overflow);
        }
        Self::from_numbers(cities, Numbers::Whole(distances.into()))
    }

    /// As [`Instance::from_matrix`], with real distances. Infinity means that there is no road.
    ///
    /// # Errors
    /// As for [`Instance::from_matrix`], or if a distance is not a number.
    pub fn from_real_matrix(cities: usize, distances: &[f64]) -> Result<Self, InstanceError> {
        Self::from_numbers(cities, Numbers::Real(distances.into()))
    }

    /// Cities with the distances that `distance` gives for each ordered pair of places from 0. They
    /// are put in a table, as by [`Instance::from_real_matrix`]. [`Instance::from_distance`] needs none.
    ///
    /// # Errors
    /// As for [`Instance::from_real_matrix`].
    pub fn from_fn(
        cities: usize,
        mut distance: impl FnMut(usize, usize) -> f64,
    ) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_MATRIX_CITIES)?;
        let pairs = (0..cities).flat_map(|from| (0..cities).map(move |to| (from, to)));
        let table: Vec<f64> =
            pairs.map(|(from, to)| if from == to { 0.0 } else { distance(from, to) }).collect();
        Self::from_numbers(cities, Numbers::Real(table.into()))
    }

    /// Cities with the whole-number costs that `distance` gives. No table is made, so memory stays
    /// linear. Cities count from 0, and a pair must always get the same cost. It need not be the same both ways.
    ///
    /// Time is not linear. This calls `distance` for every ordered pair, on one thread and outside any
    /// time limit, and a search does so again to find the neighbours. That suits some tens of thousands of cities.
    ///
    /// ```
    /// use tsp_core::{City, Cost, Distance, Instance, Length, Tour};
    ///
    /// /// How many bits of two cities' numbers differ.
    /// #[derive(Debug, Clone)]
    /// struct Hamming;
    ///
    /// impl Distance for Hamming {
    ///     fn cost(&self, from: City, to: City) -> Cost {
    ///         (from ^ to).count_ones().into()
    ///     }
    /// }
    ///
    /// let square = Instance::from_distance(4, Hamming)?;
    /// assert_eq!(square.length(&Tour::new(vec![0, 1, 3, 2])?), Length::Integer(4));
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// If there are none or more than [`Instance::MAX_POINTS`], or sums of the costs would overflow.
    pub fn from_distance(cities: usize, distance: impl Distance) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_POINTS)?;
        Ok(Self::with_costs(cities, Costs::of_formula(cities, distance)?))
    }

    #[doc(hidden)]
    pub fn from_numbers(cities: usize, numbers: Numbers<'_>) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_MATRIX_CITIES)?;
        let distances = Distances::new(cities, numbers)?;
        let diagonal = keep_diagonal((0..cities).map(|city| distances.get(city, city)));
        Ok(Self { diagonal, ..Self::with_costs(cities, Costs::of_matrix(distances)?) })
    }

    fn with_costs(cities: usize, costs: Costs) -> Self {
        Self {
            name: Arc::default(),
            cities,
            coordinates: None,
            costs,
            numbers: None,
            labels: None,
            fixed_edges: FixedEdges::default(),
            free_city: None,
            revisits: None,
            diagonal: None,
        }
    }

    /// Gives the instance a name.
    #[must_use]
    pub fn with_name(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Gives each city the number by which the user knows it, in place of 1, 2, 3 and so on.
    ///
    /// # Errors
    /// If there is not one number for each city, or a number is repeated.
    pub fn with_numbers(self, numbers: Vec<i64>) -> Result<Self, InstanceError> {
        check_count("city numbers", self.cities, numbers.len())?;
        // Their copy, and the set in which to look for a repeat.
        check_available(4 * size_of_val(&numbers[..]))?;
        if !numbers.is_sorted_by(|a, b| a < b) {
            let mut seen = HashSet::with_capacity(numbers.len());
            if let Some(city) = numbers.iter().position(|&number| !seen.insert(number)) {
                return Err(InstanceError::RepeatedCity(city as City));
            }
        }
        Ok(Self { numbers: Some(numbers.into()), ..self })
    }

    /// Gives each city a label, such as its name. They need not differ.
    ///
    /// # Errors
    /// If there is not one for each city.
    pub fn with_labels(self, labels: Vec<String>) -> Result<Self, InstanceError> {
        check_count("labels", self.cities, labels.len())?;
        check_available(size_of_val(&labels[..]))?;
        Ok(Self { labels: Some(labels.into()), ..self })
    }

    /// Requires every tour to have these edges, in place of any fixed before.
    ///
    /// # Errors
    /// If no tour has them all.
    pub fn with_fixed_edges(self, edges: &[(City, City)]) -> Result<Self, InstanceError> {
        Ok(Self { fixed_edges: FixedEdges::new(self.cities, edges, !self.is_symmetric())?, ..self })
    }

    /// The same cities under another metric.
    ///
    /// # Errors
    /// If the instance has no coordinates, or they do not suit the metric.
    pub fn with_metric(self, metric: Metric) -> Result<Self, InstanceError> {
        let points = self.points().ok_or(InstanceError::NoCoordinates)?;
        let measured = Self::from_points(points.iter().copied(), metric)?;
        Ok(Self {
            name: self.name,
            numbers: self.numbers,
            labels: self.labels,
            fixed_edges: self.fixed_edges,
            ..measured
        })
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many cities there are: at least one.
    pub fn city_count(&self) -> usize {
        self.cities
    }

    /// The number by which the user knows `city`: the file's own, or its position from 1.
    pub fn number(&self, city: City) -> i64 {
        self.numbers.as_ref().map_or(i64::from(city) + 1, |numbers| numbers[city as usize])
    }

    /// The label of `city`, if the cities have labels.
    pub fn label(&self, city: City) -> Option<&str> {
        Some(&self.labels.as_ref()?[city as usize])
    }

    /// The metric, unless the instance is a distance table.
    pub fn metric(&self) -> Option<Metric> {
        self.coordinates.as_ref().map(|&(_, metric)| metric)
    }

    /// The cities' coordinates, unless the instance is a distance table. A missing third is 0.
    pub fn points(&self) -> Option<&[[f64; 3]]> {
        self.coordinates.as_ref().map(|(points, _)| &points[..])
    }

    /// Whether every distance is the same in both directions.
    pub fn is_symmetric(&self) -> bool {
        self.costs.symmetric
    }

    /// The edges that every tour must have.
    #[inline(always)]
    pub fn fixed_edges(&self) -> &FixedEdges {
        &self.fixed_edges
    }

    /// How many of a tour's edges are not fixed.
    #[doc(hidden)]
    pub fn free_edge_count(&self) -> usize {
        self.cities.saturating_sub(self.fixed_edges.edges().len())
    }

    /// A fixed edge that `tour` lacks, if there is one.
    pub fn missing_fixed_edge(&self, tour: &Tour) -> Option<(City, City)> {
        let positions = tour.positions();
        let leads = |a: City, b: City| {
            (positions[a as usize] + 1) % self.cities as u32 == positions[b as usize]
        };
        let is_kept = |&(a, b): &(City, City)| leads(a, b) || self.is_symmetric() && leads(b, a);
        self.fixed_edges.edges().iter().copied().find(|edge| !is_kept(edge))
    }

    /// The cost of going from `from` to `to`. See [`Cost`].
    #[inline]
    pub fn cost(&self, from: City, to: City) -> Cost {
        self.costs.kernel.cost(from, to)
    }

    /// About the cost of a short edge in a matrix, and 0 for points. Taking it off every cost changes no
    /// choice, and leaves an `f32` the digits that matter.
    #[doc(hidden)]
    #[inline]
    pub fn base_cost(&self) -> Cost {
        self.costs.base
    }

    /// Writes the costs of the edges from `from` to every city, less the base cost.
    #[doc(hidden)]
    pub fn approximate_row(&self, from: City, row: &mut [f32]) {
        self.costs.kernel.write_approximate_row(from, row, self.base_cost());
    }

    /// Whether a `cost`, less the base cost, is far below those of missing roads and their stand-ins.
    #[doc(hidden)]
    pub fn is_ordinary_cost(&self, cost: f32) -> bool {
        let least = self.costs.stand_in.or(self.costs.no_road);
        cost.abs() < least.map_or(f32::MAX, |least| least as f32 / 4.0)
    }

    /// A cost that no edge's exceeds in magnitude.
    pub fn largest_cost(&self) -> Cost {
        self.costs.largest
    }

    /// Whether every distance is a whole number.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        self.costs.is_whole
    }

    /// Whether some pair of cities has no road.
    pub fn has_missing_roads(&self) -> bool {
        self.costs.no_road.is_some()
    }

    /// Whether some distances are so huge that they seem to stand for missing roads.
    #[doc(hidden)]
    pub fn has_stand_ins(&self) -> bool {
        self.costs.stand_in.is_some()
    }

    /// Whether the edge is a missing road, or has a huge distance that seems to stand for one.
    #[doc(hidden)]
    pub fn is_missing_or_stand_in(&self, from: City, to: City) -> bool {
        let least = self.costs.stand_in.or(self.costs.no_road);
        least.is_some_and(|least| self.cost(from, to) >= least)
    }

    /// Whether costs are distances rounded to fixed point, each by a half at most. A distance that
    /// outweighs a whole tour of the ordinary ones may cost less than that, but still outweighs them.
    pub fn is_rounded(&self) -> bool {
        self.costs.unrounded.is_some() || self.metric().is_some_and(Metric::is_real)
    }

    /// The cost of one unit of length: 1, unless distances are real or too large to add up.
    pub fn cost_per_unit(&self) -> f64 {
        self.costs.scale
    }

    /// The distance from `from` to `to` in the instance's own unit, unless there is no road.
    pub fn leg(&self, from: City, to: City) -> Option<Length> {
        if from == to || self.free_city.is_some_and(|free| free == from || free == to) {
            return Some(if self.costs.is_whole { Length::Integer(0) } else { Length::Real(0.0) });
        }
        if let Some(distances) = &self.costs.unrounded {
            let distance = distances.get(from as usize, to as usize)?;
            return Some(if self.costs.is_whole { distance.to_whole() } else { distance });
        }
        if let Some((points, metric)) = self.coordinates.as_ref().filter(|_| !self.costs.is_whole) {
            let [a, b] = [from, to].map(|city| metric.embed(points[city as usize]));
            let is_on_globe = *metric == Metric::Haversine;
            return Some(Length::Real(if is_on_globe {
                GreatCircle::kilometres(a, b)
            } else {
                euclidean_distance(a, b)
            }));
        }
        let cost = self.cost(from, to);
        if !self.is_road(cost) {
            None
        } else if self.costs.is_whole {
            Some(Length::Integer(cost))
        } else {
            Some(Length::Real(cost as f64 / self.costs.scale))
        }
    }

    /// The length of `tour`, with the way back, in the instance's own unit.
    ///
    /// It is infinite if the tour takes a missing road.
    ///
    /// # Panics
    /// If the tour has another number of cities.
    pub fn length(&self, tour: &Tour) -> Length {
        assert_eq!(tour.city_count(), self.cities, "the tour is for another instance");
        self.sum(tour.edges())
    }

    /// As [`Instance::length`], for a path through `cities` with no way back.
    pub fn path_length(&self, cities: &[City]) -> Length {
        self.sum(cities.windows(2).map(|leg| (leg[0], leg[1])))
    }

    fn sum(&self, legs: impl Iterator<Item = (City, City)>) -> Length {
        // A sum that fits in 64 bits may pass beyond them on the way.
        let mut whole: i128 = 0;
        let mut real = (!self.costs.is_whole).then_some(0.0);
        for (from, to) in legs {
            match self.leg(from, to).unwrap_or(Length::Real(f64::INFINITY)) {
                Length::Integer(leg) => whole += i128::from(leg),
                Length::Real(leg) => *real.get_or_insert(0.0) += leg,
            }
        }
        match (real, i64::try_from(whole)) {
            (None, Ok(sum)) => Length::Integer(sum),
            _ => Length::Real(whole as f64 + real.unwrap_or(0.0)),
        }
    }

    pub(crate) fn is_road(&self, cost: Cost) -> bool {
        self.costs.no_road.is_none_or(|no_road| cost < no_road)
    }

    pub(crate) fn no_road_cost(&self) -> Option<Cost> {
        self.costs.no_road
    }

    pub(crate) fn kernel(&self) -> &Kernel {
        &self.costs.kernel
    }
}

/// Looks up the metric for each distance, which is convenient but not the fastest.
impl Distance for Instance {
    #[inline]
    fn cost(&self, from: City, to: City) -> Cost {
        self.costs.kernel.cost(from, to)
    }
}

#[doc(hidden)]
pub fn check_size(cities: usize, limit: usize) -> Result<(), InstanceError> {
    match cities {
        0 => Err(InstanceError::NoCities),
        _ if cities > limit => Err(InstanceError::TooManyCities { cities, limit }),
        _ => Ok(()),
    }
}

fn check_count(what: &'static str, expected: usize, found: usize) -> Result<(), InstanceError> {
    if expected == found {
        Ok(())
    } else {
        Err(InstanceError::WrongCount { what, expected, found })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_length_is_exact_though_a_part_of_its_sum_is_beyond_64_bits() {
        let legs = [(1 << 62) + 3, (1 << 62) + 4, -(1 << 62), -(1 << 62)];
        let cells: Vec<i64> = (0..16).map(|cell| legs[cell / 4]).collect();
        let length = Instance::from_matrix(4, &cells).unwrap().length(&Tour::in_order(4));
        assert!(matches!(length, Length::Integer(7)), "{length:?}");
    }
}
