//! Expected time to the optimum: the time of all runs, over the number that reached it.

use std::fmt::Write;

use anyhow::{Result, ensure};

use super::process::Transcript;
use super::{BenchPeers, Course, Ours, Run, ga_eax, geometric_mean, lkh, ours};
use crate::markdown::Table;

#[derive(Debug, Clone, Copy)]
struct Score {
    /// If no run reached the optimum, a lower bound: as if the very next instant had.
    seconds: f64,
    hits: usize,
}

impl Score {
    fn new(runs: &[Run], optimum: i64) -> Self {
        let hits = runs.iter().filter(|run| run.length <= optimum).count();
        let total: f64 = runs.iter().map(|run| run.time.as_secs_f64()).sum();
        Self { seconds: total / hits.max(1) as f64, hits }
    }
}

impl std::fmt::Display for Score {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "{}{:.2} ({})",
            if self.hits == 0 { "over " } else { "" },
            self.seconds,
            self.hits
        )
    }
}

type Runner<'a> = Box<dyn Fn(&Course) -> Result<Vec<Run>> + 'a>;

fn field<'a>(bench: &'a BenchPeers, ours: &'a Ours) -> Vec<(&'static str, Runner<'a>)> {
    let (seeds, timeout) = (|| 1..=bench.runs, bench.timeout());
    let mut field: Vec<(_, Runner<'a>)> = vec![(
        "tsp",
        Box::new(move |course| {
            seeds()
                .map(|seed| ours.to_target(course, 1, seed, course.optimum()?, timeout))
                .collect()
        }),
    )];
    if let Some(path) = &bench.ga_eax {
        field.push(("GA-EAX", Box::new(|course| ga_eax::runs(path, course, bench.runs))));
    }
    if let Some(path) = &bench.lkh {
        for (name, settings) in [("LKH", lkh::DEFAULTS), ("LKH, Delaunay", lkh::DELAUNAY)] {
            field.push((
                name,
                Box::new(move |course| {
                    seeds().map(|seed| lkh::run(path, settings, course, seed, timeout)).collect()
                }),
            ));
        }
    }
    field
}

/// For a generated instance: the length from a population far larger than a race uses.
fn presumed_optimum(ours: &Ours, course: &Course) -> Result<i64> {
    let mut command = ours.command(course, 1, 0);
    Ok(ours::run(&Transcript::of(command.args(["--algorithm=eax", "--population=1000"]))?)?.length)
}

pub fn race(bench: &BenchPeers, ours: &Ours, courses: &mut [Course]) -> Result<String> {
    let field = field(bench, ours);
    let mut table = Table::new(["instance"].into_iter().chain(field.iter().map(|&(name, _)| name)));
    let mut rows = Vec::new();
    for course in courses {
        let optimum = course.optimum.map_or_else(|| presumed_optimum(ours, course), Ok)?;
        course.optimum = Some(optimum);
        let mut scores = Vec::new();
        for (name, runner) in &field {
            let runs = runner(course)?;
            let is_beaten = runs.iter().any(|run| run.length < optimum);
            ensure!(!is_beaten, "{name} found a tour of {} below {optimum}", course.name);
            let score = Score::new(&runs, optimum);
            eprintln!("{}, {name}: {score}", course.name);
            scores.push(score);
        }
        table.row([course.name.clone()].into_iter().chain(scores.iter().map(Score::to_string)));
        rows.push(scores);
    }
    let runs = bench.runs;
    let mut report = format!(
        "Expected seconds to the optimum on one thread (and how many of {runs} runs reached it):\n\n{table}\n"
    );
    ensure!(
        rows.iter().all(|row| row[0].hits > 0),
        "{report}tsp missed an optimum, so it has no ratio"
    );
    let mut compare = |rivals: &[&str]| {
        let columns: Option<Vec<usize>> =
            rivals.iter().map(|rival| field.iter().position(|(name, _)| name == rival)).collect();
        let Some(columns) = columns else { return Ok(()) };
        let ratio = |row: &Vec<Score>| {
            columns.iter().map(|&c| row[c].seconds).fold(f64::MAX, f64::min) / row[0].seconds
        };
        let mean = geometric_mean(&rows.iter().map(ratio).collect::<Vec<_>>());
        let which = if rivals.len() > 1 { "the fastest on each instance of " } else { "" };
        writeln!(report, "- {mean:.1} times as fast as {which}{}", rivals.join(" / "))
    };
    for rivals in
        [&["GA-EAX"][..], &["LKH"], &["GA-EAX", "LKH"], &["GA-EAX", "LKH", "LKH, Delaunay"]]
    {
        compare(rivals)?;
    }
    Ok(report)
}
