//! One generation of the composable GA.

use tsp_core::{City, Distance, Interrupt, Interrupted, Problem, Random, Status};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;
use tsp_operators::measures::Tally;
use tsp_operators::mutation::Mutation;
use tsp_operators::survival::{SteadyState, Survival};

use super::Ga;
use super::rules::Rules;
use crate::evolution::{AnyProblem, Family, Population, Scheme, Turn};
use crate::papers::breeder::Breeder;
use crate::workspaces::Workspaces;

pub(super) struct Run<D> {
    problem: Problem<D>,
    rules: Rules,
    steady_state: SteadyState,
    /// The generation whose members `steady_state` has been prepared for.
    prepared_generation: Option<u64>,
    workspaces: Workspaces<Workspace<D>>,
}

/// One thread's operators, and the child that they work on.
struct Workspace<D> {
    breeder: Breeder<D>,
    mutation: Box<dyn Mutation<D>>,
    optimizer: Optimizer,
    cities: Vec<City>,
}

impl<D: Distance> Run<D> {
    pub fn new(ga: Ga<D>, problem: Problem<D>) -> Self {
        let Ga { create_crossover, create_mutation, rules } = ga;
        let local_search = rules.local_search;
        let workspaces = Workspaces::new(move || Workspace {
            breeder: Breeder::new(create_crossover()),
            mutation: create_mutation(),
            optimizer: Optimizer::new(local_search),
            cities: Vec::new(),
        });
        Self {
            problem,
            rules,
            steady_state: SteadyState::default(),
            prepared_generation: None,
            workspaces,
        }
    }

    /// Makes all the children, and then chooses the survivors. Returns whether any child was
    /// shorter than the member of its family.
    fn breed_together(
        &self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<bool, Interrupted> {
        let Self { problem, rules, workspaces, .. } = self;
        population.breed(workspaces, interrupt, |family, workspace| {
            let Family { number, members, random, child } = family;
            let parents = rules.selection.parents(number, members, random);
            let mating = Mating { problem, rules, members, parents, interrupt };
            mating.make_child(workspace, child, random)
        })?;
        Ok(rules.replace(population))
    }

    /// Makes the children one after another, and admits each to the population immediately. Returns
    /// whether any child was shorter than the parent that it replaced.
    fn breed_in_turn(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<bool, Interrupted> {
        let Self { problem, rules, steady_state, prepared_generation, workspaces } = self;
        if prepared_generation.take() != Some(population.generation) {
            steady_state.prepare(&population.members);
        }
        let mut has_better_child = false;
        workspaces.with(|workspace| {
            population.breed_in_turn(interrupt, |number, members, child, random| {
                let parents = rules.different_parents(number, members, random);
                let mating = Mating { problem, rules, members, parents, interrupt };
                let evaluations = mating.make_child(workspace, child, random);
                let place = steady_state.admit(members, parents, child);
                has_better_child |= place.is_some_and(|place| members[place].cost() < child.cost());
                Turn { evaluations, place }
            })
        })?;
        *prepared_generation = Some(population.generation + 1);
        Ok(has_better_child)
    }
}

/// Two selected members, and everything else that is needed to make their child.
struct Mating<'a, D> {
    problem: &'a Problem<D>,
    rules: &'a Rules,
    members: &'a [Individual],
    parents: [usize; 2],
    interrupt: &'a Interrupt,
}

impl<D: Distance> Mating<'_, D> {
    /// Makes the child, and returns how many evaluations that took.
    fn make_child(
        &self,
        workspace: &mut Workspace<D>,
        child: &mut Individual,
        random: &mut Random,
    ) -> u64 {
        let Self { problem, rules, members, interrupt, .. } = *self;
        let Workspace { breeder, mutation, optimizer, cities } = workspace;
        let parents = self.parents.map(|place| &members[place]);

        // Cross, and keep the shortest of the brood.
        let mut cost = breeder.best_child(problem, parents, rules.children, cities, random);

        // Mutate.
        let mutations = if random.chance(rules.mutation_rate) { rules.mutations } else { 0 };
        if mutations > 0 {
            cost -= mutation.mutate_repeatedly(problem, cities, members, mutations, random);
        }

        // Improve.
        if rules.local_search != LocalSearch::None {
            optimizer.load(cities);
            cost -= optimizer.descend(problem, interrupt);
            optimizer.store(cities);
        }

        child.assign(cities, cost);
        if let Some(counter) = &rules.good_edges {
            counter.count(&parents, child);
        }
        rules.children.max(mutations) as u64
    }
}

impl<D: Distance> Scheme for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted> {
        self.rules.begin_generation(population);
        let has_better_child = if self.rules.survival == Survival::SteadyState {
            self.breed_in_turn(population, interrupt)?
        } else {
            self.breed_together(population, interrupt)?
        };
        Ok(self.rules.end_generation(population, has_better_child))
    }

    fn problem(&self) -> &dyn AnyProblem {
        &self.problem
    }

    fn local_search(&self) -> LocalSearch {
        self.rules.local_search
    }

    fn tally(&self) -> Option<Tally> {
        self.rules.good_edges.as_ref()?.last_generation()
    }
}
