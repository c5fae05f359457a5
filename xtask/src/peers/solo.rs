//! The benchmarks that measure `tsp solve` alone, with no peer.

use std::time::Duration;

use anyhow::Result;

use super::BenchPeers;
use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::Transcript;
use crate::markdown::Table;

/// The number of cores of the machine on which `docs/performance.md` was measured.
const THREADS: usize = 2;
/// The longest time limit of the anytime race allows one second for this many cities.
const CITIES_PER_SECOND: f64 = 4000.0;
const SLOWEST_SHOWN: usize = 10;

/// Solves each instance once, stopping at the optimum or the timeout.
pub fn reliability(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let mut runs = Vec::new();
    let mut solved = 0;
    for instance in instances {
        let optimum = instance.optimum()?;
        let run = ours.to_target(instance, THREADS, 1, optimum, bench.timeout())?;
        eprintln!("{}: {run:?}", instance.name);
        if run.length <= optimum {
            solved += 1;
        }
        runs.push((instance, run));
    }
    runs.sort_by_key(|(_, run)| std::cmp::Reverse(run.time));
    let quick = runs.iter().filter(|(_, run)| run.time < Duration::from_secs(1)).count();
    let mut table = Table::new(["instance", "seconds", "length"]);
    for (instance, run) in runs.iter().take(SLOWEST_SHOWN.max(runs.len() - solved)) {
        let seconds = format!("{:.1}", run.time.as_secs_f64());
        table.row([instance.name.clone(), seconds, instance.describe(run.length as f64)]);
    }
    let all = runs.len();
    Ok(format!(
        "{solved} of {all} optimal on two threads, {quick} within a second. The slowest:\n\n{table}"
    ))
}

/// Solves each instance once, without a time limit.
pub fn growth(ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let mut table = Table::new(["instance", "seconds", "MB", "length"]);
    for instance in instances {
        table.row([instance.name.clone()].into_iter().chain(measure(ours, instance, None)?));
    }
    Ok(format!("With no limit, on two threads:\n\n{table}"))
}

/// Solves each instance at three time limits, each ten times the previous one.
pub fn anytime(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let mut table = Table::new(["instance", "limit, s", "seconds", "MB", "length"]);
    for instance in instances {
        let longest = (instance.cities as f64 / CITIES_PER_SECOND).ceil().min(bench.timeout as f64);
        for limit in [longest / 100.0, longest / 10.0, longest] {
            let cells = measure(ours, instance, Some(Duration::from_secs_f64(limit)))?;
            table.row([instance.name.clone(), limit.to_string()].into_iter().chain(cells));
        }
    }
    Ok(format!("With a time limit, on two threads:\n\n{table}"))
}

/// Solves the instance, and returns the table cells for seconds, megabytes and length.
fn measure(ours: &Ours, instance: &RaceInstance, limit: Option<Duration>) -> Result<[String; 3]> {
    let run =
        Transcript::with_usage(ours.command(instance, THREADS, 1).args(limit.map(ours::limit)))?;
    let cells = [
        format!("{:.2}", run.time.as_secs_f64()),
        format!("{:.0}", run.usage()?.megabytes),
        instance.describe(ours::run(&run)?.length as f64),
    ];
    eprintln!("{}: {cells:?}", instance.name);
    Ok(cells)
}
