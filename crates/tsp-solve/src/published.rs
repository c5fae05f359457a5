//! From settings to one of the published genetic algorithms.

use tsp_ga::{CleanupGa, Evolution, Fogel, Ga, GaError, GpxGa, Hga, InverOver};
use tsp_heuristics::HeuristicError;
use tsp_instance::{Distance, Problem, ProblemVisitor, Search};
use tsp_operators::crossover::OnePoint;

use crate::strategy::check_memory;
use crate::{
    Algorithm, CrossoverKind, Instance, MutationKind, Representation, Settings, SolveError, Tour,
};

const HGA_SHARES: [f64; 3] = [0.5, 0.25, 0.25];
const FOGEL_GENERATIONS: u64 = 2000;
/// One child by DPX takes a good part of a second here, and cannot be interrupted.
const MOST_CITIES_FOR_DPX: usize = 20_000;

/// The settings with the paper's budget, if they give no budget of their own.
pub(crate) fn with_default_budget(settings: &Settings, instance: &Instance) -> Settings {
    let settings = settings.clone();
    let counts = [settings.generations, settings.evaluations, settings.stall];
    if settings.time_limit.is_some() || counts.iter().any(Option::is_some) {
        return settings;
    }
    match settings.chosen_algorithm() {
        Algorithm::Ga => settings.generations(2000),
        Algorithm::Hga => settings.evaluations(59_000),
        Algorithm::BroodGa => settings.evaluations(10_000 * instance.city_count() as u64),
        Algorithm::GpxGa => settings.generations(50),
        Algorithm::Fogel => settings.generations(FOGEL_GENERATIONS),
        Algorithm::CleanupGa | Algorithm::InverOver => settings.stall(1000),
        _ => settings,
    }
}

fn hga_shares(settings: &Settings) -> [f64; 3] {
    let given = [settings.crossover_share, settings.two_opt_share, settings.or_opt_share];
    [0, 1, 2].map(|index| given[index].unwrap_or(HGA_SHARES[index]))
}

/// Refuses settings that are each in range but make no sense together.
pub(crate) fn check(settings: &Settings) -> Result<(), SolveError> {
    let algorithm = settings.chosen_algorithm();
    let total: f64 = hga_shares(settings).iter().sum();
    if total <= 0.0 || total > 1.0 + 1e-9 {
        let reason = format!(
            "and the other two shares must add up to more than 0 and at most 1, not {total}"
        );
        return Err(SolveError::invalid("crossover-share", reason));
    }
    let mutations: &[MutationKind] = match algorithm {
        Algorithm::GpxGa => &[MutationKind::DoubleBridge, MutationKind::None],
        Algorithm::Fogel => &[MutationKind::Inversion, MutationKind::Swap],
        _ => MutationKind::ALL,
    };
    if settings.mutation.is_some_and(|mutation| !mutations.contains(&mutation)) {
        let reason = format!("must be {} or {} for `{algorithm}`", mutations[0], mutations[1]);
        return Err(SolveError::invalid("mutation", reason));
    }
    let has_none = settings
        .mutation
        .map_or(algorithm == Algorithm::BroodGa, |kind| kind == MutationKind::None);
    for (setting, is_set) in [
        ("mutation-rate", settings.mutation_rate.is_some()),
        ("mutations", settings.mutations.is_some()),
    ] {
        if is_set && has_none {
            return Err(SolveError::invalid(setting, "has no use without a mutation"));
        }
    }
    let Some(wanted) = settings.representation else { return Ok(()) };
    let crossover = settings.crossover.unwrap_or(if algorithm == Algorithm::Ga {
        CrossoverKind::Hx
    } else {
        CrossoverKind::Eax
    });
    let needed = crossover.create::<Instance>().representation();
    if wanted == needed || crossover == CrossoverKind::Opx && wanted == Representation::RandomKey {
        return Ok(());
    }
    let also = if crossover == CrossoverKind::Opx { " or random-key" } else { "" };
    Err(SolveError::invalid(
        "representation",
        format!("must be {needed}{also} for the crossover `{crossover}`"),
    ))
}

