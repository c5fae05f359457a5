#![doc = include_str!("../README.md")]

mod auto;
mod batch;
mod checkpoint;
mod error;
mod published;
mod ranks;
mod reduce;
mod roads;
mod run;
mod searches;
mod settings;
mod solution;
mod solver;
mod strategy;

pub use batch::{solve_many, solve_many_until};
pub use checkpoint::{Checkpoint, CheckpointError};
pub use error::{SolveError, Unsolved};
pub use run::{Progress, Trace};
pub use settings::{Algorithm, Settings};
pub use solution::{NoBound, Solution, SolveWarning, StopReason};
pub use solver::{Solver, assist, dismiss, revisits_would_help, solve};
pub use tsp_ga::{Evolution, Ga, GaError};
pub use tsp_heuristics::{Construction, HeuristicError};
pub use tsp_instance::{
    Choice, City, Column, Cost, DecimalMark, Distance, Doubt, Exchange, FormatError, Input,
    Instance, InstanceError, Interrupt, Layout, Length, Metric, ParseNameError, Pattern, Problem,
    Random, ReadError, Reader, Search, Statistics, Status, Team, Tour, TourFormat, TourWriter,
    Warning,
};
pub use tsp_localsearch::LocalSearch;
pub use tsp_operators::crossover::{Crossover, CrossoverKind, Parents};
pub use tsp_operators::mutation::{Mutation, MutationKind};
pub use tsp_operators::selection::{Selection, SelectionKind};
pub use tsp_operators::survival::Survival;
pub use tsp_operators::{Gene, Individual, Representation};

/// Runs the code in the project's README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct ProjectReadme;
