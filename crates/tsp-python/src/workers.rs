//! Running work on other threads, while the caller's thread listens for Ctrl-C.
//!
//! Rayon's global pool is never used, because a forked process inherits it without its threads.
//! Each call has its own pool, so that calls from several Python threads do not wait for each
//! other.

use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tsp_solve::Interrupt;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(40);
const MAX_IDLE_POOLS: usize = 4;

struct Pool {
    process: u32,
    /// `None` means one thread per core.
    threads: Option<usize>,
    pool: ThreadPool,
}

/// Locks the cache of idle pools. The caller must hold the GIL, so the lock is never held while
/// another thread forks.
fn idle_pools(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    fn take(py: Python<'_>, threads: Option<usize>) -> PyResult<Self> {
        let process = std::process::id();
        let mut idle = idle_pools(py);
        // Dropping a parent's pool would wake threads that this process does not have.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(place) = idle.iter().position(|pool| pool.threads == threads) {
            return Ok(idle.swap_remove(place));
        }
        match ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build() {
            Ok(pool) => Ok(Self { process, threads, pool }),
            Err(error) => {
                Err(PyRuntimeError::new_err(format!("cannot start the threads: {error}")))
            }
        }
    }

    fn give_back(self, py: Python<'_>) {
        let mut idle = idle_pools(py);
        if idle.len() == MAX_IDLE_POOLS {
            idle.remove(0);
        }
        idle.push(self);
    }
}

/// Runs `work` without the GIL, and hands each message that it sends to `on_message` on this thread.
///
/// If `on_message` or a signal handler raises an exception, the work is asked to stop, and the
/// exception is returned together with its result.
pub fn run<T: Send, M: Send>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce(&Interrupt, SyncSender<M>) -> T + Send,
    mut on_message: impl FnMut(Python<'_>, M) -> PyResult<()> + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let pool = Pool::take(py, threads)?;
    let interrupt = &Interrupt::new();
    let mut result = None;
    let mut exception = None;
    py.detach(|| {
        let (sender, messages) = sync_channel(0);
        pool.pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                // Holding this sender keeps the channel open until the work ends, even if the work
                // drops its own.
                let sender = sender;
                result = Some(work(interrupt, sender.clone()));
            });
            loop {
                let message = match messages.recv_timeout(SIGNAL_INTERVAL) {
                    Err(RecvTimeoutError::Disconnected) => return,
                    _ if exception.is_some() => continue,
                    received => received.ok(),
                };
                let handled = Python::attach(|py| {
                    py.check_signals()?;
                    message.map_or(Ok(()), |message| on_message(py, message))
                });
                if let Err(error) = handled {
                    interrupt.request();
                    exception = Some(error);
                }
            }
        });
    });
    pool.give_back(py);
    Ok((result.expect("the work has ended"), exception))
}

/// Like [`run`], for work that sends no messages and cannot be stopped.
pub fn finish<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    match run(py, None, |_, _| work(), |_, ()| Ok(()))? {
        (result, None) => Ok(result),
        (_, Some(exception)) => Err(exception),
    }
}
