//! The composable GA. Three of the published algorithms are configurations of it.
//!
//! The terms are those of Tsai, Yang, Tsai and Kao (2003):
//!
//! - *Pairing selection* chooses a family's two parents.
//! - The *brood* is the set of their children, of which only the shortest is kept. The paper calls
//!   its size L.
//! - Under *elitism* the children replace all members but the best. Under *family competition* each
//!   child can replace only the member of its own family.
//! - In Bechberger's *steady state*, each child replaces a parent before the next family is chosen.
//!   A generation then consists of as many children as there are members, and runs on one thread.
//!
//! The loop is figure 1 of Tsai et al., with a mutation rate and a local search added:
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
//! `generation.rs` contains that loop, and `rules.rs` contains each paper's parameters.

mod generation;
mod good_edges;
mod rules;

use tsp_core::{Distance, Problem, Tour};
use tsp_localsearch::LocalSearch;
use tsp_operators::crossover::{Crossover, CycleSet, EdgeAssembly, Heuristic};
use tsp_operators::mutation::{Inversion, Mutation, MutationKind, NeighborJoin};
use tsp_operators::selection::Selection;
use tsp_operators::survival::Survival;

use self::generation::Run;
use self::good_edges::GoodEdgeCounter;
use self::rules::Rules;
use crate::{Evolution, GaError};

/// Makes an operator. Operators keep scratch memory, so each thread needs its own.
type Factory<T> = Box<dyn Fn() -> Box<T> + Send + Sync>;

/// A genetic algorithm that combines any selection, crossover, mutation, local search and survival
/// rule.
///
/// The size of the population and its initial tours are set on the run that [`Ga::start`] returns,
/// as in `Ga::new().start(problem, seed)?.population(30)`.
///
/// Each generation has one *family* for each member of the population. A family selects two
/// parents, keeps the shortest of their children, may mutate that child, and improves it by local
/// search. The family's number of evaluations is its number of children or of mutations, whichever
/// is greater. [`Ga::new`], [`Ga::brood`] and [`Ga::hsga`] give the published configurations.
pub struct Ga<D> {
    create_crossover: Factory<dyn Crossover<D>>,
    create_mutation: Factory<dyn Mutation<D>>,
    rules: Rules,
}

impl<D: Distance> Ga<D> {
    /// Creates the configuration that did best from random tours in Bechberger (2020). It has 100
    /// tours, tournaments of 2 to 10 entrants, heuristic crossover, inversion for 10% of the
    /// children, and steady-state survival.
    pub fn new() -> Self {
        Self {
            create_crossover: Box::new(|| Box::new(Heuristic::default())),
            create_mutation: Box::new(|| Box::new(Inversion)),
            rules: Rules::bechberger(),
        }
    }

    /// Creates the simple GA in figure 1 of Tsai, Yang, Tsai and Kao (2003), which is meant for
    /// comparing operators. It has as many tours as cities, roulette selection, the best of 20
    /// children by EAX, and elitism. If a mutation is set, it is applied 20 times to every child.
    pub fn brood() -> Self {
        Self {
            create_crossover: Box::new(|| Box::new(EdgeAssembly::new(CycleSet::Random))),
            create_mutation: Box::new(|| MutationKind::None.create()),
            rules: Rules::brood(),
        }
    }

    /// Creates HSGA (Tsai, Yang, Tsai and Kao 2003). It uses heterogeneous pairing, one child by
    /// EAX, 20 neighbour-join mutations, and family competition. The population has one tour per
    /// city up to 1,000 cities, one per two cities up to 10,000, and 2,000 tours above that.
    ///
    /// The run finishes when all tours are the same, or after five consecutive generations in which
    /// no child was shorter than its parent.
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

    /// Sets how many children a family has. The minimum is one, and only the shortest child is
    /// kept.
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

    /// Sets how many times the mutation is applied to a child that is chosen for mutation.
    #[must_use]
    pub fn mutations(mut self, times: usize) -> Self {
        self.rules.mutations = times;
        self
    }

    /// Sets the local search that is applied to every initial tour and every child.
    #[must_use]
    pub fn local_search(mut self, local_search: LocalSearch) -> Self {
        self.rules.local_search = local_search;
        self
    }

    /// Sets the rule that decides which tours survive into the next generation.
    #[must_use]
    pub fn survival(mut self, survival: Survival) -> Self {
        self.rules.survival = survival;
        self
    }

    /// Counts the edges of `optimal` that children add and preserve, for [`Evolution::tally`]. The
    /// search itself does not see the tour.
    #[must_use]
    pub fn watch(mut self, optimal: &Tour) -> Self {
        self.rules.good_edges = Some(GoodEdgeCounter::new(optimal));
        self
    }

    /// Starts a run, which the caller advances step by step.
    ///
    /// # Errors
    /// Fails if the problem has fixed edges or too few cities, or if it is asymmetric and the
    /// crossover, the mutation or the local search needs symmetric distances.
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
