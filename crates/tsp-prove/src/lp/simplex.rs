//! The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb 1992).
//!
//! The *variables* are the columns and then the slacks. Every basis has duals that give a lower
//! bound. Each iteration removes from the basis a variable that is outside its bounds, and the
//! lower bound rises.

use std::sync::Arc;

use tsp_core::Interrupt;

use super::elimination::{Steps, eliminate};
use super::factors::{Factors, Pair, dot, transposed};
use super::ratio_test::{Breakpoint, Choice, DUAL_TOLERANCE, PRIMAL_TOLERANCE, choose};
use super::{BasisStatus, Entry, Lp, Solution, Variable};
use crate::lists::Lists;

/// The basis is factored again after this many updates.
const MAX_UPDATES: usize = 50;
const MIN_PIVOT: f64 = 1e-8;
/// A pivot is computed both from its row and from its column. The two results may differ by this
/// share.
const PIVOT_AGREEMENT: f64 = 1e-6;
const MIN_STEEPNESS: f64 = 1e-4;
/// A leaving variable is chosen again if its steepness turns out to be this many times the
/// estimate.
const MAX_STEEPNESS_ERROR: f64 = 3.0;
const ITERATIONS_PER_INTERRUPT_CHECK: usize = 16;

#[derive(Debug, Clone, Copy)]
pub struct Limits<'a> {
    /// An objective above this is of no interest.
    pub cutoff: f64,
    pub stops_at_cutoff: bool,
    pub iterations: usize,
    pub interrupt: &'a Interrupt,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Optimal,
    AboveCutoff,
    /// The objective rises at this slope along a ray of the duals.
    Infeasible {
        slope: f64,
    },
    /// A limit or numerical trouble ended the run.
    Stopped,
}

/// A basic variable.
#[derive(Debug, Clone, Copy)]
struct Basic {
    variable: usize,
    value: f64,
    lower: f64,
    upper: f64,
    steepness: f64,
}

impl Basic {
    fn new(index: usize, variable: &Variable, value: f64, steepness: f64) -> Self {
        Self { variable: index, value, lower: variable.lower, upper: variable.upper, steepness }
    }

    fn infeasibility(&self) -> f64 {
        let [below, above] = [self.lower - self.value, self.value - self.upper];
        if below > above { below } else { above }
    }
}

/// The state of the dual simplex method. A clone shares the matrix and the triangular factors, so
/// trying a change is cheap.
#[derive(Debug, Clone)]
pub struct Simplex<'a> {
    lp: &'a Lp,
    /// The matrix column of every variable, including the slacks.
    columns: Arc<Lists<Entry>>,
    /// The variables. A cost is shifted a little where its reduced cost would have the wrong sign.
    variables: Vec<Variable>,
    /// For each variable, the way that it can move: 1, -1, or 0 if it is basic or fixed.
    directions: Vec<f64>,
    reduced_costs: Vec<f64>,
    basis: Vec<Basic>,
    factors: Factors,
    objective: f64,
    work: u64,

    /// The leaving variable's row of the inverse, with the sign of the way that the duals move.
    inverse_row: Vec<f64>,
    /// The product of `inverse_row` with each variable's column.
    pivot_row: Vec<f64>,
    breakpoints: Vec<Breakpoint>,
    by_position: Vec<f64>,
    right_sides: Vec<Pair>,
    solved: Vec<Pair>,
}

impl<'a> Simplex<'a> {
    pub fn new(lp: &'a Lp) -> Self {
        let rows = lp.rows.len();
        let mut columns = transposed(lp.rows.iter().map(|row| &row.entries[..]), lp.columns.len());
        for row in 0..rows as u32 {
            columns.push([(row, -1.0)]);
        }
        let slacks = lp.rows.iter().map(|row| &row.slack);
        let mut variables: Vec<Variable> = lp.columns.iter().chain(slacks).copied().collect();
        let (basis, factors) = factor(&columns, &mut variables, rows);
        let mut simplex = Self {
            lp,
            columns: Arc::new(columns),
            directions: vec![0.0; variables.len()],
            reduced_costs: vec![0.0; variables.len()],
            pivot_row: vec![0.0; variables.len()],
            variables,
            basis,
            factors,
            objective: 0.0,
            work: 0,
            inverse_row: vec![0.0; rows],
            breakpoints: Vec::new(),
            by_position: vec![0.0; rows],
            right_sides: vec![[0.0; 2]; rows],
            solved: vec![[0.0; 2]; rows],
        };
        simplex.recompute();
        simplex
    }

    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The work done so far, as an estimate of how many numbers were processed.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// A copy in which a basic `column` must have this `value`.
    pub fn with_fixed(&self, column: usize, value: f64) -> Self {
        let mut copy = Self { work: 0, ..self.clone() };
        copy.variables[column].lower = value;
        copy.variables[column].upper = value;
        if let Some(basic) = copy.basis.iter_mut().find(|basic| basic.variable == column) {
            basic.lower = value;
            basic.upper = value;
        }
        copy
    }

