//! How short a tour can be, in the user's unit.

use std::time::Instant;

use tsp_heuristics::lower_bound;
use tsp_instance::{City, Cost};
use tsp_prove::Prover;

use crate::reduce::{Closed, Reduction, SearchForm};
use crate::{Instance, Interrupt, Length};

/// The cuts get this much work for each pair of cities, but from about 1 to 6 s. They are judgements of how
/// long a user will wait.
const WORK_PER_PAIR: u64 = 250;
const MIN_WORK: u64 = 400_000_000;
const MAX_WORK: u64 = 2_000_000_000;
/// On more cities, that is unlikely to beat the trees.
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

/// What no tour is below.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound {
    pub cost: Cost,
    /// It may be the tighter of the two.
    pub length: Length,
}

/// The bound for a `closed` instance. It leaves at least half of the time until `deadline` to the search.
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

/// An `interrupt` that is also due half way to the `deadline`.
pub(crate) fn for_half_of_time(interrupt: &Interrupt, deadline: Option<Instant>) -> Interrupt {
    let Some(deadline) = deadline else { return interrupt.clone() };
    let left = deadline.saturating_duration_since(Instant::now());
    interrupt.clone().with_deadline(deadline - left / 2)
}

/// The bound of a proof's first linear programme, as far as there is time for its cuts.
fn cutting_plane_bound(closed: &Instance, interrupt: &Interrupt) -> Option<Length> {
    let cities = closed.city_count();
    if cities > MAX_CITIES_FOR_CUTS {
        return None;
    }
    let mut bound = None;
    // A complete proof gives its tour's length, which for real distances may be a little above the optimum.
    let proof = Prover::new(closed)
        .interrupt(interrupt.clone())
        .without_branching()
        .max_work((WORK_PER_PAIR * (cities * cities) as u64).clamp(MIN_WORK, MAX_WORK))
        .on_progress(|proof| bound = proof.lower_bound())
        .run();
    proof.ok().and(bound)
}

/// Held and Karp's bound.
pub(crate) fn held_karp_bound(closed: &Instance, interrupt: &Interrupt) -> Result<Bound, NoBound> {
    let mut cost = match lower_bound(SearchForm::symmetric(closed).instance(), interrupt) {
        Ok(Some(cost)) => cost,
        Ok(None) => return Err(NoBound::OutOfTime),
        Err(_) => return Err(NoBound::TooLarge),
    };
    // Where an asymmetric table is full of ties, the ascent can end far below this, and below zero.
    if !closed.is_symmetric()
        && let Some(simple) = row_and_column_bound(closed, interrupt)
    {
        cost = cost.max(simple);
    }
    Ok(Bound { cost, length: min_length(closed, cost) })
}

/// The cost of every tour that keeps to the roads, if some are missing and the rest are equally long.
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

/// A length that no tour is below, if none costs less than `cost`.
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

/// The cheapest way out of each city, and then the least extra for a way into each (Little, Murty,
/// Sweeney and Karel 1963).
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
