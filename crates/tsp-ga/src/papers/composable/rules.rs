//! The parts of the composable GA that do not depend on the metric: the papers' parameters,
//! selection, survival and the stop rules.

use tsp_core::{Random, Status};
use tsp_localsearch::LocalSearch;
use tsp_operators::selection::{HeterogeneousPairing, Roulette, Selection, Tournament};
use tsp_operators::survival::Survival;
use tsp_operators::{Individual, Links};

use super::good_edges::GoodEdgeCounter;
use crate::evolution::Population;

/// The brood size L in the comparisons of Tsai et al., section 2. We assume that HSGA uses the same
/// number.
const BROOD_SIZE: usize = 20;
/// HSGA stops after this many generations in a row in which no child is better than its parent
/// (section 3).
const MAX_GENERATIONS_WITHOUT_BETTER_CHILD: u32 = 5;

/// If the selection keeps choosing the same member as both parents, a random mate is taken after
/// this many draws. This value is not tuned.
const MAX_DRAWS: usize = 16;

/// All the settings of a [`Ga`](super::Ga) except its crossover and its mutation.
pub(super) struct Rules {
    /// Computes the number of members from the number of cities.
    pub population_size: fn(usize) -> usize,
    pub selection: Box<dyn Selection>,
    /// How many children a family has.
    pub children: usize,
    pub mutation_rate: f64,
    /// How many times the mutation is applied to a child that is chosen for mutation.
    pub mutations: usize,
    pub local_search: LocalSearch,
    pub survival: Survival,
    pub good_edges: Option<GoodEdgeCounter>,
    has_hsga_stop_rules: bool,
}

impl Rules {
    /// Returns Bechberger's rules. The population size and the mutation rate come from the last
    /// experiments in the thesis, and the survival rule comes from its program.
    pub fn bechberger() -> Self {
        Self {
            population_size: |_| 100,
            selection: Box::new(Tournament::default()),
            children: 1,
            mutation_rate: 0.1,
            mutations: 1,
            local_search: LocalSearch::None,
            survival: Survival::SteadyState,
            good_edges: None,
            has_hsga_stop_rules: false,
        }
    }

    /// Returns the rules of the simple GA in Tsai et al., figure 1 and section 2.1.
    pub fn brood() -> Self {
        Self {
            population_size: |cities| cities,
            selection: Box::new(Roulette::inverse()),
            children: BROOD_SIZE,
            mutation_rate: 1.0,
            mutations: BROOD_SIZE,
            survival: Survival::Elitism,
            ..Self::bechberger()
        }
    }

    /// Returns the rules of HSGA in Tsai et al., section 3.
    pub fn hsga() -> Self {
        Self {
            population_size: |cities| match cities {
                ..=1000 => cities,
                1001..=10_000 => cities / 2,
                // The paper uses this size for its largest instance, which has 13,509 cities.
                // Applying it from 10,001 cities is our choice.
                _ => 2000,
            },
            selection: Box::new(HeterogeneousPairing::default()),
            children: 1,
            survival: Survival::Family,
            has_hsga_stop_rules: true,
            ..Self::brood()
        }
    }

    /// Prepares the selection for the current members, and resets the count of good edges.
    pub fn begin_generation(&mut self, population: &Population) {
        self.selection.prepare(&population.members, &mut population.random());
        if let Some(counter) = &mut self.good_edges {
            counter.begin_generation();
        }
    }

    /// Selects two different members, as steady-state survival requires.
    pub fn different_parents(
        &self,
        family: usize,
        members: &[Individual],
        random: &mut Random,
    ) -> [usize; 2] {
        let [first, mut second] = self.selection.parents(family, members, random);
        for _ in 0..MAX_DRAWS {
            if second != first {
                return [first, second];
            }
            [_, second] = self.selection.parents(family, members, random);
        }
        [first, (first + 1 + random.below(members.len() - 1)) % members.len()]
    }

    /// Chooses the survivors among the members and their children. Returns whether any child was
    /// shorter than the member of its family.
    pub fn replace(&self, population: &mut Population) -> bool {
        let mut families = population.members.iter().zip(&population.children);
        let has_better_child = families.any(|(member, child)| child.cost() < member.cost());
        population.replace(self.survival);
        has_better_child
    }

    /// Records the outcome of the generation, and returns whether the run has finished.
    pub fn end_generation(
        &mut self,
        population: &mut Population,
        has_better_child: bool,
    ) -> Status {
        if let Some(counter) = &mut self.good_edges {
            counter.end_generation();
        }
        if has_better_child {
            population.generations_without_better_child = 0;
        } else {
            population.generations_without_better_child += 1;
        }
        if self.has_hsga_stop_rules && has_converged(population) {
            Status::Finished
        } else {
            Status::Running
        }
    }
}

fn has_converged(population: &Population) -> bool {
    population.generations_without_better_child >= MAX_GENERATIONS_WITHOUT_BETTER_CHILD
        || are_all_the_same_tour(&population.members)
}

fn are_all_the_same_tour(members: &[Individual]) -> bool {
    let first = &members[0];
    // Costs are far quicker to compare than edges.
    if members.iter().any(|member| member.cost() != first.cost()) {
        return false;
    }
    let first_edges = Links::new(first.cities());
    let edge_count = first.cities().len();
    members
        .iter()
        .all(|member| Links::new(member.cities()).shared_edges(&first_edges) == edge_count)
}
