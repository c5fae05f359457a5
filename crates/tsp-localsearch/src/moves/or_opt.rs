//! Or-opt (Or 1976): move a short run of cities elsewhere.
//!
//! The run goes into an edge (c, d), with its `first` city beside c, which is one of its
//! candidates.
//!
//! ```text
//! from   before [first .. last] after .. c d
//! to     before after .. c [first .. last] d
//! ```
//!
//! If d comes before c, the run goes in reversed.

use tsp_core::{City, Cost, Distance, Problem};

use super::gain_rule::affordable;
use crate::tour::{Reversible, WorkingTour};

/// Or-opt is defined on runs of one, two and three cities.
const MAX_RUN: usize = 3;

/// Applies the first improving move that puts a run starting at `first` next to one of that city's
/// candidates.
#[inline]
pub(crate) fn or_opt<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    first: City,
) -> Option<Cost> {
    // Four cities stay outside the run: one on each side of it, and c and d.
    let longest = MAX_RUN.min(tour.order.city_count().saturating_sub(4));
    for side in 0..2 {
        let before = tour.order.neighbors(first)[1 - side];
        if problem.is_fixed(before, first) {
            continue;
        }
        let entry = tour.costs.of(first, before);
        let mut run = [first; MAX_RUN];
        let mut after = first;
        for index in 0..longest {
            let last = after;
            run[index] = last;
            after = tour.order.neighbors(last)[side];
            if problem.is_fixed(last, after) {
                continue;
            }
            let saved = entry + tour.costs.of(last, after) - problem.cost(before, after);
            for (c, added) in affordable(problem.candidates(), first, saved, first) {
                if run.contains(&c) {
                    continue;
                }
                for (d_side, d) in tour.order.neighbors(c).into_iter().enumerate() {
                    let gain = saved - added + tour.costs.of(c, d) - problem.cost(last, d);
                    if gain > 0 && !run.contains(&d) && !problem.is_fixed(c, d) {
                        let (near, far) = if d_side == side { (c, d) } else { (d, c) };
                        // before [first .. last] after .. near far
                        tour.exchange(problem, [before, first, near, far]);
                        tour.exchange(problem, [before, near, after, last]);
                        // before after .. near [last .. first] far
                        if near == c {
                            tour.exchange(problem, [near, last, first, far]);
                        }
                        return Some(gain);
                    }
                }
            }
        }
    }
    None
}
