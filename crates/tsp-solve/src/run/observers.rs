//! The threads that keep a run's listeners informed, however long its steps take.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread::{self, Scope};
use std::time::Duration;

use tsp_instance::Search;

use super::driver::Driver;
use super::progress::{Observer, Reporter};
use crate::{Checkpoint, Length, SolveError, Tour};

/// A save is late once this much more than the interval has passed. A step that can pause does so sooner.
/// It is a judgement.
const GRACE: Duration = Duration::from_millis(400);

type SaveCallback<'a> = Box<dyn FnMut(&Checkpoint) + Send + 'a>;

#[derive(Default)]
pub(crate) struct Callbacks<'a> {
    pub progress: Option<Observer<'a>>,
    pub checkpoint: Option<(Duration, SaveCallback<'a>)>,
}

/// The run's end of the line to its listeners.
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

    /// Hands `checkpoint` over as soon as the one before it has been kept.
    pub fn save(&self, checkpoint: Checkpoint) {
        if let Some(checkpoints) = &self.checkpoints {
            checkpoints.send(checkpoint).expect("the keeper of checkpoints has panicked");
        }
    }
}

impl Callbacks<'_> {
    /// The time between checkpoints, if any are kept.
    pub(super) fn save_interval(&self) -> Option<Duration> {
        self.checkpoint.as_ref().map(|&(interval, _)| interval)
    }

    /// Does `work`, and returns once its last checkpoint has been kept.
    ///
    /// `first` is how the run stands until its search has been set up.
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
    /// Keeps each checkpoint that comes. When one is late, because the search is at work that
    /// cannot pause, it keeps the `last` again with the best tour since.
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
