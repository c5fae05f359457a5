//! Lin and Kernighan's (1973) variable-depth search.
//!
//! One edge is removed, which leaves a path from a *loose end* to an *anchor* that stays put. A
//! *step* joins the loose end to one of its candidates, the *pivot*, and removes the pivot's
//! *inward* edge, the one towards the loose end. The city that this *frees* is the new loose end.
//!
//! ```text
//! before   [end .. freed] pivot .. anchor
//! after    [freed .. end] pivot .. anchor
//! ```
//!
//! After any step, joining the loose end to the anchor would *close* a tour. A *chain* of steps
//! continues while its gain is more than that of the best tour closed along the way (see
//! `gain_rule`), and that tour is the result. A chain never adds an edge that it removed, or
//! removes one that it added.
//!
//! The *level* of a step is the number of steps before it. If a chain finds no shorter tour, the
//! search backtracks to try other steps at the first levels. The number of steps that it tries at a
//! level is that level's *breadth*.
//!
//! Finally the search tries the *alternate first step*, which removes the pivot's outward edge
//! instead. That cuts off a loop, so a second step must join the freed city to a pivot in the loop,
//! and open the loop there.
//!
//! ```text
//! before   [end .. pivot] freed .. anchor
//!
//! after    [end .. pivot]     freed .. anchor
//!            |______|
//! ```

use tsp_core::{City, Cost, Distance, Problem};

use super::gain_rule::affordable;
use super::open_path::{EdgeKey, OpenPath, Place, Reversal};
use crate::tour::{EdgeCosts, Reversible, WorkingTour};

// Greater breadths and depths give shorter tours but take more time. These values are not tuned.

const MAX_BREADTH: usize = 5;
/// How many steps are tried at each of the first levels. Deeper levels try only one.
const BREADTHS: [usize; 3] = [MAX_BREADTH, 3, 2];
/// How many alternate first steps are tried.
const ALTERNATE_BREADTH: usize = MAX_BREADTH;
/// How many ways to open the loop are tried after each of them.
const OPENING_BREADTH: usize = 3;

/// Limits on the number of steps in a chain.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Depths {
    /// The limit with which a search starts.
    first: usize,
    /// The limit after a search has made `patience` steps with no gain.
    later: usize,
    patience: usize,
}

impl Depths {
    /// The limits for a full descent.
    pub const FULL: Self = Self { first: 50, later: 50, patience: 0 };
    /// The limits for the descent after a kick on a large instance. From a long edge, every chain
    /// runs to its full depth, and nearly always finds nothing. A large instance has many such
    /// edges, so its time is better spent on more kicks than on deep backtracking.
    pub const BRIEF: Self = Self { first: 20, later: 5, patience: 20 };
}

/// The memory that the search reuses.
#[derive(Debug, Clone, Default)]
pub(crate) struct LinKernighan {
    path: OpenPath,
}

impl LinKernighan {
    /// Applies the best improving chain that it finds from `anchor`, and returns the gain. It first
    /// tries removing the anchor's edge on `first_side`, and then the edge on the next side, if
    /// there is one.
    pub fn improve<D: Distance, T: Reversible>(
        &mut self,
        problem: &Problem<D>,
        tour: &mut WorkingTour<T>,
        anchor: City,
        first_side: usize,
        depths: Depths,
    ) -> Option<Cost> {
        for side in first_side..2 {
            let end = tour.order.neighbors(anchor)[side];
            if problem.is_fixed(anchor, end) {
                continue;
            }
            self.path.open(&tour.order, anchor, side);
            let path = &mut self.path;
            let mut search = Chain {
                problem,
                tour: &tour.order,
                costs: &tour.costs,
                path,
                best_gain: 0,
                depths,
                best_at: 0,
                steps: 0,
            };
            let gain = tour.costs.of(anchor, end);
            search.deepen(0, end, gain);
            if search.best_gain == 0 {
                search.try_alternate_steps(end, gain);
            }
            let Chain { best_gain, best_at, .. } = search;
            self.path.close();
            if best_gain > 0 {
                self.path.rewind(best_at);
                self.path.commit(problem, tour);
                return Some(best_gain);
            }
        }
        None
    }
}

/// A step, which adds an edge from the loose end to `pivot`, and removes the edge from there to
/// `freed`.
#[derive(Debug, Clone, Copy, Default)]
struct Step {
    /// The removed edge's cost minus the added edge's.
    gain: Cost,
    /// The gain under the candidates' penalties, by which steps are ranked.
    score: Cost,
    pivot: City,
    /// How far the pivot is from the start of the path.
    pivot_index: u32,
    freed: City,
    /// The removed edge.
    cut: EdgeKey,
    is_inward: bool,
}

