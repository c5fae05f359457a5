//! The cities of a problem and the distances between them.

use std::collections::HashSet;
use std::sync::Arc;

use crate::distance::{GreatCircle, straight_line};
use crate::kernel::Kernel;
use crate::{City, Cost, Distance, FixedEdges, InstanceError, Length, Metric, Tour};

/// A real instance's longest distance costs at most 2 to this power.
const FIXED_POINT_BITS: i32 = 36;
/// No tour may cost more, which leaves searches room to add and subtract a few lengths.
const LARGEST_TOUR_COST: f64 = (1u64 << 60) as f64;

/// The cities of a travelling salesman problem and the distances between them.
///
/// Cloning is cheap: the data is shared.
///
/// ```
/// use tsp_instance::{Instance, Length, Tour};
///
/// let one_way = Instance::from_matrix(3, &[0, 1, 9, 9, 0, 1, 1, 9, 0])?;
/// assert!(!one_way.is_symmetric());
/// assert_eq!(one_way.length(&Tour::in_order(3)), Length::Integer(3));
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Instance {
    name: Arc<str>,
    cities: usize,
    coordinates: Option<(Arc<[[f64; 3]]>, Metric)>,
    kernel: Kernel,
    /// The cost of one unit of length.
    scale: f64,
    /// No cost is larger in magnitude.
    largest_cost: Cost,
    symmetric: bool,
    numbers: Option<Arc<[i64]>>,
    fixed_edges: FixedEdges,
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
        let points: Arc<[[f64; 3]]> = points.into_iter().map(padded).collect();
        check_size(points.len(), Self::MAX_POINTS)?;
        check_points(&points, metric)?;
        let longest = longest_possible_distance(&points, metric);
        let scale = if metric.is_real() { fixed_point_scale(longest) } else { 1.0 };
        let largest_cost = longest * scale + 1.0;
        check_sum(points.len(), largest_cost)?;
        Ok(Self {
            name: Arc::default(),
            cities: points.len(),
            kernel: Kernel::for_points(&points, metric, scale),
            coordinates: Some((points, metric)),
            scale,
            largest_cost: largest_cost as Cost,
            symmetric: true,
            numbers: None,
            fixed_edges: FixedEdges::default(),
        })
    }

    /// Cities with a square table of distances, row by row. The diagonal is ignored.
    ///
    /// # Errors
    /// If there are none or too many, the table is not square, or its sums would overflow.
    pub fn from_matrix(cities: usize, distances: &[i64]) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_MATRIX_CITIES)?;
        check_count("distances", cities * cities, distances.len())?;
        let (mut largest, mut symmetric) = (0, true);
        for from in 0..cities {
            for to in 0..from {
                let (there, back) = (distances[from * cities + to], distances[to * cities + from]);
                largest = there.unsigned_abs().max(back.unsigned_abs()).max(largest);
                symmetric &= there == back;
            }
        }
        check_sum(cities, largest as f64)?;
        let cell = |from: City, to: City| distances[from as usize * cities + to as usize];
        Ok(Self {
            name: Arc::default(),
            cities,
            coordinates: None,
            kernel: Kernel::table(cities, largest as Cost, cell),
            scale: 1.0,
            largest_cost: largest as Cost,
            symmetric,
            numbers: None,
            fixed_edges: FixedEdges::default(),
        })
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
        if !numbers.is_sorted_by(|a, b| a < b) {
            let mut seen = HashSet::with_capacity(numbers.len());
            if let Some(city) = numbers.iter().position(|&number| !seen.insert(number)) {
                return Err(InstanceError::RepeatedCity(city as City));
            }
        }
        Ok(Self { numbers: Some(numbers.into()), ..self })
    }

    /// Requires every tour to have these edges, in place of any fixed before.
    ///
    /// # Errors
    /// If no tour has them all.
    pub fn with_fixed_edges(self, edges: &[(City, City)]) -> Result<Self, InstanceError> {
        Ok(Self { fixed_edges: FixedEdges::new(self.cities, edges)?, ..self })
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
            fixed_edges: self.fixed_edges,
            ..measured
        })
    }

    /// The instance whose city `i` is `cities[i]` of this one, with the same costs.
    ///
    /// It serves to renumber an instance or cut a part from it, and has no fixed edges.
    ///
    /// # Panics
    /// If `cities` is empty or names a city that is not in the instance.
    #[must_use]
    pub fn select(&self, cities: &[City]) -> Self {
        assert!(!cities.is_empty(), "an instance has at least one city");
        let coordinates = self.coordinates.as_ref().map(|(points, metric)| {
            let chosen: Arc<[[f64; 3]]> = cities.iter().map(|&c| points[c as usize]).collect();
            (chosen, *metric)
        });
        let kernel = match &coordinates {
            Some((points, metric)) => Kernel::for_points(points, *metric, self.scale),
            None => Kernel::table(cities.len(), self.largest_cost, |from, to| {
                self.cost(cities[from as usize], cities[to as usize])
            }),
        };
        Self {
            cities: cities.len(),
            coordinates,
            kernel,
            numbers: None,
            fixed_edges: FixedEdges::default(),
            ..self.clone()
        }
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
        self.symmetric
    }

    /// The edges that every tour must have.
    #[inline(always)]
    pub fn fixed_edges(&self) -> &FixedEdges {
        &self.fixed_edges
    }

    /// The cost of going from `from` to `to`. See [`Cost`].
    #[inline]
    pub fn cost(&self, from: City, to: City) -> Cost {
        self.kernel.cost(from, to)
    }

    /// The cost of one unit of length: 1, unless distances are real.
    pub fn cost_per_unit(&self) -> f64 {
        self.scale
    }

    /// The length of `tour`, with the way back, in the instance's own unit.
    ///
    /// # Panics
    /// If the tour has another number of cities.
    pub fn length(&self, tour: &Tour) -> Length {
        assert_eq!(tour.cities().len(), self.cities, "the tour is for another instance");
        let legs = tour.edges().filter(|(from, to)| from != to);
        match (&self.kernel, &self.coordinates) {
            (Kernel::GreatCircle(globe), _) => {
                Length::Real(legs.fold(0.0, |sum, (a, b)| sum + globe.kilometres(a, b)))
            }
            (_, Some((points, Metric::Euclidean))) => {
                Length::Real(legs.fold(0.0, |sum, (a, b)| {
                    sum + straight_line(points[a as usize], points[b as usize])
                }))
            }
            _ => Length::Integer(legs.map(|(from, to)| self.cost(from, to)).sum()),
        }
    }

    /// The formula for searches to use: a table where that is faster and small.
    pub(crate) fn fastest_kernel(&self) -> Kernel {
        const LARGEST_CACHED: usize = 1500;
        if self.kernel.is_slow() && self.cities <= LARGEST_CACHED {
            Kernel::table(self.cities, self.largest_cost, |from, to| self.cost(from, to))
        } else {
            self.kernel.clone()
        }
    }
}

