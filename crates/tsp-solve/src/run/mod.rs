//! One run, from the user's problem to the checked answer.
//!
//! ```text
//!             the user's instance                           an *answer*: their tour or path
//!   `Closed`      | a path gets a city that is free to reach     ^
//!             a closed problem                              a round trip
//!   `SearchForm`   | made symmetric, or renumbered                ^
//!             the problem that is searched  -- `Driver` ->  the search's best tour
//! ```
//!
//! [`Run::finish`] applies the reductions on the left. [`Pipeline::execute`] sets up the search,
//! lets the driver step it, and maps its best tour back up the right side. A proof works on the
//! closed problem.

mod answer;
mod driver;
mod fallback;
mod observers;
mod pipeline;
mod progress;
mod proof_limits;
mod proving;
mod set_up;
mod trace;

use std::time::{Duration, Instant};

use self::driver::Driver;
pub(crate) use self::observers::Callbacks;
use self::pipeline::Pipeline;
pub use self::progress::Progress;
use self::proof_limits::ProofLimits;
use self::set_up::{Saved, SetUp};
pub use self::trace::Trace;
use crate::published::with_default_budget;
use crate::ranks::{Job, Ranks};
use crate::reduce::{Closed, Reduction, SearchForm};
use crate::roads::is_trivially_infeasible;
use crate::strategy::{CustomSearch, DEFAULT_POPULATION, Strategy};
use crate::{
    Algorithm, Checkpoint, CheckpointError, Instance, Interrupt, Settings, Solution, SolveError,
    StopReason, Survival, Tour, Unsolved,
};

pub(crate) struct Run<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub initial_tour: Option<Tour>,
    pub resumed: Option<Checkpoint>,
    pub interrupt: Interrupt,
    pub ranks: Ranks,
    pub custom: Option<CustomSearch<'a>>,
    pub started: Instant,
}

