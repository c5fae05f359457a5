//! The phases of a run, in order: set up, search, build the answer, and prove it.

use std::sync::OnceLock;
use std::time::Duration;

use tsp_instance::Search;

use super::Run;
use super::observers::Observers;
use super::proof_limits::ProofLimits;
use super::set_up::{Origin, Ready, SetUp};
use crate::checkpoint::fingerprint;
use crate::ranks::Next;
use crate::reduce::Reduction;
use crate::solution::{Bound, bound};
use crate::{Checkpoint, Length, NoBound, Solution, SolveError, StopReason, Tour, Unsolved};

/// A search counts as starting late if less than this fraction of the time limit is left. This
/// value is not tuned.
const MIN_SEARCH_SHARE: f64 = 0.1;

/// A run whose input has been checked and reduced.
pub(super) struct Pipeline<'a> {
    run: &'a Run<'a>,
    pub set_up: SetUp<'a>,
    pub proving: Option<ProofLimits>,
    /// The answers that were known before the search.
    pub earlier: Vec<Tour>,
    /// The answer to give if no search runs. It is computed on first use.
    pub fallback: OnceLock<Tour>,
    fingerprint: u64,
    /// The time between checkpoints, or `None` if this process does not save any.
    interval: Option<Duration>,
}

/// How the search ended.
pub(super) struct Ending {
    /// This is `None` if the run stopped before a search was set up.
    pub search: Option<Box<dyn Search>>,
    pub reason: StopReason,
    /// Whether a saved search could not be restored, so that a new one took its place.
    pub has_restarted: bool,
    /// Whether the time limit had almost run out when the search was ready to start.
    pub began_late: bool,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        run: &'a Run<'a>,
        set_up: SetUp<'a>,
        proving: Option<ProofLimits>,
        interval: Option<Duration>,
    ) -> Result<Self, SolveError> {
        let earlier = run.earlier_answers(set_up.driver.closed)?;
        let fingerprint = if interval.is_some() { fingerprint(run.instance) } else { 0 };
        Ok(Self { run, set_up, proving, earlier, fallback: OnceLock::new(), fingerprint, interval })
    }

    pub fn execute(&self, observers: &Observers<'_, '_>) -> Result<Solution, Unsolved> {
        let SetUp { driver, .. } = self.set_up;
        let interval = driver.ranks.leaders_value(self.interval);

        // Run the search, unless the instance is so small that a proof has already solved it.
        let quick_proof = self.quick_proof(observers);
        let (mut ending, mut bound) = if driver.ranks.leaders_value(quick_proof.is_some()) {
            let reason = StopReason::Optimal;
            let ending = Ending { search: None, reason, has_restarted: false, began_late: false };
            (ending, Err(self.why_no_bound()))
        } else {
            self.set_up_and_search(interval, observers)?
        };

        // Map the best tour back to the user's problem, and save it.
        let mut answer = match quick_proof.as_ref().and_then(|verdict| verdict.answer.clone()) {
            Some(answer) => answer,
            None => self.in_order(self.final_answer(&ending, observers)?),
        };
        let mut last_saved = None;
        if interval.is_some() {
            let checkpoint =
                self.checkpoint(answer.clone(), ending.search.as_deref(), Some(ending.reason));
            last_saved = self.proving.is_some().then(|| checkpoint.clone());
            observers.save(checkpoint);
        }

        // Run the proof, which may find a shorter tour.
        let mut tolerance = 0.0;
        if let Some(verdict) = quick_proof.or_else(|| self.full_proof(&answer, &ending, observers))
        {
            ending.reason = verdict.reason;
            tolerance = verdict.tolerance;
            if self.proving.is_some() {
                bound = verdict.bound.ok_or(NoBound::OutOfTime);
            }
            if let Some(shorter) = verdict.answer.filter(|tour| *tour != answer) {
                answer = shorter;
                if let Some(mut checkpoint) = last_saved {
                    checkpoint.best = answer.clone();
                    observers.save(checkpoint);
                }
            }
        }
        Ok(Solution { tolerance, ..self.solution(answer, &ending, bound)? })
    }

    fn set_up_and_search(
        &self,
        interval: Option<Duration>,
        observers: &Observers<'_, '_>,
    ) -> Result<(Ending, Result<Length, NoBound>), SolveError> {
        // Build the candidate lists, an initial tour and the search, and compute the bound if it
        // was requested.
        let ready = self.set_up.finish(self.initial_tour())?;
        if let Some(Ready { search, origin: Origin::Restored }) = &ready {
            observers.observe(search.as_ref());
        }
        let bound = self.lower_bound(ready.as_ref(), observers);

        // Step the search until a stop rule applies.
        let goal = bound::of_equal_roads(self.set_up.driver.closed).or(bound.ok());
        Ok((self.search(ready, goal, interval, observers), bound.map(|bound| bound.length)))
    }

    pub fn initial_tour(&self) -> Option<&Tour> {
        self.run.initial_tour.as_ref()
    }

    /// If revisits are allowed, reorders `answer` by when its walk first reaches each city.
    pub fn in_order(&self, answer: Tour) -> Tour {
        let closed = self.set_up.driver.closed;
        closed.original().in_order_of_first_visits(answer, closed.end().is_some())
    }

    /// Returns the reason to report for as long as no bound has been computed.
    fn why_no_bound(&self) -> NoBound {
        let is_asked = self.set_up.driver.settings.bound == Some(true) || self.proving.is_some();
        if is_asked { NoBound::OutOfTime } else { NoBound::NotAsked }
    }

    fn lower_bound(
        &self,
        ready: Option<&Ready>,
        observers: &Observers<'_, '_>,
    ) -> Result<Bound, NoBound> {
        let SetUp { driver, deadline, .. } = self.set_up;
        // A proof computes its own bound.
        if driver.settings.bound != Some(true)
            || self.proving.is_some()
            || !driver.ranks.is_leader()
        {
            return Err(self.why_no_bound());
        }
        if let Some(ready) = ready {
            observers.cache_state(ready.search.as_ref());
        }
        let bound = bound::compute(driver.closed.instance(), driver.interrupt, deadline)?;
        observers.observe_proof(Some(bound.length), None);
        Ok(bound)
    }

    fn search(
        &self,
        ready: Option<Ready>,
        bound: Option<Bound>,
        interval: Option<Duration>,
        observers: &Observers<'_, '_>,
    ) -> Ending {
        let driver = self.set_up.driver;
        let has_restarted = ready.as_ref().is_some_and(|ready| ready.origin == Origin::BestTour);
        let own_first = self.reason_not_to_start(ready.as_ref()).map_or(Next::Step, Next::Stop);
        let first = driver.ranks.agree(own_first);
        // Saving is a collective operation, so the search is kept only if every rank has one.
        let all_have_one = driver.ranks.all(ready.is_some());
        let mut search = if all_have_one { ready.map(|ready| ready.search) } else { None };

        let observe = |search: &dyn Search| observers.observe(search);
        let save = |search: &dyn Search| {
            observers.save(self.checkpoint(self.shortest(Some(search)), Some(search), None));
        };
        let began_late = self.is_time_nearly_up();
        let reason = match (first, &mut search) {
            (Next::Stop(reason), _) => reason,
            (_, None) => driver.why_interrupted(),
            (_, Some(search)) => driver.run(search.as_mut(), bound, &observe, interval, &save),
        };
        Ending { search, reason, has_restarted, began_late }
    }

    fn is_time_nearly_up(&self) -> bool {
        let SetUp { driver, deadline, .. } = self.set_up;
        deadline.is_some_and(|deadline| {
            let limit = deadline.saturating_duration_since(driver.started);
            driver.started.elapsed() >= limit.mul_f64(1.0 - MIN_SEARCH_SHARE)
        })
    }

    fn reason_not_to_start(&self, ready: Option<&Ready>) -> Option<StopReason> {
        let SetUp { driver, saved, .. } = self.set_up;
        let restored = ready.filter(|ready| ready.origin == Origin::Restored);
        // A search that was saved in the middle of a step may have met its target during that step.
        // It still finishes the step, as the uninterrupted run would have.
        let has_same_target =
            saved.is_some_and(|it| it.checkpoint.settings.target == driver.settings.target);
        let goes_on = restored.is_some() && has_same_target;
        if !goes_on && self.earlier.iter().any(|tour| driver.meets_target(tour)) {
            return Some(StopReason::Target);
        }
        if ready.is_none() {
            return Some(driver.why_interrupted());
        }
        // A checkpoint may have been saved just as its run reached a limit.
        driver.count_reached(restored?.search.statistics())
    }

    /// Returns the checkpoint to save while the search is still being set up.
    pub fn first_checkpoint(&self) -> Checkpoint {
        self.checkpoint(self.shortest(None), None, None)
    }

    fn checkpoint(
        &self,
        best: Tour,
        search: Option<&dyn Search>,
        reason: Option<StopReason>,
    ) -> Checkpoint {
        let settings = self.run.settings_to_save(reason);
        if let (None, Some(saved)) = (search, self.set_up.saved) {
            // Until the saved search has been restored, its state is copied unchanged.
            let mut checkpoint = saved.checkpoint.clone();
            checkpoint.settings = settings;
            checkpoint.best = best;
            return checkpoint;
        }
        let initial = self.run.initial_tour.clone();
        let mut checkpoint = Checkpoint::new(self.fingerprint, settings, initial, best);
        if let Some(search) = search {
            checkpoint.store(self.set_up.driver.form, search);
        }
        checkpoint
    }
}
