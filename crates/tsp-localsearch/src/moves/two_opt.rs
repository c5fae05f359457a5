//! 2-opt (Croes 1958): replace two edges.
//!
//! ```text
//! before   a [b .. c] d      (a, b) and (c, d) are removed
//! after    a [c .. b] d      (a, c) and (b, d) are added
//! ```

use tsp_core::{City, Cost, Distance, Problem};

use super::gain_rule::affordable;
use crate::tour::{Reversible, WorkingTour};

/// Makes the first improving move that gives `a` a nearer neighbour.
#[inline]
pub(crate) fn two_opt<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    a: City,
) -> Option<Cost> {
    for (side, b) in tour.order.neighbors(a).into_iter().enumerate() {
        if problem.is_fixed(a, b) {
            continue;
        }
        let removed = tour.costs.of(a, b);
        for (c, added) in affordable(problem.candidates(), a, removed, b) {
            let d = tour.order.neighbors(c)[side];
            let gain = removed - added + tour.costs.of(c, d) - problem.cost(b, d);
            if gain > 0 && !problem.is_fixed(c, d) {
                tour.exchange(problem, [a, b, c, d]);
                return Some(gain);
            }
        }
    }
    None
}
