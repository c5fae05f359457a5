//! One call from a travelling salesman instance to a near-optimal tour.
//!
//! ```
//! use tsp_solve::{Instance, Metric, Settings, solve};
//!
//! let points = [[0.0, 0.0], [3.0, 4.0], [3.0, 0.0], [0.0, 4.0]];
//! let instance = Instance::from_points(points, Metric::Euclidean)?;
//! let solution = solve(&instance, &Settings::new())?;
//! assert_eq!(solution.length().as_f64(), 14.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Solver`] adds progress reports, cancellation and checkpoints.

mod algorithm;
mod auto;
mod bound;
mod briefing;
mod checkpoint;
mod crowds;
mod driver;
mod error;
mod published;
mod reduction;
mod run;
mod settings;
mod solution;
mod solver;
mod strategy;

pub use algorithm::Algorithm;
pub use bound::NoBound;
pub use briefing::{assist, dismiss};
pub use checkpoint::{Checkpoint, CheckpointError};
pub use driver::Progress;
pub use error::SolveError;
pub use settings::Settings;
pub use solution::{Solution, StopReason};
pub use solver::{Solver, solve};
pub use tsp_heuristics::Construction;
pub use tsp_instance::{City, Instance, Interrupt, Length, Metric, Reader, Tour};
pub use tsp_localsearch::LocalSearch;
pub use tsp_operators::Representation;
pub use tsp_operators::crossover::CrossoverKind;
pub use tsp_operators::mutation::MutationKind;
pub use tsp_operators::selection::SelectionKind;
pub use tsp_operators::survival::Survival;
