//! `bench-papers`: run suites of experiments, and keep a record of each run.

pub mod plan;
mod probes;
pub mod record;
pub mod runner;
pub mod store;
pub mod subject;
pub mod suite;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::HumanDuration;

use self::plan::Planned;
use self::record::Log;
use self::store::Store;
use self::subject::Subjects;
use self::suite::{PAPERS, Size, Suite};
use crate::tsplib::{HOW_TO_SUPPLY, Sources};
use crate::{project, report};

#[derive(Debug, clap::Parser)]
pub struct BenchPapers {
    /// Touch every table, in two minutes at most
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
    /// Where records and pages go [default: docs/results, or target/results for --quick and --suite]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Make only share I of N, from 1, into a file of its own; `tables` merges them
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<(usize, usize)>,
    /// How many runs to make at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<std::num::NonZeroUsize>,
    /// Only say how long it would take
    #[arg(long)]
    estimate: bool,
    /// Fail if an instance cannot be had, in place of marking its rows as not run
    #[arg(long)]
    require_data: bool,
    #[command(flatten)]
    sources: Sources,
}

fn parse_shard(text: &str) -> Result<(usize, usize)> {
    let (index, count) = text.split_once('/').context("expected I/N, such as 2/8")?;
    let (index, count) = (index.parse()?, count.parse()?);
    ensure!(
        (1..=count).contains(&index) && count <= 100_000,
        "I must be from 1 to N, and N at most 100000"
    );
    Ok((index, count))
}

impl BenchPapers {
    pub fn run(self) -> Result<()> {
        let size = if self.quick {
            Size::Quick
        } else if self.full {
            Size::Full
        } else {
            Size::Default
        };
        let folder =
            if self.quick || !self.suite.is_empty() { "target/results" } else { "docs/results" };
        let out = self.out.clone().unwrap_or_else(|| project::root().join(folder));
        let (suites, store) = (self.suites()?, Store::new(&out));
        let planned = self.still_to_run(&suites, size, &store)?;

        let workers = self.jobs.map_or_else(runner::cores, usize::from);
        let seconds = planned.iter().map(Planned::estimate).sum::<f64>() / workers as f64;
        let time = HumanDuration(Duration::try_from_secs_f64(seconds).unwrap_or_default());
        eprintln!("{} runs to make: roughly {time}, {workers} at a time", planned.len());
        if self.estimate {
            return Ok(());
        }
        let subjects = Subjects::load(&planned, Some(&self.sources))?;
        let missing: BTreeSet<&str> = planned
            .iter()
            .filter(|p| subjects.of(p).is_none())
            .map(|p| p.job.instance.as_str())
            .collect();
        let apology = format!(
            "not run, for want of their files: {}\n{HOW_TO_SUPPLY}",
            Vec::from_iter(missing.clone()).join(" ")
        );
        ensure!(missing.is_empty() || !self.require_data, "{apology}");

        let mut logs = BTreeMap::new();
        for suite in &suites {
            logs.insert(&suite.name, Log::open(&store.file(&suite.name, size, self.shard))?);
            if self.suite.contains(&suite.path) {
                project::write_atomically(
                    &store.copy_of(&suite.name),
                    &std::fs::read(&suite.path)?,
                )?;
            }
        }
        runner::run_all(&planned, &subjects, workers, |planned, record| {
            logs.get_mut(&planned.suite.name).context("each suite has a log")?.append(&record)
        })?;
        for name in logs.into_keys() {
            let file = store.file(name, size, self.shard);
            record::write_all(&file, store::newest(std::slice::from_ref(&file))?.values())?;
        }
        if self.shard.is_none() {
            report::write(&out, Some(size))?;
        }
        if !missing.is_empty() {
            eprintln!("{apology}");
        }
        Ok(())
    }

    fn suites(&self) -> Result<Vec<Suite>> {
        let is_all = self.paper.is_empty() && self.suite.is_empty();
        let papers =
            PAPERS.iter().filter(|&&name| is_all || self.paper.iter().any(|paper| paper == name));
        let paths = papers.map(|name| Suite::built_in_path(name)).chain(self.suite.iter().cloned());
        let suites: Vec<Suite> = paths.map(|path| Suite::read(&path)).collect::<Result<_>>()?;
        let names: BTreeSet<_> = suites.iter().map(|suite| &suite.name).collect();
        ensure!(names.len() == suites.len(), "two suites have files of the same name");
        suites.iter().try_for_each(report::layout::check)?;
        Ok(suites)
    }

    /// This shard's runs, less those that this commit has already made.
    fn still_to_run<'a>(
        &self,
        suites: &'a [Suite],
        size: Size,
        store: &Store,
    ) -> Result<Vec<Planned<'a>>> {
        let (mut planned, mut records, commit) = (Vec::new(), BTreeMap::new(), project::commit());
        for suite in suites {
            planned.extend(plan::plan(suite, size)?);
            records.insert(&suite.name, store.records(&suite.name, size)?);
        }
        if let Some((index, count)) = self.shard {
            planned = plan::shard(planned, index - 1, count);
        }
        planned.retain(|p| {
            records[&p.suite.name].get(&p.job.key()).is_none_or(|record| record.commit != commit)
        });
        Ok(planned)
    }
}
