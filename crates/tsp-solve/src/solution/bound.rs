//! Lower bounds on the length of a tour, in the user's units.

use std::time::Instant;

use tsp_heuristics::lower_bound;
use tsp_instance::{City, Cost};
use tsp_prove::Prover;

use crate::reduce::{Closed, Reduction, SearchForm};
use crate::{Instance, Interrupt, Length};

/// The work limit of the cutting planes per pair of cities. The total is clamped to a range that
/// takes about 1 to 6 s. These values are not tuned; they estimate how long a user will wait.
const WORK_PER_PAIR: u64 = 250;
const MIN_WORK: u64 = 400_000_000;
const MAX_WORK: u64 = 2_000_000_000;
/// With more cities, the cutting planes are unlikely to beat the Held-Karp bound within the work
/// limit.
const MAX_CITIES_FOR_CUTS: usize = 5000;

/// Why a solution has no lower bound.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize, thiserror::Error,
)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoBound {
    /// The settings `bound` and `prove` were off.
    #[error("no bound was requested")]
    NotAsked,
    /// The instance is too large.
    #[error("it would take too long at this size")]
    TooLarge,
    /// It was not ready within half the time limit, or the search was interrupted.
    #[error("the time ran out before it was computed")]
    OutOfTime,
}

/// A lower bound, both as a fixed-point cost and as a length in the user's units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound {
    pub cost: Cost,
    /// This may be tighter than `cost`.
    pub length: Length,
}

/// Computes a lower bound for a `closed` instance. At least half of the time until `deadline` is
/// left for the search.
pub(crate) fn compute(
    closed: &Instance,
    interrupt: &Interrupt,
    deadline: Option<Instant>,
) -> Result<Bound, NoBound> {
    let interrupt = &for_half_of_time(interrupt, deadline);
    let bound = held_karp_bound(closed, interrupt)?;
    Ok(match cutting_plane_bound(closed, interrupt).filter(|&length| length > bound.length) {
        Some(length @ Length::Integer(cost)) if !closed.is_rounded() => Bound { cost, length },
        Some(length) => Bound { length, ..bound },
        None => bound,
    })
}

/// Returns a copy of `interrupt` that also fires halfway to `deadline`.
pub(crate) fn for_half_of_time(interrupt: &Interrupt, deadline: Option<Instant>) -> Interrupt {
    let Some(deadline) = deadline else { return interrupt.clone() };
    let left = deadline.saturating_duration_since(Instant::now());
    interrupt.clone().with_deadline(deadline - left / 2)
}

/// Computes the bound of the linear programme at the root of branch and cut, with as many cuts as
/// the limits allow.
fn cutting_plane_bound(closed: &Instance, interrupt: &Interrupt) -> Option<Length> {
    let cities = closed.city_count();
    if cities > MAX_CITIES_FOR_CUTS {
        return None;
    }
    let mut bound = None;
    // The bound is taken from the progress reports. A complete proof would return its tour's
    // length, which with real distances may be slightly above the optimum.
    let proof = Prover::new(closed)
        .interrupt(interrupt.clone())
        .without_branching()
        .max_work((WORK_PER_PAIR * (cities * cities) as u64).clamp(MIN_WORK, MAX_WORK))
        .on_progress(|proof| bound = proof.lower_bound())
        .run();
    proof.ok().and(bound)
}

/// Computes the Held-Karp bound from minimum 1-trees.
pub(crate) fn held_karp_bound(closed: &Instance, interrupt: &Interrupt) -> Result<Bound, NoBound> {
    let mut cost = match lower_bound(SearchForm::symmetric(closed).instance(), interrupt) {
        Ok(Some(cost)) => cost,
        Ok(None) => return Err(NoBound::OutOfTime),
        Err(_) => return Err(NoBound::TooLarge),
    };
    // On an asymmetric table with many ties, the subgradient ascent can end far below this simple
    // bound, and even below zero.
    if !closed.is_symmetric()
        && let Some(simple) = row_and_column_bound(closed, interrupt)
    {
        cost = cost.max(simple);
    }
    Ok(Bound { cost, length: min_length(closed, cost) })
}

/// If some roads are missing and all the others are equally long, every valid tour has the same
/// cost. Returns that cost as a bound.
pub(crate) fn of_equal_roads(closed: &Closed) -> Option<Bound> {
    let instance = closed.original();
    if !instance.has_missing_roads() {
        return None;
    }
    let mut roads = instance.roads();
    let (from, to, length) = roads.next()?;
    if !roads.all(|(.., other)| other == length) {
        return None;
    }
    let legs = instance.city_count() - usize::from(closed.is_path());
    let cost = instance.cost(from, to) * legs as Cost;
    Some(Bound { cost, length: min_length(instance, cost) })
}

/// Converts a lower bound on the cost into a safe lower bound on the length.
fn min_length(instance: &Instance, cost: Cost) -> Length {
    if instance.is_whole() && instance.cost_per_unit() == 1.0 {
        return Length::Integer(cost);
    }
    // Each leg may have been rounded to fixed point, and sums and quotients of floats are rounded too.
    let cities = instance.city_count() as f64;
    let fixed_point_error = if instance.is_rounded() { cities } else { 0.0 };
    let float_error = 4.0 * f64::EPSILON * cities * instance.largest_cost() as f64;
    Length::Real((cost as f64 - fixed_point_error - float_error) / instance.cost_per_unit())
}

/// Computes the row and column reduction bound of Little, Murty, Sweeney and Karel (1963). It sums
/// the cheapest edge out of each city, and then the cheapest reduced edge into each.
fn row_and_column_bound(instance: &Instance, interrupt: &Interrupt) -> Option<Cost> {
    let cities = 0..instance.city_count() as City;
    let mut ways_out = 0;
    let mut extras_in = vec![Cost::MAX; cities.len()];
    for from in cities.clone() {
        let others = cities.clone().filter(|&to| to != from);
        let least = others.clone().map(|to| instance.cost(from, to)).min()?;
        for to in others {
            extras_in[to as usize] = extras_in[to as usize].min(instance.cost(from, to) - least);
        }
        ways_out += least;
        if interrupt.is_due() {
            return None;
        }
    }
    Some(ways_out + extras_in.iter().sum::<Cost>())
}
