//! The composable GA, of which three of the papers' algorithms are settings.

use std::sync::{Mutex, PoisonError};

use tsp_instance::{City, Distance, Interrupt, Problem, Status, Tour};
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::crossover::{Crossover, EdgeAssembly, Heuristic};
use tsp_operators::eax::CycleSet;
use tsp_operators::measures::{GoodEdges, Tally};
use tsp_operators::mutation::{Inversion, Mutation, MutationKind, NeighborJoin};
use tsp_operators::selection::{HeterogeneousPairing, Roulette, Selection, Tournament};
use tsp_operators::survival::{Survival, Survivors};
use tsp_operators::{Individual, Links};

use super::breeder::Breeder;
use crate::evolution::Scheme;
use crate::population::{Family, Population};
use crate::workspaces::Workspaces;
use crate::{Evolution, Unsuitable};

/// Tsai's brood size, L.
const BROOD: usize = 20;
/// HSGA stops after this many generations in a row in which no child was better than its parent.
const BARREN_GENERATIONS: u32 = 5;

type Factory<T> = Box<dyn Fn() -> Box<T> + Send + Sync>;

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
}

/// How one child is made.
struct Recipe<D> {
    crossover: Factory<dyn Crossover<D>>,
    children: usize,
    mutation: Factory<dyn Mutation<D>>,
    mutation_rate: f64,
    mutations: usize,
    local_search: LocalSearch,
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
                good_edges: None,
            },
            selection: Box::new(Tournament::default()),
            survival: Survival::Elitism,
            size: |_| 100,
            has_stop_rules: false,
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
        self.recipe.good_edges = Some(GoodEdges::new(optimal.cities()));
        self
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If a part does not suit the problem.
    pub fn start(self, problem: Problem<D>, seed: u64) -> Result<Evolution<D>, Unsuitable> {
        let parts = [
            ((self.recipe.crossover)().needs_symmetry(), "this crossover"),
            ((self.recipe.mutation)().needs_symmetry(), "this mutation"),
            (self.recipe.local_search != LocalSearch::None, "local search"),
        ];
        for (_, part) in parts.into_iter().filter(|&(needs_symmetry, _)| needs_symmetry) {
            Unsuitable::unless_symmetric(&problem, part)?;
        }
        let size = (self.size)(problem.city_count());
        let run = Run {
            ga: self,
            benches: Workspaces::default(),
            survivors: Survivors::default(),
            tally: None,
        };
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

/// One thread's operators.
struct Bench<D> {
    breeder: Breeder<D>,
    mutation: Box<dyn Mutation<D>>,
    optimizer: Optimizer,
    cities: Vec<City>,
}

impl<D: Distance> Recipe<D> {
    fn bench(&self) -> Bench<D> {
        let (breeder, mutation) = (Breeder::new((self.crossover)()), (self.mutation)());
        Bench {
            breeder,
            mutation,
            optimizer: Optimizer::new(self.local_search),
            cities: Vec::new(),
        }
    }

    /// Makes one child, and returns how many evaluations that took.
    fn make(
        &self,
        family: &mut Family<'_, D>,
        parents: [&Individual; 2],
        bench: &mut Bench<D>,
        child: &mut Individual,
        interrupt: &Interrupt,
    ) -> u64 {
        let (Family { problem, members, random, .. }, cities) = (family, &mut bench.cities);
        let mut cost = bench.breeder.best_child(problem, parents, self.children, cities, random);
        let mutations = if random.chance(self.mutation_rate) { self.mutations } else { 0 };
        if mutations > 0 {
            cost -= bench.mutation.mutate_repeatedly(problem, cities, members, mutations, random);
        }
        if self.local_search != LocalSearch::None {
            bench.optimizer.load(cities);
            cost -= bench.optimizer.descend(problem, interrupt);
            bench.optimizer.store(cities);
        }
        child.assign(cities, cost);
        self.children.max(mutations) as u64
    }
}

struct Run<D> {
    ga: Ga<D>,
    benches: Workspaces<Bench<D>>,
    survivors: Survivors,
    tally: Option<Tally>,
}

impl<D: Distance> Scheme<D> for Run<D> {
    fn next_generation(
        &mut self,
        population: &mut Population<D>,
        interrupt: &Interrupt,
    ) -> Option<Status> {
        let Ga { recipe, selection, survival, has_stop_rules, .. } = &mut self.ga;
        let tally = Mutex::new(Tally::default());

        selection.prepare(&population.members, &mut population.random());
        let benches = (&self.benches, || recipe.bench());
        population.breed(
            population.members.len(),
            interrupt,
            benches,
            |family, bench, child| {
                let members = family.members;
                let parents = selection
                    .parents(family.number, members, &mut family.random)
                    .map(|parent| &members[parent]);
                let evaluations = recipe.make(family, parents, bench, child, interrupt);
                if let Some(good_edges) = &recipe.good_edges {
                    let found = good_edges.tally(&parents, child.cities());
                    *tally.lock().unwrap_or_else(PoisonError::into_inner) += found;
                }
                evaluations
            },
        )?;
        let Population { members, children, barren_generations, .. } = population;
        let is_barren =
            members.iter().zip(&*children).all(|(parent, child)| child.cost() >= parent.cost());
        *barren_generations = if is_barren { *barren_generations + 1 } else { 0 };
        self.survivors.replace(*survival, members, children);

        self.tally = tally.into_inner().ok().filter(|_| recipe.good_edges.is_some());
        let is_over = *has_stop_rules
            && (*barren_generations >= BARREN_GENERATIONS || are_all_alike(members));
        Some(if is_over { Status::Finished } else { Status::Running })
    }

    fn local_search(&self) -> LocalSearch {
        self.ga.recipe.local_search
    }

    fn tally(&self) -> Option<Tally> {
        self.tally
    }
}

fn are_all_alike(members: &[Individual]) -> bool {
    members.iter().all(|member| member.cost() == members[0].cost()) && {
        let first = Links::new(members[0].cities());
        members
            .iter()
            .all(|member| Links::new(member.cities()).shared_edges(&first) == member.cities().len())
    }
}
