//! Solves linear systems with the basis, which is stored as LU factors and the product-form updates
//! made since.
//!
//! A *position* is the index of a column of the basis. The columns are in the order of their
//! pivots.

use std::sync::Arc;

use super::Entry;
use super::elimination::Steps;
use crate::lists::Lists;

/// A smaller number counts as zero, which keeps the vectors sparse.
pub const TINY: f64 = 1e-13;

/// Two vectors are solved side by side, in about the time of one.
pub type Pair = [f64; 2];

#[derive(Debug)]
struct Triangles {
    /// For each position, the row of its pivot.
    rows: Vec<usize>,
    inverse_pivots: Vec<f64>,
    lower_columns: Lists<Entry>,
    lower_rows: Lists<Entry>,
    upper_columns: Lists<Entry>,
    upper_rows: Lists<Entry>,
}

#[derive(Debug, Clone)]
pub struct Factors {
    triangles: Arc<Triangles>,
    /// For each update, the position that was replaced and the inverse of its pivot.
    replaced: Vec<(usize, f64)>,
    /// For each update, the rest of the new column, in terms of the basis before it.
    updates: Lists<Entry>,
}

impl Factors {
    /// Builds the factors from the `steps` that eliminated a whole matrix.
    pub fn new(steps: Steps) -> Self {
        let Steps { pivots, multipliers: mut lower_columns, rows: mut upper_rows } = steps;
        let mut of_row = vec![0; pivots.len()];
        let mut of_column = vec![0; pivots.len()];
        for (position, pivot) in (0..).zip(&pivots) {
            of_row[pivot.row] = position;
            of_column[pivot.column] = position;
        }
        for (row, _) in lower_columns.items_mut() {
            *row = of_row[*row as usize];
        }
        for (column, _) in upper_rows.items_mut() {
            *column = of_column[*column as usize];
        }
        let triangles = Triangles {
            rows: pivots.iter().map(|pivot| pivot.row).collect(),
            inverse_pivots: pivots.iter().map(|pivot| pivot.value.recip()).collect(),
            lower_rows: transposed(lower_columns.iter(), pivots.len()),
            upper_columns: transposed(upper_rows.iter(), pivots.len()),
            lower_columns,
            upper_rows,
        };
        Self { triangles: Arc::new(triangles), replaced: Vec::new(), updates: Lists::new() }
    }

    pub fn update_count(&self) -> usize {
        self.replaced.len()
    }

    pub fn entry_count(&self) -> usize {
        let Triangles { lower_rows, upper_rows, .. } = &*self.triangles;
        lower_rows.item_count() + upper_rows.item_count() + self.updates.item_count()
    }

    /// Replaces the basis column at `position`. The first vector of `solved` must be the result of
    /// [`Self::solve`] for the new column.
    pub fn replace(&mut self, position: usize, solved: &[Pair]) {
        self.replaced.push((position, solved[position][0].recip()));
        let entries = (0..).zip(solved).map(|(index, pair)| (index, pair[0]));
        self.updates.push(entries.filter(|it| it.1.abs() > TINY && it.0 as usize != position));
    }

    /// Solves `basis × by_position = by_row`.
    pub fn solve(&self, by_row: &[Pair], by_position: &mut [Pair]) {
        let Triangles { rows, inverse_pivots, lower_columns, upper_columns, .. } = &*self.triangles;
        for (value, &row) in by_position.iter_mut().zip(rows) {
            *value = by_row[row];
        }
        for (position, entries) in lower_columns.iter().enumerate() {
            if !entries.is_empty() {
                substitute_pair(by_position, position, 1.0, entries);
            }
        }
        for (position, entries) in upper_columns.iter().enumerate().rev() {
            substitute_pair(by_position, position, inverse_pivots[position], entries);
        }
        for (&(position, inverse_pivot), entries) in self.replaced.iter().zip(self.updates.iter()) {
            substitute_pair(by_position, position, inverse_pivot, entries);
        }
    }

    /// Solves `by_row × basis = by_position`. It overwrites `by_position`.
    pub fn solve_transposed(&self, by_position: &mut [f64], by_row: &mut [f64]) {
        let Triangles { rows, inverse_pivots, lower_rows, upper_rows, .. } = &*self.triangles;
        let updates = self.replaced.iter().zip(self.updates.iter());
        for (&(position, inverse_pivot), entries) in updates.rev() {
            let rest = dot(entries, by_position);
            by_position[position] = (by_position[position] - rest) * inverse_pivot;
        }
        for (position, entries) in upper_rows.iter().enumerate() {
            substitute(by_position, position, inverse_pivots[position], entries);
        }
        for (position, entries) in lower_rows.iter().enumerate().rev() {
            substitute(by_position, position, 1.0, entries);
            by_row[rows[position]] = by_position[position];
        }
    }
}

/// Computes the unknown at `position`, and subtracts its contribution from the unknowns that depend
/// on it.
#[inline(always)]
fn substitute(values: &mut [f64], position: usize, inverse_pivot: f64, entries: &[Entry]) {
    if values[position].abs() <= TINY {
        values[position] = 0.0;
        return;
    }
    let value = values[position] * inverse_pivot;
    values[position] = value;
    for &(index, entry) in entries {
        values[index as usize] -= entry * value;
    }
}

#[inline(always)]
fn substitute_pair(values: &mut [Pair], position: usize, inverse_pivot: f64, entries: &[Entry]) {
    let [first, second] = values[position];
    if first.abs() + second.abs() <= TINY {
        return;
    }
    let solved = [first * inverse_pivot, second * inverse_pivot];
    values[position] = solved;
    for &(index, entry) in entries {
        let pair = &mut values[index as usize];
        *pair = [pair[0] - entry * solved[0], pair[1] - entry * solved[1]];
    }
}

/// The dot product of a sparse and a dense vector. It keeps four sums, so that no addition waits
/// for the one before.
#[inline]
pub fn dot(entries: &[Entry], values: &[f64]) -> f64 {
    let product = |&(index, entry): &Entry| entry * values[index as usize];
    let (fours, rest) = entries.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        for (sum, entry) in sums.iter_mut().zip(four) {
            *sum += product(entry);
        }
    }
    sums.iter().sum::<f64>() + rest.iter().map(product).sum::<f64>()
}

/// Transposes a sparse matrix. The result has `count` lists.
pub fn transposed<'a>(
    lines: impl Iterator<Item = &'a [Entry]> + Clone,
    count: usize,
) -> Lists<Entry> {
    let entries = (0..).zip(lines).flat_map(|(line, entries)| {
        entries.iter().map(move |&(index, value)| (index as usize, (line, value)))
    });
    Lists::grouped(count, entries)
}
