//! The nine ways in which TSPLIB lists a matrix.

use std::ops::Range;

use crate::InstanceError;
use crate::common::Cells;

/// Which cells an `EDGE_WEIGHT_SECTION` lists, row by row.
///
/// A triangle by columns is the opposite triangle by rows, since the matrix is symmetric.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Full,
    Upper,
    UpperWithDiagonal,
    Lower,
    LowerWithDiagonal,
}

impl Layout {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "FULL_MATRIX" => Self::Full,
            "UPPER_ROW" | "LOWER_COL" => Self::Upper,
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Self::UpperWithDiagonal,
            "LOWER_ROW" | "UPPER_COL" => Self::Lower,
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Self::LowerWithDiagonal,
            _ => return None,
        })
    }

    fn columns(self, row: usize, cities: usize) -> Range<usize> {
        match self {
            Self::Full => 0..cities,
            Self::Upper => row + 1..cities,
            Self::UpperWithDiagonal => row..cities,
            Self::Lower => 0..row,
            Self::LowerWithDiagonal => 0..row + 1,
        }
    }

    pub fn cell_count(self, cities: usize) -> usize {
        (0..cities).map(|row| self.columns(row, cities).len()).sum()
    }

    /// Expands `cells` into the full matrix. Their number must be [`Self::cell_count`].
    pub fn unfold(self, cities: usize, cells: &mut Cells) -> Result<(), InstanceError> {
        if self != Self::Full {
            let spans: Vec<_> = (0..cities).map(|row| self.columns(row, cities)).collect();
            cells.spread(&spans)?;
            cells.mirror_triangle(cities);
        }
        Ok(())
    }
}
