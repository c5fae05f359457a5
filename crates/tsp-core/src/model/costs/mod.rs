//! The integer costs that searches use, and how they relate to the user's distances.

mod from_matrix;
mod scaling;
mod tiers;

use std::sync::Arc;

use super::distance::euclidean_distance;
use super::general::General;
use super::globe::GreatCircle;
use super::kernel::Kernel;
use super::matrix::Distances;
use super::roads::Roads;
use crate::{City, Cost, Distance, InstanceError, Metric};

/// The maximum cost of a distance under a real metric. It keeps twelve significant digits, and one
/// unit of cost is still far larger than the rounding error of a square root.
const MAX_REAL_COST: f64 = (1u64 << 40) as f64;
/// The maximum cost of a tour. It leaves searches room to add and subtract a few tour costs without
/// overflow.
const MAX_TOUR_COST: f64 = (1u64 << 57) as f64;

/// An instance's costs, with what is needed to convert them back to distances.
#[derive(Debug, Clone)]
pub(crate) struct Costs {
    pub kernel: Kernel,
    /// The cost of one unit of length.
    pub scale: f64,
    /// An upper bound on the magnitude of every cost.
    pub largest: Cost,
    /// The approximate cost of a short edge if the instance is a matrix, and otherwise 0.
    pub base: Cost,
    pub symmetric: bool,
    /// Whether every distance is a whole number.
    pub is_whole: bool,
    /// The cost of a missing road. It is more than any tour could save by using one.
    pub no_road: Option<Cost>,
    /// The lowest cost of a *stand-in*, which is a huge value that the user seems to have written
    /// for a missing road.
    pub stand_in: Option<Cost>,
    /// The user's matrix. It is kept only if the distances cannot be recovered from the costs.
    pub unrounded: Option<Arc<Distances<'static>>>,
    /// The pairs that may cost less than a missing road, if the instance is a sparse graph.
    pub roads: Option<Arc<Roads>>,
}

impl Costs {
    pub fn of_points(points: &Arc<[[f64; 3]]>, metric: Metric) -> Result<Self, InstanceError> {
        check_points(points, metric)?;
        let longest = longest_possible_distance(points, metric);
        let scale = if metric.is_real() { fixed_point_scale(longest, points.len()) } else { 1.0 };
        let largest = longest * scale + 1.0;
        check_sum(points.len(), largest)?;
        let kernel = Kernel::for_points(points, metric, scale, None);
        Ok(Self {
            scale,
            is_whole: !metric.is_real(),
            ..Self::whole(kernel, largest as Cost, true)
        })
    }

    /// Builds the costs for a user-defined distance function.
    pub fn of_formula(cities: usize, distance: impl Distance) -> Result<Self, InstanceError> {
        let mut largest = 0;
        let mut symmetric = true;
        for from in 0..cities as City {
            for to in 0..from {
                let there = distance.cost(from, to);
                let back = distance.cost(to, from);
                largest = there.unsigned_abs().max(back.unsigned_abs()).max(largest);
                symmetric &= there == back;
            }
        }
        check_sum(cities, largest as f64)?;
        let cost = move |from: City, to: City| if from == to { 0 } else { distance.cost(from, to) };
        Ok(Self::whole(Kernel::General(General::from_fn(cost)), largest as Cost, symmetric))
    }

    /// Builds costs that equal the distances, with no scaling.
    fn whole(kernel: Kernel, largest: Cost, symmetric: bool) -> Self {
        Self {
            kernel,
            scale: 1.0,
            largest,
            base: 0,
            symmetric,
            is_whole: true,
            no_road: None,
            stand_in: None,
            unrounded: None,
            roads: None,
        }
    }
}

fn check_sum(cities: usize, largest_cost: f64) -> Result<(), InstanceError> {
    let fits = largest_cost * cities as f64 <= MAX_TOUR_COST;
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
        // `GEO` is exempt, because some TSPLIB instances have coordinates that are out of range.
        if metric.is_on_globe()
            && metric != Metric::Geo
            && (point[0].abs() > 90.0 || point[1].abs() > 360.0)
        {
            return Err(InstanceError::OffTheGlobe(city));
        }
    }
    Ok(())
}

/// Returns an upper bound on the distances. It is infinite if the squares of the coordinate
/// differences overflow.
fn longest_possible_distance(points: &[[f64; 3]], metric: Metric) -> f64 {
    let mut low = points[0];
    let mut high = points[0];
    for point in points {
        for axis in 0..3 {
            low[axis] = low[axis].min(point[axis]);
            high[axis] = high[axis].max(point[axis]);
        }
    }
    match metric {
        // The 1% margin is needed because TSPLIB uses a slightly larger radius for the Earth.
        _ if metric.is_on_globe() => 1.01 * GreatCircle::MAX_DISTANCE_KM * metric.units_per_km(),
        // The Manhattan distance in three dimensions is at most √3 times the Euclidean distance.
        _ => 3f64.sqrt() * euclidean_distance(low, high),
    }
}

/// Returns the cost of one unit of length. It is a power of two, so scaling a coordinate loses no
/// precision.
fn fixed_point_scale(longest: f64, cities: usize) -> f64 {
    if longest == 0.0 || !longest.is_finite() {
        return 1.0;
    }
    let room = MAX_REAL_COST.min(MAX_TOUR_COST / 2.0 / cities as f64);
    2f64.powi((room / longest).log2().floor() as i32)
}
