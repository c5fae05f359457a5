//! The probes that run the composable GA, for the experiments of Bechberger and of Tsai et al.

use std::collections::BTreeMap;

use anyhow::Result;
use tsp_ga::Ga;
use tsp_instance::{Distance, Interrupt, Problem, ProblemVisitor, Search};
use tsp_solve::{CrossoverKind, MutationKind, SelectionKind};

use super::{outcome_of, required_count};
use crate::campaign::instances::Loaded;
use crate::campaign::plan::Job;
use crate::campaign::record::Outcome;

/// A curve is sampled at about this many points, which is enough for a plot.
const CURVE_POINTS: u64 = 50;

/// A probe that is compiled for the metric, as the solver's own runs are.
pub enum GaProbe<'a> {
    FromConstructions(&'a Job, &'a Loaded),
    GoodEdges(&'a Job, &'a Loaded),
}

impl ProblemVisitor for GaProbe<'_> {
    type Output = Result<Outcome>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        match self {
            Self::FromConstructions(job, loaded) => from_constructions(job, problem, loaded),
            Self::GoodEdges(job, loaded) => good_edges(job, problem, loaded),
        }
    }
}

/// Configures `ga` with the operators that the `job` names.
fn with_operators<D: Distance>(mut ga: Ga<D>, job: &Job) -> Result<Ga<D>> {
    if let Some(kind) = job.named::<SelectionKind>("selection")? {
        ga = ga.selection(kind.create());
    }
    if let Some(kind) = job.named::<CrossoverKind>("crossover")? {
        ga = ga.crossover(move || kind.create());
    }
    if let Some(kind) = job.named::<MutationKind>("mutation")? {
        ga = ga.mutation(move || kind.create());
    }
    if let Some(rate) = job.number("mutation-rate", 1) {
        ga = ga.mutation_rate(rate);
    }
    if let Some(survival) = job.named("survival")? {
        ga = ga.survival(survival);
    }
    Ok(ga)
}

/// The baseline of Bechberger (2020): the best tour of four constructions.
pub fn constructions(loaded: &Loaded) -> Outcome {
    let tours = loaded.constructed_tours();
    let lengths = tours.iter().map(|tour| loaded.instance.length(tour).as_f64());
    Outcome {
        length: lengths.fold(f64::MAX, f64::min),
        evaluations: tours.len() as u64,
        ..Outcome::default()
    }
}

/// As in the program of Bechberger (2020), the population holds every constructed tour, even if it
/// then exceeds the requested size. Random tours fill any remaining places.
fn from_constructions<D: Distance>(
    job: &Job,
    problem: Problem<D>,
    loaded: &Loaded,
) -> Result<Outcome> {
    let instance = &loaded.instance;
    let population = required_count(job, "population", instance)?;
    let evaluations = required_count(job, "evaluations", instance)?;
    let run = with_operators(Ga::new(), job)?.start(problem, job.seed)?;
    let mut run =
        run.population(population as usize).initial_tours(loaded.constructed_tours().to_vec());
    run.run_while(|run| run.statistics().evaluations < evaluations);
    Ok(outcome_of(&run, instance))
}

/// Measures the means over each generation's children, for figures 3, 5 and 6 of Tsai et al.
/// (2003).
fn good_edges<D: Distance>(job: &Job, problem: Problem<D>, loaded: &Loaded) -> Result<Outcome> {
    let instance = &loaded.instance;
    let population = required_count(job, "population", instance)?;
    let generations = required_count(job, "generations", instance)?;
    let ga = with_operators(Ga::brood(), job)?.watch(loaded.best_tour());
    let mut run = ga.start(problem, job.seed)?.population(population as usize);

    let mut curves: BTreeMap<String, Vec<(u64, f64)>> = BTreeMap::new();
    for generation in 0..=generations {
        run.step(&Interrupt::new());
        let is_sampled =
            generation == 1 || generation.is_multiple_of(generations.div_ceil(CURVE_POINTS));
        if is_sampled
            && let Some(tally) = run.tally()
            && let Some(mean_cost) = run.statistics().mean_cost
        {
            let mut note = |name: &str, value: f64| {
                let rounded = (value * 100.0).round() / 100.0;
                curves.entry(name.to_owned()).or_default().push((generation, rounded));
            };
            note("added", tally.added as f64 / population as f64);
            note("preserved", tally.preserved as f64 / population as f64);
            note(
                "edge-length",
                mean_cost / instance.cost_per_unit() / instance.city_count() as f64,
            );
        }
    }
    Ok(Outcome { curves, ..outcome_of(&run, instance) })
}
