//! Making the initial population, whose tours should be short and also different from each other.
//!
//! The batch sizes and skip probabilities here are not tuned, except where a measurement is given.

use tsp_core::{Distance, Interrupt, Interrupted, Random, Tour};
use tsp_heuristics::is_small;
use tsp_localsearch::{LocalSearch, Optimizer};

use super::nearest_neighbor::nearest_neighbor_tour;
use super::{EaxGa, InitialTourCache};

/// In one batch, each thread makes tours with about this many cities in total. A run can pause only
/// between batches, so this limits how long a pause is delayed.
const CITIES_PER_BATCH: usize = 100_000;

/// With a timetable, each batch grows the population by about one part in this many, so that the
/// time is checked often enough.
const TIMED_BATCH_DIVISOR: usize = 10;

/// The probability that the first member's construction skips a neighbour. It grows by `SKIP_STEP`
/// for each later member, up to `MAX_SKIP`.
///
/// Nearly greedy tours are quick to optimise, but only more random ones supply the rare edges that
/// make a large population useful. With nearly greedy tours alone, large populations on usa13509
/// all missed the same few edges.
const MIN_SKIP: f64 = 0.08;
const SKIP_STEP: f64 = 0.002;
const MAX_SKIP: f64 = 0.5;
/// The step for a small instance, whose nearly greedy tours are too much alike. With 50 to 90
/// members on 79 instances of 30 to 200 cities, this step missed the best tour in 5 of 395 runs,
/// and `SKIP_STEP` missed it in 9.
const SMALL_SKIP_STEP: f64 = 0.008;

impl<D: Distance> EaxGa<D> {
    /// Makes the initial population, or as much of it as there is time for.
    pub(super) fn populate(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let threads = self.workers.count(interrupt.pause().is_some() || self.clock.is_some());
        let full_batch = threads * CITIES_PER_BATCH.div_ceil(self.problem.city_count());
        loop {
            let first = self.members.len();
            let mut size = full_batch.min(self.population - first);
            if self.clock.is_some() {
                size = size.min((first / TIMED_BATCH_DIVISOR + 1).next_multiple_of(threads));
            }
            let tours = self
                .workers
                .make_tours(size, &|index| self.cached_or_new_tour(first + index, interrupt));
            self.admit(&tours);
            self.evaluations += tours.len() as u64;
            if let Some(clock) = &mut self.clock {
                let is_late = self.workers.any(clock.has_enough(self.members.len()));
                clock.end_batch(is_late);
                if is_late {
                    self.population = self.members.len();
                }
            }
            if self.members.len() == self.population {
                return Ok(());
            }
            if tours.len() < size || self.workers.any(interrupt.is_pause_due()) {
                return Err(Interrupted);
            }
        }
    }

    /// Returns the `member`'s tour from the cache, or makes it if it is not there.
    fn cached_or_new_tour(&self, member: usize, interrupt: &Interrupt) -> Option<Tour> {
        match &self.initial_tour_cache {
            Some(cache) => cache.get_or_make(member, || self.new_tour(member, interrupt)),
            None => self.new_tour(member, interrupt),
        }
    }

    /// Builds a tour and improves it to a 3-opt local optimum. Returns `None` if it is interrupted.
    fn new_tour(&self, member: usize, interrupt: &Interrupt) -> Option<Tour> {
        if interrupt.is_due() {
            return None;
        }
        let seed = self.initial_tour_cache.as_ref().map_or(self.seed, InitialTourCache::seed);
        let random = &mut Random::stream(seed, 0, member as u64);
        let step = if is_small(self.problem.instance()) { SMALL_SKIP_STEP } else { SKIP_STEP };
        let skip = MAX_SKIP.min(MIN_SKIP + step * member as f64);
        let start = match &self.coarse_tours {
            Some(coarse_tours) => coarse_tours.expand(&self.problem, member, skip, random),
            None => nearest_neighbor_tour(&self.problem, skip, random),
        };
        let mut optimizer = Optimizer::new(LocalSearch::ThreeOpt);
        optimizer.load_around(start.cities(), start.cities().iter().copied());
        optimizer.descend(&self.problem, interrupt);
        optimizer.is_local_optimum().then(|| optimizer.tour())
    }
}
