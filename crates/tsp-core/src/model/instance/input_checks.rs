//! What the check of an input needs of its matrix: the diagonal as it was given, and a mirror image.

use std::sync::Arc;

use super::Instance;
use crate::model::matrix::Numbers;
use crate::model::memory::check_available;
use crate::{City, InstanceError, Length};

/// The cells of a diagonal, with 0 for a missing road. There are none if all are 0.
pub(super) fn keep_diagonal(cells: impl Iterator<Item = Option<Length>>) -> Option<Arc<[f64]>> {
    let cells: Arc<[f64]> = cells.map(|cell| cell.map_or(0.0, Length::as_f64)).collect();
    cells.iter().any(|&cell| cell != 0.0).then_some(cells)
}

impl Instance {
    /// The diagonal of the matrix that this was made from, unless it was blank. No tour uses it.
    #[doc(hidden)]
    pub fn diagonal(&self) -> Option<&[f64]> {
        self.diagonal.as_deref()
    }

    /// The matrix in which the distances of the upper triangle, or else the lower, hold both ways.
    #[doc(hidden)]
    pub fn mirrored(self, keeps_upper: bool) -> Result<Self, InstanceError> {
        let cities = self.cities;
        check_available(cities * cities * size_of::<f64>())?;
        let cell = |index: usize| {
            let [row, column] = [index / cities, index % cities].map(|city| city as City);
            let is_kept = (row < column) == keeps_upper;
            Some((index, if is_kept { self.leg(row, column) } else { self.leg(column, row) }?))
        };
        let cells = Numbers::scattered(cities * cities, (0..cities * cities).filter_map(cell));
        // The old costs must make room for the new.
        drop(self.costs);
        let Self { name, numbers, labels, diagonal, fixed_edges, .. } = self;
        Self { name, numbers, labels, diagonal, ..Self::from_numbers(cities, cells)? }
            .with_fixed_edges(fixed_edges.edges())
    }
}
