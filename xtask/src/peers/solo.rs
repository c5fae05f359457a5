//! The races that `tsp solve` runs alone.

use std::time::Duration;

use anyhow::{Result, ensure};

use super::process::Transcript;
use super::{BenchPeers, Course, Ours, ours};
use crate::markdown::Table;

const THREADS: usize = 2;
/// The longest limit of the anytime race gives this many cities a second.
const CITIES_IN_SECOND: f64 = 4000.0;
const SLOWEST_SHOWN: usize = 10;

/// One run on each instance, to the optimum or the timeout.
pub fn reliability(bench: &BenchPeers, ours: &Ours, courses: &[Course]) -> Result<String> {
    let mut runs = Vec::new();
    for course in courses {
        let run = ours.to_target(course, THREADS, 1, course.optimum()?, bench.timeout())?;
        eprintln!("{}: {run:?}", course.name);
        runs.push((course, run));
    }
    runs.sort_by_key(|(_, run)| std::cmp::Reverse(run.time));
    let solved = runs.iter().filter(|(course, run)| Some(run.length) <= course.optimum).count();
    let quick = runs.iter().filter(|(_, run)| run.time < Duration::from_secs(1)).count();
    let mut table = Table::new(["instance", "seconds", "length"]);
    for (course, run) in runs.iter().take(SLOWEST_SHOWN.max(runs.len() - solved)) {
        let seconds = format!("{:.1}", run.time.as_secs_f64());
        table.row([course.name.clone(), seconds, course.describe(run.length as f64)]);
    }
    let all = runs.len();
    Ok(format!(
        "{solved} of {all} optimal on two threads, {quick} within a second. The slowest:\n\n{table}"
    ))
}

/// `eax` on one thread and on two, in turns.
pub fn threads(bench: &BenchPeers, ours: &Ours, courses: &[Course]) -> Result<String> {
    let mut table = Table::new(["instance", "one thread, s", "two threads, s", "ratio"]);
    for course in courses {
        let mut seconds = [0.0; 2];
        for seed in 1..=bench.runs {
            let mut tours = Vec::new();
            for (threads, seconds) in (1..).zip(&mut seconds) {
                let run =
                    Transcript::of(ours.command(course, threads, seed).arg("--algorithm=eax"))?;
                *seconds += run.time.as_secs_f64() / bench.runs as f64;
                let output: String = run.lines.into_iter().map(|(_, line)| line).collect();
                tours.push(serde_json::from_str::<serde_json::Value>(&output)?["tour"].take());
            }
            ensure!(
                tours[0].is_array() && tours[0] == tours[1],
                "{}: the tours differ",
                course.name
            );
        }
        let figures = [seconds[0], seconds[1], seconds[0] / seconds[1]];
        table.row([course.name.clone()].into_iter().chain(figures.map(|it| format!("{it:.2}"))));
    }
    Ok(format!("Means of {} seeds, each with the same tour on both:\n\n{table}", bench.runs))
}

/// One run on each instance with no limit.
pub fn growth(ours: &Ours, courses: &[Course]) -> Result<String> {
    let mut table = Table::new(["instance", "seconds", "MB", "length"]);
    for course in courses {
        table.row([course.name.clone()].into_iter().chain(measure(ours, course, None)?));
    }
    Ok(format!("With no limit, on two threads:\n\n{table}"))
}

/// Three time limits on each instance, each ten times the last.
pub fn anytime(bench: &BenchPeers, ours: &Ours, courses: &[Course]) -> Result<String> {
    let mut table = Table::new(["instance", "limit, s", "seconds", "MB", "length"]);
    for course in courses {
        let longest = (course.cities as f64 / CITIES_IN_SECOND).ceil().min(bench.timeout as f64);
        for limit in [longest / 100.0, longest / 10.0, longest] {
            let cells = measure(ours, course, Some(Duration::from_secs_f64(limit)))?;
            table.row([course.name.clone(), limit.to_string()].into_iter().chain(cells));
        }
    }
    Ok(format!("With a time limit, on two threads:\n\n{table}"))
}

fn measure(ours: &Ours, course: &Course, limit: Option<Duration>) -> Result<[String; 3]> {
    let run =
        Transcript::with_memory(ours.command(course, THREADS, 1).args(limit.map(ours::limit)))?;
    let cells = [
        format!("{:.2}", run.time.as_secs_f64()),
        format!("{:.0}", run.megabytes.unwrap_or(f64::NAN)),
        course.describe(ours::run(&run)?.length as f64),
    ];
    eprintln!("{}: {cells:?}", course.name);
    Ok(cells)
}