impl Step {
    /// What an inward step does to the path.
    #[inline(always)]
    fn reversal(&self) -> Reversal {
        Reversal { length: self.pivot_index, new_end: self.freed }
    }
}

/// The steps with the highest scores, best first.
struct Shortlist {
    steps: [Step; MAX_BREADTH],
    count: usize,
    capacity: usize,
}

impl Shortlist {
    #[inline(always)]
    fn new(capacity: usize) -> Self {
        Self { steps: [Step::default(); MAX_BREADTH], count: 0, capacity }
    }

    #[inline(always)]
    fn offer(&mut self, step: Step) {
        if self.count == self.capacity && step.score <= self.steps[self.count - 1].score {
            return;
        }
        self.count = self.capacity.min(self.count + 1);
        let mut place = self.count - 1;
        while place > 0 && self.steps[place - 1].score < step.score {
            self.steps[place] = self.steps[place - 1];
            place -= 1;
        }
        self.steps[place] = step;
    }

    fn steps(&self) -> &[Step] {
        &self.steps[..self.count]
    }
}

/// One search from one removed edge.
struct Chain<'a, D, T> {
    problem: &'a Problem<D>,
    tour: &'a T,
    costs: &'a EdgeCosts,
    path: &'a mut OpenPath,
    /// The gain of the best tour closed so far, or 0 if none is shorter.
    best_gain: Cost,
    /// How many of the path's reversals lead to the best tour.
    best_at: usize,
    depths: Depths,
    /// The number of steps made so far, including those that were undone.
    steps: usize,
}

