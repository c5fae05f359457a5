//! The crate's error type.

use crate::Construction;

/// The reason why a method cannot be used on an instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeuristicError {
    /// The construction works on coordinates, and the instance is a distance table.
    #[error("`{0}` needs coordinates, but the instance is a distance table")]
    NeedsCoordinates(Construction),
    /// The method is correct only for symmetric distances.
    #[error("the 1-tree needs symmetric distances")]
    NeedsSymmetry,
    /// The method would take too much time or memory.
    #[error("`{method}` handles at most {limit} cities, and the instance has {cities}")]
    TooManyCities {
        /// The method's name.
        method: &'static str,
        /// How many cities the instance has.
        cities: usize,
        /// How many the method handles.
        limit: usize,
    },
}
