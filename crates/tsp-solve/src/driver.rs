//! The one loop that steps every search, and owns the stop rules and the progress reports.

use std::time::{Duration, Instant};

use tsp_instance::{Cost, Interrupt, Search, Statistics, Status};

use crate::reduction::{Closed, Reduction};
use crate::{Length, Settings, StopReason, Tour};

/// Sums of real distances differ by this share, depending on the order of their terms.
const ROUNDING_NOISE: f64 = 1e-12;

/// How far a search has come. See [`Solver::on_progress`](crate::Solver::on_progress).
pub struct Progress<'a> {
    driver: &'a Driver<'a>,
    pub(crate) search: &'a dyn Search,
    statistics: Statistics,
}

impl Progress<'_> {
    /// The time since solving began.
    pub fn elapsed(&self) -> Duration {
        self.driver.started.elapsed()
    }

    /// About the length of the best tour so far. A missing road counts as a very long one.
    pub fn best_length(&self) -> f64 {
        self.search.best_cost() as f64 / self.driver.cost_per_unit()
    }

    /// The best tour so far. It takes O(n).
    pub fn best_tour(&self) -> Tour {
        self.driver.answer(self.search.best_tour())
    }

    /// The mean length of the population, if there is one.
    pub fn mean_length(&self) -> Option<f64> {
        self.statistics.mean_cost.map(|cost| cost / self.driver.cost_per_unit())
    }

    /// The entropy of the population's edges for each city, if there is a population: 0 when all
    /// its tours are the same. It may take a pass over the population.
    pub fn diversity(&self) -> Option<f64> {
        self.search.diversity()
    }

    /// Generations completed, or rounds of a search with no population.
    pub fn generations(&self) -> u64 {
        self.statistics.generations
    }

    /// Tours evaluated, as the algorithm counts them.
    pub fn evaluations(&self) -> u64 {
        self.statistics.evaluations
    }
}

impl std::fmt::Debug for Progress<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Progress")
            .field("statistics", &self.statistics)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Driver<'a> {
    pub closed: &'a Closed,
    pub reduction: &'a Reduction,
    pub settings: &'a Settings,
    pub interrupt: &'a Interrupt,
    pub started: Instant,
    pub bound: Option<Length>,
}

impl Driver<'_> {
    /// Steps `search` until a stop rule holds.
    pub fn run(
        &self,
        search: &mut dyn Search,
        observe: &mut dyn FnMut(&Progress<'_>),
    ) -> StopReason {
        let mut best = Cost::MAX;
        loop {
            let status = search.step(self.interrupt);
            let statistics = search.statistics();
            observe(&Progress { driver: self, search, statistics });
            if status == Status::Optimal {
                return StopReason::Optimal;
            }
            if search.best_cost() < best {
                best = search.best_cost();
                tracing::debug!(length = best as f64 / self.cost_per_unit(), "a shorter tour");
                if self.bound == Some(Length::Integer(best)) && self.cost_per_unit() == 1.0 {
                    return StopReason::Optimal;
                }
                if self.is_near_target(best) && self.meets_target(&self.answer(search.best_tour()))
                {
                    return StopReason::Target;
                }
            }
            if let Some(reason) = self.limit_reached(status, statistics) {
                return reason;
            }
        }
    }

    fn limit_reached(&self, status: Status, statistics: Statistics) -> Option<StopReason> {
        let has_reached =
            |limit: Option<u64>, count: u64| limit.is_some_and(|limit| count >= limit);
        if status == Status::Finished {
            Some(StopReason::Finished)
        } else if self.interrupt.is_due() {
            Some(self.why_interrupted())
        } else if has_reached(self.settings.generations, statistics.generations) {
            Some(StopReason::Generations)
        } else {
            has_reached(self.settings.evaluations, statistics.evaluations)
                .then_some(StopReason::Evaluations)
        }
    }

    pub fn why_interrupted(&self) -> StopReason {
        if self.interrupt.is_requested() { StopReason::Interrupted } else { StopReason::TimeLimit }
    }

    /// A quick test that allows for each leg having been rounded to fixed point.
    fn is_near_target(&self, cost: Cost) -> bool {
        let rounding = self.closed.instance().city_count() as f64;
        self.settings.target.is_some_and(|target| {
            let target = target * self.cost_per_unit();
            cost as f64 <= target + target.abs() * ROUNDING_NOISE + rounding
        })
    }

    pub fn meets_target(&self, answer: &Tour) -> bool {
        self.settings.target.is_some_and(|target| match self.closed.length(answer) {
            Length::Integer(length) => length <= target.floor() as i64,
            Length::Real(length) => length <= target + target.abs() * ROUNDING_NOISE,
        })
    }

    /// The user's tour for one of the search's.
    pub fn answer(&self, tour: Tour) -> Tour {
        self.closed.answer(self.reduction.restore(tour))
    }

    fn cost_per_unit(&self) -> f64 {
        self.closed.instance().cost_per_unit()
    }
}
