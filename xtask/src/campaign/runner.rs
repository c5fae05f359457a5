//! Executes runs in parallel, each on one core, and reports progress.

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::instances::{Instances, Loaded};
use super::plan::Planned;
use super::probes;
use super::record::{Record, VERSION};
use crate::project;

/// When stderr is not a terminal, a progress line is printed this often.
const LINE_INTERVAL: Duration = Duration::from_secs(30);

/// A run that waits for a worker.
struct Task<'a> {
    planned: &'a Planned<'a>,
    loaded: &'a Loaded,
}

impl Task<'_> {
    /// Executes the run inside the pool `one_core`, so that the solver uses a single thread.
    fn run(&self, one_core: &rayon::ThreadPool, commit: &str, cpu: &str) -> Result<Record> {
        let job = &self.planned.job;
        let started = Instant::now();
        let outcome = one_core.install(|| probes::run(self.planned, self.loaded));
        Ok(Record {
            version: VERSION,
            job: job.clone(),
            outcome: outcome.with_context(|| job.name())?,
            optimum: self.loaded.optimum,
            // Rounding to a tenth of a millisecond keeps the record short.
            seconds: (started.elapsed().as_secs_f64() * 1e4).round() / 1e4,
            commit: commit.to_owned(),
            cpu: cpu.to_owned(),
            date: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs(),
        })
    }
}

struct Progress {
    bar: ProgressBar,
    started: Instant,
    last_line: Instant,
    /// The estimated seconds of the finished runs, and of all runs.
    done: f64,
    total: f64,
}

impl Progress {
    fn new(tasks: &[Task<'_>]) -> Self {
        let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} runs, {msg}")
            .expect("the template is valid");
        let bar = ProgressBar::new(tasks.len() as u64).with_style(style.progress_chars("=> "));
        let total = tasks.iter().map(|task| task.planned.estimate()).sum();
        Self { bar, started: Instant::now(), last_line: Instant::now(), done: 0.0, total }
    }

    fn count(&mut self, planned: &Planned<'_>) {
        self.done += planned.estimate();
        let left = self.started.elapsed().as_secs_f64() * (self.total - self.done) / self.done;
        let message = format!("about {} left", in_words(left));
        self.bar.inc(1);
        if !std::io::stderr().is_terminal() && self.last_line.elapsed() >= LINE_INTERVAL {
            self.last_line = Instant::now();
            let all = self.bar.length().unwrap_or(0);
            eprintln!("{} of {all} runs, {message}", self.bar.position());
        }
        self.bar.set_message(message);
    }
}

/// Executes every run whose instance is available on `workers` threads, and passes each record to
/// `keep`.
///
/// After an error, the runs in progress finish, but no new ones start.
pub fn run_all(
    planned: &[Planned<'_>],
    instances: &Instances,
    workers: usize,
    keep: impl FnMut(&Planned<'_>, Record) -> Result<()> + Send,
) -> Result<()> {
    let queue = queue(planned, instances);
    let progress = Mutex::new(Progress::new(&queue));
    let queue = Mutex::new(queue);
    let keep = Mutex::new(keep);
    let commit = project::commit();
    let cpu = project::processor();

    // This is a closure because a lock taken in the `while let` condition would be held for the
    // whole run.
    let next_task = || lock(&queue).pop();
    let work = || -> Result<()> {
        let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        while let Some(task) = next_task() {
            let record = task.run(&one_core, &commit, &cpu)?;
            lock(&keep)(task.planned, record)?;
            lock(&progress).count(task.planned);
        }
        Ok(())
    };
    let work_or_stop_all = || work().inspect_err(|_| lock(&queue).clear());
    let outcome = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers).map(|_| scope.spawn(work_or_stop_all)).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("no worker panics"))
    });
    lock(&progress).bar.finish_and_clear();
    outcome
}

/// Lists the runs whose instance is available. Workers take them from the end.
///
/// Low seeds run first, so that an interrupted campaign has results for every variant and the time
/// estimate settles early. Within a seed, the most expensive runs go first.
fn queue<'a>(planned: &'a [Planned<'a>], instances: &'a Instances) -> Vec<Task<'a>> {
    let mut queue = Vec::new();
    for planned in planned {
        if let Some(loaded) = instances.of(planned) {
            queue.push(Task { planned, loaded });
        }
    }
    queue.sort_by(|a, b| {
        let by_seed = b.planned.job.seed.cmp(&a.planned.job.seed);
        by_seed.then(a.planned.estimate().total_cmp(&b.planned.estimate()))
    });
    queue
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no worker panics")
}

pub fn in_words(seconds: f64) -> HumanDuration {
    HumanDuration(Duration::try_from_secs_f64(seconds).unwrap_or_default())
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
