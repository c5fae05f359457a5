#![doc = include_str!("../README.md")]

#[doc(inline)]
pub use tsp_core::{
    CandidateRule, Candidates, City, Cost, Distance, Exchange, FixedEdges, Instance, InstanceError,
    Interrupt, KdTree, Length, Metric, ParseNameError, Pattern, Problem, ProblemVisitor, Random,
    Search, Statistics, Status, Team, Tour,
};
#[doc(hidden)]
pub use tsp_core::{Interrupted, Snapshot, SnapshotReader, Timetable, named_enum, vectorized};
#[doc(hidden)]
pub use tsp_formats::SavedRoute;
#[doc(inline)]
pub use tsp_formats::{
    Choice, Column, DecimalMark, Doubt, FormatError, Input, Layout, ReadError, Reader, TourFormat,
    TourWriter, Warning, tsplib,
};
