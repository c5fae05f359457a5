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
    /// The free city of a path. It costs nothing to reach or leave, whatever its coordinates are.
    free_city: Option<City>,
    revisits: Option<Arc<Revisits>>,
    diagonal: Option<Arc<[f64]>>,
}

impl Instance {
    /// The maximum number of cities in an instance with coordinates.
    pub const MAX_POINTS: usize = 10_000_000;
    /// The maximum number of cities in a distance matrix.
    pub const MAX_MATRIX_CITIES: usize = 20_000;

    /// Creates an instance from `points`, which have two or three coordinates. Latitude comes
    /// before longitude.
    ///
    /// # Errors
    /// Fails if there are no cities or too many, or if a coordinate does not suit the metric.
    pub fn from_points<const DIMENSIONS: usize>(
        points: impl IntoIterator<Item = [f64; DIMENSIONS]>,
        metric: Metric,
    ) -> Result<Self, InstanceError> {
        const { assert!(DIMENSIONS == 2 || DIMENSIONS == 3, "a point has 2 or 3 coordinates") };
        let padded = |point: [f64; DIMENSIONS]| [0, 1, 2].map(|i| *point.get(i).unwrap_or(&0.0));
        let points = points.into_iter();
        // This covers the points and the kernel's own copy of them.
        check_available(2 * size_of::<[f64; 3]>() * points.size_hint().0.min(Self::MAX_POINTS))?;
        Self::from_spatial_points(points.map(padded).collect(), metric)
    }

    fn from_spatial_points(points: Arc<[[f64; 3]]>, metric: Metric) -> Result<Self, InstanceError> {
        check_size(points.len(), Self::MAX_POINTS)?;
        let plain = Self::with_costs(points.len(), Costs::of_points(&points, metric)?);
        Ok(Self { coordinates: Some((points, metric)), ..plain })
    }