    pub fn run(&mut self, limits: Limits<'_>) -> Status {
        for iteration in 0..limits.iterations {
            if iteration % ITERATIONS_PER_INTERRUPT_CHECK == 0 && limits.interrupt.is_due() {
                break;
            }
            if self.factors.update_count() >= MAX_UPDATES {
                self.refactor();
            }
            if limits.stops_at_cutoff && self.objective > limits.cutoff {
                return Status::AboveCutoff;
            }
            let Some(position) = self.choose_leaving() else { return Status::Optimal };
            self.find_breakpoints();
            let slope = self.basis[position].infeasibility();
            let trouble = match choose(&mut self.breakpoints, slope) {
                Choice::Unbounded { slope } => Status::Infeasible { slope },
                Choice::Enter { entering, flipped } => {
                    if self.exchange(position, entering, flipped) {
                        continue;
                    }
                    Status::Stopped
                }
            };
            // Both kinds of trouble may come from rounding errors in the updates, so they count
            // only after a fresh factorisation.
            if self.factors.update_count() == 0 {
                return trouble;
            }
            self.refactor();
        }
        Status::Stopped
    }

    pub(super) fn solution(&mut self, status: Status, cutoff: f64) -> Solution {
        let mut duals = self.duals();
        if let Status::Infeasible { slope } = status {
            // The step is large enough that rounding the duals does not matter, however large they
            // are.
            let largest = duals.iter().fold(1.0, |largest, dual| dual.abs().max(largest));
            let step = 2.0 * ((cutoff - self.objective).max(0.0) + largest) / slope;
            for (dual, along_ray) in duals.iter_mut().zip(&self.inverse_row) {
                *dual += step * along_ray;
            }
        }
        let mut values: Vec<f64> = self.variables.iter().map(nonbasic_value).collect();
        for basic in &self.basis {
            values[basic.variable] = basic.value;
        }
        values.truncate(self.lp.columns.len());
        Solution { status, objective: self.objective, values, duals, work: self.work }
    }

    /// Returns the basis status and the steepness of each variable.
    pub(super) fn into_statuses(mut self) -> Vec<(BasisStatus, f64)> {
        self.keep_steepness();
        self.variables.iter().map(|variable| (variable.status, variable.steepness)).collect()
    }

    fn keep_steepness(&mut self) {
        for basic in &self.basis {
            self.variables[basic.variable].steepness = basic.steepness;
        }
    }

    fn refactor(&mut self) {
        self.keep_steepness();
        (self.basis, self.factors) = factor(&self.columns, &mut self.variables, self.basis.len());
        self.recompute();
    }

    fn duals(&mut self) -> Vec<f64> {
        for (cost, basic) in self.by_position.iter_mut().zip(&self.basis) {
            *cost = self.variables[basic.variable].cost;
        }
        let mut duals = vec![0.0; self.basis.len()];
        self.factors.solve_transposed(&mut self.by_position, &mut duals);
        duals
    }

    /// Computes the reduced costs, the values and the objective from the basis alone.
    fn recompute(&mut self) {
        let duals = self.duals();
        for (pair, row) in self.right_sides.iter_mut().zip(&self.lp.rows) {
            *pair = [row.right_side, 0.0];
        }
        self.objective = 0.0;
        for (index, variable) in self.variables.iter_mut().enumerate() {
            let column = &self.columns[index];
            let mut reduced_cost = 0.0;
            if variable.status != BasisStatus::Basic {
                reduced_cost = variable.cost - dot(column, &duals);
                make_dual_feasible(variable, &mut reduced_cost);
                let value = nonbasic_value(variable);
                if value != 0.0 {
                    add_column(&mut self.right_sides, column, -value);
                    self.objective += variable.cost * value;
                }
            }
            self.reduced_costs[index] = reduced_cost;
            self.directions[index] = direction(variable);
        }
        self.factors.solve(&self.right_sides, &mut self.solved);
        for (basic, &[value, _]) in self.basis.iter_mut().zip(&self.solved) {
            basic.value = value;
            self.objective += self.variables[basic.variable].cost * value;
        }
        self.work += 20 * (self.factors.entry_count() + self.variables.len()) as u64;
    }

