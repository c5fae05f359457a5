#![doc = include_str!("../README.md")]

// Imports run one way: `search` uses `neighbors`, which uses `model`. The other four modules use
// nothing else in this crate.
mod interrupt;
mod model;
mod names;
mod neighbors;
mod random;
mod search;
mod vector;

pub use interrupt::Interrupt;
#[doc(hidden)]
pub use interrupt::Interrupted;
pub use model::{Distance, FixedEdges, Instance, InstanceError, Length, Metric, Pattern, Tour};
pub use names::ParseNameError;
pub use neighbors::{CandidateRule, Candidates, KdTree};
pub use random::Random;
pub use search::{Exchange, Problem, ProblemVisitor, Search, Statistics, Status, Team, Timetable};
#[doc(hidden)]
pub use search::{Snapshot, SnapshotReader};
#[doc(hidden)]
pub use vector::vectorized;

/// These items let `tsp-formats` build instances without extra copies. They are not a stable
/// interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::model::check_size;
    pub use crate::model::matrix::{MISSING, Numbers, lower_strips};
    pub use crate::model::memory::{check_available, push, reserve};
}

/// A city's index in the instance, counted from 0.
pub type City = u32;

/// A distance, or a sum of distances, as searches see it. It is an integer, so sums are exact.
///
/// Real distances are scaled to fixed point, and so are integer distances that are too large to add
/// up. [`Instance::length`] returns a length in the user's unit.
pub type Cost = i64;
