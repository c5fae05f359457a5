//! The composable GA, of which three of the papers' algorithms are settings.
//!
//! The terms are those of Tsai, Yang, Tsai and Kao (2003):
//!
//! - *Pairing selection* chooses a family's two parents.
//! - The *brood* is their children, of which only the shortest goes on. Its size is L.
//! - Under *elitism* the children replace all members but the best. Under *family competition* each
//!   child can replace only the member of its own family.
//! - In Bechberger's *steady state*, each child replaces a parent before the next family is chosen.
//!   A generation is then as many children as there are members, and takes one thread.
//!
//! The loop is their figure 1, to which we add a mutation rate and a local search:
//!
//! ```text
//! for each family
//!     select     two parents
//!     cross      them `children` times, and keep the shortest child
//!     mutate     it `mutations` times, with the chance `mutation_rate`
//!     improve    it by the local search, if there is one
//! replace        members by children, under the survival rule
//! ```
//!
//! `generation.rs` has that loop, and `rules.rs` each paper's numbers.

mod generation;
mod rules;
mod watch;

use tsp_instance::{Distance, Problem, Tour};
use tsp_localsearch::LocalSearch;
use tsp_operators::crossover::{Crossover, CycleSet, EdgeAssembly, Heuristic};
use tsp_operators::mutation::{Inversion, Mutation, MutationKind, NeighborJoin};
use tsp_operators::selection::Selection;
use tsp_operators::survival::Survival;

use self::generation::Run;
use self::rules::Rules;
use self::watch::Watch;
use crate::{Evolution, GaError};

/// Makes an operator. Operators keep scratch memory, so each thread needs its own.
type Factory<T> = Box<dyn Fn() -> Box<T> + Send + Sync>;

/// The composable genetic algorithm: any selection, crossover, mutation, local search and survival.
///
/// The population's size and first tours are set on the run that it starts, as in
/// `Ga::new().start(problem, seed)?.population(30)`.
///
/// In each generation, every family selects two parents, keeps the shortest of their children,
/// perhaps mutates it, and improves it. A family counts its children or its mutations, whichever are
/// more, as evaluations. [`Ga::new`], [`Ga::brood`] and [`Ga::hsga`] are the published settings.
pub struct Ga<D> {
    create_crossover: Factory<dyn Crossover<D>>,
    create_mutation: Factory<dyn Mutation<D>>,
    rules: Rules,
}

impl<D: Distance> Ga<D> {
    /// The winner in Bechberger (2020) from a random start: 100 tours, tournaments of 2 to 10,
    /// heuristic crossover, inversion for 10% of the children, and steady-state survival.
    pub fn new() -> Self {
        Self {
            create_crossover: Box::new(|| Box::new(Heuristic::default())),
            create_mutation: Box::new(|| Box::new(Inversion)),
            rules: Rules::bechberger(),
        }
    }

    /// The simple GA in figure 1 of Tsai, Yang, Tsai and Kao (2003), for comparing operators: a tour
    /// for each city, roulette selection, the best of 20 children by EAX, and elitism. A mutation,
    /// if one is set, is applied 20 times to every child.
    pub fn brood() -> Self {
        Self {
            create_crossover: Box::new(|| Box::new(EdgeAssembly::new(CycleSet::Random))),
            create_mutation: Box::new(|| MutationKind::None.create()),
            rules: Rules::brood(),
        }
    }

    /// HSGA (Tsai, Yang, Tsai and Kao 2003): heterogeneous pairing, one child by EAX, neighbour-join
    /// 20 times, and family competition. There is a tour for each city, or for every second above
    /// 1,000 cities, and 2,000 at most above 10,000.
    ///
    /// It finishes when all tours are the same, or when five generations had no better child.
    pub fn hsga() -> Self {
        Self {
            create_crossover: Box::new(|| Box::new(EdgeAssembly::new(CycleSet::Random))),
            create_mutation: Box::new(|| Box::new(NeighborJoin::default())),
            rules: Rules::hsga(),
        }
    }

    /// Sets how parents are chosen.
    #[must_use]
    pub fn selection(mut self, selection: impl Selection + 'static) -> Self {
        self.rules.selection = Box::new(selection);
        self
    }

    /// Sets the crossover, and with it the representation. `create` makes one for each thread.
    #[must_use]
    pub fn crossover<C: Crossover<D> + 'static>(
        mut self,
        create: impl Fn() -> C + Send + Sync + 'static,
    ) -> Self {
        self.create_crossover = Box::new(move || Box::new(create()));
        self
    }

    /// Sets how many children a family has, one at least. The shortest goes on.
    #[must_use]
    pub fn children(mut self, children: usize) -> Self {
        self.rules.children = children.max(1);
        self
    }

    /// Sets the mutation. `create` makes one for each thread.
    #[must_use]
    pub fn mutation<M: Mutation<D> + 'static>(
        mut self,
        create: impl Fn() -> M + Send + Sync + 'static,
    ) -> Self {
        self.create_mutation = Box::new(move || Box::new(create()));
        self
    }

    /// Sets the share of the children that are mutated.
    #[must_use]
    pub fn mutation_rate(mut self, rate: f64) -> Self {
        self.rules.mutation_rate = rate;
        self
    }

    /// Sets how many times in a row a child is mutated, if it is.
    #[must_use]
    pub fn mutations(mut self, times: usize) -> Self {
        self.rules.mutations = times;
        self
    }

    /// Sets the local search that every first tour and every child gets.
    #[must_use]
    pub fn local_search(mut self, local_search: LocalSearch) -> Self {
        self.rules.local_search = local_search;
        self
    }

    /// Sets who survives.
    #[must_use]
    pub fn survival(mut self, survival: Survival) -> Self {
        self.rules.survival = survival;
        self
    }

    /// Counts the edges of `optimal` that children add and preserve, for [`Evolution::tally`]. The
    /// search itself does not see the tour.
    #[must_use]
    pub fn watch(mut self, optimal: &Tour) -> Self {
        self.rules.watch = Some(Watch::new(optimal));
        self
    }

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If a part does not suit the problem.
    pub fn start(self, problem: Problem<D>, seed: u64) -> Result<Evolution<D>, GaError> {
        if (self.create_crossover)().needs_symmetry() {
            GaError::unless_symmetric(&problem, "this crossover")?;
        }
        if (self.create_mutation)().needs_symmetry() {
            GaError::unless_symmetric(&problem, "this mutation")?;
        }
        if self.rules.local_search != LocalSearch::None {
            GaError::unless_symmetric(&problem, "local search")?;
        }
        let size = (self.rules.population_size)(problem.city_count());
        Evolution::new(Box::new(Run::new(self, problem)), seed, size)
    }
}

impl<D: Distance> Default for Ga<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D> std::fmt::Debug for Ga<D> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Ga").field("survival", &self.rules.survival).finish_non_exhaustive()
    }
}
