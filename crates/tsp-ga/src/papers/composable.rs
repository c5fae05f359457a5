//! The composable GA, of which three of the papers' algorithms are settings.

use std::sync::{Arc, Mutex, PoisonError};

use tsp_instance::{Distance, Interrupt, Problem, Status, Tour};
use tsp_localsearch::LocalSearch;
use tsp_operators::crossover::{Crossover, CycleSet, EdgeAssembly, Heuristic};
use tsp_operators::measures::{GoodEdges, Tally};
use tsp_operators::mutation::{Inversion, Mutation, MutationKind, NeighborJoin};
use tsp_operators::selection::{HeterogeneousPairing, Roulette, Selection, Tournament};
use tsp_operators::survival::Survival;
use tsp_operators::{Individual, Links};

use super::recipe::{Bench, Recipe};
use crate::evolution::Scheme;
use crate::population::Population;
use crate::workspaces::Workspaces;
use crate::{Evolution, GaError};

/// Tsai's brood size, L.
const BROOD: usize = 20;
/// HSGA stops after this many generations in a row in which no child was better than its parent.
const BARREN_GENERATIONS: u32 = 5;

/// The composable genetic algorithm: any selection, crossover, mutation, local search and survival.
///
/// In each generation, every family selects two parents, keeps the shortest of their children,
/// perhaps mutates it, and improves it. A family counts its children or its mutations, whichever are
/// more, as evaluations. [`Ga::new`], [`Ga::brood`] and [`Ga::hsga`] are the published settings.
pub struct Ga<D> {
    recipe: Recipe<D>,
    selection: Box<dyn Selection>,
    survival: Survival,
    size: fn(usize) -> usize,
    has_stop_rules: bool,
    good_edges: Option<GoodEdges>,
}

impl<D: Distance> Ga<D> {
    /// The winner in Bechberger (2020) from a random start: 100 tours, tournaments of 2 to 10,
    /// heuristic crossover, and inversion for 10% of the children.
    pub fn new() -> Self {
        Self {
            recipe: Recipe {
                crossover: Box::new(|| Box::new(Heuristic::default())),
                children: 1,
                mutation: Box::new(|| Box::new(Inversion)),
                mutation_rate: 0.1,
                mutations: 1,
                local_search: LocalSearch::None,
            },
            selection: Box::new(Tournament::default()),
            survival: Survival::Elitism,
            size: |_| 100,
            has_stop_rules: false,
            good_edges: None,
        }
    }

    /// The simple GA in figure 1 of Tsai, Yang, Tsai and Kao (2003), for comparing operators: a tour
    /// for each city, roulette selection, the best of 20 children by EAX, and elitism. A mutation,
    /// if one is set, is applied 20 times to every child.
    pub fn brood() -> Self {
        let ga = Self { size: |cities| cities, ..Self::new() }.selection(Roulette::inverse());
        let ga = ga.crossover(|| EdgeAssembly::new(CycleSet::Random)).children(BROOD);
        ga.mutation(|| MutationKind::None.create()).mutation_rate(1.0).mutations(BROOD)
    }

    /// HSGA (Tsai, Yang, Tsai and Kao 2003): heterogeneous pairing, one child by EAX, neighbour-join
    /// 20 times, and family competition. There is a tour for each city, or for every second above
    /// 1,000 cities, and 2,000 at most above 10,000.
    ///
    /// It finishes when all tours are the same, or when five generations had no better child.
    pub fn hsga() -> Self {
        let size = |cities| match cities {
            ..=1000 => cities,
            1001..=10_000 => cities / 2,
            _ => 2000,
        };
        let ga = Self { size, has_stop_rules: true, ..Self::brood() }.children(1);
        ga.selection(HeterogeneousPairing::default())
            .mutation(NeighborJoin::default)
            .survival(Survival::Family)
    }

    /// Sets how parents are chosen.
    #[must_use]
    pub fn selection(self, selection: impl Selection + 'static) -> Self {
        Self { selection: Box::new(selection), ..self }
    }

