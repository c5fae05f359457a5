//! Turns a search that has ended into a checked solution of the user's problem.

use tsp_instance::Search;

use super::driver::Driver;
use super::fallback::fallback_tour;
use super::observers::Observers;
use super::pipeline::{Ending, Pipeline};
use super::set_up::SetUp;
use crate::reduce::Reduction;
use crate::roads::{self, Attempt, Avoid};
use crate::solution::precision;
use crate::{Length, NoBound, Solution, SolveError, SolveWarning, StopReason, Tour, Unsolved};

impl Pipeline<'_> {
    /// Returns the shortest of the search's answer and the earlier answers, compared by exact
    /// length.
    pub fn shortest(&self, search: Option<&dyn Search>) -> Tour {
        let driver = self.set_up.driver;
        let mut best = match search {
            Some(search) => driver.answer(search.best_tour()),
            None => self.fallback.get_or_init(|| self.fallback_answer()).clone(),
        };
        for tour in &self.earlier {
            if driver.closed.length(tour) < driver.closed.length(&best) {
                best.clone_from(tour);
            }
        }
        best
    }

    /// Builds an answer for a run that had no time to search.
    fn fallback_answer(&self) -> Tour {
        let Driver { closed, form, .. } = self.set_up.driver;
        let in_order = self.set_up.driver.answer(form.quickest_tour());
        match fallback_tour(closed.instance()).map(|tour| closed.lift(tour)) {
            Some(fallback) if closed.length(&fallback) < closed.length(&in_order) => fallback,
            _ => in_order,
        }
    }

    pub fn final_answer(
        &self,
        ending: &Ending,
        observers: &Observers<'_, '_>,
    ) -> Result<Tour, SolveError> {
        let SetUp { driver, strategy, .. } = self.set_up;
        let Some(search) = ending.search.as_deref() else { return Ok(self.shortest(None)) };
        strategy.check_result(search, driver.form.instance())?;
        match ending.reason {
            // The tour is optimal, so an earlier answer could look shorter only through
            // floating-point rounding.
            StopReason::Optimal if driver.closed.instance().is_rounded() => {
                Ok(driver.answer(search.best_tour()))
            }
            StopReason::Finished => {
                let answer = self.shortest(Some(search));
                observers.cache_state(search);
                Ok(self.retry_road_search(&answer)?.unwrap_or(answer))
            }
            _ => Ok(self.shortest(Some(search))),
        }
    }

    /// If `answer` uses a missing road or a stand-in for one, runs the road search once more.
    /// Returns the result if it is shorter.
    fn retry_road_search(&self, answer: &Tour) -> Result<Option<Tour>, SolveError> {
        let SetUp { driver, deadline, .. } = self.set_up;
        let closed = driver.closed;
        if !self.set_up.may_search_roads() || !driver.ranks.is_leader() {
            return Ok(None);
        }
        let tour = closed.close(answer)?;
        if !Avoid::MissingRoadsAndStandIns.rules_out_tour(closed, &tour) {
            return Ok(None);
        }
        let attempt = Attempt::last(driver.settings.chosen_seed(), deadline);
        let Some(found) = roads::find_tour(closed, &tour, attempt, driver.interrupt) else {
            return Ok(None);
        };
        let found = closed.lift(found);
        Ok((closed.length(&found) < closed.length(answer)).then_some(found))
    }

    /// Measures `answer` and builds the solution. Fails if the answer uses a missing road or its
    /// length is not finite.
    pub fn solution(
        &self,
        answer: Tour,
        ending: &Ending,
        bound: Result<Length, NoBound>,
    ) -> Result<Solution, Unsolved> {
        let driver = self.set_up.driver;
        let stop_reason = ending.reason;
        let is_optimal = stop_reason == StopReason::Optimal;
        let round_trip = driver.closed.close(&answer)?;
        if Avoid::MissingRoads.rules_out_tour(driver.closed, &round_trip) {
            return Err(match stop_reason {
                StopReason::Optimal => Unsolved::NoTourExists,
                StopReason::Interrupted => Unsolved::Interrupted,
                _ => Unsolved::NoTourFound,
            });
        }
        let length = driver.closed.length(&answer);
        if !length.as_f64().is_finite() {
            return Err(SolveError::LengthOverflow.into());
        }
        tracing::info!(%length, %stop_reason, "the search has ended");
        let statistics = ending.search.as_deref().map(Search::statistics).unwrap_or_default();
        Ok(Solution {
            tour: answer,
            is_open: driver.settings.is_open(),
            length,
            lower_bound: match bound {
                Err(NoBound::NotAsked) => Err(NoBound::NotAsked),
                _ if is_optimal => Ok(length),
                _ => bound,
            },
            stop_reason,
            algorithm: driver.settings.chosen_algorithm(),
            seed: driver.settings.chosen_seed(),
            elapsed: driver.started.elapsed(),
            generations: statistics.generations,
            evaluations: statistics.evaluations,
            warnings: self.warnings(&round_trip, ending),
            tolerance: 0.0,
        })
    }

    /// Whether the time limit prevented a search that the user expected.
    fn lacked_time(&self, ending: &Ending) -> bool {
        // A small instance can be searched well even after a late start. It then has evaluations to
        // show for it.
        let has_searched = |it: &dyn Search| !ending.began_late || it.statistics().evaluations > 0;
        // With a limit of zero, the user only wants the initial tour or the checkpoint's best tour
        // back.
        let wants_earlier_answer =
            !self.earlier.is_empty() && self.set_up.driver.settings.time_limit == Some(0.0);
        ending.reason == StopReason::TimeLimit
            && !ending.search.as_deref().is_some_and(has_searched)
            && !wants_earlier_answer
    }

    fn warnings(&self, round_trip: &Tour, ending: &Ending) -> Vec<SolveWarning> {
        let instance = self.set_up.driver.closed.instance();
        let mut warnings = Vec::new();
        if ending.has_restarted {
            warnings.push(SolveWarning::SearchNotRestored);
        }
        if self.lacked_time(ending) {
            warnings.push(SolveWarning::NoTimeToSearch);
        }
        if precision::takes_stand_in(instance, round_trip) {
            warnings.push(SolveWarning::TakesStandIn);
        }
        if ending.reason != StopReason::Optimal && precision::is_too_coarse(instance, round_trip) {
            warnings.push(SolveWarning::CoarseCosts);
        }
        warnings
    }
}
