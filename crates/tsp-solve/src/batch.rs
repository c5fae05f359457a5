//! Solves many instances in parallel.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Instance, Interrupt, Settings, Solution, SolveError, Solver, Unsolved};

/// Solves each of the `instances`, several at once, and gives their outcomes in the same order.
///
/// Each outcome equals what [`solve`](crate::solve) returns for that instance with these
/// `settings`, so the same seed gives the same results on any number of threads. A time limit
/// applies to each instance separately, counted from when its search starts.
///
/// ```
/// use tsp_solve::{Pattern, Settings, solve, solve_many};
///
/// let instances = [Pattern::Uniform.generate(30, 1)?, Pattern::Clustered.generate(60, 2)?];
/// let solutions = solve_many(&instances, &Settings::new());
/// assert_eq!(solutions[1].clone()?.tour(), solve(&instances[1], &Settings::new())?.tour());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_many(
    instances: &[Instance],
    settings: &Settings,
) -> Vec<Result<Solution, SolveError>> {
    let outcomes = solve_many_until(instances, settings, &Interrupt::new());
    outcomes.into_iter().map(|outcome| outcome.map_err(SolveError::from)).collect()
}

/// Like [`solve_many`], but once `interrupt` fires, no more instances are started and the returned
/// list is shorter.
#[doc(hidden)]
pub fn solve_many_until(
    instances: &[Instance],
    settings: &Settings,
    interrupt: &Interrupt,
) -> Vec<Result<Solution, Unsolved>> {
    let pools = match settings.check().and_then(|()| pools(instances.len(), settings)) {
        Ok(pools) => pools,
        Err(error) => return vec![Err(error.into()); instances.len()],
    };
    let settings = &Settings { threads: None, ..settings.clone() };
    let outcomes: Vec<OnceLock<_>> = instances.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        while !interrupt.is_due() {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(instance) = instances.get(index) else { return };
            let solver = Solver::new(instance, settings).interrupt(interrupt.clone());
            outcomes[index].get_or_init(|| solver.run_with_verdict());
        }
    };
    std::thread::scope(|scope| {
        for pool in &pools {
            scope.spawn(|| pool.install(work));
        }
    });
    outcomes.into_iter().map_while(OnceLock::into_inner).collect()
}

/// Builds one thread pool for each instance that is solved concurrently. In a shared pool, a search
/// that waits for one of its tasks could steal another instance, and so overrun its own time limit.
fn pools(instances: usize, settings: &Settings) -> Result<Vec<ThreadPool>, SolveError> {
    let threads = settings.threads.unwrap_or_else(rayon::current_num_threads);
    let count = threads.min(instances);
    let pool =
        |index: usize| ThreadPoolBuilder::new().num_threads((threads + index) / count).build();
    (0..count).map(pool).collect::<Result<_, _>>().map_err(|it| SolveError::Threads(it.to_string()))
}
