//! The one loop that steps every search, and owns the stop rules and the progress reports.

use std::time::{Duration, Instant};

use tsp_instance::{Cost, Interrupt, Search, Statistics, Status, Team};

use crate::closed::Closed;
use crate::reduction::Reduction;
use crate::{Length, Settings, StopReason, Tour};

/// Sums of real distances differ by this share, depending on the order of their terms.
const ROUNDING_NOISE: f64 = 1e-12;

/// How far a search has come. See [`Solver::on_progress`](crate::Solver::on_progress).
pub struct Progress<'a> {
    driver: &'a Driver<'a>,
    search: &'a dyn Search,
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
    pub team: &'a Team,
    pub started: Instant,
    pub bound: Option<Length>,
}

impl Driver<'_> {
    /// Steps `search` until a stop rule holds. It has each step `observe`d, and `save`s once in
    /// each `interval`.
    pub fn run(
        &self,
        search: &mut dyn Search,
        observe: &mut dyn FnMut(&Progress<'_>),
        interval: Duration,
        save: &mut dyn FnMut(&dyn Search),
    ) -> StopReason {
        let (mut best, mut saved_at) = (Cost::MAX, Instant::now());
        loop {
            let status = search.step(self.interrupt);
            let statistics = search.statistics();
            observe(&Progress { driver: self, search, statistics });
            let reason = if self.team.owns(0) {
                self.goal_reached(search, status, &mut best)
                    .or_else(|| self.limit_reached(status, statistics))
            } else {
                self.interrupt.is_due().then(|| self.why_interrupted())
            };
            match self.agree(reason, saved_at.elapsed() >= interval) {
                (Some(reason), _) => return reason,
                (None, true) => {
                    save(search);
                    saved_at = Instant::now();
                }
                (None, false) => {}
            }
        }
    }

    /// Whether the whole team stops, and whether it saves. The leader decides, but a process that has
    /// been interrupted has left its work undone, and so stops the others too.
    pub fn agree(
        &self,
        reason: Option<StopReason>,
        wants_save: bool,
    ) -> (Option<StopReason>, bool) {
        if self.team.size() == 1 {
            return (reason, wants_save);
        }
        let code = StopReason::ALL
            .iter()
            .position(|&known| Some(known) == reason)
            .unwrap_or(StopReason::ALL.len());
        let votes =
            self.team.gather(|message| message.push(2 * code as u64 + u64::from(wants_save)));
        let votes: Vec<usize> = votes.iter().map(|vote| usize::from(vote[0])).collect();
        (votes.iter().find_map(|vote| StopReason::ALL.get(vote / 2).copied()), votes[0] % 2 == 1)
    }

    /// `best` is the cost that has already been looked at.
    fn goal_reached(
        &self,
        search: &dyn Search,
        status: Status,
        best: &mut Cost,
    ) -> Option<StopReason> {
        let cost = search.best_cost();
        if status == Status::Optimal || self.bound == Some(Length::Integer(cost)) {
            return Some(StopReason::Optimal);
        }
        (cost < std::mem::replace(best, cost)).then_some(())?;
        tracing::debug!(length = cost as f64 / self.cost_per_unit(), "a shorter tour");
        (self.is_near_target(cost) && self.meets_target(&self.answer(search.best_tour())))
            .then_some(StopReason::Target)
    }

    fn limit_reached(&self, status: Status, statistics: Statistics) -> Option<StopReason> {
        if status == Status::Finished {
            Some(StopReason::Finished)
        } else if self.interrupt.is_due() {
            Some(self.why_interrupted())
        } else {
            self.count_reached(statistics)
        }
    }

    pub fn count_reached(&self, statistics: Statistics) -> Option<StopReason> {
        let counts = [
            (self.settings.generations, statistics.generations, StopReason::Generations),
            (self.settings.evaluations, statistics.evaluations, StopReason::Evaluations),
        ];
        counts.into_iter().find_map(|(limit, count, reason)| (count >= limit?).then_some(reason))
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
