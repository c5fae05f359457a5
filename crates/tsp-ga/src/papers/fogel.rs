//! Fogel's two searches by mutation alone, as Mitchell, O'Donoghue and Trenaman (2000) describe them.
//!
//! They are *evolutionary programming*: there is no crossover, and every tour is the one parent of
//! an *offspring*.
//!
//! - The first search *swaps* two cities. Its *population reduction* models dwindling resources.
//! - The second makes an *inversion*: it reverses a span of cities. The spans shorten as the run
//!   goes on, so that offspring differ less and less from their parents.
//!
//! ```text
//! for each member
//!     mutate     a copy of it
//! select         the shortest among parents and offspring
//! reduce         the population, in the first search
//! ```
//!
//! The paper leaves some details open. In this implementation, the first search selects in the same
//! way as the second, and the longest span shrinks from half the tour to two cities. The other
//! numbers are from the paper's section "Related research".

use tsp_core::{City, Distance, Interrupt, Interrupted, Problem, Status};
use tsp_operators::mutation::{Inversion, Mutation, Swap};
use tsp_operators::survival::Survival;

use crate::evolution::{AnyProblem, Family, Population, Scheme};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

const SWAPPING_POPULATION: usize = 50;
const INVERTING_POPULATION: usize = 100;
/// The first search loses a member each time that this many offspring have been evaluated.
const OFFSPRING_PER_LOSS: u64 = 5000;
/// Reversing one city would change nothing.
const MIN_INVERSION_LENGTH: usize = 2;

/// Fogel's searches by mutation alone. Every tour has one offspring, which is one evaluation, and
/// the shortest among parents and offspring survive.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
///
/// let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
/// let mut search = tsp_ga::Fogel::inverting(200).start(problem, 0)?.stall(200);
/// search.run_while(|_| true);
/// assert!(search.best_cost() < 17_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fogel {
    variant: Variant,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Variant {
    Swapping,
    /// The inversions shrink to their minimum length over this many generations.
    Inverting {
        generations: u64,
    },
}

impl Fogel {
    /// Creates the first search. It starts with 50 tours and mutates by swapping two cities. The
    /// population loses one tour after every 5,000 offspring, until one is left.
    pub fn swapping() -> Self {
        Self { variant: Variant::Swapping }
    }

    /// Creates the second search, which has 100 tours and mutates by inversion. The longest span
    /// that it may reverse shrinks evenly over this many `generations`, from half the tour to two
    /// cities.
    pub fn inverting(generations: u64) -> Self {
        Self { variant: Variant::Inverting { generations: generations.max(1) } }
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
        let size = match self.variant {
            Variant::Swapping => SWAPPING_POPULATION,
            Variant::Inverting { .. } => INVERTING_POPULATION,
        };
        let run = Run { problem, variant: self.variant, workspaces: Workspaces::default() };
        Evolution::new(Box::new(run), seed, size)
    }
}

struct Run<D> {
    problem: Problem<D>,
    variant: Variant,
    workspaces: Workspaces<Vec<City>>,
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        let problem = &self.problem;
        let operator = Operator::for_generation(self.variant, population);
        let evaluations_before = population.evaluations;

        // Mutate.
        population.breed(&self.workspaces, interrupt, |family, cities| {
            let Family { number, members, random, child } = family;
            let parent = &members[number];
            parent.cities().clone_into(cities);
            let gain = match operator {
                Operator::Swap => Swap.mutate(problem, cities, &[], random),
                Operator::Inversion { longest } => {
                    // Rotating the tour first lets the span wrap around its end.
                    cities.rotate_left(random.below(problem.city_count()));
                    let span =
                        MIN_INVERSION_LENGTH + random.below(longest - MIN_INVERSION_LENGTH + 1);
                    Inversion::at(problem, cities, [0, span - 1])
                }
            };
            child.assign(cities, parent.cost() - gain);
            1
        })?;

        // Select.
        population.replace(Survival::Truncation);

        // Reduce.
        if self.variant == Variant::Swapping {
            reduce(population, evaluations_before);
        }
        Ok(Status::Running)
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }
}

/// The mutation of one generation.
#[derive(Clone, Copy)]
enum Operator {
    Swap,
    Inversion { longest: usize },
}

impl Operator {
    fn for_generation(variant: Variant, population: &Population) -> Self {
        let Variant::Inverting { generations } = variant else {
            return Self::Swap;
        };
        let generations_left = generations.saturating_sub(population.generation);
        let share_left = generations_left as f64 / generations as f64;
        let range = population.city_count / 2 - MIN_INVERSION_LENGTH;
        Self::Inversion { longest: MIN_INVERSION_LENGTH + (range as f64 * share_left) as usize }
    }
}

/// Drops one member for each multiple of `OFFSPRING_PER_LOSS` that the evaluations passed in this
/// generation. Truncation has sorted the members, so the longest are dropped.
fn reduce(population: &mut Population, evaluations_before: u64) {
    let losses_before = evaluations_before / OFFSPRING_PER_LOSS;
    let losses_now = population.evaluations / OFFSPRING_PER_LOSS;
    let size = population.members.len().saturating_sub((losses_now - losses_before) as usize);
    population.members.truncate(size.max(1));
}
