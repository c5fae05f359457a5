//! The result of reading a tour.

use crate::{Tour, Warning};

/// A tour that has been read, together with the other information in its file.
#[doc(hidden)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SavedRoute {
    /// The order of the cities.
    pub tour: Tour,
    /// Whether the file shows that it was saved as a path, with no way back.
    pub is_open: bool,
    /// The warnings that should be shown to the user.
    pub warnings: Vec<Warning>,
}

impl SavedRoute {
    /// Wraps the tour from a file that has nothing but the order of the cities.
    pub(crate) fn new(tour: Tour) -> Self {
        Self { tour, is_open: false, warnings: Vec::new() }
    }
}
