//! The inver-over algorithm of Tao and Michalewicz (1998).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_localsearch::ArrayTour;
use tsp_operators::survival::Survival;

use crate::evolution::Scheme;
use crate::population::{Family, Population};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// Inver-over (Tao and Michalewicz 1998), with 100 tours.
///
/// Each tour makes a chain of inversions, each of which gives a city the successor that it has in
/// another tour, until it has that neighbour already. The result is one evaluation, and replaces the
/// tour unless it is longer.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Search};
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
    /// The algorithm with 2% of its inversions at random.
    pub fn new() -> Self {
        Self { mutation_rate: 0.02 }
    }

    /// Sets the share of the inversions that lead to a random city.
    #[must_use]
    pub fn mutation_rate(self, mutation_rate: f64) -> Self {
        Self { mutation_rate }
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If the problem is asymmetric, or has fixed edges or too few cities.
    pub fn start<D: Distance>(
        self,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        GaError::unless_symmetric(&problem, "inver-over")?;
        Evolution::new(Run { ga: self, benches: Workspaces::default() }, problem, seed, 100)
    }
}

impl Default for InverOver {
    fn default() -> Self {
        Self::new()
    }
}

struct Run {
    ga: InverOver,
    benches: Workspaces<ArrayTour>,
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        population.breed(&self.benches, interrupt, |family, tour| self.invert(family, tour))?;
        population.replace(Survival::Family);
        Some(Status::Running)
    }
}

impl Run {
    fn invert<D: Distance>(&self, family: Family<'_, D>, tour: &mut ArrayTour) -> u64 {
        let Family { number, problem, members, interrupt, random, child } = family;
        let count = problem.city_count();
        tour.assign(members[number].cities());
        let (mut city, mut cost) = (random.below(count) as City, members[number].cost());
        for inversions in 1.. {
            let target = if random.chance(self.ga.mutation_rate) {
                ((city as usize + 1 + random.below(count - 1)) % count) as City
            } else {
                members[random.below(members.len())].neighbors(city)[1]
            };
            if tour.neighbors(city).contains(&target) || inversions % 64 == 0 && interrupt.is_due()
            {
                break;
            }
            let (next, beyond) = (tour.neighbors(city)[1], tour.neighbors(target)[1]);
            cost += problem.cost(city, target) + problem.cost(next, beyond);
            cost -= problem.cost(city, next) + problem.cost(target, beyond);
            tour.reverse_path(next, target);
            city = target;
        }
        child.assign(tour.cities(), cost);
        1
    }
}