/// Looks up the metric for each distance, which is convenient but not the fastest.
impl Distance for Instance {
    #[inline]
    fn cost(&self, from: City, to: City) -> Cost {
        self.kernel.cost(from, to)
    }
}

fn check_size(cities: usize, limit: usize) -> Result<(), InstanceError> {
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

fn check_sum(cities: usize, largest_cost: f64) -> Result<(), InstanceError> {
    let fits = largest_cost * cities as f64 <= LARGEST_TOUR_COST;
    if fits { Ok(()) } else { Err(InstanceError::Overflow) }
}

fn check_points(points: &[[f64; 3]], metric: Metric) -> Result<(), InstanceError> {
    for (city, point) in (0..).zip(points) {
        if !point.iter().all(|value| value.is_finite()) {
            return Err(InstanceError::NotFinite(city));
        }
        if point[2] != 0.0 && !metric.allows_three_dimensions() {
            return Err(InstanceError::ThirdCoordinate(metric));
        }
        if metric == Metric::Haversine && (point[0].abs() > 90.0 || point[1].abs() > 360.0) {
            return Err(InstanceError::OffTheGlobe(city));
        }
    }
    Ok(())
}

/// An upper bound. It is infinite if squares of the coordinates' differences overflow.
fn longest_possible_distance(points: &[[f64; 3]], metric: Metric) -> f64 {
    let (low, high) = points.iter().fold((points[0], points[0]), |(low, high), point| {
        ([0, 1, 2].map(|i| low[i].min(point[i])), [0, 1, 2].map(|i| high[i].max(point[i])))
    });
    match metric {
        // TSPLIB's Earth is a little larger.
        Metric::Geo | Metric::Haversine => 1.01 * GreatCircle::LONGEST_KM,
        _ => 3f64.sqrt() * straight_line(low, high),
    }
}

/// A power of two, so that scaling a coordinate loses nothing.
fn fixed_point_scale(longest: f64) -> f64 {
    if longest == 0.0 || !longest.is_finite() {
        return 1.0;
    }
    2f64.powi(FIXED_POINT_BITS - longest.log2().ceil() as i32)
}
