//! Measures the expected time to reach the optimum, which is the total time of all runs divided by
//! the number of runs that reached it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use anyhow::{Result, ensure};

use super::instance::RaceInstance;
use super::ours::{self, Ours};
use super::process::{Run, Transcript};
use super::{BenchPeers, ga_eax, lkh};
use crate::markdown::Table;
use crate::statistics::geometric_mean;

const TSP: &str = "tsp";
const RELEASE: &str = "release";
const GA_EAX: &str = "GA-EAX";
const LKH: &str = "LKH";
const LKH_DELAUNAY: &str = "LKH, Delaunay";
const LKH_POPMUSIC: &str = "LKH, POPMUSIC";
/// The sets of peers whose fastest member `tsp` is compared with.
const COMPARISONS: [&[&str]; 5] =
    [&[RELEASE], &[GA_EAX], &[LKH], &[GA_EAX, LKH], &[GA_EAX, LKH, LKH_DELAUNAY, LKH_POPMUSIC]];

#[derive(Debug, Clone, Copy)]
struct Score {
    /// The expected time. If no run reached the optimum, this is the total time, which is a lower
    /// bound.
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

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let over = if self.hits == 0 { "over " } else { "" };
        write!(formatter, "{over}{:.2} ({})", self.seconds, self.hits)
    }
}

/// The scores on one instance, by the solver's name.
type Scores = BTreeMap<&'static str, Score>;

enum Solver<'a> {
    Ours(&'a Ours),
    Release(Ours),
    GaEax(&'a Path),
    Lkh { name: &'static str, executable: &'a Path, settings: &'static str },
}

impl<'a> Solver<'a> {
    /// Returns `tsp` and each peer that was given.
    fn all(bench: &'a BenchPeers, ours: &'a Ours) -> Vec<Self> {
        let mut solvers = vec![Self::Ours(ours)];
        solvers.extend(bench.release().map(Self::Release));
        if let Some(executable) = &bench.ga_eax {
            solvers.push(Self::GaEax(executable));
        }
        if let Some(executable) = &bench.lkh {
            solvers.push(Self::Lkh { name: LKH, executable, settings: lkh::DEFAULTS });
            solvers.push(Self::Lkh { name: LKH_DELAUNAY, executable, settings: lkh::DELAUNAY });
            solvers.push(Self::Lkh { name: LKH_POPMUSIC, executable, settings: lkh::POPMUSIC });
        }
        solvers
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Ours(_) => TSP,
            Self::Release(_) => RELEASE,
            Self::GaEax(_) => GA_EAX,
            Self::Lkh { name, .. } => name,
        }
    }

    fn runs(&self, bench: &BenchPeers, instance: &RaceInstance) -> Result<Vec<Run>> {
        let seeds = 1..=bench.runs;
        let timeout = bench.timeout();
        let optimum = instance.optimum()?;
        let of_tsp = |tsp: &Ours| {
            seeds.clone().map(|seed| tsp.to_target(instance, 1, seed, optimum, timeout)).collect()
        };
        match *self {
            Self::Ours(ours) => of_tsp(ours),
            Self::Release(ref release) => of_tsp(release),
            Self::GaEax(executable) => ga_eax::runs(executable, instance, bench.runs),
            Self::Lkh { executable, settings, .. } => {
                seeds.map(|seed| lkh::run(executable, settings, instance, seed, timeout)).collect()
            }
        }
    }

    fn score(&self, bench: &BenchPeers, instance: &RaceInstance) -> Result<Score> {
        let name = self.name();
        let optimum = instance.optimum()?;
        let runs = self.runs(bench, instance)?;
        let is_beaten = runs.iter().any(|run| run.length < optimum);
        ensure!(
            !is_beaten || instance.may_be_beaten,
            "{name} found a tour of {} that is shorter than its optimum, {optimum}",
            instance.name
        );
        let score = Score::new(&runs, optimum);
        eprintln!("{}, {name}: {score}", instance.name);
        Ok(score)
    }
}

/// Estimates an unknown optimum by running EAX with a far larger population than a race uses.
fn presumed_optimum(ours: &Ours, instance: &RaceInstance) -> Result<i64> {
    let mut command = ours.command(instance, 1, 0);
    command.args(["--algorithm=eax", "--population=1000"]);
    let transcript = Transcript::of(&mut command)?;
    Ok(ours::run(&transcript)?.length)
}

pub fn race(bench: &BenchPeers, ours: &Ours, instances: &mut [RaceInstance]) -> Result<String> {
    let solvers = Solver::all(bench, ours);
    let names: Vec<&str> = solvers.iter().map(Solver::name).collect();
    let mut table = Table::new(["instance"].iter().chain(&names));
    let mut rows: Vec<Scores> = Vec::new();
    for instance in instances {
        if instance.optimum.is_none() {
            instance.optimum = Some(presumed_optimum(ours, instance)?);
        }
        let mut scores = Scores::new();
        let mut cells = vec![instance.name.clone()];
        for solver in &solvers {
            let score = solver.score(bench, instance)?;
            scores.insert(solver.name(), score);
            cells.push(score.to_string());
        }
        table.row(cells);
        rows.push(scores);
    }
    let runs = bench.runs;
    let mut report = format!(
        "Expected seconds to the optimum on one thread (and how many of {runs} runs reached it):\n\n{table}\n"
    );
    ensure!(
        rows.iter().all(|scores| scores[TSP].hits > 0),
        "{report}no run of tsp reached the optimum of some instance, so there is no speed ratio"
    );
    for peers in COMPARISONS {
        if peers.iter().all(|peer| names.contains(peer)) {
            report += &comparison(&rows, peers);
        }
    }
    Ok(report)
}

/// Returns a line that gives the speed of `tsp` relative to whichever of the `peers` is fastest on
/// each instance.
fn comparison(rows: &[Scores], peers: &[&str]) -> String {
    let mut ratios = Vec::new();
    for scores in rows {
        let fastest = peers.iter().map(|peer| scores[peer].seconds).fold(f64::MAX, f64::min);
        ratios.push(fastest / scores[TSP].seconds);
    }
    let which = if peers.len() > 1 { "the fastest on each instance of " } else { "" };
    format!("- {:.2} times as fast as {which}{}\n", geometric_mean(&ratios), peers.join(" / "))
}
