//! Sparse Gaussian elimination, with pivots that make little fill (Markowitz 1957).

use super::Entry;
use crate::lists::Lists;

/// A pivot is at least this share of the largest entry in its column.
const PIVOT_THRESHOLD: f64 = 0.1;
/// A smaller entry is treated as a zero with a rounding error.
const DROP_TOLERANCE: f64 = 1e-11;
/// The search for a pivot ends after this many of the shortest rows.
const ROWS_SEARCHED: usize = 3;
const ABSENT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// The steps of an elimination. A singular matrix has fewer than it has rows.
#[derive(Debug)]
pub struct Steps {
    pub pivots: Vec<Pivot>,
    /// For each pivot, the multiple of its row that is subtracted from each later row.
    pub multipliers: Lists<Entry>,
    /// For each pivot, its row's entries in the later columns.
    pub rows: Lists<Entry>,
}

/// Eliminates the square matrix that has these `columns`.
pub fn eliminate(columns: &[&[Entry]]) -> Steps {
    let mut active = Active::new(columns);
    let mut steps = Steps { pivots: Vec::new(), multipliers: Lists::new(), rows: Lists::new() };
    while let Some(pivot) = active.singleton_column().or_else(|| active.sparsest_pivot()) {
        active.eliminate(pivot, &mut steps);
    }
    steps
}

/// The part of the matrix that has yet to be eliminated.
struct Active {
    columns: Vec<Vec<Entry>>,
    /// For each row, the columns in which it has an entry, and some in which it once had.
    patterns: Vec<Vec<u32>>,
    row_lengths: Vec<usize>,
    /// For each length, the rows that have it, and some that once had.
    rows_by_length: Vec<Vec<u32>>,
    /// The columns with one entry, and some that have since lost it.
    singletons: Vec<u32>,
    /// For each row, its place in `multipliers`.
    places: Vec<u32>,
    multipliers: Vec<Entry>,
    is_met: Vec<bool>,
    pivot_row: Vec<Entry>,
}

impl Active {
    fn new(columns: &[&[Entry]]) -> Self {
        let size = columns.len();
        let mut row_lengths = vec![0; size];
        for &(row, _) in columns.iter().copied().flatten() {
            row_lengths[row as usize] += 1;
        }
        let mut patterns: Vec<Vec<u32>> =
            row_lengths.iter().map(|&length| Vec::with_capacity(length + 2)).collect();
        for (column, entries) in (0..).zip(columns) {
            for &(row, _) in *entries {
                patterns[row as usize].push(column);
            }
        }
        let mut rows_by_length = vec![Vec::new(); size + 1];
        for (row, &length) in (0..).zip(&row_lengths) {
            rows_by_length[length].push(row);
        }
        Self {
            columns: columns.iter().map(|entries| entries.to_vec()).collect(),
            patterns,
            row_lengths,
            rows_by_length,
            singletons: (0..size as u32).filter(|&it| columns[it as usize].len() == 1).collect(),
            places: vec![ABSENT; size],
            multipliers: Vec::new(),
            is_met: Vec::new(),
            pivot_row: Vec::new(),
        }
    }

    fn singleton_column(&mut self) -> Option<Pivot> {
        loop {
            let column = self.singletons.pop()? as usize;
            if let [(row, value)] = self.columns[column][..] {
                return Some(Pivot { row: row as usize, column, value });
            }
        }
    }

    fn sparsest_pivot(&mut self) -> Option<Pivot> {
        let mut best = None;
        let mut min_fill = usize::MAX;
        let mut searched = 0;
        for length in 1..self.rows_by_length.len() {
            for place in (0..self.rows_by_length[length].len()).rev() {
                let row = self.rows_by_length[length][place] as usize;
                if self.row_lengths[row] != length {
                    self.rows_by_length[length].swap_remove(place);
                    continue;
                }
                for &column in &self.patterns[row] {
                    let entries = &self.columns[column as usize];
                    let fill = (length - 1) * entries.len().saturating_sub(1);
                    if fill < min_fill
                        && let Some(value) = stable_entry(entries, row)
                    {
                        min_fill = fill;
                        best = Some(Pivot { row, column: column as usize, value });
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= ROWS_SEARCHED || min_fill <= length) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, pivot: Pivot, steps: &mut Steps) {
        self.multipliers.clear();
        for (row, value) in std::mem::take(&mut self.columns[pivot.column]) {
            if row as usize != pivot.row {
                self.places[row as usize] = self.multipliers.len() as u32;
                self.multipliers.push((row, value / pivot.value));
                self.row_lengths[row as usize] -= 1;
            }
        }
        self.pivot_row.clear();
        self.row_lengths[pivot.row] = 0;
        for column in std::mem::take(&mut self.patterns[pivot.row]) {
            let entries = &mut self.columns[column as usize];
            let Some(place) = entries.iter().position(|it| it.0 as usize == pivot.row) else {
                continue;
            };
            let (_, value) = entries.swap_remove(place);
            self.pivot_row.push((column, value));
            if !self.multipliers.is_empty() {
                self.subtract(column, value);
            }
            if self.columns[column as usize].len() == 1 {
                self.singletons.push(column);
            }
        }
        for &(row, _) in &self.multipliers {
            self.places[row as usize] = ABSENT;
            self.rows_by_length[self.row_lengths[row as usize]].push(row);
        }
        steps.pivots.push(pivot);
        steps.multipliers.push(self.multipliers.iter().copied());
        steps.rows.push(self.pivot_row.iter().copied());
    }

    /// Subtracts `factor` times the multipliers from `column`.
    fn subtract(&mut self, column: u32, factor: f64) {
        let Self { columns, places, multipliers, is_met, row_lengths, patterns, .. } = self;
        let entries = &mut columns[column as usize];
        is_met.clear();
        is_met.resize(multipliers.len(), false);
        entries.retain_mut(|(row, value)| {
            let place = places[*row as usize];
            if place == ABSENT {
                return true;
            }
            is_met[place as usize] = true;
            *value -= factor * multipliers[place as usize].1;
            let has_cancelled = value.abs() < DROP_TOLERANCE;
            row_lengths[*row as usize] -= usize::from(has_cancelled);
            !has_cancelled
        });
        for (&(row, multiplier), &is_met) in multipliers.iter().zip(is_met.iter()) {
            if !is_met {
                entries.push((row, -factor * multiplier));
                patterns[row as usize].push(column);
                row_lengths[row as usize] += 1;
            }
        }
    }
}

/// A column's entry in `row`, if it has one that is large enough for a pivot.
fn stable_entry(entries: &[Entry], row: usize) -> Option<f64> {
    let &(_, value) = entries.iter().find(|entry| entry.0 as usize == row)?;
    entries.iter().all(|entry| PIVOT_THRESHOLD * entry.1.abs() <= value.abs()).then_some(value)
}
