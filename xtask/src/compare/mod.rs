//! Comparing two builds of `tsp` over a fixed list of cases of every kind.
//!
//! The list has two halves. Choose constants and designs on the tuning half, and keep a change only if
//! the judging half agrees. The builds take turns with the same seeds, so that a change in the machine's
//! load falls on both.

mod cases;
mod report;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use self::cases::{Case, Half, Task};
use self::report::{Outcome, Pair};
use crate::peers::instance::RaceInstance;
use crate::peers::ours::{self, Ours};
use crate::peers::process::{Run, Transcript};
use crate::project;
use crate::tsplib::Sources;

/// The seed of the run that sets a target. No compared run uses it.
const TARGET_SEED: u64 = 1_000_000;

#[derive(Debug, clap::Args)]
pub struct Compare {
    /// The `tsp` executable to compare with, such as the last release's
    old: PathBuf,
    /// The `tsp` executable to judge [default: build it]
    new: Option<PathBuf>,
    /// The folder with the list's instances that are neither in TSPLIB nor generated
    #[arg(long, value_name = "DIR", default_value = ".")]
    instances: PathBuf,
    /// Run only this half of the list [default: both]
    #[arg(long, value_enum)]
    half: Option<Half>,
    /// Run only the cases whose line in the list has all of these words, such as `matrix,limit`
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    only: Vec<String>,
    /// The number of seeds for each case
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The threads of each run
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// End a run to a target after this long; its time still counts
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    timeout: u64,
    #[command(flatten)]
    sources: Sources,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let mut cases = cases::all()?;
        cases.retain(|case| {
            self.half.is_none_or(|half| half == case.half) && case.has_words(&self.only)
        });
        ensure!(!cases.is_empty(), "no case of the list has all of those words");
        let scratch = tempfile::tempdir()?;
        // A missing file should show before the first long run.
        let load = |case: &Case| {
            RaceInstance::new(&case.locate(&self.instances), &self.sources, scratch.path())
        };
        let instances: Vec<RaceInstance> = cases.iter().map(load).collect::<Result<_>>()?;
        let new = self.new.clone().map_or_else(project::build_tsp, Ok)?;

        let mut outcomes = Vec::new();
        for (case, instance) in cases.into_iter().zip(&instances) {
            let flags: Vec<String> = case.flags.split_whitespace().map(str::to_owned).collect();
            let builds =
                [&self.old, &new].map(|path| Ours { path: path.clone(), flags: flags.clone() });
            let outcome = self.measure(case, instance, &builds)?;
            eprintln!("{outcome}");
            outcomes.push(outcome);
        }
        println!("{}Measured on {}.", report::tables(&outcomes), project::processor());
        Ok(())
    }

    fn measure(&self, case: Case, instance: &RaceInstance, builds: &[Ours; 2]) -> Result<Outcome> {
        let target = match (case.task, instance.optimum) {
            (Task::Target, None) => {
                Some(self.solve(&builds[0], instance, TARGET_SEED, None)?.length)
            }
            (Task::Target, optimum) => optimum,
            _ => None,
        };
        let run = |build: &Ours, seed: u64| match (target, case.task) {
            (Some(target), _) => build.to_target(
                instance,
                self.threads,
                seed,
                target,
                Duration::from_secs(self.timeout),
            ),
            (None, Task::Limit(limit)) => self.solve(build, instance, seed, Some(limit)),
            (None, _) => self.solve(build, instance, seed, None),
        };
        let mut pairs = Vec::new();
        for seed in self.seed..self.seed + self.runs {
            // The second run finds the file in the cache, so each build goes first in turn.
            pairs.push(if seed % 2 == 0 {
                Pair { old: run(&builds[0], seed)?, new: run(&builds[1], seed)? }
            } else {
                Pair { new: run(&builds[1], seed)?, old: run(&builds[0], seed)? }
            });
        }
        Ok(Outcome { case, target, pairs })
    }

    fn solve(
        &self,
        build: &Ours,
        instance: &RaceInstance,
        seed: u64,
        limit: Option<Duration>,
    ) -> Result<Run> {
        let mut command = build.command(instance, self.threads, seed);
        ours::run(&Transcript::of(command.args(limit.map(ours::limit)))?)
    }
}