    /// Returns the position of the basic variable that is furthest outside its bounds, relative to
    /// its steepness, and sets `inverse_row` for it.
    fn choose_leaving(&mut self) -> Option<usize> {
        loop {
            let mut chosen = None;
            let mut best = 0.0;
            for (position, basic) in self.basis.iter().enumerate() {
                let infeasibility = basic.infeasibility();
                let merit = infeasibility * infeasibility;
                if merit > best * basic.steepness && infeasibility > PRIMAL_TOLERANCE {
                    best = merit / basic.steepness;
                    chosen = Some(position);
                }
            }
            let basic = &mut self.basis[chosen?];
            self.by_position.fill(0.0);
            self.by_position[chosen?] = if basic.value > basic.upper { 1.0 } else { -1.0 };
            self.factors.solve_transposed(&mut self.by_position, &mut self.inverse_row);
            self.work += (self.factors.entry_count() + self.variables.len()) as u64;

            let steepness: f64 = self.inverse_row.iter().map(|entry| entry * entry).sum();
            let was_underestimated = steepness > MAX_STEEPNESS_ERROR * basic.steepness;
            basic.steepness = steepness.max(MIN_STEEPNESS);
            if !was_underestimated {
                return chosen;
            }
        }
    }

    /// Sets `pivot_row` and `breakpoints`.
    fn find_breakpoints(&mut self) {
        let (of_columns, of_slacks) = self.pivot_row.split_at_mut(self.lp.columns.len());
        of_columns.fill(0.0);
        for ((row, &factor), slack) in self.lp.rows.iter().zip(&self.inverse_row).zip(of_slacks) {
            *slack = -factor;
            if factor != 0.0 {
                for &(column, entry) in &row.entries {
                    of_columns[column as usize] += factor * entry;
                }
            }
        }
        self.breakpoints.clear();
        for (variable, (entry, direction)) in
            self.pivot_row.iter().zip(&self.directions).enumerate()
        {
            let rate = entry * direction;
            if rate > MIN_PIVOT {
                let step = self.reduced_costs[variable] * direction / rate;
                let range = self.variables[variable].upper - self.variables[variable].lower;
                self.breakpoints.push(Breakpoint { variable, rate, step, range });
            }
        }
    }

    /// Pivots. Returns false and leaves the basis unchanged if the factors have become too
    /// inaccurate.
    fn exchange(&mut self, position: usize, entering: Breakpoint, flipped: usize) -> bool {
        let leaving = self.basis[position];
        let is_above = leaving.value > leaving.upper;
        let sign = if is_above { 1.0 } else { -1.0 };

        // One solve gives the entering column, and what the update of the steepness needs.
        for (pair, &entry) in self.right_sides.iter_mut().zip(&self.inverse_row) {
            *pair = [0.0, sign * entry];
        }
        add_column(&mut self.right_sides, &self.columns[entering.variable], 1.0);
        self.factors.solve(&self.right_sides, &mut self.solved);
        let pivot = self.solved[position][0];
        let disagreement = (sign * pivot - self.pivot_row[entering.variable]).abs();
        if disagreement.is_nan() || disagreement > PIVOT_AGREEMENT * pivot.abs() {
            return false;
        }

        self.move_duals(entering, flipped, leaving.infeasibility());
        let bound = if is_above { leaving.upper } else { leaving.lower };
        self.flip(flipped);
        let change = (self.basis[position].value - bound) / pivot;
        let steepness = leaving.steepness / (pivot * pivot);
        let cross_factor = 2.0 / pivot;
        for (basic, &[entry, overlap]) in self.basis.iter_mut().zip(&self.solved) {
            basic.value -= change * entry;
            let updated = basic.steepness + entry * (entry * steepness - cross_factor * overlap);
            basic.steepness = if updated > MIN_STEEPNESS { updated } else { MIN_STEEPNESS };
        }

        let variable = &self.variables[entering.variable];
        let value = nonbasic_value(variable) + change;
        let steepness = steepness.max(MIN_STEEPNESS);
        self.basis[position] = Basic::new(entering.variable, variable, value, steepness);
        self.set_status(entering.variable, BasisStatus::Basic);
        self.set_status(
            leaving.variable,
            if is_above { BasisStatus::AtUpper } else { BasisStatus::AtLower },
        );
        self.factors.replace(position, &self.solved);
        true
    }

