//! Measures how long `tsp` takes to match the length of a peer's default run, for each seed.

use anyhow::{Context, Result};

use super::instance::RaceInstance;
use super::ours::Ours;
use super::process::Run;
use super::{BenchPeers, linkern, lkh};
use crate::markdown::Table;
use crate::statistics::geometric_mean;

/// Compares with the time of linkern's complete run.
pub fn against_linkern(
    bench: &BenchPeers,
    ours: &Ours,
    instances: &[RaceInstance],
) -> Result<String> {
    let path = bench.linkern.as_ref().context("this race needs --linkern")?;
    let run = |instance: &RaceInstance, seed| linkern::run(path, instance, seed);
    race(bench, ours, instances, &Peer { name: "linkern", places: 1, run: &run })
}

/// Compares with the time of LKH's last improvement, because LKH keeps searching long after that.
pub fn against_lkh(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let path = bench.lkh.as_ref().context("this race needs --lkh")?;
    let run = |instance: &RaceInstance, seed| {
        lkh::first_at_final_length(path, instance, seed, bench.timeout())
    };
    race(bench, ours, instances, &Peer { name: "LKH", places: 3, run: &run })
}

struct Peer<'a> {
    name: &'static str,
    /// The number of decimal places to show in times.
    places: usize,
    /// Runs the peer on an instance with a given seed.
    run: &'a dyn Fn(&RaceInstance, u64) -> Result<Run>,
}

fn race(
    bench: &BenchPeers,
    ours: &Ours,
    instances: &[RaceInstance],
    peer: &Peer<'_>,
) -> Result<String> {
    let Peer { name, places, .. } = *peer;
    let their_length = format!("{name}'s length");
    let their_time = format!("{name}, s");
    let mut table =
        Table::new(["instance", &their_length, &their_time, "tsp, s", "reached", "ratio"]);
    let mut ratios = Vec::new();
    for instance in instances {
        let mut mean_length = 0.0;
        let mut their_seconds = 0.0;
        let mut our_total = 0.0;
        let mut hits = 0;
        for seed in 1..=bench.runs {
            let theirs = (peer.run)(instance, seed)?;
            let timeout = bench.timeout().max(theirs.time);
            let run = ours.to_target(instance, bench.threads, seed, theirs.length, timeout)?;
            eprintln!("{}: {name} {theirs:?}, tsp {run:?}", instance.name);
            mean_length += theirs.length as f64 / bench.runs as f64;
            their_seconds += theirs.time.as_secs_f64() / bench.runs as f64;
            our_total += run.time.as_secs_f64();
            if run.length <= theirs.length {
                hits += 1;
            }
        }
        // This is the expected time to succeed. A run that missed the target adds its time but no
        // hit.
        let our_seconds = our_total / f64::from(hits);
        let ratio = their_seconds / our_seconds;
        ratios.push(ratio);
        table.row([
            instance.name.clone(),
            instance.describe(mean_length),
            format!("{their_seconds:.places$}"),
            format!("{our_seconds:.places$}"),
            format!("{hits} of {}", bench.runs),
            format!("{ratio:.1}"),
        ]);
    }
    Ok(format!("{table}\n- {:.1} times as fast as {name}\n", geometric_mean(&ratios)))
}