    /// Creates an instance from a square matrix of distances, given row by row. The diagonal is
    /// ignored.
    ///
    /// A huge distance, up to `i64::MAX`, can stand for a missing road. Distances too large to add up
    /// are scaled for the search: see [`Instance::is_rounded`].
    ///
    /// # Errors
    /// Fails if there are no cities or too many, if the matrix is not square, or if a distance is
    /// `i64::MIN`.
    pub fn from_matrix(cities: usize, distances: &[i64]) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_MATRIX_CITIES)?;
        let is_too_low =
            |(index, &distance): (usize, &i64)| distance == MISSING && index % (cities + 1) != 0;
        if distances.iter().enumerate().any(is_too_low) {
            return Err(InstanceError::Overflow);
        }
        Self::from_numbers(cities, Numbers::Whole(distances.into()))
    }

    /// Works like [`Instance::from_matrix`], with real distances. Infinity means that there is no
    /// road.
    ///
    /// # Errors
    /// Fails as [`Instance::from_matrix`] does, or if a distance is NaN or negative infinity.
    pub fn from_real_matrix(cities: usize, distances: &[f64]) -> Result<Self, InstanceError> {
        Self::from_numbers(cities, Numbers::Real(distances.into()))
    }

    /// Creates an instance by calling `distance` for each ordered pair of cities, which are counted
    /// from 0. The results are stored in a matrix, as in [`Instance::from_real_matrix`]. Use
    /// [`Instance::from_distance`] to avoid the matrix.
    ///
    /// # Errors
    /// Fails as [`Instance::from_real_matrix`] does.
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

    /// Creates an instance whose integer costs come from `distance`. No matrix is built, so memory
    /// stays linear in the number of cities. Cities are counted from 0. A pair must always get the
    /// same cost, but the two directions may differ.
    ///
    /// The time is quadratic. This function calls `distance` for every ordered pair, on one thread
    /// and outside any time limit, and a search does so again to find the neighbours. That is
    /// practical up to some tens of thousands of cities.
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
    /// Fails if there are no cities or more than [`Instance::MAX_POINTS`], or if sums of the costs
    /// would overflow.
    pub fn from_distance(cities: usize, distance: impl Distance) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_POINTS)?;
        Ok(Self::with_costs(cities, Costs::of_formula(cities, distance)?))
    }

    /// Creates an instance from a square matrix, whose cells it can keep without copying them.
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
    /// Fails if there is not one number for each city, or a number is repeated.
    pub fn with_numbers(self, numbers: Vec<i64>) -> Result<Self, InstanceError> {
        check_count("city numbers", self.cities, numbers.len())?;
        // This covers a copy of the numbers and the hash set that detects repeats.
        check_available(4 * size_of_val(&numbers[..]))?;
        if !numbers.is_sorted_by(|a, b| a < b) {
            let mut seen = HashSet::with_capacity(numbers.len());
            if let Some(city) = numbers.iter().position(|&number| !seen.insert(number)) {
                return Err(InstanceError::RepeatedCity(city as City));
            }
        }
        Ok(Self { numbers: Some(numbers.into()), ..self })
    }

    /// Gives each city a label, such as its name. Labels need not be unique.
    ///
    /// # Errors
    /// Fails unless there is exactly one label for each city.
    pub fn with_labels(self, labels: Vec<String>) -> Result<Self, InstanceError> {
        check_count("labels", self.cities, labels.len())?;
        check_available(size_of_val(&labels[..]))?;
        Ok(Self { labels: Some(labels.into()), ..self })
    }

    /// Requires every tour to contain these edges. They replace any edges that were fixed before.
    ///
    /// # Errors
    /// Fails if no tour can contain all the edges.
    pub fn with_fixed_edges(self, edges: &[(City, City)]) -> Result<Self, InstanceError> {
        Ok(Self { fixed_edges: FixedEdges::new(self.cities, edges, !self.is_symmetric())?, ..self })
    }

    /// Returns the same cities under another metric.
    ///
    /// # Errors
    /// Fails if the instance has no coordinates, or they do not suit the metric.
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

    /// Returns the name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the number of cities, which is at least one.
    pub fn city_count(&self) -> usize {
        self.cities
    }

    /// Returns the number by which the user knows `city`. That is its number in the input file, or
    /// else its position counted from 1.
    pub fn number(&self, city: City) -> i64 {
        self.numbers.as_ref().map_or(i64::from(city) + 1, |numbers| numbers[city as usize])
    }

    /// Returns the label of `city`, if the cities have labels.
    pub fn label(&self, city: City) -> Option<&str> {
        Some(&self.labels.as_ref()?[city as usize])
    }

    /// Returns the metric, or `None` if the instance has no coordinates.
    pub fn metric(&self) -> Option<Metric> {
        self.coordinates.as_ref().map(|&(_, metric)| metric)
    }

    /// Returns the cities' coordinates, if the instance has any. Points in the plane have a third
    /// coordinate of 0.
    pub fn points(&self) -> Option<&[[f64; 3]]> {
        self.coordinates.as_ref().map(|(points, _)| &points[..])
    }

    /// Returns whether every distance is the same in both directions.
    pub fn is_symmetric(&self) -> bool {
        self.costs.symmetric
    }

    /// Returns the edges that every tour must have.
    #[inline(always)]
    pub fn fixed_edges(&self) -> &FixedEdges {
        &self.fixed_edges
    }

    /// Returns the number of edges in a tour that are not fixed.
    #[doc(hidden)]
    pub fn free_edge_count(&self) -> usize {
        self.cities.saturating_sub(self.fixed_edges.edges().len())
    }

    /// Returns a fixed edge that `tour` lacks, if there is one.
    pub fn missing_fixed_edge(&self, tour: &Tour) -> Option<(City, City)> {
        let positions = tour.positions();
        let leads = |a: City, b: City| {
            (positions[a as usize] + 1) % self.cities as u32 == positions[b as usize]
        };
        let is_kept = |&(a, b): &(City, City)| leads(a, b) || self.is_symmetric() && leads(b, a);
        self.fixed_edges.edges().iter().copied().find(|edge| !is_kept(edge))
    }

    /// Returns the cost of going from `from` to `to`. See [`Cost`].
    #[inline]
    pub fn cost(&self, from: City, to: City) -> Cost {
        self.costs.kernel.cost(from, to)
    }

    /// Returns the approximate cost of a short edge in a matrix, or 0 for points. Subtracting it
    /// from every cost does not change which tour is best, and lets an `f32` keep the digits that
    /// matter.
    #[doc(hidden)]
    #[inline]
    pub fn base_cost(&self) -> Cost {
        self.costs.base
    }

    /// Writes the costs of the edges from `from` to every city, minus the base cost.
    #[doc(hidden)]
    pub fn approximate_row(&self, from: City, row: &mut [f32]) {
        self.costs.kernel.write_approximate_row(from, row, self.base_cost());
    }

    /// Returns whether `cost`, from which the base cost has been subtracted, is far below the costs
    /// of missing roads and of the huge values that stand in for them.
    #[doc(hidden)]
    pub fn is_ordinary_cost(&self, cost: f32) -> bool {
        let least = self.costs.stand_in.or(self.costs.no_road);
        cost.abs() < least.map_or(f32::MAX, |least| least as f32 / 4.0)
    }

    /// Returns an upper bound on the magnitude of every edge's cost.
    pub fn largest_cost(&self) -> Cost {
        self.costs.largest
    }

    /// Returns whether every distance is a whole number.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        self.costs.is_whole
    }

    /// Returns whether some pair of cities has no road.
    pub fn has_missing_roads(&self) -> bool {
        self.costs.no_road.is_some()
    }

    /// Returns whether some distances are so huge that they seem to stand for missing roads.
    #[doc(hidden)]
    pub fn has_stand_ins(&self) -> bool {
        self.costs.stand_in.is_some()
    }

    /// Returns whether the edge is a missing road, or has a huge distance that seems to stand for
    /// one.
    #[doc(hidden)]
    pub fn is_missing_or_stand_in(&self, from: City, to: City) -> bool {
        let least = self.costs.stand_in.or(self.costs.no_road);
        least.is_some_and(|least| self.cost(from, to) >= least)
    }

    /// Returns whether the costs are distances that were rounded to fixed point, each by at most a
    /// half. A distance that is longer than a whole tour of ordinary edges may be lowered further,
    /// but it still costs more than such a tour.
    pub fn is_rounded(&self) -> bool {
        self.costs.unrounded.is_some() || self.metric().is_some_and(Metric::is_real)
    }

    /// Returns the cost of one unit of length. It is 1 unless the distances are real or too large
    /// to add up.
    pub fn cost_per_unit(&self) -> f64 {
        self.costs.scale
    }

    /// Returns the distance from `from` to `to` in the instance's own unit, or `None` if there is
    /// no road.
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

    /// Returns the length of `tour` in the instance's own unit, including the edge back to the
    /// start.
    ///
    /// It is infinite if the tour takes a missing road.
    ///
    /// # Panics
    /// Panics if the tour and the instance have different numbers of cities.
    pub fn length(&self, tour: &Tour) -> Length {
        assert_eq!(tour.city_count(), self.cities, "the tour is for another instance");
        self.sum(tour.edges())
    }

    /// Works like [`Instance::length`], for a path through `cities` that does not return to its
    /// start.
    pub fn path_length(&self, cities: &[City]) -> Length {
        self.sum(cities.windows(2).map(|leg| (leg[0], leg[1])))
    }

    fn sum(&self, legs: impl Iterator<Item = (City, City)>) -> Length {
        // A partial sum may overflow 64 bits even if the total fits.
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

/// This implementation dispatches on the metric at every call, which is convenient but not the
/// fastest.
impl Distance for Instance {
    #[inline]
    fn cost(&self, from: City, to: City) -> Cost {
        self.costs.kernel.cost(from, to)
    }
}

/// Checks that there is at least one city, and at most `limit`.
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
