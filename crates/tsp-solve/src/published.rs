//! Builds one of the published genetic algorithms from the settings.
//!
//! [`with_default_budget`] adds a stop rule if the user gave none, and [`PublishedRun`] builds the
//! search. The latter is compiled once for each kind of distance, so code that does not depend on
//! the metric is kept in separate functions.

use tsp_ga::{CleanupGa, Evolution, Fogel, Ga, GaError, GpxGa, Hga, InverOver};
use tsp_heuristics::HeuristicError;
use tsp_instance::{Distance, Problem, ProblemVisitor, Search};
use tsp_operators::crossover::OnePoint;
use tsp_operators::selection::Tournament;

use crate::settings::{HgaShares, check_memory};
use crate::{
    Algorithm, CrossoverKind, Instance, MutationKind, Representation, Settings, SolveError,
    Survival, Tour,
};

/// Bechberger uses a time limit, which would not be comparable across machines. This value is not
/// tuned, and nor are the others here that cite no paper.
const GA_GENERATIONS: u64 = 2000;
/// The trials that Jog, Suh and Van Gucht report for all three operators and 100 tours (table 7).
const HGA_TRIALS: u64 = 59_000;
/// The stop rule of Tsai's simple GA (section 2.1).
const BROOD_GA_EVALUATIONS_PER_CITY: u64 = 10_000;
/// Together with the 10 initial tours, this gives the 510 Lin-Kernighan calls at which Whitley,
/// Hains and Howe compare their GA with chained Lin-Kernighan.
const GPX_GENERATIONS: u64 = 50;
/// The default number of generations for `fogel`.
const FOGEL_GENERATIONS: u64 = 2000;
/// The population that [`Fogel::inverting`] has by default.
const FOGEL_POPULATION: usize = 100;
/// The stall limit for `inver-over` and for `cleanup-ga`, whose paper says only "until
/// convergence".
const STALL_GENERATIONS: u64 = 1000;

/// DPX takes up to quadratic time for one child and cannot be interrupted, so larger instances are
/// rejected.
const MAX_CITIES_FOR_DPX: usize = 20_000;

/// Returns `settings` with the algorithm's default budget, unless they already have a budget.
pub(crate) fn with_default_budget(settings: &Settings, instance: &Instance) -> Settings {
    let settings = settings.clone();
    let counts = [settings.generations, settings.evaluations, settings.stall];
    if settings.time_limit.is_some() || counts.iter().any(Option::is_some) {
        return settings;
    }
    match settings.chosen_algorithm() {
        Algorithm::Ga => settings.generations(GA_GENERATIONS),
        Algorithm::Hga => settings.evaluations(HGA_TRIALS),
        Algorithm::BroodGa => {
            settings.evaluations(BROOD_GA_EVALUATIONS_PER_CITY * instance.city_count() as u64)
        }
        Algorithm::GpxGa => settings.generations(GPX_GENERATIONS),
        Algorithm::Fogel => settings.generations(FOGEL_GENERATIONS),
        Algorithm::CleanupGa | Algorithm::InverOver => settings.stall(STALL_GENERATIONS),
        _ => settings,
    }
}

fn check_dpx_size(settings: &Settings, instance: &Instance) -> Result<(), HeuristicError> {
    let cities = instance.city_count();
    let limit = MAX_CITIES_FOR_DPX;
    if settings.crossover == Some(CrossoverKind::Dpx) && cities > limit {
        return Err(HeuristicError::TooManyCities { method: "dpx", cities, limit });
    }
    Ok(())
}

/// Builds the published algorithm that the settings choose, for the problem's metric.
pub(crate) struct PublishedRun<'a> {
    pub settings: &'a Settings,
    pub initial_tour: Option<Tour>,
}

impl ProblemVisitor for PublishedRun<'_> {
    type Output = Result<Box<dyn Search>, SolveError>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let settings = self.settings;
        let instance = problem.instance().clone();
        check_dpx_size(settings, &instance)?;
        let refusal =
            |reason| SolveError::Genetic { algorithm: settings.chosen_algorithm(), reason };

        let mut run = start(problem, settings).map_err(refusal)?;
        if let Some(construction) = settings.init {
            run = run.init(construction).map_err(refusal)?;
        }
        if let Some(size) = settings.population {
            run = run.population(size);
        }
        if let Some(generations) = settings.stall {
            run = run.stall(generations);
        }
        if let Some(tour) = self.initial_tour {
            run = run.initial_tour(tour);
        }
        check_memory(run.population_size(), &instance)?;
        Ok(Box::new(run))
    }
}

