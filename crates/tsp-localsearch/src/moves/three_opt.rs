//! 3-opt (Lin 1965): replace three edges, or two.
//!
//! The cities are named in the order of the search: (a, b), (c, d) and (e, f) are removed, and
//! (b, c), (d, e) and (f, a) are added. The tour is taken to run from a to b.
//!
//! If d comes before c, the move is a 2-opt move, which a second one may follow. If d comes after
//! c, adding (b, c) closes the path from b to c into a loop, so (e, f) must be an edge of that
//! path.
//!
//! ```text
//!                          before                    after
//! d before c               a [b .. d] c              a [d .. b] c, and then (a, d) may go too
//! d after c, f before e    a [b .. f] [e .. c] d     a [f .. b] [c .. e] d
//! d after c, f after e     a [b .. e] [f .. c] d     a [f .. c] [b .. e] d
//! ```
//!
//! The *strict* form takes only moves whose six cities all differ. It cannot uncross two edges or
//! move one city, so its local optima keep many small faults.

use std::hint::select_unpredictable;

use tsp_core::{City, Cost, Distance, Problem};

use super::gain_rule::affordable;
use crate::tour::{EdgeCosts, NEXT, Reversible, WorkingTour, wrap};

/// Tries the choices of the first added edge (b, c) in order. At the first one that allows an
/// improving move, it applies the best such move and returns the gain.
#[inline]
pub(crate) fn three_opt<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    a: City,
) -> Option<Cost> {
    improve::<false, D, T>(problem, tour, a)
}

/// The strict form of [`three_opt`].
#[inline(never)]
pub(crate) fn strict_three_opt<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    a: City,
) -> Option<Cost> {
    improve::<true, D, T>(problem, tour, a)
}

#[inline(always)]
fn improve<const IS_STRICT: bool, D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    a: City,
) -> Option<Cost> {
    for (forward, b) in tour.order.neighbors(a).into_iter().enumerate() {
        if problem.is_fixed(a, b) {
            continue;
        }
        let view = View {
            problem,
            tour: &tour.order,
            costs: &tour.costs,
            a,
            b,
            forward,
            origin: tour.order.position(b),
        };
        if let Some(found) = view.search::<IS_STRICT>() {
            found.make(problem, tour, a, b);
            return Some(found.gain);
        }
    }
    None
}

/// A move from the edge (a, b). If it replaces only two edges, e and f are both d.
#[derive(Debug, Clone, Copy, Default)]
struct Move {
    gain: Cost,
    c: City,
    d: City,
    e: City,
    f: City,
    d_is_after: bool,
    f_is_after: bool,
}

impl Move {
    fn make<D: Distance, T: Reversible>(
        &self,
        problem: &Problem<D>,
        tour: &mut WorkingTour<T>,
        a: City,
        b: City,
    ) {
        let Self { c, d, e, f, .. } = *self;
        if !self.d_is_after {
            tour.exchange(problem, [a, b, d, c]);
            if f != d {
                tour.exchange(problem, [a, d, f, e]);
            }
        } else if !self.f_is_after {
            // Each of the two paths is reversed.
            tour.exchange(problem, [a, b, f, e]);
            tour.exchange(problem, [b, e, c, d]);
        } else {
            // The two paths change places.
            tour.exchange(problem, [a, b, c, d]);
            tour.exchange(problem, [a, c, f, e]);
            tour.exchange(problem, [c, e, b, d]);
        }
    }
}

/// The tour as seen from the edge (a, b).
struct View<'a, D, T> {
    problem: &'a Problem<D>,
    tour: &'a T,
    costs: &'a EdgeCosts,
    a: City,
    b: City,
    /// The side of a that b is on.
    forward: usize,
    /// The position of b.
    origin: u32,
}

