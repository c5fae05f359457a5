//! Time to the length of linkern's default run, seed by seed.

use anyhow::{Context, Result};

use super::{BenchPeers, Course, Ours, geometric_mean, linkern};
use crate::markdown::Table;

pub fn race(bench: &BenchPeers, ours: &Ours, courses: &[Course]) -> Result<String> {
    let path = bench.linkern.as_ref().context("this race needs --linkern")?;
    let mut table =
        Table::new(["instance", "linkern's length", "linkern, s", "tsp, s", "reached", "ratio"]);
    let mut ratios = Vec::new();
    for course in courses {
        let (mut length, mut theirs, mut mine, mut hits) = (0.0, 0.0, 0.0, 0.0);
        for seed in 1..=bench.runs {
            let rival = linkern::run(path, course, seed)?;
            let run =
                ours.to_target(course, 1, seed, rival.length, bench.timeout().max(rival.time))?;
            eprintln!("{}: linkern {rival:?}, tsp {run:?}", course.name);
            length += rival.length as f64 / bench.runs as f64;
            theirs += rival.time.as_secs_f64() / bench.runs as f64;
            mine += run.time.as_secs_f64();
            hits += f64::from(run.length <= rival.length);
        }
        let length = course.describe(length);
        let (mine, reached) = (mine / hits, format!("{hits} of {}", bench.runs));
        ratios.push(theirs / mine);
        let [theirs, mine, ratio] =
            [theirs, mine, theirs / mine].map(|figure| format!("{figure:.1}"));
        table.row([course.name.clone(), length, theirs, mine, reached, ratio]);
    }
    Ok(format!("{table}\n- {:.1} times as fast as linkern\n", geometric_mean(&ratios)))
}
