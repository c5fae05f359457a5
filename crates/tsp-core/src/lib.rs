#![doc = include_str!("../README.md")]

mod memory;
mod model;
mod names;
mod neighbors;
mod search;
mod vector;

pub use model::{Distance, FixedEdges, Instance, InstanceError, Length, Metric, Pattern, Tour};
pub use names::ParseNameError;
pub use neighbors::{CandidateRule, Candidates, KdTree};
pub use search::{
    Exchange, Interrupt, Problem, ProblemVisitor, Random, Search, Statistics, Status, Team,
    Timetable,
};
#[doc(hidden)]
pub use search::{Interrupted, Snapshot, SnapshotReader};
#[doc(hidden)]
pub use vector::vectorized;

/// What `tsp-formats` needs to build instances without extra copies. It is not a stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::model::check_size;
    pub use crate::model::matrix::{MISSING, Numbers, lower_strips};

    /// Allocation that returns an error when memory runs out.
    pub mod memory {
        pub use crate::memory::{check_available, push, push_str, reserve};
    }
}

/// A city, by its position in the instance, counted from 0.
pub type City = u32;

/// A distance or a sum of distances as searches see it: an integer, so that it is exact.
///
/// Real distances, and whole ones too large to add up, are scaled to fixed point.
/// [`Instance::length`] gives the user's unit.
pub type Cost = i64;
