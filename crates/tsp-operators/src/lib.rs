//! Genetic operators for the travelling salesman problem: make tours from tours.
//!
//! Nothing here knows of generations or the clock. Every operator takes four cities or more, and
//! panics on parents that are not tours of the same cities.
//!
//! ```
//! use tsp_instance::{Pattern, Problem, Random, Tour};
//! use tsp_operators::crossover::{Crossover, Order};
//!
//! let problem = Problem::new(Pattern::Uniform.generate(6, 0)?);
//! let (parents, mut child) = ([&[1, 5, 0, 2, 4, 3][..], &[1, 3, 2, 0, 5, 4]], vec![0; 6]);
//! Order::default().cross(&problem, parents, &mut child, &mut Random::new(0));
//! assert!(Tour::new(child).is_ok());
//! # Ok::<(), tsp_instance::InstanceError>(())
//! ```

pub mod crossover;
pub mod eax;
mod edge_counts;
mod individual;
mod links;
pub mod measures;
pub mod mutation;
mod representation;
mod scratch;
pub mod selection;
pub mod survival;

pub use edge_counts::EdgeCounts;
pub use individual::Individual;
pub use links::{Change, Edge, Links};
pub use representation::{Codec, Gene, Representation};
