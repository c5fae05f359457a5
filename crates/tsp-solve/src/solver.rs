//! The entry points: [`solve`], and the [`Solver`] builder for runs that need more control.

use std::error::Error;
use std::time::{Duration, Instant};

use crate::ranks::{Job, Ranks};
use crate::reduce::Closed;
use crate::roads::{Avoid, has_walk};
use crate::run::{Callbacks, Run};
use crate::strategy::CustomSearch;
use crate::{
    Checkpoint, Instance, Interrupt, Problem, Progress, Search, Settings, Solution, SolveError,
    Team, Tour, Unsolved,
};

/// Finds a short tour of `instance`.
///
/// # Errors
/// Fails if the settings are invalid for the instance, or if no tour is found that avoids its
/// missing roads.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
    Solver::new(instance, settings).run()
}

/// Whether an instance that has no tour would have one [with revisits](Instance::with_revisits).
#[doc(hidden)]
pub fn revisits_would_help(instance: &Instance, settings: &Settings) -> bool {
    instance.could_allow_revisits()
        && Closed::new(instance, settings)
            .is_ok_and(|closed| has_walk(&closed, Avoid::MissingRoads))
}

/// A builder for one run. Unlike [`solve`], it supports an initial tour, progress reports,
/// cancellation, checkpoints and custom searches.
///
/// ```
/// use tsp_solve::{Interrupt, Pattern, Settings, Solver, StopReason};
///
/// let (instance, settings) = (Pattern::Uniform.generate(1000, 0)?, Settings::new());
/// let cancel = Interrupt::new();
/// let solution = Solver::new(&instance, &settings)
///     .interrupt(cancel.clone())
///     .on_progress(|progress| if progress.generations() >= 3 { cancel.request() })
///     .run()?;
/// assert_eq!(solution.stop_reason(), StopReason::Interrupted);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solver<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    initial_tour: Option<Tour>,
    resumed: Option<Checkpoint>,
    interrupt: Interrupt,
    ranks: Ranks,
    custom: Option<CustomSearch<'a>>,
    callbacks: Callbacks<'a>,
    started: Option<Instant>,
}

