//! The crate's error type.

/// The reason why a local search cannot be used on an instance. See
/// [`Optimizer::check`](crate::Optimizer::check).
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LocalSearchError {
    /// The costs are asymmetric (one-way). The moves reverse paths, and assume that this does not
    /// change a path's cost.
    #[error("local search needs symmetric distances")]
    NeedsSymmetry,
    /// The tour and the instance have different numbers of cities.
    #[error(
        "the tour is for another problem: it has {tour} cities, and the instance has {instance}"
    )]
    WrongCityCount {
        /// How many cities the tour has.
        tour: usize,
        /// How many cities the instance has.
        instance: usize,
    },
}
