//! 3-opt (Lin 1965): replace three edges, or two.
//!
//! The cities are named in the order of the search: (a, b), (c, d) and (e, f) are removed, and
//! (b, c), (d, e) and (f, a) are added. The tour is taken to run from a to b.

use std::hint::select_unpredictable;

use tsp_instance::{City, Cost, Distance, Problem};

use crate::descent::WorkingTour;
use crate::tour::{NEXT, Reversible, wrap};

/// Makes the best move that begins with the first of `a`'s choices of (b, c) to allow any.
#[inline]
pub(crate) fn three_opt<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    a: City,
) -> Option<Cost> {
    for (forward, b) in tour.order.neighbors(a).into_iter().enumerate() {
        if problem.is_fixed(a, b) {
            continue;
        }
        let view =
            View { problem, tour: &tour.order, a, b, forward, origin: tour.order.position(b) };
        if let Some(found) = view.search() {
            found.make(tour, a, b);
            return Some(found.gain);
        }
    }
    None
}

#[derive(Debug, Clone, Copy, Default)]
struct Move {
    gain: Cost,
    cities: [City; 4],
    /// Whether d comes after c, and f after e.
    is_after: [bool; 2],
}

impl Move {
    fn make<T: Reversible>(&self, tour: &mut WorkingTour<T>, a: City, b: City) {
        let [c, d, e, f] = self.cities;
        match self.is_after {
            [false, _] => {
                tour.exchange(a, b, d, c);
                if f != d {
                    tour.exchange(a, d, f, e);
                }
            }
            // a [b .. f] [e .. c] d: each part turns round.
            [true, false] => {
                tour.exchange(a, b, f, e);
                tour.exchange(b, e, c, d);
            }
            // a [b .. e] [f .. c] d: the parts change places.
            [true, true] => {
                tour.exchange(a, b, c, d);
                tour.exchange(a, c, f, e);
                tour.exchange(c, e, b, d);
            }
        }
    }
}

/// The tour as seen from the edge (a, b).
struct View<'a, D, T> {
    problem: &'a Problem<D>,
    tour: &'a T,
    a: City,
    b: City,
    forward: usize,
    origin: u32,
}

impl<D: Distance, T: Reversible> View<'_, D, T> {
    /// How many steps lead from b to `city`.
    #[inline(always)]
    fn rank(&self, city: City) -> u32 {
        let ahead = self.tour.position(city).wrapping_sub(self.origin);
        wrap(
            if self.forward == NEXT { ahead } else { ahead.wrapping_neg() },
            self.tour.city_count() as u32,
        )
    }

    #[inline(always)]
    fn beside(&self, city: City, is_after: bool) -> City {
        let [previous, next] = self.tour.neighbors(city);
        select_unpredictable(is_after == (self.forward == NEXT), next, previous)
    }

    #[inline(always)]
    fn search(&self) -> Option<Move> {
        let (problem, a, b) = (self.problem, self.a, self.b);
        let removed = problem.cost(a, b);
        let mut best = Move::default();
        for (c, added) in problem.candidates().within(b, removed, a) {
            let limit = self.rank(c);
            if limit <= 1 || c == a {
                continue;
            }
            for is_after in [false, true] {
                let d = self.beside(c, is_after);
                if !problem.is_fixed(c, d) {
                    self.finish(
                        [c, d],
                        is_after,
                        limit,
                        removed - added + problem.cost(c, d),
                        &mut best,
                    );
                }
            }
            if best.gain > 0 {
                return Some(best);
            }
        }
        None
    }

    /// Tries every way to close the tour from d. `limit` is the rank of c.
    #[inline(always)]
    fn finish(&self, [c, d]: [City; 2], d_is_after: bool, limit: u32, gain: Cost, best: &mut Move) {
        let (problem, a) = (self.problem, self.a);
        let mut consider = |e: City, f: City, f_is_after: bool, gain: Cost| {
            let gain = gain + problem.cost(e, f) - problem.cost(f, a);
            if gain > best.gain && !problem.is_fixed(e, f) {
                *best = Move { gain, cities: [c, d, e, f], is_after: [d_is_after, f_is_after] };
            }
        };
        let own_rank = if d_is_after { limit + 1 } else { limit - 1 };
        for (e, added) in problem.candidates().within(d, gain, a) {
            let rank = self.rank(e);
            if rank.abs_diff(own_rank) <= 1 {
                continue;
            }
            if !d_is_after {
                let f_is_after = rank < limit;
                consider(e, self.beside(e, f_is_after), f_is_after, gain - added);
            } else if rank < limit {
                // The path from b to c has become a loop, which must be opened.
                consider(e, self.beside(e, true), true, gain - added);
                if rank > 0 {
                    consider(e, self.beside(e, false), false, gain - added);
                }
            }
        }
        let closed = gain - problem.cost(d, a);
        if !d_is_after && closed > best.gain {
            *best = Move { gain: closed, cities: [c, d, d, d], is_after: [false; 2] };
        }
    }
}