pub(crate) struct PublishedRun<'a> {
    pub settings: &'a Settings,
    pub initial_tour: Option<Tour>,
}

impl ProblemVisitor for PublishedRun<'_> {
    type Output = Result<Box<dyn Search>, SolveError>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let (settings, instance) = (self.settings, problem.instance().clone());
        let (cities, limit) = (instance.city_count(), MOST_CITIES_FOR_DPX);
        if settings.crossover == Some(CrossoverKind::Dpx) && cities > limit {
            return Err(HeuristicError::TooManyCities { method: "dpx", cities, limit }.into());
        }
        let run = start(problem, settings)
            .and_then(|run| settings.init.into_iter().try_fold(run, Evolution::init));
        let run = run.map_err(|reason| SolveError::Genetic {
            algorithm: settings.chosen_algorithm(),
            reason,
        })?;
        let run = settings.population.into_iter().fold(run, Evolution::population);
        let run = settings.stall.into_iter().fold(run, Evolution::stall);
        check_memory(run.population_size(), &instance)?;
        Ok(Box::new(self.initial_tour.into_iter().fold(run, Evolution::initial_tour)))
    }
}

fn start<D: Distance>(problem: Problem<D>, settings: &Settings) -> Result<Evolution<D>, GaError> {
    let seed = settings.chosen_seed();
    match settings.chosen_algorithm() {
        Algorithm::Hga => {
            let [crossover, two_opt, or_opt] = hga_shares(settings);
            Hga::with_shares(crossover, two_opt, or_opt).start(problem, seed)
        }
        Algorithm::GpxGa => {
            let ga = settings.local_search.into_iter().fold(GpxGa::new(), GpxGa::local_search);
            if settings.mutation == Some(MutationKind::None) { ga.without_mutation() } else { ga }
                .start(problem, seed)
        }
        Algorithm::CleanupGa => {
            let ga =
                settings.mutation_rate.into_iter().fold(CleanupGa::new(), CleanupGa::mutation_rate);
            if settings.cleanup == Some(false) { ga.without_cleanup() } else { ga }
                .start(problem, seed)
        }
        Algorithm::Fogel if settings.mutation == Some(MutationKind::Swap) => {
            Fogel::swapping().start(problem, seed)
        }
        Algorithm::Fogel => {
            let from_evaluations =
                settings.evaluations.map(|count| count / settings.population.unwrap_or(100) as u64);
            let generations = settings.generations.into_iter().chain(from_evaluations).min();
            Fogel::inverting(generations.unwrap_or(FOGEL_GENERATIONS)).start(problem, seed)
        }
        Algorithm::InverOver => settings
            .mutation_rate
            .into_iter()
            .fold(InverOver::new(), InverOver::mutation_rate)
            .start(problem, seed),
        Algorithm::BroodGa => {
            // The paper's one brood size stands for both numbers.
            compose(settings.children.into_iter().fold(Ga::brood(), Ga::mutations), settings)
                .start(problem, seed)
        }
        Algorithm::Hsga => compose(Ga::hsga(), settings).start(problem, seed),
        _ => compose(Ga::new(), settings).start(problem, seed),
    }
}

fn compose<D: Distance>(mut ga: Ga<D>, settings: &Settings) -> Ga<D> {
    if settings.representation == Some(Representation::RandomKey) {
        ga = ga.crossover(OnePoint::on_random_keys);
    } else if let Some(kind) = settings.crossover {
        ga = ga.crossover(move || kind.create());
    }
    ga = settings.mutation.into_iter().fold(ga, |ga, kind| ga.mutation(move || kind.create()));
    ga = settings.selection.into_iter().fold(ga, |ga, kind| ga.selection(kind.create()));
    ga = settings.children.into_iter().fold(ga, Ga::children);
    ga = settings.mutation_rate.into_iter().fold(ga, Ga::mutation_rate);
    ga = settings.mutations.into_iter().fold(ga, Ga::mutations);
    ga = settings.local_search.into_iter().fold(ga, Ga::local_search);
    settings.survival.into_iter().fold(ga, Ga::survival)
}
