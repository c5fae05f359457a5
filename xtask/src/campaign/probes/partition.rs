//! The probes of Whitley, Hains and Howe (2010).

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use tsp_ga::{Evolution, GpxGa};
use tsp_instance::{City, Instance, Interrupt, Problem, Random, Search, Tour};
use tsp_operators::crossover::GeneralizedPartition;
use tsp_operators::measures::GoodEdges;
use tsp_operators::{EdgeCounts, Individual, Links};
use tsp_solve::{Construction, LocalSearch, MutationKind, Survival};

use super::{outcome_of, required_count};
use crate::campaign::instances::Loaded;
use crate::campaign::plan::Job;
use crate::campaign::record::Outcome;

/// Counts the components into which GPX partitions two random local optima, for the paper's table
/// 1.
pub fn parts(job: &Job, problem: &Problem) -> Result<Outcome> {
    let local_search = job.named("local-search")?.unwrap_or(LocalSearch::Lk);
    let random = &mut Random::new(job.seed);
    let mut parents = [
        Construction::Random.build(problem, random)?,
        Construction::Random.build(problem, random)?,
    ];
    for parent in &mut parents {
        local_search.improve(problem, parent);
    }
    let parts = GeneralizedPartition::default()
        .partition(problem, parents.each_ref().map(|tour| tour.cities()));
    let length = problem.instance().length(&parents[0]).as_f64();
    Ok(Outcome {
        length,
        evaluations: 2,
        measures: [("parts".to_owned(), parts as f64)].into(),
        ..Outcome::default()
    })
}

/// Takes the measurements for the paper's tables 4 and 5. The curve `feasible` is the percentage of
/// each generation's recombinations in which GPX finds a cut.
pub fn global_edges(job: &Job, problem: &Problem, loaded: &Loaded) -> Result<Outcome> {
    let optimal = loaded.best_tour();
    let mut run = start(job, problem)?;
    run.step(&Interrupt::new());
    let mut last_parents = Vec::new();
    let mut feasible = Vec::new();
    for generation in 1..=required_count(job, "generations", problem.instance())? {
        last_parents = run.members().to_vec();
        last_parents.sort_by_key(Individual::cost);
        feasible.push((generation, percent_feasible(problem, &last_parents)));
        run.step(&Interrupt::new());
    }
    let mut outcome = outcome_of(&run, problem.instance());
    outcome.curves.insert("feasible".to_owned(), feasible);
    outcome.measures.extend(edges_in_population(&run, optimal));
    outcome.measures.extend(edges_in_recombinations(problem, &last_parents, optimal)?);
    Ok(outcome)
}

/// As in the paper's section 4, there is no mutation unless the `job` names it.
fn start(job: &Job, problem: &Problem) -> Result<Evolution<Instance>> {
    let mut ga = GpxGa::new();
    if job.named("mutation")? != Some(MutationKind::DoubleBridge) {
        ga = ga.without_mutation();
    }
    if job.named("survival")? == Some(Survival::Truncation) {
        ga = ga.with_truncation();
    }
    if let Some(local_search) = job.named("local-search")? {
        ga = ga.local_search(local_search);
    }
    let mut run = ga.start(problem.clone(), job.seed)?;
    if let Some(population) = job.number("population", problem.city_count()) {
        run = run.population(population as usize);
    }
    Ok(run)
}

/// Crosses the first of the `parents` with each of the others, and returns the percentage of those
/// pairs that GPX can cut.
fn percent_feasible(problem: &Problem, parents: &[Individual]) -> f64 {
    let (best, others) = (&parents[0], &parents[1..]);
    let mut crossover = GeneralizedPartition::default();
    let has_cut =
        |other: &&Individual| crossover.partition(problem, [best.cities(), other.cities()]) > 1;
    (100.0 * others.iter().filter(has_cut).count() as f64 / others.len() as f64).round()
}

/// Counts the `optimal` tour's edges that the population contains, and the population's distinct
/// edges.
fn edges_in_population(run: &Evolution<Instance>, optimal: &Tour) -> BTreeMap<String, f64> {
    let cities = optimal.cities().len();
    let mut counts = EdgeCounts::new(cities);
    for member in run.members() {
        counts.add_tour(member.cities());
    }
    let in_best = GoodEdges::new(optimal.cities()).tally(&[], run.best_tour().cities()).added;
    let in_population = optimal.edges().filter(|&(a, b)| counts.count(a, b) > 0).count();
    let unique = counts.edges().count() as f64;
    BTreeMap::from([
        ("in-population".to_owned(), in_population as f64),
        ("missing".to_owned(), (cities - in_population) as f64),
        ("in-best".to_owned(), in_best as f64),
        ("unique".to_owned(), unique),
        ("unique-per-city".to_owned(), unique / cities as f64),
    ])
}

/// Classifies the `optimal` tour's edges when the best parent, which comes first in `parents`, is
/// crossed with each of the others.
///
/// An edge is either `common` to both parents, in the largest component of their partition, or in
/// another component. `largest` counts the best parent's own edges in the largest component. Each
/// result is a mean over the pairs of parents.
fn edges_in_recombinations(
    problem: &Problem,
    parents: &[Individual],
    optimal: &Tour,
) -> Result<BTreeMap<String, f64>> {
    let (best, others) =
        parents.split_first().context("this probe needs `generations` to be at least 1")?;
    let best_links = Links::new(best.cities());
    let share = 1.0 / others.len() as f64;
    let mut means: BTreeMap<String, f64> = BTreeMap::new();
    let mut add = |name: &str, count: usize| {
        *means.entry(name.to_owned()).or_default() += share * count as f64;
    };
    let mut crossover = GeneralizedPartition::default();
    for other in others {
        crossover.partition(problem, [best.cities(), other.cities()]);
        let other_links = Links::new(other.cities());
        let is_in_largest = |city: City| crossover.part_of(city) == crossover.largest_part();
        let mut common = 0;
        let mut in_largest = 0;
        let mut in_others = 0;
        for (a, b) in optimal.edges() {
            match (best_links.contains(a, b), other_links.contains(a, b)) {
                (true, true) => common += 1,
                (false, false) => {}
                _ if is_in_largest(a) => in_largest += 1,
                _ => in_others += 1,
            }
        }
        let mut largest = 0;
        for &city in best.cities() {
            let [_, next] = best.neighbors(city);
            if !other_links.contains(city, next) && is_in_largest(city) {
                largest += 1;
            }
        }
        add("common", common);
        add("in-largest", in_largest);
        add("in-others", in_others);
        add("largest", largest);
    }
    // Rounding to two decimals keeps the record short.
    Ok(means.into_iter().map(|(name, mean)| (name, (mean * 100.0).round() / 100.0)).collect())
}
