#![doc = include_str!("../README.md")]

mod candidates;
mod distance;
mod error;
mod fixed;
mod generate;
mod input;
mod instance;
mod interrupt;
#[cfg(feature = "tables")]
mod json;
mod kdtree;
mod kernel;
mod length;
mod matrix;
mod metric;
mod names;
mod numbering;
mod problem;
mod random;
mod search;
mod snapshot;
#[cfg(feature = "tables")]
mod table;
mod team;
mod tour;
pub mod tsplib;

pub use candidates::{CandidateRule, Candidates};
pub use distance::Distance;
pub use error::InstanceError;
pub use fixed::FixedEdges;
pub use generate::Pattern;
#[doc(hidden)]
pub use input::Choice;
pub use input::{Column, DecimalMark, Input, ReadError, Reader, Warning};
pub use instance::Instance;
pub use interrupt::Interrupt;
pub use kdtree::KdTree;
pub use length::Length;
pub use metric::Metric;
pub use names::ParseNameError;
pub use problem::{Problem, ProblemVisitor};
pub use random::Random;
pub use search::{Search, Statistics, Status};
#[doc(hidden)]
pub use snapshot::{Snapshot, SnapshotReader};
pub use team::{Exchange, Team};
pub use tour::Tour;

/// A city, by its position in the instance, counted from 0.
pub type City = u32;

/// A distance or a sum of distances as searches see it: an integer, so that it is exact.
///
/// Real distances are scaled to fixed point. [`Instance::length`] gives the user's unit.
pub type Cost = i64;
