//! The hybrid GA of Whitley, Hains and Howe (2010).
//!
//! - When the edges that two tours share are removed, their other edges form *partition
//!   components*. *Generalized partition crossover* (GPX) takes each component from one parent or
//!   the other, so it is *feasible* only if there are at least two components.
//! - The *greedy offspring* has the shorter path in every component. The *second offspring* differs
//!   from it in the largest one.
//! - *Diversity selection* prefers the tours whose edges are rarest.
//! - *LK-search* is one descent by Lin-Kernighan. It is what makes the GA *hybrid*.
//!
//! The loop is the paper's figure 2, and its steps are numbered as they are there:
//!
//! ```text
//! 1. recombine   the best member with each of the others, for two offspring each
//! 2. mutate      each member for which that was not feasible, by a double bridge, and keep it
//! 3. keep        the best tour
//! 4. select      offspring by diversity, until the new population is full
//! 5. improve     every tour of the new population by LK-search
//! 6. replace     the old population by the new
//! ```
//!
//! The paper leaves some details open. This implementation keeps the shortest offspring as the best
//! tour, since a greedy offspring is never longer than the best member. It counts how rare an edge
//! is among the offspring.
//!
//! A second offspring differs from the greedy one in a single component, and its edges there are
//! the rare ones. Diversity selection therefore keeps exactly those tours that GPX cannot recombine
//! with the new best tour, until LK-search or a double bridge has changed them.

use tsp_core::{City, Cost, Distance, Interrupt, Interrupted, Problem, Status};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;
use tsp_operators::crossover::GeneralizedPartition;
use tsp_operators::mutation::{DoubleBridge, Mutation};
use tsp_operators::survival::Survivors;

use crate::evolution::{AnyProblem, Family, Population, Scheme};
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// The population size in the paper's section 3.
const POPULATION: usize = 10;

/// The hybrid GA of Whitley, Hains and Howe (2010), with 10 tours: generalized partition crossover,
/// diversity selection, and Lin-Kernighan. Each call of Lin-Kernighan is one evaluation.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
///
/// let mut search = tsp_ga::GpxGa::new().start(Problem::new(Pattern::Uniform.generate(50, 0)?), 0)?;
/// search.run_while(|search| search.statistics().generations < 5);
/// assert_eq!(search.statistics().evaluations, 60);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct GpxGa {
    mutates: bool,
    keeps_shortest: bool,
    local_search: LocalSearch,
}

impl GpxGa {
    /// Creates the algorithm of the paper's figure 2.
    pub fn new() -> Self {
        Self { mutates: true, keeps_shortest: false, local_search: LocalSearch::Lk }
    }

    /// Leaves out the double bridge, as the paper's section 4 does.
    #[must_use]
    pub fn without_mutation(self) -> Self {
        Self { mutates: false, ..self }
    }

    /// Selects the shortest offspring instead of the most diverse. This is the truncation selection
    /// that the paper tried and rejected, but in this implementation it gives shorter tours.
    #[must_use]
    pub fn with_truncation(self) -> Self {
        Self { keeps_shortest: true, ..self }
    }

    /// Sets the local search. The default is Lin-Kernighan.
    #[must_use]
    pub fn local_search(self, local_search: LocalSearch) -> Self {
        Self { local_search, ..self }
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
        GaError::unless_symmetric(&problem, "partition crossover")?;
        let workspaces = Workspace::pool(self.local_search);
        let run = Run { problem, ga: self, offspring: Offspring::default(), workspaces };
        Evolution::new(Box::new(run), seed, POPULATION)
    }
}

impl Default for GpxGa {
    fn default() -> Self {
        Self::new()
    }
}

struct Run<D> {
    problem: Problem<D>,
    ga: GpxGa,
    offspring: Offspring,
    workspaces: Workspaces<Workspace>,
}

struct Workspace {
    optimizer: Optimizer,
    cities: Vec<City>,
    /// The order in which LK-search looks at the cities.
    order: Vec<City>,
}

