//! Making runs, one to a core, and saying how long is left.

use std::io::IsTerminal;
use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::plan::Planned;
use super::probes;
use super::record::{Record, VERSION};
use super::subject::Subjects;
use crate::project;

/// Without a terminal, progress is a line this often.
const LINE_INTERVAL: Duration = Duration::from_secs(30);

struct Progress {
    bar: ProgressBar,
    started: Instant,
    said: Instant,
    /// Estimated seconds: of the runs that have ended, and of all.
    done: f64,
    total: f64,
}

impl Progress {
    fn new(planned: &[&Planned<'_>]) -> Self {
        let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} runs, {msg}")
            .expect("the template is valid");
        let bar = ProgressBar::new(planned.len() as u64).with_style(style.progress_chars("=> "));
        let total = planned.iter().map(|planned| planned.estimate()).sum();
        Self { bar, started: Instant::now(), said: Instant::now(), done: 0.0, total }
    }

    fn count(&mut self, planned: &Planned<'_>) {
        self.done += planned.estimate();
        let left = self.started.elapsed().as_secs_f64() * (self.total - self.done) / self.done;
        let message = format!(
            "about {} left",
            HumanDuration(Duration::try_from_secs_f64(left).unwrap_or_default())
        );
        self.bar.inc(1);
        if !std::io::stderr().is_terminal() && self.said.elapsed() >= LINE_INTERVAL {
            self.said = Instant::now();
            eprintln!(
                "{} of {} runs, {message}",
                self.bar.position(),
                self.bar.length().unwrap_or(0)
            );
        }
        self.bar.set_message(message);
    }
}

/// Makes each run whose instance is there, on `workers` threads, and hands its record to `keep`.
pub fn run_all(
    planned: &[Planned<'_>],
    subjects: &Subjects,
    workers: usize,
    keep: impl FnMut(&Planned<'_>, Record) -> Result<()> + Send,
) -> Result<()> {
    let mut queue: Vec<_> =
        planned.iter().filter(|planned| subjects.of(planned).is_some()).collect();
    // By seed, so that a campaign that is cut short has some of everything, and its pace is known early.
    queue.sort_by(|a, b| b.job.seed.cmp(&a.job.seed).then(a.estimate().total_cmp(&b.estimate())));
    let (commit, cpu) = (project::commit(), project::processor());
    let ledger = Mutex::new((Progress::new(&queue), keep));
    let queue = Mutex::new(queue);
    let next = || queue.lock().expect("no worker panics").pop();
    let work = || -> Result<()> {
        let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        while let Some(planned) = next() {
            let (subject, started) =
                (subjects.of(planned).context("it was there")?, Instant::now());
            let outcome = one_core
                .install(|| probes::run(planned, subject))
                .with_context(|| planned.job.name())?;
            let record = Record {
                version: VERSION,
                job: planned.job.clone(),
                outcome,
                optimum: subject.optimum,
                seconds: (started.elapsed().as_secs_f64() * 1e4).round() / 1e4,
                commit: commit.clone(),
                cpu: cpu.clone(),
                date: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs(),
            };
            let (progress, keep) = &mut *ledger.lock().expect("no worker panics");
            keep(planned, record)?;
            progress.count(planned);
        }
        Ok(())
    };
    let stop_all = |_: &anyhow::Error| queue.lock().expect("no worker panics").clear();
    let outcome = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..workers).map(|_| scope.spawn(|| work().inspect_err(stop_all))).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("no worker panics"))
    });
    ledger.lock().expect("no worker panics").0.bar.finish_and_clear();
    outcome
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
