//! The GA of Mitchell, O'Donoghue and Trenaman (2000).

use tsp_instance::{City, Cost, Distance, Interrupt, Problem, Status};
use tsp_operators::Individual;
use tsp_operators::crossover::{Cleanup, OnePoint};
use tsp_operators::mutation::{Mutation, Swap};
use tsp_operators::selection::{Roulette, Selection};
use tsp_operators::survival::{Survival, Survivors};

use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

/// The GA of Mitchell, O'Donoghue and Trenaman (2000), with 100 tours: roulette selection, plain
/// crossover, Cleanup, and a swap for 3% of the children. Each child is one evaluation.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Search, Status};
///
/// let problem = Problem::new(Pattern::Lattice.generate(6, 0)?);
/// let mut search = tsp_ga::CleanupGa::new().start(problem, 0)?.stall(50);
/// while search.step(&Interrupt::new()) == Status::Running {}
/// assert_eq!(search.best_cost(), 6000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CleanupGa {
    repairs: bool,
    mutation_rate: f64,
}

impl CleanupGa {
    /// The GA with Cleanup.
    pub fn new() -> Self {
        Self { repairs: true, mutation_rate: 0.03 }
    }

    /// Leaves children unrepaired. Each missing city then costs twice the longest distance, which is
    /// more than visiting it could, and only true tours can be the answer.
    #[must_use]
    pub fn without_cleanup(self) -> Self {
        Self { repairs: false, ..self }
    }

    /// Sets the share of the children that are mutated.
    #[must_use]
    pub fn mutation_rate(self, mutation_rate: f64) -> Self {
        Self { mutation_rate, ..self }
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If the problem has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, Unsuitable> {
        let (roulette, benches, survivors) =
            (Roulette::windowed(), Workspaces::default(), Survivors::default());
        Evolution::new(Run { ga: self, roulette, benches, survivors }, problem, seed, 100)
    }
}

impl Default for CleanupGa {
    fn default() -> Self {
        Self::new()
    }
}

struct Run {
    ga: CleanupGa,
    roulette: Roulette,
    benches: Workspaces<(Cleanup, Vec<City>)>,
    survivors: Survivors,
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let (ga, roulette) = (self.ga, &mut self.roulette);
        let penalty = 2 * population.problem.instance().largest_cost();
        roulette.prepare(&population.members, &mut population.random());
        let benches = (&self.benches, Default::default);
        population.breed(
            population.members.len(),
            interrupt,
            benches,
            |family, (cleanup, cities), child| {
                let (problem, members, random) =
                    (family.problem, family.members, &mut family.random);
                let parents = roulette
                    .parents(family.number, members, random)
                    .map(|parent| members[parent].cities());
                cities.resize(problem.city_count(), 0);
                OnePoint::cross_at(parents, random.below(cities.len() - 1), cities);
                if ga.repairs {
                    cleanup.repair(cities);
                }
                if random.chance(ga.mutation_rate) {
                    Swap.mutate(problem, cities, members, random);
                }
                let missing = if ga.repairs { 0 } else { cleanup.count_missing(cities) };
                child.assign(cities, problem.tour_cost(cities) + penalty * missing as Cost);
                1
            },
        )?;
        self.survivors.replace(
            Survival::Elitism,
            &mut population.members,
            &mut population.children,
        );
        Some(Status::Running)
    }

    fn is_tour(&self, member: &Individual) -> bool {
        self.ga.repairs
            || self
                .benches
                .with(Default::default, |(cleanup, _)| cleanup.count_missing(member.cities()) == 0)
    }
}
