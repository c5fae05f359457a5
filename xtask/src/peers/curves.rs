//! Plots the gap over time for one complete run of each peer, and for `tsp` at several time limits.

use std::time::Duration;

use anyhow::Result;

use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::{Run, Transcript};
use super::trajectory::Trajectory;
use super::{BenchPeers, ga_eax, linkern, lkh};
use crate::markdown::Table;
use crate::plot::{Chart, Point, Series};
use crate::project;

/// The table reports the time to reach this gap, in percent.
const TARGET_GAP: f64 = 0.01;
/// A logarithmic axis has no zero, so an optimal tour is drawn at this gap.
const MIN_PLOTTED_GAP: f64 = 0.0001;
/// Larger gaps are not drawn.
const MAX_PLOTTED_GAP: f64 = 10.0;
/// The time limits for `tsp`, in seconds per 10,000 cities.
const TIME_LIMITS: [f64; 6] = [0.1, 0.3, 1.0, 3.0, 10.0, 30.0];
/// On larger instances, LKH's default subgradient ascent takes many minutes, and its time limit
/// does not cover that phase.
const MAX_CITIES_FOR_LKH_DEFAULTS: usize = 10_000;

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &[RaceInstance]) -> Result<String> {
    let header = ["instance, solver", "to 0.01%, s", "whole run, s", "length", "MB"];
    let mut table = Table::new(header);
    for instance in instances {
        for seed in 1..=bench.runs {
            let trajectory = to_target_gap(bench, ours, instance, seed)?;
            add_row(&mut table, instance, &format!("tsp on two threads, seed {seed}"), &trajectory);
        }
        let mut series = vec![curve("tsp", instance, &at_limits(ours, instance)?)];
        for (name, trajectory) in run_peers(bench, instance)? {
            add_row(&mut table, instance, name, &trajectory);
            series.push(curve(name, instance, &trajectory.improvements));
        }
        let chart = Chart {
            title: format!("{}, one thread", instance.name),
            x: "seconds from start-up".to_owned(),
            y: "% above the optimum (0 at the bottom)".to_owned(),
            log_x: true,
            log_y: true,
            series,
            ..Chart::default()
        };
        let path = bench.out.join(format!("gap-{}.svg", instance.name));
        project::write_atomically(&path, chart.to_svg().as_bytes())?;
    }
    Ok(table.to_string())
}

/// Runs each peer that was given once, and returns its name and trajectory.
fn run_peers(
    bench: &BenchPeers,
    instance: &RaceInstance,
) -> Result<Vec<(&'static str, Trajectory)>> {
    let mut peers = Vec::new();
    if let Some(path) = &bench.ga_eax {
        peers.push(("GA-EAX", ga_eax::trajectory(path, instance)?));
    }
    if let Some(path) = &bench.lkh {
        let run = |settings| lkh::trajectory(path, settings, instance, bench.timeout());
        if instance.cities <= MAX_CITIES_FOR_LKH_DEFAULTS {
            peers.push(("LKH", run(lkh::DEFAULTS)?));
        }
        peers.push(("LKH, POPMUSIC", run(lkh::POPMUSIC)?));
    }
    if let Some(path) = &bench.linkern {
        peers.push(("linkern", linkern::trajectory(path, instance)?));
    }
    Ok(peers)
}

fn add_row(table: &mut Table, instance: &RaceInstance, solver: &str, trajectory: &Trajectory) {
    let seconds = |run: &Run| format!("{:.1}", run.time.as_secs_f64());
    let is_within_target =
        |run: &&Run| instance.gap(run.length as f64).is_some_and(|gap| gap <= TARGET_GAP);
    let to_target_gap = match trajectory.improvements.iter().find(is_within_target) {
        Some(run) => seconds(run),
        None => "never".to_owned(),
    };
    let end = trajectory.end();
    let cells = [
        to_target_gap,
        seconds(end),
        instance.describe(end.length as f64),
        format!("{:.0}", trajectory.megabytes),
    ];
    let name = format!("{}, {solver}", instance.name);
    eprintln!("{name}: {cells:?}");
    table.row([name].into_iter().chain(cells));
}

fn to_target_gap(
    bench: &BenchPeers,
    ours: &Ours,
    instance: &RaceInstance,
    seed: u64,
) -> Result<Trajectory> {
    let target = (instance.optimum()? as f64 * (1.0 + TARGET_GAP / 100.0)).floor();
    let mut command = ours.command(instance, 2, seed);
    command.arg(format!("--target={target}")).arg(ours::limit(bench.timeout()));
    let transcript = Transcript::with_usage(&command)?;
    Trajectory::new(&transcript, [ours::run(&transcript)?])
}

fn at_limits(ours: &Ours, instance: &RaceInstance) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for multiple in TIME_LIMITS {
        let limit = Duration::from_secs_f64(multiple * instance.cities as f64 / 10_000.0);
        let transcript = Transcript::of(ours.command(instance, 1, 1).arg(ours::limit(limit)))?;
        runs.push(ours::run(&transcript)?);
    }
    Ok(runs)
}

fn curve(name: &str, instance: &RaceInstance, runs: &[Run]) -> Series {
    let mut points = Vec::new();
    for run in runs {
        if let Some(gap) = instance.gap(run.length as f64)
            && gap <= MAX_PLOTTED_GAP
        {
            points.push(Point { x: run.time.as_secs_f64(), y: gap.max(MIN_PLOTTED_GAP) });
        }
    }
    // Thousands of points would draw the same line. A point is kept only if it is 3% later or 10%
    // lower than the previous one, or if it is the last.
    let last = points.pop();
    points.dedup_by(|later, kept| later.x < 1.03 * kept.x && later.y > 0.9 * kept.y);
    points.extend(last);
    Series::new(name, points)
}
