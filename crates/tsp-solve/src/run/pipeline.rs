//! The phases of a run: prepare, search, answer, prove.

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

/// A search that gets less than this share of the time limit has begun late. It is a judgement.
const MIN_SEARCH_SHARE: f64 = 0.1;

/// A run whose input has been checked and reduced.
pub(super) struct Pipeline<'a> {
    run: &'a Run<'a>,
    pub set_up: SetUp<'a>,
    pub proving: Option<ProofLimits>,
    /// The answers that were known before the search.
    pub earlier: Vec<Tour>,
    /// The answer without a search, once it has been needed.
    pub fallback: OnceLock<Tour>,
    fingerprint: u64,
    /// The time between this process's checkpoints, if it keeps any.
    interval: Option<Duration>,
}

/// How the search ended.
pub(super) struct Ending {
    /// Nothing if the run was stopped during the set-up.
    pub search: Option<Box<dyn Search>>,
    pub reason: StopReason,
    /// Whether a saved search could not be restored, so that a new one took its place.
    pub has_restarted: bool,
    /// Whether next to nothing was left of the time limit when the search was to begin.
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

        // Search, unless a small instance is quicker to prove.
        let quick_proof = self.quick_proof(observers);
        let (mut ending, mut bound) = if driver.ranks.leaders_value(quick_proof.is_some()) {
            let reason = StopReason::Optimal;
            let ending = Ending { search: None, reason, has_restarted: false, began_late: false };
            (ending, Err(self.why_no_bound()))
        } else {
            self.set_up_and_search(interval, observers)?
        };

        // Answer: take the best tour back to the user's problem, and save it.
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

        // Prove, which may find a shorter tour.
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
        // Set up: neighbours, a first tour, the search itself, and the bound if it was asked for.
        let ready = self.set_up.finish(self.initial_tour())?;
        if let Some(Ready { search, origin: Origin::Restored }) = &ready {
            observers.observe(search.as_ref());
        }
        let bound = self.lower_bound(ready.as_ref(), observers);

        // Search: step until a stop rule holds.
        let goal = bound::of_equal_roads(self.set_up.driver.closed).or(bound.ok());
        Ok((self.search(ready, goal, interval, observers), bound.map(|bound| bound.length)))
    }

    pub fn initial_tour(&self) -> Option<&Tour> {
        self.run.initial_tour.as_ref()
    }

    /// With revisits, an `answer` lists its cities as its walk first comes to them.
    pub fn in_order(&self, answer: Tour) -> Tour {
        let closed = self.set_up.driver.closed;
        closed.original().in_order_of_first_visits(answer, closed.end().is_some())
    }

    /// Why there is no bound, before one has been computed.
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
        // A proof brings its own.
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
        // Ranks save together, so they have a search only if every one has.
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
        // A search that was saved in the middle of a step may have met its target since the step
        // began. It finishes the step, as it would have done.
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

    /// How the run stands until its search has been set up.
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
            // Until the saved search has been restored, it is passed on as it came.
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