    /// Sets the crossover, and with it the representation. `create` makes one for each thread.
    #[must_use]
    pub fn crossover<C: Crossover<D> + 'static>(
        mut self,
        create: impl Fn() -> C + Send + Sync + 'static,
    ) -> Self {
        self.recipe.crossover = Box::new(move || Box::new(create()));
        self
    }

    /// Sets how many children a family has, one at least. The shortest goes on.
    #[must_use]
    pub fn children(mut self, children: usize) -> Self {
        self.recipe.children = children.max(1);
        self
    }

    /// Sets the mutation. `create` makes one for each thread.
    #[must_use]
    pub fn mutation<M: Mutation<D> + 'static>(
        mut self,
        create: impl Fn() -> M + Send + Sync + 'static,
    ) -> Self {
        self.recipe.mutation = Box::new(move || Box::new(create()));
        self
    }

    /// Sets the share of the children that are mutated.
    #[must_use]
    pub fn mutation_rate(mut self, rate: f64) -> Self {
        self.recipe.mutation_rate = rate;
        self
    }

    /// Sets how many times in a row a child is mutated, if it is.
    #[must_use]
    pub fn mutations(mut self, times: usize) -> Self {
        self.recipe.mutations = times;
        self
    }

    /// Sets the local search that every first tour and every child gets.
    #[must_use]
    pub fn local_search(mut self, local_search: LocalSearch) -> Self {
        self.recipe.local_search = local_search;
        self
    }

    /// Sets who survives.
    #[must_use]
    pub fn survival(self, survival: Survival) -> Self {
        Self { survival, ..self }
    }

    /// Counts the edges of `optimal` that children add and preserve, for [`Evolution::tally`]. The
    /// search itself does not see the tour.
    #[must_use]
    pub fn watch(mut self, optimal: &Tour) -> Self {
        self.good_edges = Some(GoodEdges::new(optimal.cities()));
        self
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If a part does not suit the problem.
    pub fn start(self, problem: Problem<D>, seed: u64) -> Result<Evolution<D>, GaError> {
        let parts = [
            ((self.recipe.crossover)().needs_symmetry(), "this crossover"),
            ((self.recipe.mutation)().needs_symmetry(), "this mutation"),
            (self.recipe.local_search != LocalSearch::None, "local search"),
        ];
        for (_, part) in parts.into_iter().filter(|&(needs_symmetry, _)| needs_symmetry) {
            GaError::unless_symmetric(&problem, part)?;
        }
        let Self { recipe, selection, survival, size, has_stop_rules, good_edges } = self;
        let (recipe, size) = (Arc::new(recipe), size(problem.city_count()));
        let benches = Workspaces::new({
            let recipe = Arc::clone(&recipe);
            move || recipe.bench()
        });
        let run =
            Run { recipe, selection, survival, has_stop_rules, good_edges, benches, tally: None };
        Evolution::new(run, problem, seed, size)
    }
}

impl<D: Distance> Default for Ga<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D> std::fmt::Debug for Ga<D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Ga").field("survival", &self.survival).finish_non_exhaustive()
    }
}

struct Run<D> {
    recipe: Arc<Recipe<D>>,
    selection: Box<dyn Selection>,
    survival: Survival,
    has_stop_rules: bool,
    good_edges: Option<GoodEdges>,
    benches: Workspaces<Bench<D>>,
    tally: Option<Tally>,
}

impl<D: Distance> Scheme<D> for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let tally = Mutex::new(Tally::default());
        self.selection.prepare(&population.members, &mut population.random());
        population.breed(&self.benches, interrupt, |mut family, bench| {
            let members = family.members;
            let parents = self
                .selection
                .parents(family.number, members, family.random)
                .map(|it| &members[it]);
            let evaluations = self.recipe.make(&mut family, parents, bench);
            if let Some(good_edges) = &self.good_edges {
                let found = good_edges.tally(&parents, family.child.cities());
                *tally.lock().unwrap_or_else(PoisonError::into_inner) += found;
            }
            evaluations
        })?;
        self.tally = tally.into_inner().ok().filter(|_| self.good_edges.is_some());
        count_barren(population);
        population.replace(self.survival);
        Some(if self.has_stop_rules && is_over(population) {
            Status::Finished
        } else {
            Status::Running
        })
    }

    fn local_search(&self) -> LocalSearch {
        self.recipe.local_search
    }

    fn tally(&self) -> Option<Tally> {
        self.tally
    }
}

fn count_barren<D>(Population { members, children, barren_generations, .. }: &mut Population<D>) {
    let is_barren =
        members.iter().zip(children).all(|(parent, child)| child.cost() >= parent.cost());
    *barren_generations = if is_barren { *barren_generations + 1 } else { 0 };
}

fn is_over<D>(population: &Population<D>) -> bool {
    population.barren_generations >= BARREN_GENERATIONS || are_all_alike(&population.members)
}

fn are_all_alike(members: &[Individual]) -> bool {
    members.iter().all(|member| member.cost() == members[0].cost()) && {
        let first = Links::new(members[0].cities());
        members
            .iter()
            .all(|member| Links::new(member.cities()).shared_edges(&first) == member.cities().len())
    }
}
