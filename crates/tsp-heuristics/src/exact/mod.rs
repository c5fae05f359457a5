//! The shortest tour, by dynamic programming.
//!
//! Every path starts at *home*, the last city. For each set of other cities, and each city in it,
//! the table holds the weight of the lightest path through the set that ends at that city:
//!
//! ```text
//! path(set, last) = the least, over each `from` in rest, of path(rest, from) + weight(from, last)
//!                   where rest is the set without last
//! ```
//!
//! A set is a bit mask, so counting upwards reaches each set after all of its subsets. The tour is
//! the lightest path through all cities and back home.
//!
//! Few paths are worth keeping. [`upper_bound`] finds a good tour, and a path is dropped if
//! [`lower_bound`] shows that it cannot be completed to a lighter one. A set is *live* if at least
//! one of its paths was kept. Only live sets are stored in the table, and only their paths are
//! extended.

mod lower_bound;
mod sets;
mod table;
#[cfg(test)]
mod tests;
mod upper_bound;
mod weights;

use tsp_core::{
    City, Cost, Instance, Interrupt, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};

use self::lower_bound::LowerBound;
use self::sets::{contains, members, only, without};
use self::table::Table;
use self::upper_bound::heuristic_tour;
use self::weights::{Weight, Weights};
use crate::{HeuristicError, with_fixed_edges};

/// This limit keeps a step short, because the interrupt is checked only between steps. It is not
/// tuned.
const LIVE_SETS_PER_STEP: usize = 1 << 13;
/// The bounds are tightened when this many live sets are done, so that the time spent on them grows
/// with the table. These values are not tuned. A table that grows beyond the last of them does so
/// because many paths nearly tie, and tighter bounds would not help.
const TIGHTEN_AT: [usize; 4] = [16, 128, 512, 2048];
/// Tightening the upper bound makes one kick for this many finished live sets. On 30 seeds of about
/// twenty kinds of instance with 17 cities, 16 was no faster, and 256 was a tenth slower.
const SETS_PER_KICK: usize = 64;
/// Tightening the lower bound runs one round of the ascent for this many finished live sets. With
/// 4, points on a line took three times as long.
const SETS_PER_ASCENT_ROUND: usize = 2;

/// Finds the shortest tour of a small instance. The instance may be asymmetric, and may have fixed
/// edges.
///
/// This is the dynamic programme of Bellman (1962) and of Held and Karp (1962). In the worst case
/// it takes O(n² 2ⁿ) time and O(n 2ⁿ) memory, which is 350 MB for [`Exact::MAX_CITIES`] cities. It
/// drops each path that a spanning tree of the remaining cities shows to be too long, and that is
/// usually nearly all of them.
///
/// The search adds the instance's own distances, with no rounding. If the shortest tour's edges
/// need more than 114 bits for that, it uses the rounded costs instead, and ends with
/// [`Status::Finished`] rather than [`Status::Optimal`].
///
/// ```
/// use tsp_heuristics::Exact;
/// use tsp_core::{Instance, Length};
///
/// let one_way = Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0])?;
/// assert_eq!(one_way.length(&Exact::solve(&one_way)?), Length::Integer(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Exact {
    instance: Instance,
    /// The last city, where every path starts. Sets are bit masks of the cities before it.
    home: usize,
    weights: Weights,
    /// Whether the weights are rounded, so that they prove nothing.
    is_rounded: bool,
    bound: LowerBound,
    table: Table,
    /// The live set to extend next. Those below it are done.
    next_set: Option<usize>,
    live_sets_done: usize,
    best: Tour,
    /// The weight of `best`, which a path must be able to beat.
    upper: Weight,
}

impl Exact {
    /// The maximum number of cities in an instance.
    pub const MAX_CITIES: usize = 22;

    /// Creates the search, which the caller then steps. Until the search ends, its best tour is a
    /// heuristic one.
    ///
    /// # Errors
    /// Returns an error if the instance has more than [`Exact::MAX_CITIES`] cities.
    pub fn new(instance: &Instance) -> Result<Self, HeuristicError> {
        let cities = instance.city_count();
        let limit = Self::MAX_CITIES;
        if cities > limit {
            return Err(HeuristicError::TooManyCities { method: "exact", cities, limit });
        }
        let unrounded = if instance.is_rounded() { Weights::unrounded(instance) } else { None };
        let is_rounded = instance.is_rounded() && unrounded.is_none();
        Ok(Self::with_weights(
            instance,
            unrounded.unwrap_or_else(|| Weights::costs(instance)),
            is_rounded,
        ))
    }

