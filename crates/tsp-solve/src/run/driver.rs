//! The loop that steps every kind of search and applies the stop rules.

use std::time::{Duration, Instant};

use tsp_instance::{Cost, Interrupt, Search, Statistics, Status};

use crate::ranks::{Next, Ranks};
use crate::reduce::{Closed, Reduction, SearchForm};
use crate::solution::Bound;
use crate::{Length, Settings, SolveError, StopReason, Tour};

/// The relative error allowed in a sum of real distances, whose value depends on the order of the
/// terms. It is a few thousand times the precision of an `f64`, and is not tuned.
const ROUNDING_NOISE: f64 = 1e-12;
/// A step runs at least this long before it pauses, however short the checkpoint interval is. This
/// is also often enough to update a progress bar.
const MIN_STEP_TIME: Duration = Duration::from_millis(100);

pub(crate) struct Driver<'a> {
    pub closed: &'a Closed,
    pub form: &'a SearchForm,
    pub settings: &'a Settings,
    pub interrupt: &'a Interrupt,
    pub ranks: &'a Ranks,
    pub started: Instant,
}

impl Driver<'_> {
    /// Steps `search` until a stop rule applies or its tour meets `bound`.
    ///
    /// Calls `observe` after every step and `save` once per `interval`. A long step is paused when
    /// a save is due.
    pub fn run(
        &self,
        search: &mut dyn Search,
        bound: Option<Bound>,
        observe: &dyn Fn(&dyn Search),
        interval: Option<Duration>,
        save: &dyn Fn(&dyn Search),
    ) -> StopReason {
        let save_after = |last: Instant| last.checked_add(interval?);
        let mut save_at = save_after(self.started);
        let mut interrupt = self.interrupt.clone();
        let mut best = Cost::MAX;
        let mut now = Instant::now();
        loop {
            // Take one step.
            let soonest = now + MIN_STEP_TIME;
            interrupt.set_pause(if search.pauses_freely() {
                Some(soonest)
            } else {
                save_at.map(|save_at| save_at.max(soonest))
            });
            let status = search.step(&interrupt);
            observe(search);

            // Decide whether to stop, save or continue.
            let reason = self.reason_to_stop(search, status, bound, &mut best);
            now = Instant::now();
            let next = match reason {
                Some(reason) => Next::Stop(reason),
                None if save_at.is_some_and(|save_at| now >= save_at) => Next::Save,
                None => Next::Step,
            };
            match self.ranks.agree(next) {
                Next::Stop(reason) => return reason,
                Next::Save => {
                    save(search);
                    now = Instant::now();
                    save_at = save_after(now);
                }
                Next::Step => {}
            }
        }
    }

    /// Returns the reason to stop, if any. Where a step pauses depends on the clock, so to keep
    /// results reproducible only an interrupt can stop a paused search.
    fn reason_to_stop(
        &self,
        search: &dyn Search,
        status: Status,
        bound: Option<Bound>,
        best: &mut Cost,
    ) -> Option<StopReason> {
        if !self.ranks.is_leader() {
            return self.interrupt.is_due().then(|| self.why_interrupted());
        }
        if status == Status::Paused && !self.interrupt.is_due() {
            return None;
        }
        self.goal_reached(search, status, bound, best)
            .or_else(|| self.limit_reached(status, search.statistics()))
    }

    /// Checks whether the search has reached the optimum or the target. `best` holds the last cost
    /// that was checked, so that an unchanged tour is not measured again.
    fn goal_reached(
        &self,
        search: &dyn Search,
        status: Status,
        bound: Option<Bound>,
        best: &mut Cost,
    ) -> Option<StopReason> {
        let cost = search.best_cost();
        if status == Status::Optimal || bound.is_some_and(|bound| self.meets_bound(search, bound)) {
            return Some(StopReason::Optimal);
        }
        let has_improved = cost < *best;
        *best = cost;
        if !has_improved {
            return None;
        }
        tracing::debug!(length = cost as f64 / self.cost_per_unit(), "a shorter tour");
        (self.is_near_target(cost) && self.meets_target(&self.answer(search.best_tour())))
            .then_some(StopReason::Target)
    }

    /// Whether the best tour meets `bound`. If costs are rounded, equal costs prove nothing, so the
    /// tour's exact length must equal the bound too.
    fn meets_bound(&self, search: &dyn Search, bound: Bound) -> bool {
        if search.best_cost() != bound.cost {
            return false;
        }
        !self.closed.instance().is_rounded()
            || matches!(bound.length, Length::Integer(_))
                && self.closed.length(&self.answer(search.best_tour())) == bound.length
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
        if self.settings.generations.is_some_and(|limit| statistics.generations >= limit) {
            Some(StopReason::Generations)
        } else if self.settings.evaluations.is_some_and(|limit| statistics.evaluations >= limit) {
            Some(StopReason::Evaluations)
        } else {
            None
        }
    }

    pub fn why_interrupted(&self) -> StopReason {
        if self.interrupt.is_requested() { StopReason::Interrupted } else { StopReason::TimeLimit }
    }

    /// A cheap test of whether `cost` may meet the target. It allows for the rounding of each leg
    /// to fixed point.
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

    /// Converts a tour of the searched problem into a tour of the user's problem.
    pub fn answer(&self, tour: Tour) -> Tour {
        self.closed.lift(self.form.lift(tour))
    }

    /// Converts a tour of the user's problem into a tour of the searched problem.
    pub fn reduce(&self, answer: &Tour) -> Result<Tour, SolveError> {
        Ok(self.form.reduce(&self.closed.close(answer)?))
    }

    pub fn cost_per_unit(&self) -> f64 {
        self.closed.instance().cost_per_unit()
    }
}
