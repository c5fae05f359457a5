#![doc = include_str!("../README.md")]

mod construction;
mod error;
mod exact;
mod fixed;
mod fragments;
mod greedy;
mod held_karp;
mod hilbert;
mod insertion;
mod method;
mod nearest_neighbor;
mod size;

pub use error::HeuristicError;
pub use exact::Exact;
pub use fixed::with_fixed_edges;
#[doc(hidden)]
pub use held_karp::{AlphaNearness, Purpose, is_clustered};
pub use held_karp::{alpha_candidates, lower_bound};
pub use hilbert::hilbert_order;
pub use method::Construction;
#[doc(hidden)]
pub use size::is_small;
