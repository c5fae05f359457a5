//! How the composable GA makes one child.

use tsp_instance::{City, Distance};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;
use tsp_operators::crossover::Crossover;
use tsp_operators::mutation::Mutation;

use super::breeder::Breeder;
use crate::population::Family;

type Factory<T> = Box<dyn Fn() -> Box<T> + Send + Sync>;

pub(super) struct Recipe<D> {
    pub crossover: Factory<dyn Crossover<D>>,
    pub children: usize,
    pub mutation: Factory<dyn Mutation<D>>,
    pub mutation_rate: f64,
    pub mutations: usize,
    pub local_search: LocalSearch,
}

/// One thread's operators.
pub(super) struct Bench<D> {
    breeder: Breeder<D>,
    mutation: Box<dyn Mutation<D>>,
    optimizer: Optimizer,
    cities: Vec<City>,
}

impl<D: Distance> Recipe<D> {
    pub fn bench(&self) -> Bench<D> {
        let (breeder, mutation) = (Breeder::new((self.crossover)()), (self.mutation)());
        Bench {
            breeder,
            mutation,
            optimizer: Optimizer::new(self.local_search),
            cities: Vec::new(),
        }
    }

    /// Crosses, mutates and improves. Returns how many evaluations that took.
    pub fn make(
        &self,
        family: &mut Family<'_, D>,
        parents: [&Individual; 2],
        bench: &mut Bench<D>,
    ) -> u64 {
        let Family { problem, members, interrupt, random, child, .. } = family;
        let Bench { breeder, mutation, optimizer, cities } = bench;
        let mut cost = breeder.best_child(problem, parents, self.children, cities, random);
        let mutations = if random.chance(self.mutation_rate) { self.mutations } else { 0 };
        if mutations > 0 {
            cost -= mutation.mutate_repeatedly(problem, cities, members, mutations, random);
        }
        if self.local_search != LocalSearch::None {
            optimizer.load(cities);
            cost -= optimizer.descend(problem, interrupt);
            optimizer.store(cities);
        }
        child.assign(cities, cost);
        self.children.max(mutations) as u64
    }
}
