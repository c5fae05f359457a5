//! Background threads that deliver progress reports and checkpoints on time, even during a long
//! step.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread::{self, Scope};
use std::time::Duration;

use tsp_instance::Search;

use super::driver::Driver;
use super::progress::{Observer, Reporter};
use crate::{Checkpoint, Length, SolveError, Tour};

/// A checkpoint is overdue when the interval has been exceeded by this much. A search that can
/// pause saves before then. This value is not tuned.
const GRACE: Duration = Duration::from_millis(400);

type SaveCallback<'a> = Box<dyn FnMut(&Checkpoint) + Send + 'a>;

/// The callbacks that the user registered with the solver.
#[derive(Default)]
pub(crate) struct Callbacks<'a> {
    pub progress: Option<Observer<'a>>,
    pub checkpoint: Option<(Duration, SaveCallback<'a>)>,
}

/// The handle through which a run sends progress and checkpoints to the user's [`Callbacks`].
pub(super) struct Observers<'a, 'o> {
    reporter: Option<&'a Reporter<'a, 'o>>,
    checkpoints: Option<SyncSender<Checkpoint>>,
}

impl Observers<'_, '_> {
    pub fn observe(&self, search: &dyn Search) {
        if let Some(reporter) = self.reporter {
            reporter.report(search);
        }
    }

    /// See [`Reporter::cache_state`].
    pub fn cache_state(&self, search: &dyn Search) {
        if let Some(reporter) = self.reporter {
            reporter.cache_state(search);
        }
    }

    /// See [`Reporter::report_proof`].
    pub fn observe_proof(&self, bound: Option<Length>, answer: Option<&Tour>) {
        if let Some(reporter) = self.reporter {
            reporter.report_proof(bound, answer);
        }
    }

    /// Sends `checkpoint` to the saver thread. Blocks until the previous one has been saved.
    pub fn save(&self, checkpoint: Checkpoint) {
        if let Some(checkpoints) = &self.checkpoints {
            checkpoints.send(checkpoint).expect("the checkpoint callback has panicked");
        }
    }
}

impl Callbacks<'_> {
    /// Returns the time between checkpoints, or `None` if none are saved.
    pub(super) fn save_interval(&self) -> Option<Duration> {
        self.checkpoint.as_ref().map(|&(interval, _)| interval)
    }

    /// Starts the observer threads, runs `work`, and returns once the last checkpoint has been
    /// saved.
    ///
    /// `first` builds the checkpoint to use while the search is still being set up.
    pub(super) fn with_observers<T>(
        self,
        driver: &Driver<'_>,
        first: impl FnOnce() -> Checkpoint,
        work: impl FnOnce(&Observers<'_, '_>) -> T,
    ) -> Result<T, SolveError> {
        let Self { progress, checkpoint } = self;
        if progress.is_none() && checkpoint.is_none() {
            return Ok(work(&Observers { reporter: None, checkpoints: None }));
        }
        let first = first();
        let reporter = &Reporter::new(driver, progress, driver.reduce(&first.best)?);
        thread::scope(|scope| {
            // The threads end when these senders are dropped, even by a panic.
            let (_running, is_running) = mpsc::channel();
            spawn(scope, move || reporter.heartbeat(&is_running))?;
            let mut checkpoints = None;
            if let Some((interval, keep)) = checkpoint {
                let (sender, receiver) = mpsc::sync_channel(0);
                checkpoints = Some(sender);
                let saver = Saver { driver, reporter, interval, keep };
                spawn(scope, move || saver.run(first, &receiver))?;
            }
            Ok(work(&Observers { reporter: Some(reporter), checkpoints }))
        })
    }
}

fn spawn<'scope>(
    scope: &'scope Scope<'scope, '_>,
    task: impl FnOnce() + Send + 'scope,
) -> Result<(), SolveError> {
    match thread::Builder::new().spawn_scoped(scope, task) {
        Ok(_) => Ok(()),
        Err(error) => Err(SolveError::Threads(error.to_string())),
    }
}

struct Saver<'a, 'o> {
    driver: &'a Driver<'a>,
    reporter: &'a Reporter<'a, 'o>,
    interval: Duration,
    keep: SaveCallback<'o>,
}

impl Saver<'_, '_> {
    /// Saves each checkpoint that arrives. If one is overdue, because the search cannot pause,
    /// saves the `last` one again with the current best tour.
    fn run(mut self, mut last: Checkpoint, checkpoints: &Receiver<Checkpoint>) {
        let timeout = self.interval.saturating_add(GRACE);
        let mut wait = timeout.saturating_sub(self.driver.started.elapsed()).max(GRACE);
        loop {
            match checkpoints.recv_timeout(wait) {
                Ok(checkpoint) => last = checkpoint,
                Err(RecvTimeoutError::Timeout) => self.update_best(&mut last),
                Err(RecvTimeoutError::Disconnected) => return,
            }
            (self.keep)(&last);
            wait = timeout;
        }
    }

    fn update_best(&self, checkpoint: &mut Checkpoint) {
        let Some(answer) = self.reporter.cached_answer() else { return };
        let closed = self.driver.closed;
        if closed.length(&answer) < closed.length(&checkpoint.best) {
            checkpoint.best = answer;
        }
    }
}
