#![doc = include_str!("../README.md")]

mod algorithm;
mod auto;
mod bound;
mod briefing;
mod checkpoint;
mod closed;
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
pub use tsp_ga::GaError;
pub use tsp_heuristics::{Construction, HeuristicError};
pub use tsp_instance::{
    City, Column, DecimalMark, Exchange, Input, Instance, InstanceError, Interrupt, Length, Metric,
    ParseNameError, ReadError, Reader, Team, Tour, Warning,
};
pub use tsp_localsearch::LocalSearch;
pub use tsp_operators::Representation;
pub use tsp_operators::crossover::CrossoverKind;
pub use tsp_operators::mutation::MutationKind;
pub use tsp_operators::selection::SelectionKind;
pub use tsp_operators::survival::Survival;

/// Runs the code in the project's README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct ProjectReadme;
