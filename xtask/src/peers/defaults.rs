//! Compares complete runs of two `tsp` executables.

use anyhow::{Context, Result};

use super::BenchPeers;
use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::{Means, Run, Transcript};
use crate::markdown::Table;
use crate::statistics::geometric_mean;

/// The runs of one executable on one instance.
#[derive(Debug, Default)]
struct Runs {
    runs: Vec<Run>,
    peak_megabytes: f64,
}

impl Runs {
    fn add(
        &mut self,
        tsp: &Ours,
        instance: &RaceInstance,
        threads: usize,
        seed: u64,
    ) -> Result<()> {
        let transcript = Transcript::with_usage(&tsp.command(instance, threads, seed))?;
        self.runs.push(ours::run(&transcript)?);
        self.peak_megabytes = self.peak_megabytes.max(transcript.usage()?.megabytes);
        Ok(())
    }

    fn seconds(&self) -> f64 {
        Means::of(&self.runs).seconds
    }

    fn cells(&self, instance: &RaceInstance) -> [String; 3] {
        let Means { seconds, length } = Means::of(&self.runs);
        [format!("{seconds:.4}"), instance.describe(length), format!("{:.0}", self.peak_megabytes)]
    }
}

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let release = bench.release().context("this race needs --release")?;
    let mut table =
        Table::new(["instance", "tsp, s", "length", "MB", "release, s", "length", "MB"]);
    let mut ratios = Vec::new();
    for instance in instances {
        let mut our_runs = Runs::default();
        let mut their_runs = Runs::default();
        // The executables take turns, so that a change in the machine's speed affects both equally.
        for seed in 1..=bench.runs {
            our_runs.add(ours, instance, bench.threads, seed)?;
            their_runs.add(&release, instance, bench.threads, seed)?;
        }
        eprintln!("{}: tsp {our_runs:?}, release {their_runs:?}", instance.name);
        ratios.push(their_runs.seconds() / our_runs.seconds());
        let cells = [our_runs.cells(instance), their_runs.cells(instance)].concat();
        table.row([instance.name.clone()].into_iter().chain(cells));
    }
    Ok(format!(
        "Means of {} seeds, with --threads={} {}:\n\n{table}\n- {:.2} times as fast as the release\n",
        bench.runs,
        bench.threads,
        bench.flags.join(" "),
        geometric_mean(&ratios)
    ))
}
