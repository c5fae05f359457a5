#![doc = include_str!("../README.md")]

mod chained;
mod descent;
mod kick;
mod moves;
mod optimizer;
mod tour;

pub use chained::ChainedSearch;
pub use optimizer::{LocalSearch, Optimizer};
pub use tour::ArrayTour;