fn start<D: Distance>(problem: Problem<D>, settings: &Settings) -> Result<Evolution<D>, GaError> {
    let seed = settings.chosen_seed();
    match settings.chosen_algorithm() {
        Algorithm::Hga => hga(settings).start(problem, seed),
        Algorithm::GpxGa => gpx_ga(settings).start(problem, seed),
        Algorithm::CleanupGa => cleanup_ga(settings).start(problem, seed),
        Algorithm::Fogel => fogel(settings).start(problem, seed),
        Algorithm::InverOver => inver_over(settings).start(problem, seed),
        _ => composable_ga(settings).start(problem, seed),
    }
}

fn hga(settings: &Settings) -> Hga {
    let shares = HgaShares::new(settings);
    Hga::with_shares(shares.crossover, shares.two_opt, shares.or_opt)
}

fn gpx_ga(settings: &Settings) -> GpxGa {
    let mut ga = GpxGa::new();
    if let Some(local_search) = settings.local_search {
        ga = ga.local_search(local_search);
    }
    if settings.mutation == Some(MutationKind::None) {
        ga = ga.without_mutation();
    }
    if settings.survival == Some(Survival::Truncation) {
        ga = ga.with_truncation();
    }
    ga
}

fn cleanup_ga(settings: &Settings) -> CleanupGa {
    let mut ga = CleanupGa::new();
    if let Some(rate) = settings.mutation_rate {
        ga = ga.mutation_rate(rate);
    }
    if settings.cleanup == Some(false) {
        ga = ga.without_cleanup();
    }
    ga
}

fn fogel(settings: &Settings) -> Fogel {
    if settings.mutation == Some(MutationKind::Swap) {
        return Fogel::swapping();
    }
    // The inversions get shorter over the whole run, which ends at whichever limit is reached
    // first.
    let population = settings.population.unwrap_or(FOGEL_POPULATION) as u64;
    let generations = match (settings.generations, settings.evaluations) {
        (Some(generations), Some(evaluations)) => generations.min(evaluations / population),
        (Some(generations), None) => generations,
        (None, Some(evaluations)) => evaluations / population,
        (None, None) => FOGEL_GENERATIONS,
    };
    Fogel::inverting(generations)
}

fn inver_over(settings: &Settings) -> InverOver {
    match settings.mutation_rate {
        Some(rate) => InverOver::new().mutation_rate(rate),
        None => InverOver::new(),
    }
}

/// Builds the composable GA with a paper's settings, overridden by those that the user has set.
fn composable_ga<D: Distance>(settings: &Settings) -> Ga<D> {
    let algorithm = settings.chosen_algorithm();
    let mut ga = match algorithm {
        Algorithm::BroodGa => Ga::brood(),
        Algorithm::Hsga => Ga::hsga(),
        _ => Ga::new(),
    };
    if let Some(size) = settings.tournament_size {
        ga = ga.selection(Tournament::new(size..=size));
    } else if let Some(kind) = settings.selection {
        ga = ga.selection(kind.create());
    }
    if settings.representation == Some(Representation::RandomKey) {
        ga = ga.crossover(OnePoint::on_random_keys);
    } else if let Some(kind) = settings.crossover {
        ga = ga.crossover(move || kind.create());
    }
    if let Some(children) = settings.children {
        ga = ga.children(children);
        if algorithm == Algorithm::BroodGa {
            // The paper uses one brood size for both the children and the mutations.
            ga = ga.mutations(children);
        }
    }
    if let Some(kind) = settings.mutation {
        ga = ga.mutation(move || kind.create());
    }
    if let Some(rate) = settings.mutation_rate {
        ga = ga.mutation_rate(rate);
    }
    if let Some(times) = settings.mutations {
        ga = ga.mutations(times);
    }
    if let Some(local_search) = settings.local_search {
        ga = ga.local_search(local_search);
    }
    if let Some(survival) = settings.survival {
        ga = ga.survival(survival);
    }
    ga
}
