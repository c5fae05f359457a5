//! Lin and Kernighan's (1973) variable-depth search.
//!
//! One edge is removed, which leaves a path. Each step joins the path's loose end to a near city,
//! the pivot, and removes one of the pivot's edges. The steps go on while they have gained more
//! than the best tour met on the way. No removed edge is added, and no added edge is removed.

use tsp_instance::{City, Cost, Distance, Problem};

use super::open_path::{OpenPath, Place};
use crate::descent::WorkingTour;
use crate::tour::Reversible;

const WIDEST: usize = 5;
/// How many steps are tried at each of the first levels. Below them it is one.
const BREADTHS: [usize; 3] = [WIDEST, 3, 2];
const DEPTH: usize = 50;
/// How many detours are tried at the first level, and how many ways to finish each.
const DETOURS: [usize; 2] = [WIDEST, 3];

/// The memory that the search reuses.
#[derive(Debug, Clone, Default)]
pub(crate) struct LinKernighan {
    path: OpenPath,
}

impl LinKernighan {
    /// Makes the best improving chain that begins at `anchor`, among those tried.
    pub fn improve<D: Distance, T: Reversible>(
        &mut self,
        problem: &Problem<D>,
        tour: &mut WorkingTour<T>,
        anchor: City,
    ) -> Option<Cost> {
        for side in 0..2 {
            let end = tour.order.neighbors(anchor)[side];
            if problem.is_fixed(anchor, end) {
                continue;
            }
            self.path.open(&tour.order, anchor, side);
            let path = &mut self.path;
            let mut search = Chain { problem, tour: &tour.order, path, best_gain: 0, best_at: 0 };
            let gain = problem.cost(anchor, end);
            search.deepen(0, end, gain);
            if search.best_gain == 0 {
                search.take_detours(end, gain);
            }
            let Chain { best_gain, best_at, .. } = search;
            self.path.close();
            if best_gain > 0 {
                self.path.rewind(best_at);
                self.path.commit(tour);
                return Some(best_gain);
            }
        }
        None
    }
}

/// Adding an edge from the loose end to `pivot`, and removing the one from there to `freed`.
#[derive(Debug, Clone, Copy, Default)]
struct Step {
    /// The removed edge's cost less the added edge's.
    gain: Cost,
    /// The gain under the candidates' penalties, by which steps are ranked.
    promise: Cost,
    pivot: City,
    pivot_index: u32,
    freed: City,
    cut: City,
    is_inward: bool,
}

/// The steps with the largest gains, best first.
struct Shortlist {
    steps: [Step; WIDEST],
    count: usize,
    room: usize,
}

impl Shortlist {
    #[inline(always)]
    fn new(room: usize) -> Self {
        Self { steps: [Step::default(); WIDEST], count: 0, room }
    }

