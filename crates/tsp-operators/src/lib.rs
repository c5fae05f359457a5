//! Genetic operators for the travelling salesman problem.

pub mod eax;
mod edge_counts;
mod links;
pub use edge_counts::EdgeCounts;
pub use links::{Change, Edge, Links};

