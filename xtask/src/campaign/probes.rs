//! What one run does and measures.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use tsp_ga::{Evolution, Ga, GpxGa};
use tsp_instance::{City, Instance, Interrupt, Problem, Random, Search};
use tsp_operators::crossover::GeneralizedPartition;
use tsp_operators::measures::GoodEdges;
use tsp_operators::{EdgeCounts, Links};
use tsp_solve::{Construction, CrossoverKind, LocalSearch, MutationKind, Solver};

use super::plan::{Job, Planned};
use super::record::Outcome;
use super::subject::Subject;
use super::suite::Probe;

const MOST_STARTS: usize = 100;
const CURVE_POINTS: u64 = 50;

pub fn run(planned: &Planned<'_>, subject: &Subject) -> Result<Outcome> {
    let (job, problem) = (&planned.job, || Problem::new(subject.instance.clone()));
    match planned.experiment.probe {
        Probe::Solve => solve(planned, subject),
        Probe::Constructions => constructions(&problem()),
        Probe::GoodEdges => good_edges(job, problem(), subject),
        Probe::Parts => parts(job, &problem()),
        Probe::GlobalEdges => global_edges(job, &problem(), subject),
    }
}

fn solve(planned: &Planned<'_>, subject: &Subject) -> Result<Outcome> {
    let (experiment, cities) = (planned.experiment, subject.instance.city_count());
    let mut settings = planned.job.settings_for(cities)?;
    if experiment.stop_at_optimum {
        settings = subject.optimum.into_iter().fold(settings, tsp_solve::Settings::target);
    }
    let mut improvements: Vec<(u64, f64)> = Vec::new();
    let solver = Solver::new(&subject.instance, &settings).on_progress(|progress| {
        if improvements.last().is_none_or(|&(_, length)| progress.best_length() < length) {
            improvements.push((progress.evaluations(), progress.best_length()));
        }
    });
    let solution = solver.run()?;

    let mut outcome = Outcome {
        length: solution.length().as_f64(),
        generations: solution.generations(),
        evaluations: solution.evaluations(),
        ..Outcome::default()
    };
    let best_by =
        |&limit: &u64| Some((limit, improvements.iter().rfind(|&&(spent, _)| spent <= limit)?.1));
    let reached = experiment.checkpoints.iter().filter(|&&limit| limit <= solution.evaluations());
    let mut curve: Vec<_> = reached.filter_map(best_by).collect();
    if let (true, Some(&last)) = (experiment.improvements, improvements.last()) {
        outcome.measures.insert("found-at".to_owned(), last.0 as f64);
        improvements.dedup_by(|later, kept| later.1 > 0.99 * kept.1 && *later != last);
        curve.extend(improvements);
    }
    curve.sort_by_key(|&(spent, _)| spent);
    outcome.curves.extend((!curve.is_empty()).then(|| ("length".to_owned(), curve)));
    Ok(outcome)
}

fn constructions(problem: &Problem) -> Result<Outcome> {
    use Construction::{
        DoubleNearestNeighbor, FarthestInsertion, NearestInsertion, NearestNeighbor,
    };
    let mut outcome = Outcome { length: f64::MAX, ..Outcome::default() };
    for first in
        (0..problem.city_count() as City).step_by(problem.city_count().div_ceil(MOST_STARTS))
    {
        for construction in
            [NearestNeighbor, DoubleNearestNeighbor, NearestInsertion, FarthestInsertion]
        {
            let tour = construction.build_from(problem, first)?;
            outcome.length = outcome.length.min(problem.instance().length(&tour).as_f64());
            outcome.evaluations += 1;
        }
    }
    Ok(outcome)
}

fn count(job: &Job, setting: &str, instance: &Instance) -> Result<u64> {
    let number = job.number(setting, instance.city_count());
    Ok(number.with_context(|| format!("this probe needs `{setting}`"))? as u64)
}

fn outcome_of(run: &Evolution<Instance>, instance: &Instance) -> Outcome {
    let (length, statistics) = (instance.length(&run.best_tour()).as_f64(), run.statistics());
    Outcome {
        length,
        generations: statistics.generations,
        evaluations: statistics.evaluations,
        ..Outcome::default()
    }
}

