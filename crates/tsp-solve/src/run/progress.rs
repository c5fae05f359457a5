//! Progress reports, and the heartbeat that repeats them during long steps.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use tsp_instance::{Cost, Search, Statistics};

use super::driver::Driver;
use crate::reduce::Reduction;
use crate::{Length, Tour};

/// The last report is repeated if a whole heartbeat period passes without one. The longest gap is
/// therefore two periods, which meets the documented rate of two reports a second.
const HEARTBEAT: Duration = Duration::from_millis(200);

pub(crate) type Observer<'a> = Box<dyn FnMut(&Progress<'_>) + Send + 'a>;

/// The progress of a running search. See [`Solver::on_progress`](crate::Solver::on_progress).
pub struct Progress<'a> {
    driver: &'a Driver<'a>,
    source: Source<'a>,
    statistics: Statistics,
    proof: &'a ProofState,
}

/// The results so far of the lower bound or the proof.
#[derive(Default)]
struct ProofState {
    bound: Option<Length>,
    /// The best answer and its length, once a proof has taken over from the search.
    best: Option<(Tour, Length)>,
}

enum Source<'a> {
    Search(&'a dyn Search),
    /// The search is busy, or is still being set up.
    CachedState(&'a CachedState),
}

impl Progress<'_> {
    /// The time since solving began.
    pub fn elapsed(&self) -> Duration {
        self.driver.started.elapsed()
    }

    /// The approximate length of the best tour so far. A missing road counts as a very long one.
    pub fn best_length(&self) -> f64 {
        if let Some((_, length)) = self.proof.best {
            return length.as_f64();
        }
        let cost = match self.source {
            Source::Search(search) => search.best_cost(),
            Source::CachedState(cached) => cached.cost,
        };
        cost as f64 / self.driver.cost_per_unit()
    }

    /// The best tour so far. It takes O(n).
    pub fn best_tour(&self) -> Tour {
        if let Some((answer, _)) = &self.proof.best {
            return answer.clone();
        }
        self.driver.answer(match self.source {
            Source::Search(search) => search.best_tour(),
            Source::CachedState(cached) => cached.tour.clone(),
        })
    }

    /// A lower bound on the length of any tour, once the setting `bound` or `prove` has produced
    /// one.
    pub fn lower_bound(&self) -> Option<f64> {
        self.proof.bound.map(Length::as_f64)
    }

    /// The mean length of the population, if there is one.
    pub fn mean_length(&self) -> Option<f64> {
        self.statistics.mean_cost.map(|cost| cost / self.driver.cost_per_unit())
    }

    /// The entropy of the population's edges per city, which is 0 when all tours are the same.
    ///
    /// Returns `None` if there is no population. Computing it may need a pass over the population,
    /// so it is also `None` in a report made during a long step.
    pub fn diversity(&self) -> Option<f64> {
        match self.source {
            Source::Search(search) => search.diversity(),
            Source::CachedState(_) => None,
        }
    }

    /// The number of generations completed, or of rounds for a search without a population.
    pub fn generations(&self) -> u64 {
        self.statistics.generations
    }

    /// The number of tours evaluated. Each algorithm has its own way of counting them.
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

/// A copy of a search's state from before a step, which other threads can read during the step.
struct CachedState {
    tour: Tour,
    cost: Cost,
    statistics: Statistics,
}

struct ReportState<'a> {
    observer: Option<Observer<'a>>,
    cached: Option<CachedState>,
    /// Whether there has been a report since the last heartbeat.
    has_reported: bool,
    proof: ProofState,
}

impl ReportState<'_> {
    fn report_cached(&mut self, driver: &Driver<'_>) {
        if let Self { observer: Some(observer), cached: Some(cached), proof, .. } = self {
            let statistics = cached.statistics;
            observer(&Progress { driver, source: Source::CachedState(cached), statistics, proof });
        }
    }

    fn copy(&mut self, search: &dyn Search, statistics: Statistics) {
        let cost = search.best_cost();
        let tour = match self.cached.take() {
            Some(cached) if cached.cost == cost => cached.tour,
            _ => search.best_tour(),
        };
        self.cached = Some(CachedState { tour, cost, statistics });
    }
}

/// Reports after each step, and repeats the report while a step or the set-up goes on.
pub(super) struct Reporter<'a, 'o> {
    driver: &'a Driver<'a>,
    state: Mutex<ReportState<'o>>,
}

impl<'a, 'o> Reporter<'a, 'o> {
    /// Creates a reporter that reports `tour` until a search exists. `tour` uses the search's
    /// numbering.
    pub fn new(driver: &'a Driver<'a>, observer: Option<Observer<'o>>, tour: Tour) -> Self {
        let instance = driver.form.instance();
        let cost = tour.edges().map(|(from, to)| instance.cost(from, to)).sum();
        let cached = Some(CachedState { tour, cost, statistics: Statistics::default() });
        let state =
            ReportState { observer, cached, has_reported: false, proof: ProofState::default() };
        Self { driver, state: Mutex::new(state) }
    }

    pub fn report(&self, search: &dyn Search) {
        let statistics = search.statistics();
        let mut state = self.state();
        if let ReportState { observer: Some(observer), proof, .. } = &mut *state {
            observer(&Progress {
                driver: self.driver,
                source: Source::Search(search),
                statistics,
                proof,
            });
        }
        state.has_reported = true;
        // A search that can pause at any time reports often enough without the heartbeat, and
        // copying its tour would take far longer than a kick.
        if search.pauses_freely() {
            state.cached = None;
        } else {
            state.copy(search, statistics);
        }
    }

    /// Caches the state of `search`, so that the heartbeat can report it while the run does other
    /// work.
    pub fn cache_state(&self, search: &dyn Search) {
        self.state().copy(search, search.statistics());
    }

    /// Records `bound`. If the proof also has an `answer`, reports both at once.
    pub fn report_proof(&self, bound: Option<Length>, answer: Option<&Tour>) {
        let mut state = self.state();
        state.proof.bound = bound;
        let Some(answer) = answer else { return };
        let length = self.driver.closed.length(answer);
        if length.as_f64().is_finite() {
            state.proof.best = Some((answer.clone(), length));
            state.report_cached(self.driver);
            state.has_reported = true;
        }
    }

    /// Returns the best answer from before the current step.
    pub fn cached_answer(&self) -> Option<Tour> {
        let state = self.state();
        if let Some((answer, _)) = &state.proof.best {
            return Some(answer.clone());
        }
        let tour = state.cached.as_ref()?.tour.clone();
        drop(state);
        Some(self.driver.answer(tour))
    }

    /// Repeats the last report whenever a period passes without one, until the sender of `running`
    /// is dropped.
    pub fn heartbeat(&self, running: &Receiver<()>) {
        while running.recv_timeout(HEARTBEAT) == Err(RecvTimeoutError::Timeout) {
            let mut state = self.state();
            if !state.has_reported {
                state.report_cached(self.driver);
            }
            state.has_reported = false;
        }
    }

    fn state(&self) -> MutexGuard<'_, ReportState<'o>> {
        self.state.lock().expect("the observer has panicked")
    }
}