impl<D: Distance, T: Reversible> Chain<'_, D, T> {
    /// Calls `visit` for each pivot that `end` may be joined to when the gain so far is `gain`.
    #[inline(always)]
    fn for_each_pivot(&self, end: City, gain: Cost, mut visit: impl FnMut(City, Cost)) {
        let [previous, next] = self.tour.neighbors(end);
        let candidates = self.problem.candidates();
        for (pivot, cost) in affordable(candidates, end, gain - self.best_gain, self.path.anchor())
        {
            // An edge of the tour is either still there, or was removed and must stay out.
            if pivot != previous && pivot != next && pivot != self.path.anchor() {
                visit(pivot, cost);
            }
        }
    }

    #[inline(always)]
    fn place(&self, city: City) -> Place {
        self.path.place(self.tour, city)
    }

    /// The step that frees the pivot's neighbour towards the loose end, or the other one.
    #[inline(always)]
    fn step(&self, pivot: City, cost: Cost, place: Place, is_inward: bool) -> Option<Step> {
        // The exclusive or turns a side, 0 or 1, into the other one.
        let side = place.inward ^ usize::from(!is_inward);
        let edge = self.path.intact_edge(self.tour, pivot, side)?;
        let freed = edge.other;
        // The city at index 1 is joined to the loose end already.
        if place.index <= 1 || self.problem.is_fixed(pivot, freed) {
            return None;
        }
        let gain = self.costs.of(pivot, freed) - cost;
        let score = gain + self.problem.candidates().penalty(freed);
        Some(Step { gain, score, pivot, pivot_index: place.index, freed, cut: edge.key, is_inward })
    }

    /// Continues the chain from the loose `end`. Once a shorter tour is known, it no longer
    /// backtracks.
    fn deepen(&mut self, level: usize, end: City, gain: Cost) {
        self.steps += 1;
        let is_out_of_patience = self.steps > self.depths.patience && self.best_gain == 0;
        if level >= if is_out_of_patience { self.depths.later } else { self.depths.first } {
            return;
        }
        let breadth = BREADTHS.get(level).copied().unwrap_or(1);
        if breadth == 1 || self.best_gain > 0 {
            self.follow_best(level, end, gain);
        } else {
            self.follow_several(level, end, gain, breadth);
        }
    }

    /// Takes only the most promising step, which needs no shortlist.
    #[inline(always)]
    fn follow_best(&mut self, level: usize, end: City, gain: Cost) {
        let candidates = self.problem.candidates();
        let mut best = Step { score: Cost::MIN, ..Step::default() };
        self.for_each_pivot(end, gain, |pivot, cost| {
            // Finding a pivot's place is slow, so first rule out the many pivots that could not
            // beat the best step with either of their edges.
            let [(one, to_one), (other, to_other)] = self.costs.at(pivot);
            let max_score =
                (to_one + candidates.penalty(one)).max(to_other + candidates.penalty(other));
            if max_score - cost > best.score
                && let Some(step) = self.step(pivot, cost, self.place(pivot), true)
                && step.score > best.score
            {
                best = step;
            }
        });
        if best.score != Cost::MIN {
            self.follow(level, &best, gain, &[best.reversal()]);
        }
    }

    /// Tries the `breadth` most promising steps, until one leads to a shorter tour.
    #[inline(always)]
    fn follow_several(&mut self, level: usize, end: City, gain: Cost, breadth: usize) {
        let mut shortlist = Shortlist::new(breadth);
        self.for_each_pivot(end, gain, |pivot, cost| {
            if let Some(step) = self.step(pivot, cost, self.place(pivot), true) {
                shortlist.offer(step);
            }
        });
        for step in shortlist.steps() {
            if self.follow(level, step, gain, &[step.reversal()]) {
                return;
            }
        }
    }

    /// Takes `step` by its `reversals`, and continues the chain. Returns whether a shorter tour is
    /// known.
    #[inline(always)]
    fn follow(&mut self, level: usize, step: &Step, gain: Cost, reversals: &[Reversal]) -> bool {
        let gain = gain + step.gain;
        let before = self.path.reversal_count();
        for &reversal in reversals {
            self.path.reverse(reversal);
        }
        let anchor = self.path.anchor();
        if self.problem.may_cost_under(step.freed, anchor, gain - self.best_gain)
            && let closed = gain - self.problem.cost(step.freed, anchor)
            && closed > self.best_gain
        {
            self.best_gain = closed;
            self.best_at = self.path.reversal_count();
        }
        self.path.set_cut(step.cut, true);
        self.deepen(level + 1, step.freed, gain);
        self.path.set_cut(step.cut, false);
        if self.best_gain == 0 {
            self.path.rewind(before);
        }
        self.best_gain > 0
    }

    /// Tries the most promising alternate first steps, until one leads to a shorter tour.
    fn try_alternate_steps(&mut self, end: City, gain: Cost) {
        let mut firsts = Shortlist::new(ALTERNATE_BREADTH);
        self.for_each_pivot(end, gain, |pivot, cost| {
            if let Some(step) = self.step(pivot, cost, self.place(pivot), false) {
                firsts.offer(step);
            }
        });
        for first in firsts.steps() {
            self.path.set_cut(first.cut, true);
            let has_gained = self.open_loop(first, gain + first.gain);
            self.path.set_cut(first.cut, false);
            if has_gained {
                return;
            }
        }
    }

    /// Tries the steps that open the loop which `first` made. Returns whether a shorter tour is
    /// known.
    fn open_loop(&mut self, first: &Step, gain: Cost) -> bool {
        let loop_size = first.pivot_index + 1;
        let mut seconds = Shortlist::new(OPENING_BREADTH);
        self.for_each_pivot(first.freed, gain, |pivot, cost| {
            let place = self.place(pivot);
            if place.index >= loop_size {
                return;
            }
            // `step` rejects the pivots at the start of the path, but here the loose end is not at
            // the start. A large index skips that test.
            let anywhere = Place { index: u32::MAX, ..place };
            for is_inward in [false, true] {
                if let Some(step) = self.step(pivot, cost, anywhere, is_inward) {
                    seconds.offer(Step { pivot_index: place.index, ..step });
                }
            }
        });
        seconds.steps().iter().any(|second| self.follow_opening(first, second, gain))
    }

    /// Takes both `first` and the `second` step that opens its loop, and continues the chain.
    ///
    /// The second step cuts the start of the path into X and Y. They must be rearranged so that its
    /// freed city comes first and its pivot last. X' is X reversed.
    #[inline(always)]
    fn follow_opening(&mut self, first: &Step, second: &Step, gain: Cost) -> bool {
        let loop_size = first.pivot_index + 1;
        let Step { pivot, freed, pivot_index, .. } = *second;
        if second.is_inward {
            // X ends with the freed city, and Y begins with the pivot.
            let x_size = pivot_index;
            let reversals = [
                Reversal { length: x_size, new_end: freed }, // X' Y
                Reversal { length: loop_size, new_end: first.pivot }, // Y' X
                Reversal { length: loop_size - x_size, new_end: pivot }, // Y X
                Reversal { length: loop_size, new_end: freed }, // X' Y'
            ];
            self.follow(1, second, gain, &reversals)
        } else {
            // X ends with the pivot, and Y begins with the freed city.
            let x_size = pivot_index + 1;
            let reversals = [
                Reversal { length: x_size, new_end: pivot }, // X' Y
                Reversal { length: loop_size, new_end: first.pivot }, // Y' X
                Reversal { length: loop_size - x_size, new_end: freed }, // Y X
            ];
            self.follow(1, second, gain, &reversals)
        }
    }
}