    #[inline(always)]
    fn offer(&mut self, step: Step) {
        if self.count == self.room && step.promise <= self.steps[self.count - 1].promise {
            return;
        }
        self.count = self.room.min(self.count + 1);
        let mut place = self.count - 1;
        while place > 0 && self.steps[place - 1].promise < step.promise {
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
    path: &'a mut OpenPath,
    best_gain: Cost,
    /// How many of the path's reversals lead to the best tour.
    best_at: usize,
}

impl<D: Distance, T: Reversible> Chain<'_, D, T> {
    /// Calls `visit` for each pivot that `end` may be joined to with `gain` in hand.
    #[inline(always)]
    fn for_each_pivot(&self, end: City, gain: Cost, mut visit: impl FnMut(City, Cost, Place)) {
        let [previous, next] = self.tour.neighbors(end);
        let candidates = self.problem.candidates();
        for (pivot, cost) in candidates.within(end, gain - self.best_gain, self.path.anchor()) {
            if pivot != previous && pivot != next && pivot != self.path.anchor() {
                visit(pivot, cost, self.path.place(self.tour, pivot));
            }
        }
    }

    /// The step that frees the pivot's neighbour towards the loose end, or the other one.
    #[inline(always)]
    fn step(&self, pivot: City, cost: Cost, place: Place, is_inward: bool) -> Option<Step> {
        let side = place.inward ^ usize::from(!is_inward);
        let (freed, cut) = self.path.intact_edge(self.tour, pivot, side)?;
        let is_allowed = place.index > 1 && !self.problem.is_fixed(pivot, freed);
        is_allowed.then(|| {
            let gain = self.problem.cost(pivot, freed) - cost;
            let promise = gain + self.problem.candidates().penalty(freed);
            Step { gain, promise, pivot, pivot_index: place.index, freed, cut, is_inward }
        })
    }

    /// Goes on from the loose `end`. Once a tour has gained, nothing is tried again.
    fn deepen(&mut self, level: usize, end: City, gain: Cost) {
        if level >= DEPTH {
            return;
        }
        let breadth = BREADTHS.get(level).copied().unwrap_or(1);
        if breadth == 1 || self.best_gain > 0 {
            let mut best = Step { promise: Cost::MIN, ..Step::default() };
            self.for_each_pivot(end, gain, |pivot, cost, place| {
                if let Some(step) =
                    self.step(pivot, cost, place, true).filter(|s| s.promise > best.promise)
                {
                    best = step;
                }
            });
            if best.promise != Cost::MIN {
                self.follow(level, &best, gain, &[(best.pivot_index, best.freed)]);
            }
            return;
        }
        let mut shortlist = Shortlist::new(breadth);
        self.for_each_pivot(end, gain, |pivot, cost, place| {
            self.step(pivot, cost, place, true).into_iter().for_each(|step| shortlist.offer(step));
        });
        for step in shortlist.steps() {
            if self.follow(level, step, gain, &[(step.pivot_index, step.freed)]) {
                return;
            }
        }
    }

    /// Takes `step` by its `reversals`, and goes on. Returns whether a shorter tour is known.
    #[inline(always)]
    fn follow(&mut self, level: usize, step: &Step, gain: Cost, reversals: &[(u32, City)]) -> bool {
        let (gain, before) = (gain + step.gain, self.path.reversal_count());
        for &(length, new_end) in reversals {
            self.path.reverse(length, new_end);
        }
        let closed = gain - self.problem.cost(step.freed, self.path.anchor());
        if closed > self.best_gain {
            (self.best_gain, self.best_at) = (closed, self.path.reversal_count());
        }
        self.path.set_cut(step.cut, true);
        self.deepen(level + 1, step.freed, gain);
        self.path.set_cut(step.cut, false);
        if self.best_gain == 0 {
            self.path.rewind(before);
        }
        self.best_gain > 0
    }

    /// Lin and Kernighan's alternate first step. Freeing the pivot's outer neighbour closes the
    /// start of the path into a loop, which a second step must open again.
    fn take_detours(&mut self, end: City, gain: Cost) {
        let mut firsts = Shortlist::new(DETOURS[0]);
        self.for_each_pivot(end, gain, |pivot, cost, place| {
            self.step(pivot, cost, place, false).into_iter().for_each(|step| firsts.offer(step));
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

    fn open_loop(&mut self, first: &Step, gain: Cost) -> bool {
        let size = first.pivot_index + 1;
        let mut seconds = Shortlist::new(DETOURS[1]);
        self.for_each_pivot(first.freed, gain, |pivot, cost, place| {
            if place.index < size {
                // The test of the index in `step` is about the loose end, which is elsewhere.
                let anywhere = Place { index: u32::MAX, ..place };
                let sides = [false, true].into_iter();
                for step in sides.filter_map(|inward| self.step(pivot, cost, anywhere, inward)) {
                    seconds.offer(Step { pivot_index: place.index, ..step });
                }
            }
        });
        // The loop is X Y, cut beside the second pivot, which must come last. X' is X reversed.
        seconds.steps().iter().any(|step| {
            let Step { pivot, freed, pivot_index, .. } = *step;
            if step.is_inward {
                let (x, y) = (pivot_index, size - pivot_index);
                let to_reversed_x_y = [(x, freed), (size, first.pivot), (y, pivot), (size, freed)];
                self.follow(1, step, gain, &to_reversed_x_y)
            } else {
                let (x, y) = (pivot_index + 1, size - pivot_index - 1);
                let to_y_x = [(x, pivot), (size, first.pivot), (y, freed)];
                self.follow(1, step, gain, &to_y_x)
            }
        })
    }
}