    fn with_weights(instance: &Instance, weights: Weights, is_rounded: bool) -> Self {
        let home = instance.city_count() - 1;
        let start = with_fixed_edges(instance, Tour::in_order(instance.city_count()));
        let best = heuristic_tour(instance, &weights, &start, 0);
        let upper = weights.of_tour(best.cities());
        Self {
            instance: instance.clone(),
            home,
            bound: LowerBound::new(instance, &weights),
            weights,
            is_rounded,
            table: Table::new(home),
            next_set: Some(0),
            live_sets_done: 0,
            best,
            upper,
        }
    }

    /// Runs the search to its end, and returns the shortest tour.
    ///
    /// # Errors
    /// Returns an error if the instance has more than [`Exact::MAX_CITIES`] cities.
    pub fn solve(instance: &Instance) -> Result<Tour, HeuristicError> {
        let mut search = Self::new(instance)?;
        while search.step(&Interrupt::new()) == Status::Running {}
        Ok(search.best)
    }

    /// The set of all cities but home.
    fn all_cities(&self) -> usize {
        only(self.home) - 1
    }

    /// The set of cities from which a path through `visited` may go on to `to`.
    fn allowed_before(&self, visited: usize, to: usize) -> usize {
        let mut allowed = if visited == 0 { only(self.home) } else { visited };
        let is_last = (visited | only(to)) == self.all_cities();
        let behind = visited | only(self.home);
        let fixed_edges = if to == self.home { &[] } else { self.instance.fixed_edges().edges() };
        let symmetric = self.instance.is_symmetric();
        // A fixed edge is checked when the path reaches the second of its two cities. The path must
        // come straight from the first, unless the first is home.
        for (a, b) in fixed_edges.iter().map(|&(a, b)| (a as usize, b as usize)) {
            let is_left_behind =
                |done, other| contains(visited, done) && !contains(behind | only(to), other);
            if is_left_behind(a, b) || is_left_behind(b, a) {
                return 0;
            }
            let other = if a == to { b } else { a };
            let leads_home = other == self.home && is_last && (symmetric || a == to);
            if (a == to || b == to) && contains(behind, other) && !leads_home {
                allowed &= if symmetric || b == to { only(other) } else { 0 };
            }
        }
        allowed
    }

    fn paths_through(&self, visited: usize) -> Paths {
        let mut paths = Paths::default();
        if visited == 0 {
            paths.push(self.home, 0);
        }
        for (last, weight) in self.table.paths(visited) {
            paths.push(last, weight);
        }
        paths
    }

    /// Extends each of the `paths` through `visited` by a leg to `to`, and returns the lightest
    /// result.
    #[inline]
    fn lightest(&self, paths: &Paths, visited: usize, to: usize) -> Option<Arrival> {
        let allowed = self.allowed_before(visited, to);
        let legs = self.weights.of_legs_to(to);
        let allowed_paths = paths.iter().filter(|&(from, _)| contains(allowed, from));
        let arrivals =
            allowed_paths.map(|(from, so_far)| Arrival { weight: so_far + legs[from], from });
        arrivals.min_by_key(|arrival| arrival.weight)
    }

    /// Extends the paths of a live set to each unvisited city, and keeps those that may beat the
    /// best tour.
    fn extend(&mut self, visited: usize) {
        let left = self.all_cities() ^ visited;
        let Some(remainder) = self.bound.remainder(left) else { return };
        let paths = self.paths_through(visited);
        for to in members(left) {
            let Some(Arrival { weight, .. }) = self.lightest(&paths, visited, to) else { continue };
            if remainder.may_beat(weight, to, self.upper) {
                self.table.keep(visited | only(to), to, weight);
            }
        }
    }

