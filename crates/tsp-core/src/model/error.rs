//! Why values do not make an instance or a tour.

use crate::{City, Metric};

/// Why values do not make an instance or a tour.
///
/// Fields count cities from 0, as [`City`] does. Messages count them from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// There is nothing to visit.
    #[error("there are no cities")]
    NoCities,
    /// There are more cities than the stated limit.
    #[error("{cities} cities are more than the limit of {limit}")]
    TooManyCities {
        /// How many were given.
        cities: usize,
        /// How many are allowed.
        limit: usize,
    },
    /// A coordinate or a distance is not a usable number.
    #[error("a value for the city at position {} is not a finite number", .0 + 1)]
    NotFinite(City),
    /// A place is not on the globe.
    #[error("the city at position {} has a latitude beyond 90 or a longitude beyond 360 degrees", .0 + 1)]
    OffTheGlobe(City),
    /// The metric would ignore a third coordinate.
    #[error("the cities have a third coordinate, which {0} would ignore")]
    ThirdCoordinate(Metric),
    /// A metric was asked of a distance table.
    #[error("the instance is a distance table, so it has no coordinates to apply a metric to")]
    NoCoordinates,
    /// Sums of distances would not be exact.
    #[error("the distances are too large to add up exactly; divide them by a constant")]
    Overflow,
    /// The operating system would not give the memory.
    #[error("there is not enough memory to hold the input")]
    OutOfMemory,
    /// A list is not as long as the number of cities requires.
    #[error("expected {expected} {what}, found {found}")]
    WrongCount {
        /// What was counted.
        what: &'static str,
        /// How many there should be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// A city is not in the instance.
    #[error("there is no city at position {}", u64::from(*.0) + 1)]
    NoSuchCity(City),
    /// A city stands twice in a tour, or has the number of an earlier city.
    #[error("the city at position {} is repeated", .0 + 1)]
    RepeatedCity(City),
    /// No tour has all the fixed edges.
    #[error("no tour can hold all the fixed edges at the city at position {}", .0 + 1)]
    ImpossibleFixedEdges(City),
    /// Revisits were asked of an instance that has what the text says.
    #[error("revisits cannot be allowed, since the instance has {0}")]
    CannotRevisit(&'static str),
}
