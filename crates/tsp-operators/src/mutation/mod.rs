//! Change one tour a little.
//!
//! Each works on the path representation, and finds its change of length from the edges that it
//! changes. The blind ones follow the descriptions and examples in Bechberger (2020).

mod blind;
mod kind;
mod neighbor_join;
mod sampled;
mod splice;

use tsp_instance::{City, Cost, Distance, Problem, Random};

pub use self::blind::{Displacement, DoubleBridge, Insertion, Inversion, Scramble, Shift, Swap};
pub use self::kind::MutationKind;
pub use self::neighbor_join::NeighborJoin;
pub use self::sampled::{SampledOrOpt, SampledTwoOpt};
use crate::Individual;

/// A way to change one tour of four cities or more.
///
/// An implementation may keep scratch memory, but the result must depend on the arguments alone:
/// each thread has its own copy.
pub trait Mutation<D: Distance>: Send + Sync {
    /// Changes `tour`, and returns how much shorter it got. The `population` is there to learn from.
    fn mutate(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        random: &mut Random,
    ) -> Cost;

    /// Mutates this many `times` in a row.
    fn mutate_repeatedly(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        times: usize,
        random: &mut Random,
    ) -> Cost {
        (0..times).map(|_| self.mutate(problem, tour, population, random)).sum()
    }

    /// Whether it is right only for symmetric distances.
    fn needs_symmetry(&self) -> bool {
        false
    }
}

impl<D: Distance> Mutation<D> for Box<dyn Mutation<D>> {
    fn mutate(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        random: &mut Random,
    ) -> Cost {
        (**self).mutate(problem, tour, population, random)
    }

    fn mutate_repeatedly(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        times: usize,
        random: &mut Random,
    ) -> Cost {
        (**self).mutate_repeatedly(problem, tour, population, times, random)
    }

    fn needs_symmetry(&self) -> bool {
        (**self).needs_symmetry()
    }
}

/// Implements [`Mutation`] for an operator that has no use for the population.
macro_rules! lone_mutation {
    ($type:ty, |$problem:ident, $tour:ident, $random:ident| $body:expr) => {
        impl<D: tsp_instance::Distance> $crate::mutation::Mutation<D> for $type {
            fn mutate(
                &mut self,
                $problem: &tsp_instance::Problem<D>,
                $tour: &mut [tsp_instance::City],
                _: &[$crate::Individual],
                $random: &mut tsp_instance::Random,
            ) -> tsp_instance::Cost {
                $body
            }
        }
    };
}
use lone_mutation;
