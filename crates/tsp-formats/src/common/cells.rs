//! The cells of a matrix as they are read, in eight bytes each.

use std::ops::Range;

use crate::{Instance, InstanceError, Length, memory};
use tsp_core::internal::{MISSING, Numbers, lower_strips};

#[derive(Debug)]
pub(crate) enum Cells {
    Whole(Vec<i64>),
    Real(Vec<f64>),
}

impl Default for Cells {
    fn default() -> Self {
        Self::Whole(Vec::new())
    }
}

impl Cells {
    pub fn len(&self) -> usize {
        match self {
            Self::Whole(cells) => cells.len(),
            Self::Real(cells) => cells.len(),
        }
    }

    /// Adds a distance, or a missing road.
    #[inline]
    pub fn push(&mut self, distance: Option<Length>) -> Result<(), InstanceError> {
        match (&mut *self, distance) {
            (Self::Real(cells), _) => {
                memory::push(cells, distance.map_or(f64::INFINITY, Length::as_f64))
            }
            (Self::Whole(cells), None) => memory::push(cells, MISSING),
            (Self::Whole(cells), Some(Length::Integer(whole))) if whole != MISSING => {
                memory::push(cells, whole)
            }
            (Self::Whole(cells), Some(_)) => {
                let real = |cell: i64| if cell == MISSING { f64::INFINITY } else { cell as f64 };
                // The standard library converts in place, since the two types have the same size.
                *self = Self::Real(std::mem::take(cells).into_iter().map(real).collect());
                self.push(distance)
            }
        }
    }

    /// Spreads the cells over a square: row `i` gets the next cells in its columns `spans[i]`, and
    /// missing roads in the others.
    pub fn spread(&mut self, spans: &[Range<usize>]) -> Result<(), InstanceError> {
        match self {
            Self::Whole(cells) => spread(cells, spans, MISSING),
            Self::Real(cells) => spread(cells, spans, f64::INFINITY),
        }
    }

    /// If one triangle of the square has no roads, copies the other into it and returns true.
    pub fn mirror_triangle(&mut self, cities: usize) -> bool {
        match self {
            Self::Whole(cells) => mirror_triangle(cells, cities, MISSING),
            Self::Real(cells) => mirror_triangle(cells, cities, f64::INFINITY),
        }
    }

    /// Moves column `order[i]` of the square to place `i`.
    #[cfg(feature = "tables")]
    pub fn reorder_columns(&mut self, order: &[usize]) {
        fn reorder<T: Copy>(cells: &mut [T], order: &[usize]) {
            for row in cells.chunks_mut(order.len()) {
                let reordered: Vec<T> = order.iter().map(|&column| row[column]).collect();
                row.copy_from_slice(&reordered);
            }
        }
        match self {
            Self::Whole(cells) => reorder(cells, order),
            Self::Real(cells) => reorder(cells, order),
        }
    }

    /// Makes the rows of the square its columns.
    #[cfg(feature = "tables")]
    pub fn transpose(&mut self, cities: usize) {
        for (column, rows) in lower_strips(cities) {
            for (lower, upper) in rows.map(|row| (row * cities + column, column * cities + row)) {
                match self {
                    Self::Whole(cells) => cells.swap(lower, upper),
                    Self::Real(cells) => cells.swap(lower, upper),
                }
            }
        }
    }

    pub fn into_instance(self, cities: usize) -> Result<Instance, InstanceError> {
        let numbers = match self {
            Self::Whole(mut cells) => {
                cells.shrink_to_fit();
                Numbers::Whole(cells.into())
            }
            Self::Real(mut cells) => {
                cells.shrink_to_fit();
                Numbers::Real(cells.into())
            }
        };
        Instance::from_numbers(cities, numbers)
    }
}

fn spread<T: Copy>(
    cells: &mut Vec<T>,
    spans: &[Range<usize>],
    missing: T,
) -> Result<(), InstanceError> {
    let cities = spans.len();
    if spans.iter().all(|span| span.len() == cities) {
        return Ok(());
    }
    let mut unmoved = cells.len();
    cells.try_reserve_exact(cities * cities - unmoved).map_err(|_| InstanceError::OutOfMemory)?;
    cells.resize(cities * cities, missing);
    // The last row is moved first, so that no cell is overwritten before it has moved.
    for (row, span) in spans.iter().enumerate().rev() {
        let start = row * cities;
        cells.copy_within(unmoved - span.len()..unmoved, start + span.start);
        unmoved -= span.len();
        cells[start..start + span.start].fill(missing);
        cells[start + span.end..start + cities].fill(missing);
    }
    Ok(())
}

fn mirror_triangle<T: Copy + PartialEq>(cells: &mut [T], cities: usize, missing: T) -> bool {
    let places = || {
        lower_strips(cities).flat_map(|(column, rows)| {
            rows.map(move |row| (row * cities + column, column * cities + row))
        })
    };
    if places().all(|(lower, _)| cells[lower] == missing) {
        places().for_each(|(lower, upper)| cells[lower] = cells[upper]);
    } else if places().all(|(_, upper)| cells[upper] == missing) {
        places().for_each(|(lower, upper)| cells[upper] = cells[lower]);
    } else {
        return false;
    }
    true
}