/// Figures 3, 5 and 6 of Tsai et al. (2003): means over each generation's children.
fn good_edges(job: &Job, problem: Problem, subject: &Subject) -> Result<Outcome> {
    let crossover: CrossoverKind = job.text("crossover").unwrap_or("eax").parse()?;
    let mutation: MutationKind = job.text("mutation").unwrap_or("none").parse()?;
    let instance = &subject.instance;
    let (size, generations) =
        (count(job, "population", instance)?, count(job, "generations", instance)?);
    let ga = Ga::brood().crossover(move || crossover.create()).mutation(move || mutation.create());
    let mut run = ga.watch(subject.best_tour()).start(problem, job.seed)?.population(size as usize);
    let mut curves: BTreeMap<String, Vec<(u64, f64)>> = BTreeMap::new();
    for generation in 0..=generations {
        run.step(&Interrupt::new());
        let is_noted =
            generation == 1 || generation.is_multiple_of(generations.div_ceil(CURVE_POINTS));
        if let (true, Some(tally), Some(mean)) = (is_noted, run.tally(), run.statistics().mean_cost)
        {
            let edge_length = mean / instance.cost_per_unit() / instance.city_count() as f64;
            let [added, preserved] =
                [tally.added, tally.preserved].map(|edges| edges as f64 / size as f64);
            for (name, value) in
                [("added", added), ("preserved", preserved), ("edge-length", edge_length)]
            {
                curves
                    .entry(name.to_owned())
                    .or_default()
                    .push((generation, (value * 100.0).round() / 100.0));
            }
        }
    }
    Ok(Outcome { curves, ..outcome_of(&run, instance) })
}

/// Table 1 of Whitley et al. (2010).
fn parts(job: &Job, problem: &Problem) -> Result<Outcome> {
    let local_search: LocalSearch = job.text("local-search").unwrap_or("lk").parse()?;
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

/// Tables 4 and 5 of Whitley et al. (2010).
fn global_edges(job: &Job, problem: &Problem, subject: &Subject) -> Result<Outcome> {
    let optimal = subject.best_tour();
    let mut run = GpxGa::new().without_mutation().start(problem.clone(), job.seed)?;
    let mut recombined = Vec::new();
    for _ in 0..=count(job, "generations", problem.instance())? {
        recombined = run.members().to_vec();
        run.step(&Interrupt::new());
    }
    let mut counts = EdgeCounts::new(problem.city_count());
    run.members().iter().for_each(|member| counts.add_tour(member.cities()));
    let in_best = GoodEdges::new(optimal.cities()).tally(&[], run.best_tour().cities()).added;
    let in_population = optimal.edges().filter(|&(a, b)| counts.count(a, b) > 0).count();
    let mut measures: BTreeMap<String, f64> = BTreeMap::new();
    let mut add = |name: &str, value: f64| *measures.entry(name.to_owned()).or_default() += value;
    add("in-population", in_population as f64);
    add("missing", (problem.city_count() - in_population) as f64);
    add("in-best", in_best as f64);
    add("unique", counts.edges().count() as f64);
    add("unique-per-city", counts.edges().count() as f64 / problem.city_count() as f64);

    // Means over the last generation's recombinations.
    recombined.sort_by_key(|member| member.cost());
    let (best, others) = recombined.split_first().context("this probe needs a generation")?;
    let (mut crossover, share) = (GeneralizedPartition::default(), 1.0 / others.len() as f64);
    for other in others {
        crossover.partition(problem, [best.cities(), other.cities()]);
        let parents = [best, other].map(|member| Links::new(member.cities()));
        let owners =
            |&(a, b): &(City, City)| parents.iter().filter(|links| links.contains(a, b)).count();
        let is_in_largest =
            |&(a, _): &(City, City)| crossover.part_of(a) == crossover.largest_part();
        let uncommon = || optimal.edges().filter(|edge| owners(edge) == 1);
        let of_best = best.cities().iter().map(|&city| (city, best.neighbors(city)[1]));
        add("common", share * optimal.edges().filter(|edge| owners(edge) == 2).count() as f64);
        add("in-largest", share * uncommon().filter(is_in_largest).count() as f64);
        add("in-others", share * uncommon().filter(|edge| !is_in_largest(edge)).count() as f64);
        add(
            "largest",
            share * of_best.filter(|edge| owners(edge) == 1).filter(is_in_largest).count() as f64,
        );
    }
    Ok(Outcome { measures, ..outcome_of(&run, problem.instance()) })
}