    /// Improves both bounds. The paths that were dropped earlier stay dropped, since the best tour
    /// only gets lighter.
    fn tighten_bounds(&mut self) {
        let Self { instance, weights, live_sets_done, .. } = self;
        self.best = heuristic_tour(instance, weights, &self.best, *live_sets_done / SETS_PER_KICK);
        self.upper = weights.of_tour(self.best.cities());
        self.bound.ascend(instance, weights, self.upper, *live_sets_done / SETS_PER_ASCENT_ROUND);
    }

    /// Reconstructs the lightest tour from the table. Returns `None` if no path through all cities
    /// was kept, or if that tour is no lighter than the best one.
    fn trace_back(&self) -> Option<Tour> {
        let arrival = |visited, to| self.lightest(&self.paths_through(visited), visited, to);
        let mut visited = self.all_cities();
        let mut city = self.home;
        if arrival(visited, city)?.weight >= self.upper {
            return None;
        }
        let mut cities = vec![city as City];
        while visited != 0 {
            city = arrival(visited, city).expect("a path that was kept came from another").from;
            visited = without(visited, city);
            cities.push(city as City);
        }
        cities.reverse();
        Some(Tour::new(cities).expect("the path visits every city"))
    }

    /// Returns `tour` in a canonical form, so that the result does not depend on how it was found.
    /// The tour ends at home. If the instance is symmetric, it reaches home from the lower-numbered
    /// of home's two neighbours.
    fn oriented(&self, tour: &Tour) -> Tour {
        let mut cities = tour.cities().to_vec();
        cities.rotate_left(tour.positions()[self.home] as usize + 1);
        let path = &mut cities[..self.home];
        if self.instance.is_symmetric() && path.first() < path.last() {
            path.reverse();
        }
        Tour::new(cities).expect("it has the same cities")
    }
}

/// The last city and the weight of each path through one set, with no gaps for those dropped.
#[derive(Default)]
struct Paths {
    lasts: [usize; Exact::MAX_CITIES],
    weights: [Weight; Exact::MAX_CITIES],
    count: usize,
}

impl Paths {
    fn push(&mut self, last: usize, weight: Weight) {
        self.lasts[self.count] = last;
        self.weights[self.count] = weight;
        self.count += 1;
    }

    fn iter(&self) -> impl Iterator<Item = (usize, Weight)> {
        self.lasts.iter().copied().zip(self.weights[..self.count].iter().copied())
    }
}

/// A path's weight, and the city that its last leg comes from.
#[derive(Debug, Clone, Copy)]
struct Arrival {
    weight: Weight,
    from: usize,
}

impl Search for Exact {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        // A table that is small enough for one step is completed even if the interrupt is due.
        let may_take_long = 1 << self.home > LIVE_SETS_PER_STEP;
        if may_take_long && interrupt.is_due() {
            return Status::Running;
        }
        for _ in 0..LIVE_SETS_PER_STEP {
            let Some(set) = self.next_set else { break };
            self.extend(set);
            self.next_set = self.table.live_set_after(set);
            self.live_sets_done += 1;
            if TIGHTEN_AT.contains(&self.live_sets_done) {
                self.tighten_bounds();
            }
        }
        if self.next_set.is_some() {
            return Status::Running;
        }
        if let Some(lighter) = self.trace_back() {
            self.best = lighter;
        }
        self.best = self.oriented(&self.best);
        if self.is_rounded {
            return Status::Finished;
        }
        if self.weights.prove(self.best.edges()) {
            return Status::Optimal;
        }
        // The tour uses an edge whose weight was capped, so start again with the rounded costs,
        // which represent every edge. The old table is freed first, so that two are never in memory
        // at once.
        self.table = Table::new(0);
        *self = Self::with_weights(&self.instance, Weights::costs(&self.instance), true);
        Status::Running
    }

    fn best_cost(&self) -> Cost {
        let legs = self.best.edges().filter(|(from, to)| from != to);
        legs.map(|(from, to)| self.instance.cost(from, to)).sum()
    }

    fn best_tour(&self) -> Tour {
        self.best.clone()
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(0, self.next_set.unwrap_or(1 << self.home) as u64)
    }

    /// Saves nothing, because starting again takes less time than writing the table would.
    fn save(&self, _: &mut Snapshot) {}

    fn restore(&mut self, _: &mut SnapshotReader<'_>) -> Option<()> {
        Some(())
    }
}
