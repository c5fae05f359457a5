//! The children of parent A, one at a time.

use tsp_instance::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::CycleSet;
use super::assembly::{Assembly, gain_of};
use super::e_sets::ESets;
use crate::{Change, Links};

/// A random E-set with this share of all edges comes from parents that are still far from good.
/// Ruling out joins by their edges' lengths then pays for measuring them. A judgement.
const SHARE_OF_EARLY_E_SET: f64 = 0.2;

/// The children of one pair of parents under edge assembly crossover, and the memory to make them.
///
/// Call [`pair`](Self::pair) once for two parents. Then, for each child, call
/// [`begin_child`](Self::begin_child) and at most once [`finish_child`](Self::finish_child).
/// [`adopt`](Self::adopt) keeps a child. The [module](super) has the terms and an example.
///
/// Every `order` must be parent A as it is now, with the children that it has adopted. Another tour,
/// or calls in another sequence, may cause a panic or a change that gives no tour.
#[derive(Debug, Clone, Default)]
pub struct Brood {
    sets: ESets,
    a: Assembly,
}

impl Brood {
    /// A brood with no parents yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Splits the edges that parents `a` and `b` do not share into AB-cycles, and forgets the last pair.
    ///
    /// `order` is the same tour as `a`, and `kind` is the way to choose each child's E-set.
    pub fn pair(
        &mut self,
        order: &ArrayTour,
        a: &Links,
        b: &Links,
        kind: CycleSet,
        random: &mut Random,
    ) {
        self.sets.cycles.trace(a, b, random);
        self.sets.begin(kind, order, random);
        self.a.begin(a);
    }

    /// Parent A, with the children that it has adopted.
    ///
    /// A city's two neighbours may be in either order here. So compare it with another tour by
    /// [`Links::shared_edges`] or [`Change::between`], and not by `==`.
    pub fn parent(&self) -> &Links {
        &self.a.links
    }

    /// How many edges of one parent the other lacked when they were paired.
    pub fn parent_distance(&self) -> usize {
        self.sets.cycles.edge_count()
    }

    /// Chooses the next E-set, and returns the change from A to its intermediate solution, which may
    /// have subtours. Its gain tells cheaply whether the child is worth finishing.
    ///
    /// Returns `None` when there are no more children. Those of [`CycleSet::Random`] do not run out
    /// unless the parents are the same tour or A has adopted a child, so the caller must count them.
    pub fn begin_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Option<&Change> {
        while self.sets.choose(random) {
            let gain = self.sets.seen_by(0).map(|cycle| gain_of(problem, cycle)).sum();
            self.a.record(self.sets.seen_by(0), gain);
            if self.a.still_fits() {
                return Some(&self.a.change);
            }
            // Random sets never run out, so looking for one that fits might never end.
            if self.sets.kind == CycleSet::Random {
                break;
            }
        }
        None
    }

    /// Merges the subtours of the child just begun, and returns its whole change to A.
    /// Merging removes no fixed edge.
    ///
    /// With a `least_gain`, it returns `None` as soon as a merge leaves the child short of that gain,
    /// or if the finished child is. It also does if fixed edges leave no way to merge a subtour.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&Change> {
        if self.a.open(order, self.sets.seen_by(0)) {
            let share = self.a.change.added().len() as f64 / problem.city_count() as f64;
            if self.sets.kind == CycleSet::Random && share >= SHARE_OF_EARLY_E_SET {
                self.a.joins.longer_edges.measure(problem, &self.a.links);
            } else {
                self.a.joins.longer_edges.forget();
            }
            if !self.a.close(problem, order, least_gain) {
                return None;
            }
        }
        Some(&self.a.change).filter(|child| least_gain.is_none_or(|least| child.gain() >= least))
    }

    /// Turns parent A, whose `order` this is, into the child that `change` describes. That is an
    /// empty change, or one that [`Self::finish_child`] returned since A last changed.
    ///
    /// Later children are changes to that child, and cycles that no longer fit it are passed over.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.a.adopt(order, change);
    }

    /// Starts on changes to one tour, which stands for parent A. Neighbour-join mutation has no B.
    pub(crate) fn begin_alone<D: Distance>(&mut self, problem: &Problem<D>, cities: &[City]) {
        self.a.links.assign(cities);
        self.a.joins.longer_edges.measure(problem, &self.a.links);
    }

    /// As [`Self::adopt`], for the tour that was begun alone.
    pub(crate) fn adopt_alone<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &mut ArrayTour,
        change: &Change,
    ) {
        self.adopt(order, change);
        self.a.joins.longer_edges.update(problem, &self.a.links, change.added());
    }

    /// The child of one cycle that removes (a, b) and (c, d), and adds (b, c) and (d, a).
    pub(crate) fn try_cycle<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        cycle: [City; 4],
        least_gain: Cost,
    ) -> Option<&Change> {
        let tour = &mut self.a;
        let cycles = || std::iter::once(&cycle[..]);
        tour.record(cycles(), gain_of(problem, &cycle));
        if tour.open(order, cycles()) {
            tour.joins.longer_edges.update(problem, &tour.links, tour.change.added());
            let is_tour = tour.close(problem, order, Some(least_gain));
            tour.joins.longer_edges.update(problem, &tour.links, tour.change.removed());
            if !is_tour {
                return None;
            }
        }
        Some(&tour.change).filter(|child| child.gain() >= least_gain)
    }
}