impl<D: Distance, T: Reversible> View<'_, D, T> {
    /// How many steps lead from b to `city`.
    #[inline(always)]
    fn rank(&self, city: City) -> u32 {
        let ahead = self.tour.position(city).wrapping_sub(self.origin);
        let offset = if self.forward == NEXT { ahead } else { ahead.wrapping_neg() };
        wrap(offset, self.tour.city_count() as u32)
    }

    /// The city after `city` or the one before it, in the direction from a to b.
    #[inline(always)]
    fn beside(&self, city: City, is_after: bool) -> City {
        let [previous, next] = self.tour.neighbors(city);
        select_unpredictable(is_after == (self.forward == NEXT), next, previous)
    }

    #[inline(always)]
    fn search<const IS_STRICT: bool>(&self) -> Option<Move> {
        let Self { problem, a, b, .. } = *self;
        let removed = self.costs.of(a, b);
        let mut best = Move::default();
        for (c, added) in affordable(problem.candidates(), b, removed, a) {
            let c_rank = self.rank(c);
            // The edge (b, c) must be a new one.
            if c_rank <= 1 || c == a {
                continue;
            }
            self.finish::<IS_STRICT>(c, false, c_rank, removed - added, &mut best);
            self.finish::<IS_STRICT>(c, true, c_rank, removed - added, &mut best);
            if best.gain > 0 {
                return Some(best);
            }
        }
        None
    }

    /// Removes (c, d) from a move that has gained `gain` so far, tries every way to close the tour,
    /// and updates `best`.
    #[inline(always)]
    fn finish<const IS_STRICT: bool>(
        &self,
        c: City,
        d_is_after: bool,
        c_rank: u32,
        gain: Cost,
        best: &mut Move,
    ) {
        let Self { problem, a, .. } = *self;
        let d = self.beside(c, d_is_after);
        if problem.is_fixed(c, d) {
            return;
        }
        let gain = gain + self.costs.of(c, d);
        let begun = Move { gain, c, d, e: d, f: d, d_is_after, f_is_after: false };
        for (e, added) in affordable(problem.candidates(), d, gain, a) {
            let rank = self.rank(e);
            let joined = Move { gain: gain - added, e, ..begun };
            if !d_is_after {
                self.close::<IS_STRICT>(joined, rank < c_rank, rank.abs_diff(c_rank - 1) > 1, best);
            } else if rank < c_rank {
                // The path from b to c has become a loop, which must be opened.
                self.close::<IS_STRICT>(joined, true, true, best);
                self.close::<IS_STRICT>(joined, false, rank > 0, best);
            }
        }
        if !IS_STRICT
            && !d_is_after
            && problem.may_cost_under(d, a, gain - best.gain)
            && gain - problem.cost(d, a) > best.gain
        {
            *best = Move { gain: gain - problem.cost(d, a), ..begun };
        }
    }

    /// Completes a move that has reached e. The move replaces `best` if it `is_possible` and gains
    /// more.
    #[inline(always)]
    fn close<const IS_STRICT: bool>(
        &self,
        so_far: Move,
        f_is_after: bool,
        is_possible: bool,
        best: &mut Move,
    ) {
        let Self { problem, a, b, .. } = *self;
        let Move { c, d, e, .. } = so_far;
        let f = self.beside(e, f_is_after);
        let gain = so_far.gain + self.costs.of(e, f);
        // Evaluating an impossible move costs less than a branch that could not be predicted.
        let limit = select_unpredictable(is_possible, gain - best.gain, Cost::MIN);
        if !problem.may_cost_under(f, a, limit) {
            return;
        }
        let gain = gain - problem.cost(f, a);
        if is_possible
            && gain > best.gain
            && !problem.is_fixed(e, f)
            && (!IS_STRICT || all_differ([a, b, c, d, e, f]))
        {
            *best = Move { gain, f, f_is_after, ..so_far };
        }
    }
}

fn all_differ(cities: [City; 6]) -> bool {
    (1..cities.len()).all(|place| !cities[..place].contains(&cities[place]))
}
