//! The hybrid GA of Whitley, Hains and Howe (2010).

use tsp_instance::{City, Distance, Interrupt, Problem, Status};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;
use tsp_operators::crossover::GeneralizedPartition;
use tsp_operators::survival::Survivors;

use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

/// The hybrid GA of Whitley, Hains and Howe (2010), with 10 tours: generalized partition crossover,
/// diversity selection, and Lin-Kernighan. Each call of Lin-Kernighan is one evaluation.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Search};
///
/// let mut search = tsp_ga::GpxGa::new().start(Problem::new(Pattern::Uniform.generate(50, 0)?), 0)?;
/// while search.statistics().generations < 5 {
///     search.step(&Interrupt::new());
/// }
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
    ) -> Result<Evolution<D>, Unsuitable> {
        Unsuitable::unless_symmetric(&problem, "partition crossover")?;
        Evolution::new(Run { ga: self, ..Run::default() }, problem, seed, 10)
    }
}

impl Default for GpxGa {
    fn default() -> Self {
        Self::new()
    }
}

#[derive(Default)]
struct Run {
    ga: GpxGa,
    crossover: GeneralizedPartition,
    cities: Vec<City>,
    /// The first `offspring_count` are this generation's. The rest is memory to reuse.
    offspring: Vec<Individual>,
    offspring_count: usize,
    /// The members that could not be recombined with the best.
    unmatched: Vec<usize>,
    survivors: Survivors,
    benches: Workspaces<(Optimizer, [Vec<City>; 2])>,
}

impl Run {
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
}

impl<D: Distance> Scheme<D> for Run {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let members = &population.members;
        let best = (0..members.len()).min_by_key(|&member| members[member].cost())?;
        self.recombine(&population.problem, members, best);

        // Steps 3 and 4: the best tour so far, the unmatched, and the most diverse offspring.
        let offspring = &mut self.offspring[..self.offspring_count];
        self.survivors.sort_by_diversity(offspring);
        let champion = (0..offspring.len()).min_by_key(|&child| offspring[child].cost());
        champion.into_iter().for_each(|champion| offspring[..=champion].rotate_right(1));
        let (offspring, unmatched, GpxGa { mutates, local_search }) =
            (&*offspring, &self.unmatched, self.ga);

        let benches = (&self.benches, || (Optimizer::new(local_search), Default::default()));
        population.breed(
            members.len(),
            interrupt,
            benches,
            |family, (optimizer, [cities, order]), child| {
                let (tour, is_kicked) = match family.number.checked_sub(unmatched.len()) {
                    None => (&family.members[unmatched[family.number]], mutates),
                    Some(place) => (offspring.get(place).unwrap_or(&family.members[best]), false),
                };
                // Step 5. Each call looks at the cities in another order, so it may find more.
                tour.cities().clone_into(order);
                family.random.shuffle(order);
                optimizer.load_around(tour.cities(), order.iter().copied());
                let kick = if is_kicked {
                    optimizer.perturb(family.problem, &mut family.random)
                } else {
                    0
                };
                let gain = kick + optimizer.descend(family.problem, interrupt);
                cities.resize(order.len(), 0);
                optimizer.store(cities);
                child.assign(cities, tour.cost() - gain);
                1
            },
        )?;
        std::mem::swap(&mut population.members, &mut population.children);
        Some(Status::Running)
    }

    fn local_search(&self) -> LocalSearch {
        self.ga.local_search
    }
}