impl<'a> Solver<'a> {
    /// Creates a solver. Nothing happens until [`Solver::run`] is called.
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        Self {
            instance,
            settings,
            initial_tour: None,
            resumed: None,
            interrupt: Interrupt::new(),
            ranks: Ranks::default(),
            custom: None,
            callbacks: Callbacks::default(),
            started: None,
        }
    }

    /// Starts from `tour`. The answer is never longer.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial_tour: Some(tour), ..self }
    }

    /// Continues from `checkpoint`, with the settings saved in it.
    ///
    /// The solver's own settings may change the threads, the stop rules and `prove`. Any others
    /// must match the saved ones. A time limit is never carried over, and a proof starts from
    /// scratch.
    ///
    /// If the saved search cannot be restored, a new one begins from the checkpoint's best tour, and
    /// the solution has a [warning](Solution::warnings).
    #[must_use]
    pub fn resume(self, checkpoint: Checkpoint) -> Self {
        Self { resumed: Some(checkpoint), ..self }
    }

    /// Ends the search, with the best tour so far, soon after `interrupt` is due.
    #[must_use]
    pub fn interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// Calls `observer` after each step of the search, which may be thousands of times a second.
    /// During set-up and long steps, another thread calls it at least twice a second.
    #[must_use]
    pub fn on_progress(mut self, observer: impl FnMut(&Progress<'_>) + Send + 'a) -> Self {
        self.callbacks.progress = Some(Box::new(observer));
        self
    }

    /// Calls `keep` with a checkpoint about once per `interval`, and when the search stops. The
    /// calls are made on a separate thread, so the search continues while a checkpoint is saved.
    #[must_use]
    pub fn on_checkpoint(
        mut self,
        interval: Duration,
        keep: impl FnMut(&Checkpoint) + Send + 'a,
    ) -> Self {
        self.callbacks.checkpoint = Some((interval, Box::new(keep)));
        self
    }

    /// Shares the search among the processes of `team`. This one leads it, and the others call
    /// [`assist`](crate::assist). The tour is the same as from one process.
    #[must_use]
    pub fn team(self, team: Team) -> Self {
        Self { ranks: Ranks::new(team), ..self }
    }

    /// Runs your own [`Search`] in place of an algorithm. `start` makes it from the problem and the seed.
    ///
    /// The solver handles the time limit, the target, the limits on generations and evaluations,
    /// the bound, progress reports and interrupts. `Ga::new()` never finishes by itself, so it
    /// needs one of those limits. The solver checks and measures the final tour, but trusts a
    /// search that reports [`Status::Optimal`](crate::Status::Optimal).
    ///
    /// The problem keeps the instance's numbering, and is asymmetric if the instance is. For a
    /// path, it has an extra last city at distance zero from all others, with a fixed edge to each
    /// requested end. A [`Ga`](crate::Ga) does not support fixed edges, so it cannot have fixed
    /// ends. A problem with fewer than four cities is solved without calling `start`.
    ///
    /// [`Solver::run`] fails if the settings name an algorithm or any of its parts, or if there is an
    /// initial tour, a checkpoint to keep or resume, or a team.
    ///
    /// ```
    /// use tsp_solve::{Ga, Pattern, Settings, Solver, StopReason};
    ///
    /// let instance = Pattern::Uniform.generate(30, 0)?;
    /// let solution = Solver::new(&instance, &Settings::new().generations(20))
    ///     .custom_search(|problem, seed| Ok(Box::new(Ga::new().start(problem, seed)?.population(30))))
    ///     .run()?;
    /// assert_eq!(solution.stop_reason(), StopReason::Generations);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn custom_search(
        self,
        start: impl FnOnce(Problem, u64) -> Result<Box<dyn Search>, Box<dyn Error>> + Send + 'a,
    ) -> Self {
        Self { custom: Some(CustomSearch::new(start)), ..self }
    }

    /// Counts the time limit from `started`, so that it can include reading the instance.
    #[must_use]
    pub fn started_at(self, started: Instant) -> Self {
        Self { started: Some(started), ..self }
    }

    /// Runs the search and returns its best tour.
    ///
    /// # Errors
    /// Fails for the same reasons as [`solve`], or if the initial tour or the checkpoint does not
    /// match the problem.
    pub fn run(self) -> Result<Solution, SolveError> {
        Ok(self.run_with_verdict()?)
    }

    /// Like [`Solver::run`], but the error also says whether it is proven that no tour exists.
    ///
    /// ```
    /// use tsp_solve::{Instance, Length, Settings, Solver};
    ///
    /// let edges = [(0, 1, Length::Integer(5)), (1, 2, Length::Integer(7))];
    /// let line = Instance::from_edges(3, edges, false)?;
    /// let unsolved = Solver::new(&line, &Settings::new()).run_with_verdict().unwrap_err();
    /// assert!(unsolved.is_proven());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Fails for the same reasons as [`Solver::run`].
    pub fn run_with_verdict(self) -> Result<Solution, Unsolved> {
        let started = self.started.unwrap_or_else(Instant::now);
        let settings = &self.checked_settings()?;
        let Self { instance, initial_tour, resumed, interrupt, ranks, custom, callbacks, .. } =
            self;
        let run =
            Run { instance, settings, initial_tour, resumed, interrupt, ranks, custom, started };
        let is_in_pool_of = |threads: usize| {
            rayon::current_thread_index().is_some() && rayon::current_num_threads() == threads
        };
        let Some(threads) = settings.threads.filter(|&threads| !is_in_pool_of(threads)) else {
            return run.finish(callbacks);
        };
        match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => pool.install(|| run.finish(callbacks)),
            Err(error) => Err(SolveError::Threads(error.to_string()).into()),
        }
    }

    /// Returns the effective settings. For a resumed run, most come from the checkpoint.
    fn checked_settings(&self) -> Result<Settings, SolveError> {
        if self.custom.is_some() {
            self.check_for_custom_search()?;
            return Ok(self.settings.clone());
        }
        let settings = match &self.resumed {
            Some(checkpoint) => checkpoint.settings_with(self.settings)?,
            None => self.settings.clone(),
        };
        settings.check()?;
        Ok(settings)
    }

    fn check_for_custom_search(&self) -> Result<(), SolveError> {
        let reason = if self.ranks.count() > 1 {
            self.ranks.dismiss();
            "cannot be shared by a team"
        } else if self.resumed.is_some() || self.callbacks.checkpoint.is_some() {
            "cannot be saved in a checkpoint, or resumed from one"
        } else if self.initial_tour.is_some() {
            "takes no initial tour from the solver; give it one when you make it"
        } else {
            return self.settings.check_for_custom_search();
        };
        Err(SolveError::CustomSearch(reason.to_owned()))
    }
}

impl std::fmt::Debug for Solver<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("settings", self.settings).finish_non_exhaustive()
    }
}

/// Takes part in the search that the team's leader runs with [`Solver::team`], until it ends.
///
/// A leader that has nothing to solve must call [`dismiss`], or this waits forever.
///
/// # Errors
/// Fails if this process cannot start its threads. The leader reports all other errors.
pub fn assist(team: Team, interrupt: Interrupt) -> Result<(), SolveError> {
    let ranks = Ranks::new(team);
    let Some(job) = ranks.receive_job() else { return Ok(()) };
    let Job { instance, settings, initial_tour, resumed } = job;
    let solver =
        Solver { initial_tour, resumed, interrupt, ranks, ..Solver::new(&instance, &settings) };
    match solver.run() {
        Err(error @ SolveError::Threads(_)) => Err(error),
        _ => Ok(()),
    }
}

/// Tells the processes that wait in [`assist`] that there will be no search.
pub fn dismiss(team: &Team) {
    Ranks::new(team.clone()).dismiss();
}
