//! The inver-over algorithm of Tao and Michalewicz (1998).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_localsearch::ArrayTour;
use tsp_operators::survival::{Survival, Survivors};

use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

/// Inver-over (Tao and Michalewicz 1998), with 100 tours.
///
/// Each tour makes a chain of inversions, each of which gives a city the successor that it has in
/// another tour, until it has that neighbour already. The result is one evaluation, and replaces the
/// tour unless it is longer.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Search, Status};
///
/// let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
/// let mut search = tsp_ga::InverOver::new().start(problem, 0)?.stall(200);
/// while search.step(&Interrupt::new()) == Status::Running {}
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
    ) -> Result<Evolution<D>, Unsuitable> {
        Unsuitable::unless_symmetric(&problem, "inver-over")?;
        Evolution::new(Run { rule: self, ..Run::default() }, problem, seed, 100)
    }
}

impl Default for InverOver {
    fn default() -> Self {
        Self::new()
    }
}

#[derive(Default)]
struct Run {
    rule: InverOver,
    benches: Workspaces<ArrayTour>,
    survivors: Survivors,
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let (rate, count, size) =
            (self.rule.mutation_rate, population.problem.city_count(), population.members.len());
        population.breed(
            size,
            interrupt,
            (&self.benches, ArrayTour::default),
            |family, tour, child| {
                let (problem, parent, random) =
                    (family.problem, &family.members[family.number], &mut family.random);
                tour.assign(parent.cities());
                let (mut city, mut cost) = (random.below(count) as City, parent.cost());
                for inversions in 1.. {
                    let target = if random.chance(rate) {
                        ((city as usize + 1 + random.below(count - 1)) % count) as City
                    } else {
                        family.members[random.below(size)].neighbors(city)[1]
                    };
                    if tour.neighbors(city).contains(&target)
                        || inversions % 64 == 0 && interrupt.is_due()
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
            },
        )?;
        self.survivors.replace(Survival::Family, &mut population.members, &mut population.children);
        Some(Status::Running)
    }
}
