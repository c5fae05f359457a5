//! The `bench-papers` command runs suites of experiments and writes their pages.

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::campaign::check::check;
use crate::campaign::instances::Instances;
use crate::campaign::plan::{Planned, plan};
use crate::campaign::record::{self, Log};
use crate::campaign::runner;
use crate::campaign::shard::Shard;
use crate::campaign::store::{self, Store};
use crate::campaign::suite::{PAPERS, Size, Suite};
use crate::tsplib::{HOW_TO_SUPPLY, Sources};
use crate::{project, report};

#[derive(Debug, clap::Parser)]
pub struct BenchPapers {
    /// Make a few short runs for every table, which takes two minutes at most
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// Use the papers' own instances, runs and budgets, which takes days
    #[arg(long)]
    full: bool,
    /// Run only this paper's suite; may be repeated
    #[arg(long, value_name = "NAME", value_parser = PAPERS)]
    paper: Vec<String>,
    /// Run a suite of your own; may be repeated
    #[arg(long, value_name = "FILE.toml")]
    suite: Vec<PathBuf>,
    /// The folder for records and pages [default: docs/results, or target/results with --quick or
    /// --suite]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run only shard I of N, counting from 1, and record it in a file of its own; `tables` merges
    /// the shards
    #[arg(long, value_name = "I/N", value_parser = Shard::parse)]
    shard: Option<Shard>,
    /// How many runs to make at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    /// Print an estimate of the running time, and exit
    #[arg(long)]
    estimate: bool,
    /// Fail if an instance is unavailable, instead of marking its rows as not run
    #[arg(long)]
    require_data: bool,
    #[command(flatten)]
    sources: Sources,
}

impl BenchPapers {
    pub fn run(self) -> Result<()> {
        let out = self.out();
        let store = Store::new(&out);
        let suites = self.suites()?;
        let planned = self.still_to_run(&suites, &store)?;
        self.print_estimate(&planned);
        if self.estimate {
            return Ok(());
        }

        let instances = Instances::load(&planned, Some(&self.sources))?;
        let missing = describe_missing(&planned, &instances);
        if let Some(message) = &missing {
            ensure!(!self.require_data, "{message}");
        }
        self.make_runs(&suites, &planned, &instances, &store)?;
        if self.shard.is_none() {
            report::write(&out, Some(self.size()))?;
        }
        if let Some(message) = missing {
            eprintln!("{message}");
        }
        Ok(())
    }

    fn size(&self) -> Size {
        if self.quick {
            Size::Quick
        } else if self.full {
            Size::Full
        } else {
            Size::Default
        }
    }

    fn out(&self) -> PathBuf {
        match &self.out {
            Some(out) => out.clone(),
            None if self.quick || !self.suite.is_empty() => project::root().join("target/results"),
            None => project::root().join("docs/results"),
        }
    }

    fn workers(&self) -> usize {
        self.jobs.map_or_else(runner::cores, usize::from)
    }

    /// Returns the suites named on the command line, or all the built-in suites if none was named.
    fn suites(&self) -> Result<Vec<Suite>> {
        let is_all = self.paper.is_empty() && self.suite.is_empty();
        let mut suites = Vec::new();
        for name in PAPERS {
            if is_all || self.paper.iter().any(|paper| paper == name) {
                suites.push(Suite::read(&Suite::built_in_path(name))?);
            }
        }
        for path in &self.suite {
            suites.push(Suite::read(path)?);
        }
        let names: BTreeSet<_> = suites.iter().map(|suite| &suite.name).collect();
        ensure!(names.len() == suites.len(), "two suites have the same file name");
        for suite in &suites {
            check(suite)?;
        }
        Ok(suites)
    }

    /// Returns this shard's runs, except those that already have a record from the current commit.
    fn still_to_run<'a>(&self, suites: &'a [Suite], store: &Store) -> Result<Vec<Planned<'a>>> {
        let mut planned = Vec::new();
        let mut records = BTreeMap::new();
        for suite in suites {
            planned.extend(plan(suite, self.size())?);
            records.insert(&suite.name, store.records(&suite.name, self.size())?);
        }
        if let Some(shard) = self.shard {
            planned = shard.share_of(planned);
        }
        let commit = project::commit();
        planned.retain(|planned| {
            let record = records[&planned.suite.name].get(&planned.job.key());
            record.is_none_or(|record| record.commit != commit)
        });
        Ok(planned)
    }

    fn print_estimate(&self, planned: &[Planned<'_>]) {
        let workers = self.workers();
        let seconds = planned.iter().map(Planned::estimate).sum::<f64>() / workers as f64;
        let time = runner::in_words(seconds);
        eprintln!("{} runs to make: roughly {time}, {workers} at a time", planned.len());
    }

    /// Makes the runs and appends each record to its suite's file. At the end, superseded records
    /// are removed.
    fn make_runs(
        &self,
        suites: &[Suite],
        planned: &[Planned<'_>],
        instances: &Instances,
        store: &Store,
    ) -> Result<()> {
        let file_of = |suite: &Suite| store.file(&suite.name, self.size(), self.shard);
        let mut logs = BTreeMap::new();
        for suite in suites {
            logs.insert(&suite.name, Log::open(&file_of(suite))?);
            if self.suite.contains(&suite.path) {
                let text = std::fs::read(&suite.path)?;
                project::write_atomically(&store.copy_of(&suite.name), &text)?;
            }
        }
        runner::run_all(planned, instances, self.workers(), |planned, record| {
            logs.get_mut(&planned.suite.name).context("each suite has a log")?.append(&record)
        })?;
        drop(logs);
        for file in suites.iter().map(file_of) {
            let newest = store::newest(std::slice::from_ref(&file))?;
            record::write_all(&file, newest.values())?;
        }
        Ok(())
    }
}

/// Returns a message that names the unavailable instances, if there are any.
fn describe_missing(planned: &[Planned<'_>], instances: &Instances) -> Option<String> {
    let missing: BTreeSet<&str> = planned
        .iter()
        .filter(|planned| instances.of(planned).is_none())
        .map(|planned| planned.job.instance.as_str())
        .collect();
    if missing.is_empty() {
        return None;
    }
    let names = Vec::from_iter(missing).join(" ");
    Some(format!(
        "these instances were not run because their files are missing: {names}\n{HOW_TO_SUPPLY}"
    ))
}
