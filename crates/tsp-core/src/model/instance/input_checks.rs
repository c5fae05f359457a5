//! Support for the checks that `tsp-formats` makes on a matrix: its original diagonal, and the
//! mirroring of one triangle.

use std::sync::Arc;

use super::Instance;
use crate::model::matrix::Numbers;
use crate::model::memory::check_available;
use crate::{City, InstanceError, Length};

/// Collects the cells of a diagonal, with 0 for a missing road. Returns `None` if all of them are
/// 0.
pub(super) fn keep_diagonal(cells: impl Iterator<Item = Option<Length>>) -> Option<Arc<[f64]>> {
    let cells: Arc<[f64]> = cells.map(|cell| cell.map_or(0.0, Length::as_f64)).collect();
    cells.iter().any(|&cell| cell != 0.0).then_some(cells)
}

impl Instance {
    /// Returns the diagonal of the input matrix, unless all its cells were 0 or missing. No tour
    /// uses it.
    #[doc(hidden)]
    pub fn diagonal(&self) -> Option<&[f64]> {
        self.diagonal.as_deref()
    }

    /// Returns the symmetric instance that mirrors the upper triangle if `keeps_upper` is true, and
    /// the lower triangle otherwise.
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
        // Freeing the old costs before building the new ones lowers the peak memory.
        drop(self.costs);
        let Self { name, numbers, labels, diagonal, fixed_edges, .. } = self;
        Self { name, numbers, labels, diagonal, ..Self::from_numbers(cities, cells)? }
            .with_fixed_edges(fixed_edges.edges())
    }
}
