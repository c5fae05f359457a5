//! The data model: instances, their distances, and tours.

mod costs;
mod distance;
mod error;
mod fixed;
pub(crate) mod general;
mod generate;
mod globe;
mod instance;
pub(crate) mod kernel;
mod length;
pub(crate) mod matrix;
pub(crate) mod memory;
pub(crate) mod metric;
mod roads;
mod shortest_paths;
mod tour;

pub use self::distance::Distance;
pub use self::error::InstanceError;
pub use self::fixed::FixedEdges;
pub use self::generate::Pattern;
pub use self::instance::Instance;
pub use self::instance::check_size;
pub use self::length::Length;
pub use self::metric::Metric;
pub use self::tour::Tour;
