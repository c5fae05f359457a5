//! From a user's table of distances to a table of costs.

use std::sync::Arc;

use crate::kernel::Kernel;
use crate::{City, Cost, InstanceError};

/// No tour may cost more, which leaves searches room to add and subtract a few lengths.
pub(crate) const LARGEST_TOUR_COST: f64 = (1u64 << 57) as f64;
/// Whole numbers up to here are exact in an `f64`, with room to spare.
const LARGEST_EXACT: f64 = (1u64 << 50) as f64;

pub(crate) fn check_sum(cities: usize, largest_cost: f64) -> Result<(), InstanceError> {
    let fits = largest_cost * cities as f64 <= LARGEST_TOUR_COST;
    if fits { Ok(()) } else { Err(InstanceError::Overflow) }
}

/// An instance's costs, and what they stand for.
#[derive(Debug, Clone)]
pub(crate) struct Costs {
    pub kernel: Kernel,
    /// The cost of one unit of length.
    pub scale: f64,
    /// No cost is larger in magnitude.
    pub largest: Cost,
    pub symmetric: bool,
    /// The cost that stands for a missing road: more than any tour could save by taking one.
    pub no_road: Option<Cost>,
    /// The user's table, where fixed point has rounded it.
    pub unrounded: Option<Arc<[f64]>>,
}

impl Costs {
    pub fn whole(cities: usize, cell: impl Fn(usize) -> Cost) -> Result<Self, InstanceError> {
        let (mut largest, mut symmetric) = (0, true);
        for from in 0..cities {
            for to in 0..from {
                let (there, back) = (cell(from * cities + to), cell(to * cities + from));
                largest = there.unsigned_abs().max(back.unsigned_abs()).max(largest);
                symmetric &= there == back;
            }
        }
        check_sum(cities, largest as f64)?;
        let largest = largest as Cost;
        let cost = |from: City, to: City| cell(from as usize * cities + to as usize);
        let kernel = Kernel::table(cities, largest, cost);
        Ok(Self { kernel, scale: 1.0, largest, symmetric, no_road: None, unrounded: None })
    }

    /// Decimals are kept exactly if they fit. Otherwise costs get as many binary places as do.
    pub fn real(cities: usize, distances: &[f64]) -> Result<Self, InstanceError> {
        let cells = || distances.chunks(cities + 1).flat_map(|run| &run[1..]).copied();
        if let Some(index) = distances.iter().position(|d| d.is_nan() || *d == f64::NEG_INFINITY) {
            return Err(InstanceError::NotFinite((index / cities) as City));
        }
        let roads = || cells().filter(|distance| distance.is_finite());
        let longest = roads().fold(0.0, |longest, distance| distance.abs().max(longest));
        let has_gaps = cells().any(f64::is_infinite);
        let penalty_factor = if has_gaps { 2 * cities as Cost + 1 } else { 1 };
        let room = LARGEST_TOUR_COST / 2.0 / cities as f64 / penalty_factor as f64;
        let finest = room.min(LARGEST_EXACT) / longest;
        if finest < 1.0 {
            return Err(InstanceError::Overflow);
        }
        let is_exact = |scale: &f64| roads().all(|d| (d * scale).round() / scale == d);
        let mut decimals =
            (0..10).map(|places| 10f64.powi(places)).filter(|scale| *scale <= finest);
        let decimal = decimals.find(is_exact);
        let scale = decimal.unwrap_or_else(|| 2f64.powi(finest.log2().floor().min(1000.0) as i32));
        let no_road = ((longest * scale).round() as Cost).max(1) * penalty_factor;
        let costs = Self::whole(cities, |index| match distances[index] {
            f64::INFINITY => no_road,
            distance => (distance * scale).round() as Cost,
        })?;
        Ok(Self {
            scale,
            no_road: has_gaps.then_some(no_road),
            unrounded: decimal.is_none().then(|| distances.into()),
            ..costs
        })
    }
}
