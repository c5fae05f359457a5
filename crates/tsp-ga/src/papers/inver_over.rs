//! The inver-over algorithm of Tao and Michalewicz (1998).
//!
//! Its one operator is part *inversion* and part cross*over*. An inversion reverses the cities from
//! the one after `city` up to `target`, which makes those two neighbours:
//!
//! ```text
//! before   ... city  next   ... target  beyond ...
//! after    ... city  target ... next    beyond ...
//! ```
//!
//! The target is usually the city that follows `city` in another member, so the tour gains one of
//! that member's edges.
//!
//! ```text
//! for each member, in a copy of it and from a random city
//!     repeat
//!         choose     a target: the successor in a random member or, rarely, any city
//!         stop       if it is next to the city already
//!         invert     up to the target, and go on from there
//! replace            each member by its copy, unless that is longer
//! ```
//!
//! In this implementation, the targets are read from the members of the previous generation, so
//! that the tours can be processed in parallel.

use tsp_core::{City, Distance, Interrupt, Interrupted, Problem, Status};
use tsp_localsearch::ArrayTour;
use tsp_operators::survival::Survival;

use crate::evolution::{AnyProblem, Family, Population, Scheme};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// The population size that Tao and Michalewicz use.
const POPULATION: usize = 100;
/// The share of the targets that Tao and Michalewicz choose at random.
const MUTATION_RATE: f64 = 0.02;
/// A chain of inversions can be long, so it must check for an interrupt. A check may read the
/// clock, so it is made only this often. This value is not tuned.
const INVERSIONS_BETWEEN_CHECKS: u32 = 64;

/// Inver-over (Tao and Michalewicz 1998), with 100 tours.
///
/// Each tour undergoes a chain of inversions. An inversion gives a city the successor that it has
/// in another tour, and the chain ends when the two cities are already neighbours. The result
/// counts as one evaluation, and replaces the tour unless it is longer.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
///
/// let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
/// let mut search = tsp_ga::InverOver::new().start(problem, 0)?.stall(200);
/// search.run_while(|_| true);
/// assert_eq!(search.best_cost(), 16_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct InverOver {
    mutation_rate: f64,
}

impl InverOver {
    /// Creates the algorithm in which 2% of the inversions lead to a random city.
    pub fn new() -> Self {
        Self { mutation_rate: MUTATION_RATE }
    }

    /// Sets the share of the inversions that lead to a random city.
    #[must_use]
    pub fn mutation_rate(self, mutation_rate: f64) -> Self {
        Self { mutation_rate }
    }

    /// Starts a run, which the caller advances step by step.
    ///
    /// # Errors
    /// Fails if the problem is asymmetric, or has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        GaError::unless_symmetric(&problem, "inver-over")?;
        let run = Run { problem, ga: self, workspaces: Workspaces::default() };
        Evolution::new(Box::new(run), seed, POPULATION)
    }
}

impl Default for InverOver {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    problem: Problem<D>,
    ga: InverOver,
    workspaces: Workspaces<ArrayTour>,
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        let Self { problem, ga, workspaces } = self;

        population.breed(workspaces, interrupt, |family, tour| {
            let Family { number, members, random, child } = family;
            let city_count = problem.city_count();
            tour.assign(members[number].cities());
            let mut cost = members[number].cost();
            let mut city = random.below(city_count) as City;
            for inversions in 1_u32.. {
                // Choose.
                let target = if random.chance(ga.mutation_rate) {
                    // The target is any city other than this one.
                    ((city as usize + 1 + random.below(city_count - 1)) % city_count) as City
                } else {
                    let [_, successor] = members[random.below(members.len())].neighbors(city);
                    successor
                };

                // Stop.
                let [previous, next] = tour.neighbors(city);
                if target == previous || target == next {
                    break;
                }
                if inversions.is_multiple_of(INVERSIONS_BETWEEN_CHECKS) && interrupt.is_due() {
                    break;
                }

                // Invert.
                let [_, beyond] = tour.neighbors(target);
                cost += problem.cost(city, target) + problem.cost(next, beyond);
                cost -= problem.cost(city, next) + problem.cost(target, beyond);
                tour.reverse_path(next, target);
                city = target;
            }
            child.assign(tour.cities(), cost);
            1
        })?;

        // Replace.
        population.replace(Survival::Family);
        Ok(Status::Running)
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }
}
