//! A first tour for a travelling salesman problem, and how short a tour can be.
//!
//! ```
//! use tsp_heuristics::{Construction, Exact};
//! use tsp_instance::{Pattern, Problem, Random};
//!
//! let problem = Problem::new(Pattern::Uniform.generate(12, 0)?);
//! let quick = Construction::Greedy.build(&problem, &mut Random::new(0))?;
//! let shortest = Exact::solve(problem.instance())?;
//! assert!(problem.tour_cost(shortest.cities()) <= problem.tour_cost(quick.cities()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod construction;
mod exact;
mod fixed;
mod fragments;
mod greedy;
mod held_karp;
mod hilbert;
mod insertion;
mod nearest_neighbor;

pub use construction::Construction;
pub use exact::Exact;
pub use fixed::with_fixed_edges;
pub use held_karp::{alpha_candidates, lower_bound};
pub use hilbert::hilbert_order;

/// Why a method cannot be used on an instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotApplicable {
    /// The construction works on coordinates, and the instance is a distance table.
    #[error("`{0}` needs coordinates, but the instance is a distance table")]
    NeedsCoordinates(Construction),
    /// The method is right only for symmetric distances.
    #[error("the 1-tree needs symmetric distances")]
    NeedsSymmetry,
    /// The method would take too much time or memory.
    #[error("`{method}` handles at most {limit} cities, and the instance has {cities}")]
    TooManyCities {
        /// The method's name.
        method: &'static str,
        /// How many cities the instance has.
        cities: usize,
        /// How many the method handles.
        limit: usize,
    },
}
