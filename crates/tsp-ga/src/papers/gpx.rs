//! The hybrid GA of Whitley, Hains and Howe (2010).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;
use tsp_operators::crossover::GeneralizedPartition;
use tsp_operators::mutation::{DoubleBridge, Mutation};
use tsp_operators::survival::Survivors;

use crate::evolution::Scheme;
use crate::population::{Family, Population};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// The hybrid GA of Whitley, Hains and Howe (2010), with 10 tours: generalized partition crossover,
/// diversity selection, and Lin-Kernighan. Each call of Lin-Kernighan is one evaluation.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Search};
///
/// let mut search = tsp_ga::GpxGa::new().start(Problem::new(Pattern::Uniform.generate(50, 0)?), 0)?;
/// search.run_while(|search| search.statistics().generations < 5);
/// assert_eq!(search.statistics().evaluations, 60);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct GpxGa {
    mutates: bool,
    local_search: LocalSearch,
}

impl GpxGa {
    /// The algorithm of the paper's figure 2.
    pub fn new() -> Self {
        Self { mutates: true, local_search: LocalSearch::Lk }
    }

    /// Leaves out the double bridge, as the paper's section 4 does.
    #[must_use]
    pub fn without_mutation(self) -> Self {
        Self { mutates: false, ..self }
    }

    /// Sets the local search, in place of Lin-Kernighan.
    #[must_use]
    pub fn local_search(self, local_search: LocalSearch) -> Self {
        Self { local_search, ..self }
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
        GaError::unless_symmetric(&problem, "partition crossover")?;
        let benches =
            Workspaces::new(move || (Optimizer::new(self.local_search), Default::default()));
        Evolution::new(Run { ga: self, pool: Pool::default(), benches }, problem, seed, 10)
    }
}

impl Default for GpxGa {
    fn default() -> Self {
        Self::new()
    }
}

struct Run {
    ga: GpxGa,
    pool: Pool,
    benches: Workspaces<Bench>,
}

type Bench = (Optimizer, [Vec<City>; 2]);

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let members = &population.members;
        let best = (0..members.len()).min_by_key(|&member| members[member].cost())?;
        self.pool.recombine(&population.problem, members, best);
        self.pool.rank();
        population
            .breed(&self.benches, interrupt, |family, bench| self.improve(family, best, bench))?;
        std::mem::swap(&mut population.members, &mut population.children);
        Some(Status::Running)
    }

    fn local_search(&self) -> LocalSearch {
        self.ga.local_search
    }
}

impl Run {
    /// Step 5: local search on the unmatched members, after a double bridge, and on the first offspring.
    fn improve<D: Distance>(
        &self,
        family: Family<'_, D>,
        best: usize,
        (optimizer, [cities, order]): &mut Bench,
    ) -> u64 {
        let Family { number, problem, members, interrupt, random, child } = family;
        let Pool { offspring, offspring_count, unmatched, .. } = &self.pool;
        let (tour, is_kicked) = match number.checked_sub(unmatched.len()) {
            None => (&members[unmatched[number]], self.ga.mutates),
            Some(place) => {
                (offspring[..*offspring_count].get(place).unwrap_or(&members[best]), false)
            }
        };
        tour.cities().clone_into(cities);
        let kick =
            if is_kicked { DoubleBridge.mutate(problem, cities, members, random) } else { 0 };
        // Each call looks at the cities in another order, so it may find more.
        tour.cities().clone_into(order);
        random.shuffle(order);
        optimizer.load_around(cities, order.iter().copied());
        let gain = kick + optimizer.descend(problem, interrupt);
        optimizer.store(cities);
        child.assign(cities, tour.cost() - gain);
        1
    }
}

/// The tours from which the next generation is taken.
#[derive(Default)]
struct Pool {
    crossover: GeneralizedPartition,
    cities: Vec<City>,
    /// The first `offspring_count` are this generation's. The rest is memory to reuse.
    offspring: Vec<Individual>,
    offspring_count: usize,
    /// The members that could not be recombined with the best.
    unmatched: Vec<usize>,
    survivors: Survivors,
}

impl Pool {
    /// Steps 1 and 2: both children of the best member with each other one, where there are any.
    fn recombine<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        members: &[Individual],
        best: usize,
    ) {
        self.cities.resize(problem.city_count(), 0);
        self.offspring.resize_with(2 * members.len(), Individual::default);
        self.offspring_count = 0;
        self.unmatched.clear();
        for other in (0..members.len()).filter(|&other| other != best) {
            if self.crossover.partition(problem, [members[best].cities(), members[other].cities()])
                < 2
            {
                self.unmatched.push(other);
                continue;
            }
            for make in [GeneralizedPartition::greedy_child, GeneralizedPartition::second_child] {
                let gain = make(&mut self.crossover, &mut self.cities);
                self.offspring[self.offspring_count]
                    .assign(&self.cities, members[best].cost() - gain);
                self.offspring_count += 1;
            }
        }
    }

    /// Steps 3 and 4: the shortest offspring first, and then the most diverse.
    fn rank(&mut self) {
        let offspring = &mut self.offspring[..self.offspring_count];
        self.survivors.sort_by_diversity(offspring);
        if let Some(shortest) = (0..offspring.len()).min_by_key(|&child| offspring[child].cost()) {
            offspring[..=shortest].rotate_right(1);
        }
    }
}
