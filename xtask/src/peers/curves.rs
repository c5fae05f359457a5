//! Gap against time: one whole run of each peer, beside ours at several limits.

use std::time::Duration;

use anyhow::{Context, Result};

use super::process::Transcript;
use super::{BenchPeers, Course, Ours, Run, ga_eax, linkern, lkh, ours};
use crate::markdown::Table;
use crate::plot::{Chart, Series};
use crate::project;

/// The gap that counts as close, in percent.
const CLOSE: f64 = 0.01;
/// A log scale has no zero, so the optimum is drawn here.
const FOOT: f64 = 0.0001;
const CEILING: f64 = 10.0;
/// Our limits, as multiples of a second for each 10,000 cities.
const LIMITS: [f64; 6] = [0.1, 0.3, 1.0, 3.0, 10.0, 30.0];

/// One process's shorter and shorter tours.
#[derive(Debug)]
pub struct Trajectory {
    /// The last is the process's end.
    records: Vec<Run>,
    megabytes: f64,
}

impl Trajectory {
    pub fn new(
        transcript: &Transcript,
        lengths: impl Iterator<Item = (Duration, i64)>,
    ) -> Result<Self> {
        let mut records: Vec<Run> = lengths.map(|(time, length)| Run { time, length }).collect();
        records.dedup_by(|later, best| later.length >= best.length);
        let last = *records.last().context("the solver printed no length")?;
        records.push(Run { time: transcript.time, ..last });
        Ok(Self { records, megabytes: transcript.megabytes.context("memory was not measured")? })
    }

    fn cells(&self, course: &Course) -> [String; 4] {
        let seconds = |run: &Run| format!("{:.1}", run.time.as_secs_f64());
        let is_close = |run: &&Run| course.gap(run.length as f64).is_some_and(|gap| gap <= CLOSE);
        let (close, end) =
            (self.records.iter().find(is_close), &self.records[self.records.len() - 1]);
        let close = close.map_or_else(|| "never".to_owned(), seconds);
        [close, seconds(end), course.describe(end.length as f64), format!("{:.0}", self.megabytes)]
    }
}

pub fn race(bench: &BenchPeers, ours: &Ours, courses: &[Course]) -> Result<String> {
    let header = ["instance, solver", "to 0.01%, s", "whole run, s", "length", "MB"];
    let mut table = Table::new(header);
    for course in courses {
        let mut row = |name: &str, trajectory: &Trajectory| {
            eprintln!("{}, {name}: {:?}", course.name, trajectory.cells(course));
            table.row(
                [format!("{}, {name}", course.name)].into_iter().chain(trajectory.cells(course)),
            );
        };
        for seed in 1..=bench.runs {
            row(&format!("tsp on two threads, seed {seed}"), &to_close(bench, ours, course, seed)?);
        }
        let mut series = vec![curve("tsp", course, &at_limits(ours, course)?)];
        let peers = [
            ("GA-EAX", bench.ga_eax.as_ref().map(|path| ga_eax::trajectory(path, course))),
            ("LKH", bench.lkh.as_ref().map(|path| lkh::trajectory(path, course, bench.timeout()))),
            ("linkern", bench.linkern.as_ref().map(|path| linkern::trajectory(path, course))),
        ];
        for (name, trajectory) in peers {
            if let Some(trajectory) = trajectory.transpose()? {
                row(name, &trajectory);
                series.push(curve(name, course, &trajectory.records));
            }
        }
        let chart = Chart {
            title: format!("{}, one thread", course.name),
            x: "seconds from start-up".to_owned(),
            y: "% above the optimum (0 at the foot)".to_owned(),
            log_x: true,
            log_y: true,
            series,
            ..Chart::default()
        };
        let path = bench.out.join(format!("gap-{}.svg", course.name));
        project::write_atomically(&path, chart.to_svg().as_bytes())?;
    }
    Ok(table.to_string())
}

fn to_close(bench: &BenchPeers, ours: &Ours, course: &Course, seed: u64) -> Result<Trajectory> {
    let target = (course.optimum()? as f64 * (1.0 + CLOSE / 100.0)).floor();
    let mut command = ours.command(course, 2, seed);
    command.arg(format!("--target={target}")).arg(ours::limit(bench.timeout()));
    let transcript = Transcript::with_memory(&command)?;
    let Run { time, length } = ours::run(&transcript)?;
    Trajectory::new(&transcript, [(time, length)].into_iter())
}

fn at_limits(ours: &Ours, course: &Course) -> Result<Vec<Run>> {
    let run = |&multiple: &f64| {
        let limit = Duration::from_secs_f64(multiple * course.cities as f64 / 10_000.0);
        ours::run(&Transcript::of(ours.command(course, 1, 1).arg(ours::limit(limit)))?)
    };
    LIMITS.iter().map(run).collect()
}

fn curve(name: &str, course: &Course, runs: &[Run]) -> Series {
    let point =
        |run: &Run| Some((run.time.as_secs_f64(), course.gap(run.length as f64)?.max(FOOT)));
    let mut points: Vec<_> =
        runs.iter().filter_map(point).filter(|point| point.1 <= CEILING).collect();
    // Thousands of records would draw the same line.
    let last = points.pop();
    points.dedup_by(|later, kept| later.0 < 1.03 * kept.0 && later.1 > 0.9 * kept.1);
    Series::new(name, points.into_iter().chain(last))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trajectory_keeps_the_records_and_the_end() {
        let lines = [(1, "Cost = 90, Gap"), (2, "Cost = 95"), (3, "noise"), (4, "Cost = 80")];
        let lines = lines.map(|(time, line)| (Duration::from_secs(time), line.to_owned())).into();
        let transcript = Transcript { lines, time: Duration::from_secs(9), megabytes: Some(1.0) };
        let records =
            Trajectory::new(&transcript, transcript.numbers_after("Cost =")).unwrap().records;
        let run = |time, length| Run { time: Duration::from_secs(time), length };
        assert_eq!(records, [run(1, 90), run(4, 80), run(9, 80)]);
        assert!(Trajectory::new(&transcript, transcript.numbers_after("Best:")).is_err());
    }
}
