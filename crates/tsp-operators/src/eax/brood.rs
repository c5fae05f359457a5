//! The children of parent A, one at a time.

use tsp_core::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::CycleSet;
use super::assembly::{Assembly, gain_of};
use super::e_sets::ESets;
use crate::{Change, Links};

/// A random E-set that has at least this share of all edges comes from parents that are still poor.
/// For those, pruning the joins with `LongerEdges` saves more time than it costs. This value is not
/// tuned.
const MIN_SHARE_FOR_PRUNING: f64 = 0.2;

/// Makes the children of one pair of parents by edge assembly crossover, reusing its memory.
///
/// Call [`pair`](Self::pair) once for two parents. Then, for each child, call
/// [`begin_child`](Self::begin_child) and at most once [`finish_child`](Self::finish_child).
/// [`adopt`](Self::adopt) keeps a child. The [module](super) has the terms and an example.
///
/// Every `order` argument must be parent A as it is now, including the children that it has
/// adopted. Passing another tour, or calling the methods in another sequence, may cause a panic or
/// a change that does not give a tour.
#[derive(Debug, Clone, Default)]
pub struct Brood {
    sets: ESets,
    a: Assembly,
}

impl Brood {
    /// Creates a brood that has no parents yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Splits the edges that parents `a` and `b` do not share into AB-cycles, and discards the
    /// previous pair.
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

    /// Returns parent A, including the children that it has adopted.
    ///
    /// A city's two neighbours may be in either order here, so do not compare the result with `==`.
    /// Use [`Links::shared_edges`] or [`Change::between`] instead.
    pub fn parent(&self) -> &Links {
        &self.a.links
    }

    /// Returns how many edges of one parent the other lacked when they were paired.
    pub fn parent_distance(&self) -> usize {
        self.sets.cycles.edge_count()
    }

    /// Chooses the next E-set, and returns the change from A to the intermediate solution, which
    /// may have subtours. The gain of that change is a cheap sign of whether the child is worth
    /// finishing.
    ///
    /// Returns `None` when there are no more children. With [`CycleSet::Random`], that happens only
    /// if the parents are the same tour or A has adopted a child, so the caller must limit the
    /// number of children.
    pub fn begin_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Option<&Change> {
        while self.sets.choose(random) {
            let gain = self.sets.for_parent(0).map(|cycle| gain_of(problem, cycle)).sum();
            self.a.record(self.sets.for_parent(0), gain);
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
    /// If a `min_gain` is given, this returns `None` as soon as a merge leaves the child with a
    /// smaller gain, or if the finished child has one. It also returns `None` if fixed edges leave
    /// no way to merge a subtour.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        min_gain: Option<Cost>,
    ) -> Option<&Change> {
        if self.a.find_subtours(order, self.sets.for_parent(0)) {
            let share = self.a.change.added().len() as f64 / problem.city_count() as f64;
            if self.sets.kind == CycleSet::Random && share >= MIN_SHARE_FOR_PRUNING {
                self.a.joins.longer_edges.measure(problem, &self.a.links);
            } else {
                self.a.joins.longer_edges.clear();
            }
            if !self.a.merge_subtours(problem, order, min_gain) {
                return None;
            }
        }
        Some(&self.a.change).filter(|child| min_gain.is_none_or(|min| child.gain() >= min))
    }

    /// Turns parent A into the child that `change` describes, and updates its `order` to match.
    /// `change` must be empty, or have been returned by [`Self::finish_child`] since A last
    /// changed.
    ///
    /// Later children are made from the adopted child, and cycles that no longer fit it are
    /// skipped.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.a.adopt(order, change);
    }

    /// Loads a single tour as parent A. This is for neighbour-join mutation, which has no parent B.
    pub(crate) fn begin_alone<D: Distance>(&mut self, problem: &Problem<D>, cities: &[City]) {
        self.a.links.assign(cities);
        self.a.joins.longer_edges.measure(problem, &self.a.links);
    }

    /// Works like [`Self::adopt`], for a tour that [`Self::begin_alone`] loaded.
    pub(crate) fn adopt_alone<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &mut ArrayTour,
        change: &Change,
    ) {
        self.adopt(order, change);
        self.a.joins.longer_edges.update(problem, &self.a.links, change.added());
    }

    /// Makes the child of the cycle `[a, b, c, d]`, which removes (a, b) and (c, d), and adds (b,
    /// c) and (d, a). Returns `None` if the child gains less than `min_gain`.
    pub(crate) fn try_cycle<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        cycle: [City; 4],
        min_gain: Cost,
    ) -> Option<&Change> {
        let tour = &mut self.a;
        let cycles = || std::iter::once(&cycle[..]);
        tour.record(cycles(), gain_of(problem, &cycle));
        if tour.find_subtours(order, cycles()) {
            tour.joins.longer_edges.update(problem, &tour.links, tour.change.added());
            let is_tour = tour.merge_subtours(problem, order, Some(min_gain));
            tour.joins.longer_edges.update(problem, &tour.links, tour.change.removed());
            if !is_tour {
                return None;
            }
        }
        Some(&tour.change).filter(|child| child.gain() >= min_gain)
    }
}
