//! The phases of a run: prepare, search, answer.

use std::sync::OnceLock;
use std::time::Duration;

use tsp_instance::Search;

use super::Run;
use super::listeners::Audience;
use super::set_up::{Origin, Ready, SetUp};
use crate::checkpoint::fingerprint;
use crate::ranks::Next;
use crate::solution::{Bound, bound};
use crate::{Checkpoint, NoBound, Solution, SolveError, StopReason, Tour, Unsolved};

/// A run whose input has been checked and reduced.
pub(super) struct Course<'a> {
    run: &'a Run<'a>,
    pub set_up: SetUp<'a>,
    /// The answers that were known before the search.
    pub earlier: Vec<Tour>,
    /// The answer without a search, once it has been needed.
    pub quickest: OnceLock<Tour>,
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
    pub has_begun_again: bool,
}

impl<'a> Course<'a> {
    pub fn new(
        run: &'a Run<'a>,
        set_up: SetUp<'a>,
        interval: Option<Duration>,
    ) -> Result<Self, SolveError> {
        let earlier = run.earlier_answers(set_up.driver.closed)?;
        let fingerprint = if interval.is_some() { fingerprint(run.instance) } else { 0 };
        Ok(Self { run, set_up, earlier, quickest: OnceLock::new(), fingerprint, interval })
    }

    pub fn follow(&self, audience: &Audience<'_, '_>) -> Result<Solution, Unsolved> {
        // Set up: neighbours, a first tour, the search itself, and the bound if it was asked for.
        let ready = self.set_up.finish(self.run.initial_tour.as_ref())?;
        if let Some(Ready { search, origin: Origin::Restored }) = &ready {
            audience.observe(search.as_ref());
        }
        let bound = self.lower_bound(ready.as_ref(), audience);
        let interval = self.run.ranks.leaders_value(self.interval);

        // Search: step until a stop rule holds.
        let closed = self.set_up.driver.closed;
        let ending =
            self.search(ready, bound::of_equal_roads(closed).or(bound.ok()), interval, audience);

        // Answer: take the best tour back to the user's problem, save it, and measure it.
        let answer = self.final_answer(&ending, audience)?;
        let answer = closed.original().in_order_of_first_visits(answer, closed.end().is_some());
        if interval.is_some() {
            let search = ending.search.as_deref();
            audience.save(self.checkpoint(answer.clone(), search, Some(ending.reason)));
        }
        self.solution(answer, &ending, bound)
    }

    fn lower_bound(
        &self,
        ready: Option<&Ready>,
        audience: &Audience<'_, '_>,
    ) -> Result<Bound, NoBound> {
        let SetUp { driver, deadline, .. } = self.set_up;
        if driver.settings.bound != Some(true) || !driver.ranks.is_leader() {
            return Err(NoBound::NotAsked);
        }
        if let Some(ready) = ready {
            audience.stand_by(ready.search.as_ref());
        }
        bound::compute(driver.closed.instance(), driver.interrupt, deadline)
    }

    fn search(
        &self,
        ready: Option<Ready>,
        bound: Option<Bound>,
        interval: Option<Duration>,
        audience: &Audience<'_, '_>,
    ) -> Ending {
        let driver = self.set_up.driver;
        let has_begun_again = ready.as_ref().is_some_and(|ready| ready.origin == Origin::BestTour);
        let own_first = self.reason_not_to_start(ready.as_ref()).map_or(Next::Step, Next::Stop);
        let first = driver.ranks.agree(own_first);
        // Ranks save together, so they have a search only if every one has.
        let all_have_one = driver.ranks.all(ready.is_some());
        let mut search = if all_have_one { ready.map(|ready| ready.search) } else { None };

        let observe = |search: &dyn Search| audience.observe(search);
        let save = |search: &dyn Search| {
            audience.save(self.checkpoint(self.shortest(Some(search)), Some(search), None));
        };
        let reason = match (first, &mut search) {
            (Next::Stop(reason), _) => reason,
            (_, None) => driver.why_interrupted(),
            (_, Some(search)) => driver.run(search.as_mut(), bound, &observe, interval, &save),
        };
        Ending { search, reason, has_begun_again }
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
            checkpoint.store(self.set_up.driver.reduction, search);
        }
        checkpoint
    }
}
