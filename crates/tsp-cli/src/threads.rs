//! The thread pool of a search, which includes the main thread.
//!
//! A thread outside a pool must hand each parallel task over and wait for it. In a run of a few
//! milliseconds, that overhead is a large part of the time.

use rayon::{ThreadPool, ThreadPoolBuilder};
use tsp_solve::SolveError;

/// A default search of up to this many cities is too short to benefit from more threads. This value
/// is not tuned.
pub const MAX_CITIES_FOR_ONE_THREAD: usize = 50;

/// Builds a pool of `threads` threads, or one per core, that includes the current thread. A thread
/// can call this only once.
pub fn join_pool(threads: Option<usize>) -> Result<ThreadPool, SolveError> {
    let builder = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    builder.use_current_thread().build().map_err(|error| SolveError::Threads(error.to_string()))
}
