#![doc = include_str!("../README.md")]

mod batch;
mod beam;
mod chained;
mod descent;
mod error;
mod kick;
mod method;
mod moves;
mod optimizer;
mod tour;

#[doc(hidden)]
pub use beam::BeamSearch;
pub use chained::ChainedSearch;
pub use error::LocalSearchError;
#[doc(hidden)]
pub use kick::is_large;
pub use method::LocalSearch;
pub use optimizer::Optimizer;
pub use tour::ArrayTour;
