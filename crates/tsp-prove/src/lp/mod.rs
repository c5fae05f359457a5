//! A linear programme that keeps its basis while rows and columns are added and removed.
//!
//! It minimises `cost · x`, where each `x` is between two finite bounds and each row is `entries ·
//! x - slack = right side`. The slack of an equation is 0, and that of an inequality 0 or more.
//!
//! This module knows nothing of tours, and no proof relies on its floating-point results. See
//! [`crate::certificate`].

mod elimination;
mod factors;
mod ratio_test;
mod simplex;
#[cfg(test)]
mod tests;

pub use self::simplex::{Limits, Simplex, Status};

/// A number in a sparse row or column, with its index.
pub type Entry = (u32, f64);

/// Whether a variable is in the basis, or else at which bound it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum BasisStatus {
    Basic,
    AtLower,
    AtUpper,
}

#[derive(Debug, Clone, Copy)]
struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    status: BasisStatus,
    /// The steepest-edge weight of a basic variable: approximately the squared norm of its row of
    /// the basis's inverse.
    steepness: f64,
}

#[derive(Debug, Clone)]
struct Row {
    entries: Vec<Entry>,
    right_side: f64,
    slack: Variable,
}

#[derive(Debug, Clone, Default)]
pub struct Lp {
    columns: Vec<Variable>,
    rows: Vec<Row>,
}

#[derive(Debug, Clone)]
pub struct Solution {
    pub status: Status,
    pub objective: f64,
    /// The value of each column. The values are within their bounds only at the optimum.
    pub values: Vec<f64>,
    /// The dual value of each row. If the programme is infeasible, they lie far enough along a dual
    /// ray to pass the cutoff.
    pub duals: Vec<f64>,
    pub work: u64,
}

impl Lp {
    /// Adds a column between 0 and 1, with no entries yet.
    pub fn add_column(&mut self, cost: f64) {
        let status = BasisStatus::AtLower;
        self.columns.push(Variable { cost, lower: 0.0, upper: 1.0, status, steepness: 1.0 });
    }

    pub fn add_equation(&mut self, entries: Vec<Entry>, right_side: f64) {
        self.add_row(entries, right_side, 0.0);
    }

    /// Adds the row `entries · x ≥ right_side`.
    pub fn add_inequality(&mut self, entries: Vec<Entry>, right_side: f64) {
        self.add_row(entries, right_side, f64::INFINITY);
    }

    fn add_row(&mut self, entries: Vec<Entry>, right_side: f64, upper: f64) {
        let status = BasisStatus::Basic;
        let slack = Variable { cost: 0.0, lower: 0.0, upper, status, steepness: 1.0 };
        self.rows.push(Row { entries, right_side, slack });
    }

    /// Gives a `row` its entry in a column that has been added since the last solve.
    pub fn add_entry(&mut self, row: usize, entry: Entry) {
        self.rows[row].entries.push(entry);
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        self.columns[column].lower = value;
        self.columns[column].upper = value;
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.columns[column].status == BasisStatus::Basic
    }

    /// Whether the basis holds the `row` at its right side.
    pub fn is_binding(&self, row: usize) -> bool {
        self.rows[row].slack.status != BasisStatus::Basic
    }

    /// Removes the rows that are not kept. None of those may be binding.
    pub fn retain_rows(&mut self, is_kept: &[bool]) {
        retain(&mut self.rows, is_kept);
    }

    /// Removes the columns that are not kept, and renumbers the rest. No removed column may be
    /// basic.
    pub fn retain_columns(&mut self, is_kept: &[bool]) {
        retain(&mut self.columns, is_kept);
        let mut new_index = Vec::with_capacity(is_kept.len());
        let mut count = 0;
        for &is_kept in is_kept {
            new_index.push(count);
            count += u32::from(is_kept);
        }
        for row in &mut self.rows {
            row.entries.retain(|&(column, _)| is_kept[column as usize]);
            for (column, _) in &mut row.entries {
                *column = new_index[*column as usize];
            }
        }
    }

    /// Estimates the memory that the programme takes.
    pub fn bytes(&self) -> usize {
        let entries: usize = self.rows.iter().map(|row| size_of_val(&row.entries[..])).sum();
        entries + size_of_val(&self.rows[..]) + size_of_val(&self.columns[..])
    }

    /// Runs the dual simplex method from the last basis.
    pub fn solve(&mut self, limits: Limits<'_>) -> Solution {
        let mut simplex = Simplex::new(self);
        let status = simplex.run(limits);
        let solution = simplex.solution(status, limits.cutoff);
        let mut statuses = simplex.into_statuses().into_iter();
        let slacks = self.rows.iter_mut().map(|row| &mut row.slack);
        for variable in self.columns.iter_mut().chain(slacks) {
            (variable.status, variable.steepness) = statuses.next().expect("each has one");
        }
        solution
    }
}

/// Keeps the `items` whose flags are set.
pub fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut flags = is_kept.iter();
    items.retain(|_| *flags.next().expect("there is a flag for each"));
}