    /// Takes the step that brings the reduced cost of `entering` to zero.
    fn move_duals(&mut self, entering: Breakpoint, flipped: usize, slope: f64) {
        if entering.step > 0.0 {
            for (reduced_cost, entry) in self.reduced_costs.iter_mut().zip(&self.pivot_row) {
                *reduced_cost -= entering.step * entry;
            }
            self.objective += entering.step * slope;
            for passed in &self.breakpoints[..flipped] {
                self.objective -= (entering.step - passed.step) * passed.rate * passed.range;
            }
        } else {
            // The reduced cost has the wrong sign, within the tolerance. A negative step could make
            // the method cycle, so the cost is shifted instead.
            self.variables[entering.variable].cost -= self.reduced_costs[entering.variable];
        }
        self.reduced_costs[entering.variable] = 0.0;
    }

    /// Moves the variables of the first `count` breakpoints to their other bounds.
    fn flip(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        self.right_sides.fill([0.0; 2]);
        for index in 0..count {
            let Breakpoint { variable, range, .. } = self.breakpoints[index];
            let direction = self.directions[variable];
            add_column(&mut self.right_sides, &self.columns[variable], direction * range);
            self.set_status(
                variable,
                if direction > 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower },
            );
        }
        let mut changes = vec![[0.0; 2]; self.basis.len()];
        self.factors.solve(&self.right_sides, &mut changes);
        for (basic, [change, _]) in self.basis.iter_mut().zip(changes) {
            basic.value -= change;
        }
    }

    fn set_status(&mut self, variable: usize, status: BasisStatus) {
        self.variables[variable].status = status;
        self.directions[variable] = direction(&self.variables[variable]);
    }
}

/// Factors the basic variables' columns. Slacks take the place of any that depend on the others.
fn factor(
    columns: &Lists<Entry>,
    variables: &mut [Variable],
    rows: usize,
) -> (Vec<Basic>, Factors) {
    loop {
        let is_basic = |&index: &usize| variables[index].status == BasisStatus::Basic;
        let basic: Vec<usize> = (0..variables.len()).filter(is_basic).collect();
        let steps = eliminate(&basic.iter().map(|&index| &columns[index]).collect::<Vec<_>>());
        if steps.pivots.len() == rows {
            let in_order = steps.pivots.iter().map(|pivot| basic[pivot.column]);
            let basis = in_order
                .map(|index| Basic::new(index, &variables[index], 0.0, variables[index].steepness));
            return (basis.collect(), Factors::new(steps));
        }
        repair(&steps, &basic, variables);
    }
}

fn repair(steps: &Steps, basic: &[usize], variables: &mut [Variable]) {
    let first_slack = variables.len() - basic.len();
    let mut has_pivot = vec![false; basic.len()];
    for &index in basic {
        variables[index].status = BasisStatus::AtLower;
    }
    for pivot in &steps.pivots {
        variables[basic[pivot.column]].status = BasisStatus::Basic;
        has_pivot[pivot.row] = true;
    }
    for row in (0..basic.len()).filter(|&row| !has_pivot[row]) {
        variables[first_slack + row].status = BasisStatus::Basic;
    }
}

/// If the sign of its `reduced_cost` is wrong, moves a variable to its other bound, or else shifts
/// its cost.
fn make_dual_feasible(variable: &mut Variable, reduced_cost: &mut f64) {
    if *reduced_cost * direction(variable) >= -DUAL_TOLERANCE {
        return;
    }
    if variable.upper.is_finite() {
        variable.status =
            if *reduced_cost < 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower };
    } else {
        variable.cost -= *reduced_cost;
        *reduced_cost = 0.0;
    }
}

fn direction(variable: &Variable) -> f64 {
    match variable.status {
        _ if variable.lower == variable.upper => 0.0,
        BasisStatus::Basic => 0.0,
        BasisStatus::AtLower => 1.0,
        BasisStatus::AtUpper => -1.0,
    }
}

fn nonbasic_value(variable: &Variable) -> f64 {
    if variable.status == BasisStatus::AtUpper { variable.upper } else { variable.lower }
}

/// Adds `factor` times a `column` to the first of two vectors.
fn add_column(vectors: &mut [Pair], column: &[Entry], factor: f64) {
    for &(row, entry) in column {
        vectors[row as usize][0] += factor * entry;
    }
}