impl Workspace {
    fn pool(local_search: LocalSearch) -> Workspaces<Self> {
        Workspaces::new(move || Self {
            optimizer: Optimizer::new(local_search),
            cities: Vec::new(),
            order: Vec::new(),
        })
    }
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        let Self { problem, ga, offspring, workspaces } = self;

        // 1. Recombine.
        let best = index_of_shortest(&population.members).expect("there are members");
        offspring.recombine(problem, &population.members, best);

        // 3 and 4. Keep the best, and select the rest by diversity.
        if ga.keeps_shortest {
            offspring.rank_by_length();
        } else {
            offspring.rank_by_diversity();
        }

        population.breed(workspaces, interrupt, |family, workspace| {
            let Family { number, members, random, child } = family;
            let Workspace { optimizer, cities, order } = workspace;

            // The new population begins with the members that could not be recombined, followed by
            // the offspring in rank order. If there are no offspring, the best member fills the
            // last position.
            let infeasible = &offspring.infeasible;
            let is_infeasible = number < infeasible.len();
            let tour = if is_infeasible {
                &members[infeasible[number]]
            } else {
                offspring.tours().get(number - infeasible.len()).unwrap_or(&members[best])
            };
            tour.cities().clone_into(cities);
            let mut cost = tour.cost();

            // 2. Mutate.
            if is_infeasible && ga.mutates {
                cost -= DoubleBridge.mutate(problem, cities, members, random);
            }

            // 5. Improve. As in the paper, the cities are examined in random order, so searching
            //    the same tour again may find further improvements.
            tour.cities().clone_into(order);
            random.shuffle(order);
            optimizer.load_around(cities, order.iter().copied());
            cost -= optimizer.descend(problem, interrupt);
            optimizer.store(cities);
            child.assign(cities, cost);
            1
        })?;

        // 6. Replace.
        population.replace_all();
        Ok(Status::Running)
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }

    fn local_search(&self) -> LocalSearch {
        self.ga.local_search
    }
}

/// The results of recombining the best member with each of the others.
#[derive(Default)]
struct Offspring {
    /// The first `count` entries are this generation's offspring. The rest are buffers for reuse.
    slots: Vec<Individual>,
    count: usize,
    /// The members for which GPX was not feasible.
    infeasible: Vec<usize>,
    crossover: GeneralizedPartition,
    cities: Vec<City>,
    survivors: Survivors,
}

impl Offspring {
    #[inline]
    fn tours(&self) -> &[Individual] {
        &self.slots[..self.count]
    }

    fn recombine<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        members: &[Individual],
        best: usize,
    ) {
        self.clear(members.len(), problem.city_count());
        for other in 0..members.len() {
            if other == best {
                continue;
            }
            let parents = [members[best].cities(), members[other].cities()];
            let components = self.crossover.partition(problem, parents);
            if components >= 2 {
                self.add_both(members[best].cost());
            } else {
                self.infeasible.push(other);
            }
        }
    }

    fn clear(&mut self, member_count: usize, city_count: usize) {
        self.cities.resize(city_count, 0);
        self.slots.resize_with(2 * member_count, Individual::default);
        self.count = 0;
        self.infeasible.clear();
    }

    /// Adds the greedy and the second offspring of the parents that were just partitioned.
    fn add_both(&mut self, first_parent_cost: Cost) {
        for make in [GeneralizedPartition::greedy_child, GeneralizedPartition::second_child] {
            let gain = make(&mut self.crossover, &mut self.cities);
            self.slots[self.count].assign(&self.cities, first_parent_cost - gain);
            self.count += 1;
        }
    }

    fn rank_by_length(&mut self) {
        self.slots[..self.count].sort_by_key(Individual::cost);
    }

    /// Puts the shortest offspring first, and then the most diverse.
    fn rank_by_diversity(&mut self) {
        let tours = &mut self.slots[..self.count];
        self.survivors.sort_by_diversity(tours);
        if let Some(shortest) = index_of_shortest(tours) {
            tours[..=shortest].rotate_right(1);
        }
    }
}

fn index_of_shortest(tours: &[Individual]) -> Option<usize> {
    (0..tours.len()).min_by_key(|&place| tours[place].cost())
}
