//! The error type for building instances and tours.

use crate::{City, Metric};

/// The reason why an instance or a tour could not be built.
///
/// Fields count cities from 0, as [`City`] does. Messages count them from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The instance has no cities.
    #[error("there are no cities")]
    NoCities,
    /// There are more cities than the stated limit.
    #[error("{cities} cities are more than the limit of {limit}")]
    TooManyCities {
        /// The number of cities that were given.
        cities: usize,
        /// The maximum number of cities.
        limit: usize,
    },
    /// A coordinate or a distance is not a usable number.
    #[error("a value for the city at position {} is not a finite number", .0 + 1)]
    NotFinite(City),
    /// A latitude or a longitude is out of range.
    #[error("the city at position {} has a latitude beyond 90 or a longitude beyond 360 degrees", .0 + 1)]
    OffTheGlobe(City),
    /// The metric would ignore a third coordinate.
    #[error("the cities have a third coordinate, which {0} would ignore")]
    ThirdCoordinate(Metric),
    /// A metric was applied to an instance that has no coordinates.
    #[error("the instance is a distance table, so it has no coordinates to apply a metric to")]
    NoCoordinates,
    /// Sums of distances would not be exact.
    #[error("the distances are too large to add up exactly; divide them by a constant")]
    Overflow,
    /// A memory allocation failed.
    #[error("there is not enough memory to hold the input")]
    OutOfMemory,
    /// A list is not as long as the number of cities requires.
    #[error("expected {expected} {what}, found {found}")]
    WrongCount {
        /// What was counted.
        what: &'static str,
        /// The required number of items.
        expected: usize,
        /// The actual number of items.
        found: usize,
    },
    /// A city is not in the instance.
    #[error("there is no city at position {}", u64::from(*.0) + 1)]
    NoSuchCity(City),
    /// A city appears twice in a tour, or has the same number as an earlier city.
    #[error("the city at position {} is repeated", .0 + 1)]
    RepeatedCity(City),
    /// No tour has all the fixed edges.
    #[error("no tour can hold all the fixed edges at the city at position {}", .0 + 1)]
    ImpossibleFixedEdges(City),
    /// The instance cannot allow revisits. The text names the property that prevents them.
    #[error("revisits cannot be allowed, since the instance has {0}")]
    CannotRevisit(&'static str),
}
