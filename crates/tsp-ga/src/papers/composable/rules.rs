//! What the composable GA does without the metric: the papers' numbers, selection, survival and
//! the stop rules.

use tsp_instance::{Random, Status};
use tsp_localsearch::LocalSearch;
use tsp_operators::selection::{HeterogeneousPairing, Roulette, Selection, Tournament};
use tsp_operators::survival::Survival;
use tsp_operators::{Individual, Links};

use super::watch::Watch;
use crate::evolution::Population;

/// Tsai's brood size L, as in the comparisons of section 2. That HSGA has it too is our reading.
const BROOD_SIZE: usize = 20;
/// HSGA stops after this many generations in a row with no child better than its parent (section 3).
const MOST_GENERATIONS_WITHOUT_BETTER_CHILD: u32 = 5;

/// A selection that keeps naming one member twice is given up on after this many draws. A judgement.
const MOST_DRAWS: usize = 16;

/// All of a [`Ga`](super::Ga) but its crossover and its mutation.
pub(super) struct Rules {
    /// From the number of cities to the number of members.
    pub population_size: fn(usize) -> usize,
    pub selection: Box<dyn Selection>,
    /// How many children a family has.
    pub children: usize,
    pub mutation_rate: f64,
    /// How many times a child is mutated, if it is.
    pub mutations: usize,
    pub local_search: LocalSearch,
    pub survival: Survival,
    pub watch: Option<Watch>,
    has_hsga_stop_rules: bool,
}

impl Rules {
    /// The population and the mutation rate are those of the thesis's last experiments. The survival
    /// is that of its program.
    pub fn bechberger() -> Self {
        Self {
            population_size: |_| 100,
            selection: Box::new(Tournament::default()),
            children: 1,
            mutation_rate: 0.1,
            mutations: 1,
            local_search: LocalSearch::None,
            survival: Survival::SteadyState,
            watch: None,
            has_hsga_stop_rules: false,
        }
    }

    /// Tsai's simple GA: figure 1 and section 2.1.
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

    /// Tsai's HSGA: section 3.
    pub fn hsga() -> Self {
        Self {
            population_size: |cities| match cities {
                ..=1000 => cities,
                1001..=10_000 => cities / 2,
                // The paper's number for its largest instance, of 13,509 cities. The limit is ours.
                _ => 2000,
            },
            selection: Box::new(HeterogeneousPairing::default()),
            children: 1,
            survival: Survival::Family,
            has_hsga_stop_rules: true,
            ..Self::brood()
        }
    }

    /// Lets the selection study the members.
    pub fn begin_generation(&mut self, population: &Population) {
        self.selection.prepare(&population.members, &mut population.random());
        if let Some(watch) = &mut self.watch {
            watch.begin_generation();
        }
    }

    /// Two different members, for the steady state.
    pub fn different_parents(
        &self,
        family: usize,
        members: &[Individual],
        random: &mut Random,
    ) -> [usize; 2] {
        let [first, mut second] = self.selection.parents(family, members, random);
        for _ in 0..MOST_DRAWS {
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

    /// Says whether to stop.
    pub fn end_generation(
        &mut self,
        population: &mut Population,
        has_better_child: bool,
    ) -> Status {
        if let Some(watch) = &mut self.watch {
            watch.end_generation();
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
    population.generations_without_better_child >= MOST_GENERATIONS_WITHOUT_BETTER_CHILD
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
