//! A probe defines what a run does and what it measures.
//!
//! A *good* or *global* edge, in the papers' words, is an edge of an optimal tour.

mod composable;
mod partition;

use anyhow::{Context, Result};
use tsp_instance::{Instance, Problem, Search};
use tsp_solve::Solver;

use self::composable::GaProbe;
use super::instances::Loaded;
use super::plan::{Job, Planned};
use super::record::Outcome;
use super::suite::Probe;

/// With `improvements` set, a length is recorded once it has fallen to this fraction of the last
/// recorded length.
const IMPROVEMENT_RATIO: f64 = 0.99;

pub fn run(planned: &Planned<'_>, loaded: &Loaded) -> Result<Outcome> {
    let job = &planned.job;
    let problem = || Problem::new(loaded.instance.clone());
    match planned.experiment.probe {
        Probe::Solve => solve(planned, loaded),
        Probe::Constructions => Ok(composable::constructions(loaded)),
        Probe::FromConstructions => {
            problem().specialize_coarsely(GaProbe::FromConstructions(job, loaded))
        }
        Probe::GoodEdges => problem().specialize_coarsely(GaProbe::GoodEdges(job, loaded)),
        Probe::Parts => partition::parts(job, &problem()),
        Probe::GlobalEdges => partition::global_edges(job, &problem(), loaded),
    }
}

/// A new best length, and the work that it took.
#[derive(Clone, Copy, PartialEq)]
struct Improvement {
    generations: u64,
    evaluations: u64,
    length: f64,
}

fn solve(planned: &Planned<'_>, loaded: &Loaded) -> Result<Outcome> {
    let experiment = planned.experiment;
    let mut settings = planned.job.settings_for(loaded.instance.city_count())?;
    if experiment.stop_at_optimum
        && let Some(optimum) = loaded.optimum
    {
        settings = settings.target(optimum);
    }
    let mut improvements: Vec<Improvement> = Vec::new();
    let solver = Solver::new(&loaded.instance, &settings).on_progress(|progress| {
        let length = progress.best_length();
        if improvements.last().is_none_or(|last| length < last.length) {
            let (generations, evaluations) = (progress.generations(), progress.evaluations());
            improvements.push(Improvement { generations, evaluations, length });
        }
    });
    let solution = solver.run()?;

    let mut outcome = Outcome {
        length: solution.length().as_f64(),
        generations: solution.generations(),
        evaluations: solution.evaluations(),
        ..Outcome::default()
    };
    let mut curve = Vec::new();
    for &limit in experiment.checkpoints.iter().filter(|&&limit| limit <= outcome.evaluations) {
        if let Some(best) = improvements.iter().rfind(|best| best.evaluations <= limit) {
            curve.push((limit, best.length));
        }
    }
    if experiment.improvements
        && let Some(&last) = improvements.last()
    {
        outcome.measures.insert("found-at".to_owned(), last.evaluations as f64);
        outcome.measures.insert("found-in".to_owned(), last.generations as f64);
        improvements.dedup_by(|later, kept| {
            later.length > IMPROVEMENT_RATIO * kept.length && *later != last
        });
        curve.extend(improvements.iter().map(|best| (best.evaluations, best.length)));
    }
    if !curve.is_empty() {
        curve.sort_by_key(|&(evaluations, _)| evaluations);
        outcome.curves.insert("length".to_owned(), curve);
    }
    Ok(outcome)
}

fn required_count(job: &Job, setting: &str, instance: &Instance) -> Result<u64> {
    let number = job.number(setting, instance.city_count());
    Ok(number.with_context(|| format!("this probe needs `{setting}`"))? as u64)
}

fn outcome_of(run: &dyn Search, instance: &Instance) -> Outcome {
    let statistics = run.statistics();
    Outcome {
        length: instance.length(&run.best_tour()).as_f64(),
        generations: statistics.generations,
        evaluations: statistics.evaluations,
        ..Outcome::default()
    }
}
