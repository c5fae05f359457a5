//! Crossovers, which make a child from two parents.
//!
//! Each operator is a type that holds its own scratch memory, so making a child allocates nothing.
//! Besides [`Crossover::cross`], each has a method that takes its random choices as arguments. The
//! classic operators follow the descriptions and examples in Bechberger (2020). A *place* is an
//! index into a parent or a child, and a *span* is a range of consecutive places.
//!
//! [`PartiallyMapped`] is a short one to read first. [`EdgeAssembly`] is the one that the solver is
//! built on, and [`eax`](crate::eax) explains it.
//!
//! # Adding a crossover
//!
//! Implement [`Crossover`]. Overwrite all of `child` so that it contains each city once, and take
//! all randomness from `random`. If you return `None`, the caller computes the child's cost. If you
//! return a gain instead, it must be exact.
//!
//! ```
//! use tsp_core::{Cost, Distance, Pattern, Problem, Random, Tour};
//! use tsp_operators::Gene;
//! use tsp_operators::crossover::{Crossover, Parents};
//!
//! /// Takes the next city from a random parent, and skips cities that the child already has.
//! #[derive(Default)]
//! struct Riffle {
//!     is_taken: Vec<bool>,
//! }
//!
//! impl<D: Distance> Crossover<D> for Riffle {
//!     fn cross(
//!         &mut self,
//!         _problem: &Problem<D>,
//!         parents: Parents<'_>,
//!         child: &mut [Gene],
//!         random: &mut Random,
//!     ) -> Option<Cost> {
//!         self.is_taken.clear();
//!         self.is_taken.resize(child.len(), false);
//!         let mut unread = parents.map(|parent| parent.iter());
//!         for slot in child {
//!             let parent = &mut unread[random.below(2)];
//!             *slot = *parent.find(|&&city| !self.is_taken[city as usize]).expect("a city is left");
//!             self.is_taken[*slot as usize] = true;
//!         }
//!         None
//!     }
//! }
//!
//! let problem = Problem::new(Pattern::Uniform.generate(6, 0)?);
//! let parents: Parents = [&[0, 1, 2, 3, 4, 5], &[5, 3, 1, 4, 2, 0]];
//! let mut child = vec![0; 6];
//! Riffle::default().cross(&problem, parents, &mut child, &mut Random::new(0));
//! assert!(Tour::new(child).is_ok());
//! # Ok::<(), tsp_core::InstanceError>(())
//! ```
//!
//! To use the operator in `tsp-ga`, write `Ga::new().crossover(Riffle::default)`. That crate's
//! example `own_crossover` is a complete program. Genes are cities in the order in which they are
//! visited, unless [`Crossover::representation`] says otherwise. If the operator is correct only
//! for symmetric costs, return `true` from [`Crossover::needs_symmetry`].
//!
//! To make the operator available through `--crossover`, change this crate's source as follows:
//!
//! 1. Put it in a file under `src/crossover`, and export it from `mod.rs`. `src/scratch.rs` has random
//!    spans and sets of cities.
//! 2. In `kind.rs`, add a line at the end of [`CrossoverKind`] and one to [`CrossoverKind::create`].
//! 3. `tests/suite/crossovers.rs` now checks its tours and gains automatically. Add a test there
//!    for what its children inherit from their parents.
//! 4. Add a row to `docs/algorithms.md`. `tsp list` now shows the name, so update the snapshot of
//!    its output with `INSTA_UPDATE=always cargo test -p tsp-cli`.

mod adjacency;
mod cleanup;
mod cycle;
mod distance_preserving;
mod edge_assembly;
mod edge_recombination;
mod kind;
mod one_point;
mod order;
mod partially_mapped;
mod partition;
mod subset;
mod weighted;

use tsp_core::{Cost, Distance, Problem, Random};

pub use self::adjacency::{AlternatingEdges, Heuristic};
pub use self::cleanup::Cleanup;
pub use self::cycle::Cycle;
pub use self::distance_preserving::DistancePreserving;
pub use self::edge_assembly::EdgeAssembly;
pub use self::edge_recombination::EdgeRecombination;
pub use self::kind::CrossoverKind;
pub use self::one_point::OnePoint;
pub use self::order::{LinearOrder, MaximalPreservative, Modified, Order};
pub use self::partially_mapped::PartiallyMapped;
pub use self::partition::{GeneralizedPartition, Partition};
pub use self::subset::{OrderBased, PositionBased};
#[doc(inline)]
pub use crate::eax::CycleSet;
use crate::{Gene, Representation};

/// The genes of two parents. Their order matters to the operators.
pub type Parents<'a> = [&'a [Gene]; 2];

/// A way to make a child from two parents.
///
/// An implementation may keep scratch memory, but the child must depend only on the arguments,
/// because each thread has its own copy of the operator.
pub trait Crossover<D: Distance>: Send + Sync {
    /// Fills `child`, which is as long as the parents.
    ///
    /// Returns how much shorter the child is than the first parent, if the operator knows that
    /// without extra work.
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost>;

    /// Works like [`Crossover::cross`], but the parents must be the same as in the previous call.
    /// An operator can therefore reuse its analysis of them.
    fn cross_again(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.cross(problem, parents, child, random)
    }

    /// Returns the representation that the operator's genes use.
    fn representation(&self) -> Representation {
        Representation::Path
    }

    /// Returns whether the operator is correct only for symmetric distances.
    fn needs_symmetry(&self) -> bool {
        false
    }
}

impl<D: Distance> Crossover<D> for Box<dyn Crossover<D>> {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        (**self).cross(problem, parents, child, random)
    }

    fn cross_again(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        (**self).cross_again(problem, parents, child, random)
    }

    fn representation(&self) -> Representation {
        (**self).representation()
    }

    fn needs_symmetry(&self) -> bool {
        (**self).needs_symmetry()
    }
}

/// Implements [`Crossover`] for an operator that works on paths and uses no distances.
///
/// The second argument has the form of a closure. It names the arguments of `cross` and gives its
/// body.
macro_rules! blind_crossover {
    ($type:ty, |$self:ident, $parents:ident, $child:ident, $random:ident| $body:expr) => {
        impl<D: tsp_core::Distance> $crate::crossover::Crossover<D> for $type {
            fn cross(
                &mut $self,
                _: &tsp_core::Problem<D>,
                $parents: $crate::crossover::Parents<'_>,
                $child: &mut [$crate::Gene],
                $random: &mut tsp_core::Random,
            ) -> Option<tsp_core::Cost> {
                $body;
                None
            }
        }
    };
}
use blind_crossover;
