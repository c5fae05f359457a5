//! The front door.

use std::time::{Duration, Instant};

use tsp_instance::Statistics;

use crate::driver::Driver;
use crate::published::with_default_budget;
use crate::reduction::Closed;
use crate::strategy::Strategy;
use crate::{Instance, Interrupt, Progress, Settings, Solution, SolveError, StopReason, Tour};

/// Finds a short tour of `instance`.
///
/// # Errors
/// If the settings make no sense for the instance, or no tour avoids its missing roads.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
    Solver::new(instance, settings).run()
}

type Observer<'a> = Box<dyn FnMut(&Progress<'_>) + Send + 'a>;

/// One run of [`solve`], with a first tour, progress reports or cancellation.
///
/// ```
/// use tsp_instance::Pattern;
/// use tsp_solve::{Interrupt, Settings, Solver, StopReason};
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
    interrupt: Interrupt,
    observer: Observer<'a>,
    started: Option<Instant>,
}

impl<'a> Solver<'a> {
    /// A run that has not begun.
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        let (interrupt, observer) = (Interrupt::new(), Box::new(|_: &Progress<'_>| ()));
        Self { instance, settings, initial_tour: None, interrupt, observer, started: None }
    }

    /// Starts from `tour`. The answer is never longer.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial_tour: Some(tour), ..self }
    }

    /// Ends the search, with the best tour so far, soon after `interrupt` is due.
    #[must_use]
    pub fn interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt, ..self }
    }

    /// Calls `observer` after each step of the search, which may be thousands of times a second.
    #[must_use]
    pub fn on_progress(self, observer: impl FnMut(&Progress<'_>) + Send + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Counts the time limit from `started`, so that it can include reading the instance.
    #[must_use]
    pub fn started_at(self, started: Instant) -> Self {
        Self { started: Some(started), ..self }
    }

    /// Searches.
    ///
    /// # Errors
    /// As for [`solve`], or if the initial tour does not suit the problem.
    pub fn run(self) -> Result<Solution, SolveError> {
        self.settings.check()?;
        let Some(threads) = self.settings.threads else { return self.run_here() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| SolveError::Threads(error.to_string()))?.install(|| self.run_here())
    }

    fn run_here(mut self) -> Result<Solution, SolveError> {
        let (settings, started) = (
            &with_default_budget(self.settings, self.instance),
            self.started.unwrap_or_else(Instant::now),
        );
        let time_limit = settings.time_limit.map(Duration::from_secs_f64);
        let deadline = time_limit.and_then(|limit| started.checked_add(limit));
        let interrupt = deadline.into_iter().fold(self.interrupt, Interrupt::with_deadline);

        let closed = Closed::new(self.instance, settings)?;
        let initial = self.initial_tour.map(|tour| closed.close(&tour)).transpose()?;
        let strategy = Strategy::new(closed.instance(), settings, deadline)?;
        let reduction = strategy.reduce(closed.instance());
        let initial = initial.map(|tour| reduction.reduce(&tour));
        let driver = Driver {
            closed: &closed,
            reduction: &reduction,
            settings,
            interrupt: &interrupt,
            started,
        };

        let (found, stop_reason, statistics) =
            if initial.clone().is_some_and(|tour| driver.meets_target(tour)) {
                (None, StopReason::Target, Statistics::default())
            } else if let Some(mut search) =
                strategy.search(&reduction, initial.as_ref(), &interrupt)?
            {
                let reason = driver.run(search.as_mut(), &mut self.observer);
                (Some(search.best_tour()), reason, search.statistics())
            } else {
                (Some(reduction.quickest_tour()), driver.why_interrupted(), Statistics::default())
            };

        let answers = found.into_iter().chain(initial).map(|tour| driver.answer(tour));
        let measured = answers.map(|tour| (closed.length(&tour), tour));
        let shortest = measured.reduce(|a, b| if b.0 < a.0 { b } else { a });
        let (length, tour) =
            shortest.filter(|(length, _)| length.as_f64().is_finite()).ok_or(SolveError::NoTour)?;
        tracing::info!(%length, %stop_reason, "the search has ended");
        Ok(Solution {
            tour,
            is_path: settings.is_path(),
            length,
            stop_reason,
            algorithm: settings.chosen_algorithm(),
            seed: settings.chosen_seed(),
            elapsed: started.elapsed(),
            generations: statistics.generations,
            evaluations: statistics.evaluations,
        })
    }
}

impl std::fmt::Debug for Solver<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("settings", self.settings).finish_non_exhaustive()
    }
}
