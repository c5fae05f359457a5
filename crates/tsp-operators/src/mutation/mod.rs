//! Mutations, which make a small change to one tour.
//!
//! Each mutation works on the path representation, and computes its gain from the edges that it
//! changes. The *blind* mutations, which make their move regardless of its cost, follow the
//! descriptions and examples in Bechberger (2020). A *place* is an index into the tour, and a
//! *span* is a range of consecutive places.
//!
//! # Adding a mutation
//!
//! Implement [`Mutation`]. Leave `tour` as a tour of the same cities, and take all randomness from
//! `random`. Return the gain, which is the old cost minus the new one. It must be exact, because a
//! genetic algorithm does not compute the tour's cost again.
//!
//! ```
//! use tsp_core::{City, Cost, Distance, Pattern, Problem, Random};
//! use tsp_operators::Individual;
//! use tsp_operators::mutation::Mutation;
//!
//! /// Exchanges a random city with the next.
//! struct SwapWithNext;
//!
//! impl<D: Distance> Mutation<D> for SwapWithNext {
//!     fn mutate(
//!         &mut self,
//!         problem: &Problem<D>,
//!         tour: &mut [City],
//!         _population: &[Individual],
//!         random: &mut Random,
//!     ) -> Cost {
//!         let place = random.below(tour.len());
//!         let [a, b, c, d] = [0, 1, 2, 3].map(|step| tour[(place + step) % tour.len()]);
//!         tour.swap((place + 1) % tour.len(), (place + 2) % tour.len());
//!         let removed = problem.cost(a, b) + problem.cost(b, c) + problem.cost(c, d);
//!         let added = problem.cost(a, c) + problem.cost(c, b) + problem.cost(b, d);
//!         removed - added
//!     }
//! }
//!
//! let problem = Problem::new(Pattern::Uniform.generate(6, 0)?);
//! let mut tour = [0, 1, 2, 3, 4, 5];
//! let before = problem.tour_cost(&tour);
//! let gain = SwapWithNext.mutate(&problem, &mut tour, &[], &mut Random::new(0));
//! assert_eq!(problem.tour_cost(&tour), before - gain);
//! # Ok::<(), tsp_core::InstanceError>(())
//! ```
//!
//! To use the operator in `tsp-ga`, write `Ga::new().mutation(|| SwapWithNext)`. If the gain is
//! correct only for symmetric costs, return `true` from [`Mutation::needs_symmetry`].
//!
//! To make the operator available through `--mutation`, change this crate's source as follows:
//!
//! 1. Put it in a file under `src/mutation`, and export it from `mod.rs`. `Inversion` in `blind.rs`
//!    is a short example to copy. It uses the macro `impl_mutation!`, which writes the `impl` above
//!    for a mutation that also works with asymmetric costs. `splice.rs` computes the gains of
//!    reversing and moving spans.
//! 2. In `kind.rs`, add a line at the end of [`MutationKind`] and one to [`MutationKind::create`].
//! 3. `tests/suite/mutations.rs` now checks its tours and gains automatically. State there how many
//!    edges it may change, and whether it may leave a tour unchanged.
//! 4. Add a row to `docs/algorithms.md`. `tsp list` now shows the name, so update the snapshot of
//!    its output with `INSTA_UPDATE=always cargo test -p tsp-cli`.
//! 5. Try it: `cargo run -- solve data/stops.csv --algorithm ga --mutation NAME`.

mod blind;
mod kind;
mod neighbor_join;
mod sampled;
mod splice;

use tsp_core::{City, Cost, Distance, Problem, Random};

pub use self::blind::{Displacement, DoubleBridge, Insertion, Inversion, Scramble, Shift, Swap};
pub use self::kind::MutationKind;
pub use self::neighbor_join::NeighborJoin;
pub use self::sampled::{SampledOrOpt, SampledTwoOpt};
use crate::Individual;

/// A way to change one tour of four cities or more.
///
/// An implementation may keep scratch memory, but the result must depend only on the arguments,
/// because each thread has its own copy of the operator.
pub trait Mutation<D: Distance>: Send + Sync {
    /// Changes `tour`, and returns how much shorter it became. An operator may use the `population`
    /// as a source of edges.
    fn mutate(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        random: &mut Random,
    ) -> Cost;

    /// Mutates `tour` this many `times` in a row, and returns the total gain.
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

    /// Returns whether the operator is correct only for symmetric distances.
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

/// Implements [`Mutation`] for an operator that has no scratch memory and ignores the population.
///
/// The second argument has the form of a closure. It names the arguments of `mutate` and gives its
/// body.
macro_rules! impl_mutation {
    ($type:ty, |$problem:ident, $tour:ident, $random:ident| $body:expr) => {
        impl<D: tsp_core::Distance> $crate::mutation::Mutation<D> for $type {
            fn mutate(
                &mut self,
                $problem: &tsp_core::Problem<D>,
                $tour: &mut [tsp_core::City],
                _: &[$crate::Individual],
                $random: &mut tsp_core::Random,
            ) -> tsp_core::Cost {
                $body
            }
        }
    };
}
use impl_mutation;
