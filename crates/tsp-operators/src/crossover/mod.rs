//! Make a child from two parents.
//!
//! Each operator is a type that holds its scratch memory, so that a child costs no allocation.
//! Beside [`Crossover::cross`], it has a method that takes its random choices as arguments.
//! The classic ones follow the descriptions and examples in Bechberger (2020).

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

use tsp_instance::{Cost, Distance, Problem, Random};

pub use self::adjacency::{AlternatingEdges, Heuristic};
pub use self::cleanup::Cleanup;
pub use self::cycle::Cycle;
pub use self::distance_preserving::DistancePreserving;
pub use self::edge_assembly::{CycleSet, EdgeAssembly};
pub use self::edge_recombination::EdgeRecombination;
pub use self::kind::CrossoverKind;
pub use self::one_point::OnePoint;
pub use self::order::{LinearOrder, MaximalPreservative, Modified, Order};
pub use self::partially_mapped::PartiallyMapped;
pub use self::partition::{GeneralizedPartition, Partition};
pub use self::subset::{OrderBased, PositionBased};
use crate::{Gene, Representation};

/// Two parents' genes. The operators do not treat them alike.
pub type Parents<'a> = [&'a [Gene]; 2];

/// A way to make a child from two parents.
///
/// An implementation may keep scratch memory, but a child must depend on the arguments alone: each
/// thread has its own copy.
pub trait Crossover<D: Distance>: Send + Sync {
    /// Fills `child`, which is as long as the parents.
    ///
    /// Returns how much shorter it is than the first parent, if that was found on the way.
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost>;

    /// As [`Crossover::cross`], for the same parents as in the last call. An operator that has
    /// studied them need not do so again.
    fn cross_again(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.cross(problem, parents, child, random)
    }

    /// What the genes mean.
    fn representation(&self) -> Representation {
        Representation::Path
    }

    /// Whether it is right only for symmetric distances.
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

/// Implements [`Crossover`] for an operator on paths that looks at no distance.
macro_rules! blind_crossover {
    ($type:ty, |$self:ident, $parents:ident, $child:ident, $random:ident| $body:expr) => {
        impl<D: tsp_instance::Distance> $crate::crossover::Crossover<D> for $type {
            fn cross(
                &mut $self,
                _: &tsp_instance::Problem<D>,
                $parents: $crate::crossover::Parents<'_>,
                $child: &mut [$crate::Gene],
                $random: &mut tsp_instance::Random,
            ) -> Option<tsp_instance::Cost> {
                $body;
                None
            }
        }
    };
}
use blind_crossover;
