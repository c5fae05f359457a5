//! Fogel's two searches by mutation alone, as Mitchell, O'Donoghue and Trenaman (2000) describe them.

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_operators::mutation::{Inversion, Mutation, Swap};
use tsp_operators::survival::Survival;

use crate::evolution::Scheme;
use crate::population::{Family, Population};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

const OFFSPRING_FOR_EACH_LOSS: u64 = 5000;
const SHORTEST_INVERSION: usize = 2;

/// Fogel's searches by mutation alone. Every tour has one offspring, which is one evaluation, and
/// the shortest among parents and offspring survive.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Search};
///
/// let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
/// let mut search = tsp_ga::Fogel::inverting(200).start(problem, 0)?.stall(200);
/// search.run_while(|_| true);
/// assert!(search.best_cost() < 17_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fogel {
    /// For inversion, the generation by which it has shrunk to its least.
    horizon: Option<u64>,
}

impl Fogel {
    /// The first search: 50 tours, a swap of two cities, and one tour fewer after every 5,000
    /// offspring, down to one.
    pub fn swapping() -> Self {
        Self { horizon: None }
    }

    /// The second search: 100 tours and inversion. The longest span that it may reverse shrinks
    /// evenly over this many `generations`, from half the tour to two cities.
    pub fn inverting(generations: u64) -> Self {
        Self { horizon: Some(generations.max(1)) }
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If the problem has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        let run = Run { ga: self, benches: Workspaces::default() };
        Evolution::new(run, problem, seed, if self.horizon.is_some() { 100 } else { 50 })
    }
}

struct Run {
    ga: Fogel,
    benches: Workspaces<Vec<City>>,
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let losses = |population: &Population<D>| {
            (population.evaluations / OFFSPRING_FOR_EACH_LOSS) as usize
        };
        let (longest, losses_before) = (self.longest_inversion(population), losses(population));
        population
            .breed(&self.benches, interrupt, |family, cities| mutate(family, longest, cities))?;
        population.replace(Survival::Truncation);
        if self.ga.horizon.is_none() {
            let size = population.members.len().saturating_sub(losses(population) - losses_before);
            population.members.truncate(size.max(1));
        }
        Some(Status::Running)
    }
}

impl Run {
    fn longest_inversion<D: Distance>(&self, population: &Population<D>) -> Option<usize> {
        let (horizon, half) = (self.ga.horizon?, population.problem.city_count() / 2);
        let share_left = horizon.saturating_sub(population.generation) as f64 / horizon as f64;
        Some(SHORTEST_INVERSION + ((half - SHORTEST_INVERSION) as f64 * share_left) as usize)
    }
}

/// An inversion of the `longest` span at most, or else a swap.
fn mutate<D: Distance>(
    family: Family<'_, D>,
    longest: Option<usize>,
    cities: &mut Vec<City>,
) -> u64 {
    let Family { number, problem, members, random, child, .. } = family;
    members[number].cities().clone_into(cities);
    let gain = match longest {
        None => Swap.mutate(problem, cities, &[], random),
        Some(longest) => {
            // Turning the tour first lets the span go round its end.
            cities.rotate_left(random.below(problem.city_count()));
            let span = SHORTEST_INVERSION + random.below(longest - SHORTEST_INVERSION + 1);
            Inversion::at(problem, cities, [0, span - 1])
        }
    };
    child.assign(cities, members[number].cost() - gain);
    1
}
