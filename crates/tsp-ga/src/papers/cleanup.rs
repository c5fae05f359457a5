//! The GA of Mitchell, O'Donoghue and Trenaman (2000).
//!
//! - The *standard crossover* joins the start of one parent to the end of the other, at a *pivot*.
//! - Its child is usually an *invalid tour*: it visits some cities twice, and misses as many
//!   others.
//! - *Cleanup* repairs it, by putting the missing cities in place of the repeats.
//!
//! ```text
//! first parent    0 1 2 | 3 4 5
//! second parent   5 3 0 | 4 2 1
//! crossed         0 1 2 | 4 2 1     3 and 5 are missing
//! cleaned up      0 1 2 | 4 3 5
//! ```
//!
//! The paper compares this loop with the same loop without Cleanup:
//!
//! ```text
//! for each family
//!     select     two parents by roulette wheel
//!     cross      them
//!     clean up   the child
//!     mutate     it, with the chance `mutation_rate`
//!     evaluate   it
//! replace        the members by the children
//! ```
//!
//! The paper leaves some details open. This implementation uses one pivot, a swap as the mutation,
//! and elitism. A tour's weight on the roulette wheel is how much shorter it is than the longest
//! tour. An invalid tour pays a penalty for each city that it misses.

use tsp_core::{City, Cost, Distance, Instance, Interrupt, Interrupted, Problem, Status};
use tsp_operators::crossover::{Cleanup, OnePoint};
use tsp_operators::mutation::{Mutation, Swap};
use tsp_operators::selection::{Roulette, Selection};
use tsp_operators::survival::Survival;

use crate::evolution::{AnyProblem, Family, Population, Scheme};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// The population size in the paper's experiment 1.
const POPULATION: usize = 100;
/// The mutation rate in the paper's experiment 1.
const MUTATION_RATE: f64 = 0.03;

/// The GA of Mitchell, O'Donoghue and Trenaman (2000). It has 100 tours, and uses roulette
/// selection, one-point crossover and the Cleanup repair. A swap mutates 3% of the children. Each
/// child counts as one evaluation.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
///
/// let problem = Problem::new(Pattern::Lattice.generate(6, 0)?);
/// let mut search = tsp_ga::CleanupGa::new().start(problem, 0)?.stall(50);
/// search.run_while(|_| true);
/// assert_eq!(search.best_cost(), 6000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CleanupGa {
    repairs: bool,
    mutation_rate: f64,
}

impl CleanupGa {
    /// Creates the GA with Cleanup switched on.
    pub fn new() -> Self {
        Self { repairs: true, mutation_rate: MUTATION_RATE }
    }

    /// Leaves the children unrepaired. Each missing city then costs twice the longest distance,
    /// which is more than visiting it could cost. Only a valid tour can be the answer.
    #[must_use]
    pub fn without_cleanup(self) -> Self {
        Self { repairs: false, ..self }
    }

    /// Sets the share of the children that are mutated.
    #[must_use]
    pub fn mutation_rate(self, mutation_rate: f64) -> Self {
        Self { mutation_rate, ..self }
    }

    /// Starts a run, which the caller advances step by step.
    ///
    /// # Errors
    /// Fails if the problem has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        let roulette = Roulette::windowed();
        let run = Run { problem, ga: self, roulette, workspaces: Workspaces::default() };
        Evolution::new(Box::new(run), seed, POPULATION)
    }
}

impl Default for CleanupGa {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    problem: Problem<D>,
    ga: CleanupGa,
    roulette: Roulette,
    workspaces: Workspaces<Workspace>,
}

#[derive(Default)]
struct Workspace {
    cleanup: Cleanup,
    cities: Vec<City>,
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        let Self { problem, ga, roulette, workspaces } = self;
        roulette.prepare(&population.members, &mut population.random());

        population.breed(workspaces, interrupt, |family, Workspace { cleanup, cities }| {
            let Family { number, members, random, child } = family;

            // Select.
            let [first, second] = roulette.parents(number, members, random);
            let parents = [members[first].cities(), members[second].cities()];

            // Cross.
            cities.resize(problem.city_count(), 0);
            let pivot = random.below(cities.len() - 1);
            OnePoint::cross_at(parents, pivot, cities);

            // Clean up.
            if ga.repairs {
                cleanup.repair(cities);
            }

            // Mutate.
            if random.chance(ga.mutation_rate) {
                Swap.mutate(problem, cities, members, random);
            }

            // Evaluate.
            let missing = if ga.repairs { 0 } else { cleanup.count_missing(cities) };
            child.assign(cities, problem.tour_cost(cities) + penalty(problem.instance(), missing));
            1
        })?;

        // Replace.
        population.replace(Survival::Elitism);
        Ok(Status::Running)
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }

    fn is_tour(&self, cities: &[City]) -> bool {
        self.ga.repairs || count_missing(&self.workspaces, cities) == 0
    }

    fn penalty(&self, cities: &[City]) -> Cost {
        let missing = if self.ga.repairs { 0 } else { count_missing(&self.workspaces, cities) };
        penalty(self.problem.instance(), missing)
    }
}

fn count_missing(workspaces: &Workspaces<Workspace>, cities: &[City]) -> usize {
    workspaces.with(|workspace| workspace.cleanup.count_missing(cities))
}

/// Returns the penalty for missing cities. Visiting a city takes two edges, so leaving it out never
/// saves more than this penalty.
#[inline]
fn penalty(instance: &Instance, missing_cities: usize) -> Cost {
    2 * instance.largest_cost() * missing_cities as Cost
}