impl Run<'_> {
    pub fn finish(mut self, callbacks: Callbacks<'_>) -> Result<Solution, Unsolved> {
        self.ranks.send_job(|| self.job());

        // Check the input, and build the problem to search.
        let end = self.set_deadline();
        let proving = ProofLimits::new(self.instance, self.settings, &self.interrupt, end)?;
        let (settings, deadline) = self.leave_time_for(proving.as_ref(), end);
        let settings = &with_default_budget(&settings, self.instance);
        self.load_checkpoint().map_err(SolveError::from)?;
        let closed = &self.close()?;
        let custom = self.custom.as_ref();
        let strategy = &Strategy::new(closed.instance(), settings, deadline, &self.ranks, custom)?;
        let (form, saved) = self.reduce(closed, strategy);

        // Run the search, while other threads call the user's callbacks.
        let Self { interrupt, ranks, started, .. } = &self;
        let driver = &Driver { closed, form: &form, settings, interrupt, ranks, started: *started };
        let set_up = SetUp { driver, strategy, saved, deadline };
        let pipeline = Pipeline::new(&self, set_up, proving, callbacks.save_interval())?;
        callbacks.with_observers(
            driver,
            || pipeline.first_checkpoint(),
            |observers| pipeline.execute(observers),
        )?
    }

    /// Describes this run for the other ranks, with the time limit reduced by the time already
    /// spent.
    fn job(&self) -> Job {
        let spent = self.started.elapsed().as_secs_f64();
        let time_limit = self.settings.time_limit.map(|limit| (limit - spent).max(0.0));
        Job {
            instance: self.instance.clone(),
            settings: Settings { time_limit, ..self.settings.clone() },
            initial_tour: self.initial_tour.clone(),
            resumed: self.resumed.clone(),
        }
    }

    /// Sets the interrupt to fire at the end of the time limit, and returns that instant.
    fn set_deadline(&mut self) -> Option<Instant> {
        let limit = Duration::from_secs_f64(self.settings.time_limit?);
        let deadline = self.started.checked_add(limit)?;
        self.interrupt = self.interrupt.clone().with_deadline(deadline);
        Some(deadline)
    }

    /// Returns the settings and the deadline for the search. If a proof follows, the search's
    /// deadline is moved forward to leave time for it.
    fn leave_time_for(
        &mut self,
        proving: Option<&ProofLimits>,
        end: Option<Instant>,
    ) -> (Settings, Option<Instant>) {
        let Some(share) = proving.and_then(|proving| proving.search_time) else {
            return (self.settings.clone(), end);
        };
        self.interrupt = self.interrupt.clone().with_deadline(share.deadline);
        if self.ranks.leaders_value(share.is_ample) {
            return (Settings { time_limit: None, ..self.settings.clone() }, None);
        }
        (self.settings.clone(), Some(share.deadline))
    }

    /// Converts the problem into one that asks for a round trip. Fails if a quick check proves that
    /// no tour exists.
    fn close(&self) -> Result<Closed, Unsolved> {
        let closed = Closed::new(self.instance, self.settings)?;
        if self.instance.has_missing_roads() && is_trivially_infeasible(&closed, &self.interrupt) {
            return Err(Unsolved::NoTourExists);
        }
        Ok(closed)
    }

    /// Returns the problem to search, and the saved search if there is one. A saved search keeps
    /// the city numbering that it was saved with.
    fn reduce(&self, closed: &Closed, strategy: &Strategy<'_>) -> (SearchForm, Option<Saved<'_>>) {
        let checkpoint = match &self.resumed {
            // The exact method saves no state, so it always starts from scratch.
            Some(checkpoint) if checkpoint.has_search() && !strategy.is_exact() => checkpoint,
            _ => return (strategy.reduce(closed.instance()), None),
        };
        match checkpoint.open(closed.instance()) {
            Some((form, snapshot)) if strategy.can_search(&form) => {
                (form, Some(Saved { checkpoint, snapshot: Some(snapshot) }))
            }
            _ => (strategy.reduce(closed.instance()), Some(Saved { checkpoint, snapshot: None })),
        }
    }

    fn load_checkpoint(&mut self) -> Result<(), CheckpointError> {
        let Some(saved) = &self.resumed else { return Ok(()) };
        if !saved.belongs_to(self.instance) {
            return Err(CheckpointError::OtherInstance);
        }
        if self.initial_tour.is_some() && self.initial_tour != saved.initial {
            return Err(CheckpointError::OtherSetting("initial-tour".to_owned()));
        }
        self.initial_tour.clone_from(&saved.initial);
        Ok(())
    }

    /// Returns the answers known before the search: the initial tour and the checkpoint's best
    /// tour.
    fn earlier_answers(&self, closed: &Closed) -> Result<Vec<Tour>, SolveError> {
        let mut answers = Vec::new();
        if let Some(initial) = &self.initial_tour {
            answers.push(closed.lift(closed.close(initial)?));
        }
        if let Some(saved) = &self.resumed {
            closed.close(&saved.best).map_err(|_| CheckpointError::Damaged)?;
            answers.push(saved.best.clone());
        }
        Ok(answers)
    }

    /// Returns the settings to store in a checkpoint, given the `reason` for stopping.
    fn settings_to_save(&self, reason: Option<StopReason>) -> Settings {
        let mut settings = Settings { time_limit: None, threads: None, ..self.settings.clone() };
        // A limit that has been reached would end the resumed run at once.
        match reason {
            Some(StopReason::Target) => settings.target = None,
            Some(StopReason::Generations) => settings.generations = None,
            Some(StopReason::Evaluations) => settings.evaluations = None,
            _ => {}
        }
        // The search depends on these, and a later release may have other defaults.
        if settings.chosen_algorithm() == Algorithm::Eax {
            settings.population.get_or_insert(DEFAULT_POPULATION);
        }
        if settings.chosen_algorithm() == Algorithm::Ga {
            settings.survival.get_or_insert(Survival::SteadyState);
        }
        settings
    }
}
