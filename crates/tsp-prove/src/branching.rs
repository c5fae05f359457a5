//! Chooses the edge on which to split a branch. The tours of one child must use that edge, and
//! those of the other must not.
//!
//! *Strong branching* (Applegate, Bixby, Chvátal and Cook 1995) tries both sides of some edges for
//! a few iterations, and takes the edge that raises the two bounds most.

use rayon::prelude::*;

use crate::cuts::EPSILON;
use crate::cutting::Cutting;
use crate::graph::Edge;
use crate::lp::{Limits, Simplex, Status};

/// One stage of strong branching, in which the best `count` edges so far are each tried for
/// `iterations` simplex iterations.
struct Stage {
    count: usize,
    iterations: usize,
}

// These values are not tuned.

const STAGES: [Stage; 2] =
    [Stage { count: 24, iterations: 10 }, Stage { count: 5, iterations: 45 }];
/// The candidates are the edges whose values are nearest to a half. This factor gives long edges a
/// bonus.
const BONUS_FOR_WEIGHT: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub enum Split {
    /// Split on the edge in this column.
    On(usize),
    /// Every edge is fixed to 0 or 1, so the branch has at most one tour, and that has been tried.
    Exhausted,
}

/// Chooses how to split the branch. Returns `None` if it is interrupted.
pub fn choose(cutting: &mut Cutting<'_>) -> Option<Split> {
    let values = cutting.solve(true).values;
    let fixings = &cutting.relaxation.fixings;
    let free = (0..values.len()).filter(|&column| fixings[column].is_none());
    let fraction = |column: usize| values[column].min(1.0 - values[column]);
    let mut fractional: Vec<usize> = free.clone().filter(|&it| fraction(it) > EPSILON).collect();
    if !fractional.is_empty() {
        let graph = cutting.context.graph;
        let typical = cutting.relaxation.typical;
        let merit = |column: usize| {
            let weight =
                graph.weight(cutting.relaxation.edges[column]).unwrap_or(0) as f64 / typical;
            fraction(column) * (1.0 + BONUS_FOR_WEIGHT * weight.max(0.0))
        };
        fractional.sort_by(|&a, &b| merit(b).total_cmp(&merit(a)));
        return Some(Split::On(strongest(cutting, fractional)));
    }
    // The solution is integral, but rounding has kept the branch from being pruned. Any split makes
    // progress.
    match free.max_by(|&a, &b| values[a].total_cmp(&values[b])) {
        Some(column) => Some(Split::On(column)),
        None => branch_on_reserve(cutting),
    }
}

fn strongest(cutting: &mut Cutting<'_>, mut columns: Vec<usize>) -> usize {
    let limits = cutting.limits();
    let simplex = Simplex::new(&cutting.relaxation.lp);
    let gap = limits.cutoff - simplex.objective();
    for Stage { count, iterations } in STAGES {
        columns.truncate(count);
        let try_both = |&column: &usize| {
            let mut score = 1.0;
            let mut work = 0;
            for value in [0.0, 1.0] {
                let mut side = simplex.with_fixed(column, value);
                let gain = match side.run(Limits { iterations, ..limits }) {
                    Status::AboveCutoff | Status::Infeasible { .. } => gap,
                    Status::Optimal | Status::Stopped => side.objective() - simplex.objective(),
                };
                // The score is a product, so a gain of zero on one side would hide the other side's
                // gain.
                score *= gain.max(EPSILON);
                work += side.work();
            }
            (score, column, work)
        };
        let mut scored: Vec<(f64, usize, u64)> = columns.par_iter().map(try_both).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        cutting.work += scored.iter().map(|it| it.2).sum::<u64>();
        columns = scored.iter().map(|it| it.1).collect();
    }
    columns[0]
}

/// Splits a branch in which every edge of the core is fixed, on an edge from the reserve.
fn branch_on_reserve(cutting: &mut Cutting<'_>) -> Option<Split> {
    let relaxation = &mut cutting.relaxation;
    let first_new = relaxation.edges.len();
    relaxation.add_from_reserve(cutting.context.graph, cutting.context.interrupt)?;
    if relaxation.edges.len() > first_new {
        return Some(Split::On(first_new));
    }
    let edges = relaxation.edges.iter().zip(&relaxation.fixings);
    let taken: Vec<Edge> = edges.filter(|it| *it.1 == Some(true)).map(|it| *it.0).collect();
    cutting.try_tour(&taken);
    Some(Split::Exhausted)
}
