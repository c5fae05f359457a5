//! All that reading a tour gives.

use crate::{Tour, Warning};

/// A tour that has been read, with what else its file said.
#[doc(hidden)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SavedRoute {
    /// The order of the cities.
    pub tour: Tour,
    /// Whether the file shows that it was saved as a path, with no way back.
    pub is_open: bool,
    /// What the user should be told.
    pub warnings: Vec<Warning>,
}

impl SavedRoute {
    /// For a file that has nothing but the order.
    pub(crate) fn new(tour: Tour) -> Self {
        Self { tour, is_open: false, warnings: Vec::new() }
    }
}
