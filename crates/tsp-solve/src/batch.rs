//! Many instances at once.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Instance, Interrupt, Settings, Solution, SolveError, Solver, Unsolved};

/// Solves each of the `instances`, several at once, and gives their outcomes in the same order.
///
/// Each is what [`solve`](crate::solve) gives for it with these `settings`, so one seed gives one
/// result on any number of threads. A time limit holds for each instance, from when it is begun.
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

/// As [`solve_many`]. Once `interrupt` is due, no more instances are begun, and the list ends early.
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

/// A pool for each instance that is solved at one time. In a shared pool, a search that waits for a
/// piece of its work could take up another instance, and so overrun its own time limit.
fn pools(instances: usize, settings: &Settings) -> Result<Vec<ThreadPool>, SolveError> {
    let threads = settings.threads.unwrap_or_else(rayon::current_num_threads);
    let count = threads.min(instances);
    let pool =
        |index: usize| ThreadPoolBuilder::new().num_threads((threads + index) / count).build();
    (0..count).map(pool).collect::<Result<_, _>>().map_err(|it| SolveError::Threads(it.to_string()))
}
