//! Fogel's two searches by mutation alone, as Mitchell, O'Donoghue and Trenaman (2000) describe them.

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_operators::mutation::{Inversion, Mutation, Swap};
use tsp_operators::survival::{Survival, Survivors};

use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

const OFFSPRING_FOR_EACH_LOSS: u64 = 5000;
const SHORTEST_INVERSION: usize = 2;

/// Fogel's searches by mutation alone. Every tour has one offspring, which is one evaluation, and
/// the shortest among parents and offspring survive.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Search, Status};
///
/// let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
/// let mut search = tsp_ga::Fogel::inverting(200).start(problem, 0)?.stall(200);
/// while search.step(&Interrupt::new()) == Status::Running {}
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
    ) -> Result<Evolution<D>, Unsuitable> {
        let run =
            Run { fogel: self, benches: Workspaces::default(), survivors: Survivors::default() };
        Evolution::new(run, problem, seed, if self.horizon.is_some() { 100 } else { 50 })
    }
}

struct Run {
    fogel: Fogel,
    benches: Workspaces<Vec<City>>,
    survivors: Survivors,
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let count = population.problem.city_count();
        let extra_length = self.fogel.horizon.map(|horizon| {
            let share_left = horizon.saturating_sub(population.generation) as f64 / horizon as f64;
            ((count / 2 - SHORTEST_INVERSION) as f64 * share_left) as usize
        });
        let losses_before = population.evaluations / OFFSPRING_FOR_EACH_LOSS;
        population.breed(
            population.members.len(),
            interrupt,
            (&self.benches, Vec::new),
            |family, cities, child| {
                let (problem, parent, random) =
                    (family.problem, &family.members[family.number], &mut family.random);
                parent.cities().clone_into(cities);
                let gain = match extra_length {
                    None => Swap.mutate(problem, cities, &[], random),
                    Some(extra) => {
                        // Turning the tour first lets the span go round its end.
                        cities.rotate_left(random.below(count));
                        Inversion::at(
                            problem,
                            cities,
                            [0, SHORTEST_INVERSION - 1 + random.below(extra + 1)],
                        )
                    }
                };
                child.assign(cities, parent.cost() - gain);
                1
            },
        )?;
        self.survivors.replace(
            Survival::Truncation,
            &mut population.members,
            &mut population.children,
        );
        if self.fogel.horizon.is_none() {
            let losses =
                (population.evaluations / OFFSPRING_FOR_EACH_LOSS - losses_before) as usize;
            population.members.truncate(population.members.len().saturating_sub(losses).max(1));
        }
        Some(Status::Running)
    }
}
