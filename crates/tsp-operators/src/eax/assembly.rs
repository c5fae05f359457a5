//! Making one parent's children: applying AB-cycles to it, and merging the subtours.

use tsp_core::{City, Cost, Distance, Problem};
use tsp_localsearch::ArrayTour;

use super::merge::{Join, JoinSearch};
use super::reorder::Reorder;
use super::subtours::Subtours;
use crate::{Change, Links};

/// When a subtour has more cities than this, a narrow join search tries only its first
/// `SAMPLE_SIZE` cities. Such a subtour has possible joins along its whole length.
///
/// Sampling every subtour above 300 cities halved the time of `eax` on E100k.0, but made the gaps
/// on 10,000 to 33,000 cities an eighth larger. That is why the limit is higher. Its exact value is
/// not tuned.
const MAX_UNSAMPLED_SUBTOUR: usize = 3000;
const SAMPLE_SIZE: usize = 500;

/// A parent, and the child that is being made from it.
#[derive(Debug, Clone, Default)]
pub(super) struct Assembly {
    /// The parent's links. While subtours are being merged, they are temporarily the child's.
    pub links: Links,
    /// The change from the parent to the child.
    pub change: Change,
    /// Whether the parent has adopted a child since the cycles were traced.
    has_changed: bool,
    pub joins: JoinSearch,
    subtours: Subtours,
    reorder: Reorder,
}

impl Assembly {
    pub fn begin(&mut self, parent: &Links) {
        self.links.copy_from(parent);
        self.has_changed = false;
        self.joins.longer_edges.clear();
    }

    /// Sets `change` to exchange the edges of `cycles`, with this `gain`.
    #[inline(always)]
    pub fn record<'a>(&mut self, cycles: impl Iterator<Item = &'a [City]>, gain: Cost) {
        self.change.clear();
        for cycle in cycles {
            self.change.push_cycle(cycle);
        }
        self.change.add_gain(gain);
    }

    /// Returns whether `change` can still be applied. By adopting a child, the parent may have lost
    /// an edge that `change` removes, or gained one that it adds.
    #[inline(always)]
    pub fn still_fits(&self) -> bool {
        let mut edges = self.change.removed().iter().zip(self.change.added());
        !self.has_changed
            || edges
                .all(|(&(a, b), &(c, d))| self.links.contains(a, b) & !self.links.contains(d, c))
    }

    /// Finds the subtours that the recorded `cycles` leave, and returns whether there are several.
    /// If so, `links` holds the intermediate solution until [`Self::merge_subtours`] is called.
    pub fn find_subtours<'a>(
        &mut self,
        order: &ArrayTour,
        cycles: impl Iterator<Item = &'a [City]>,
    ) -> bool {
        self.subtours.find(order, cycles);
        let is_split = self.subtours.count() > 1;
        if is_split {
            self.links.swap_edges(self.change.removed(), self.change.added());
        }
        is_split
    }

    /// Repeatedly joins the smallest subtour to another, and then restores `links` to the parent.
    /// Returns whether one tour was reached without the gain falling below `min_gain`.
    pub fn merge_subtours<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        min_gain: Option<Cost>,
    ) -> bool {
        while self.subtours.count() > 1 {
            let smallest = self.subtours.smallest();
            // A join that costs this much or more would push the gain below the minimum.
            let limit = min_gain.map(|min| self.change.gain() - min + 1);
            let Some(join) = self.cheapest_join(problem, order, smallest, limit) else { break };
            self.make_join(order, smallest, join);
            let [a, b, c, d] = join.cities;
            self.joins.longer_edges.update(problem, &self.links, &[(a, c), (b, d)]);
        }
        self.links.undo(&self.change);
        self.subtours.count() == 1
    }

    /// Finds the cheapest join of the subtour with this `label`, if it costs less than `limit`.
    #[inline]
    fn cheapest_join<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        label: u32,
        limit: Option<Cost>,
    ) -> Option<Join> {
        let Self { joins, subtours, links, .. } = self;
        joins.members.clear();
        if let Some(limit) = limit
            && joins.is_narrow
            && subtours.size(label) > MAX_UNSAMPLED_SUBTOUR
        {
            subtours.list(order, label, SAMPLE_SIZE, &mut joins.members);
            let is_inside = |city| subtours.contains(order, label, city);
            return joins.cheapest_of_sample(problem, links, limit, is_inside);
        }
        subtours.list(order, label, usize::MAX, &mut joins.members);
        joins.cheapest(problem, links, limit)
    }

    /// Applies `join` to the child, which merges the subtour with this `label` into another.
    #[inline]
    fn make_join(&mut self, order: &ArrayTour, label: u32, join: Join) {
        let Join { cities: [a, b, c, d], cost } = join;
        self.links.swap_edges(&[(a, b), (c, d)], &[(a, c), (b, d)]);
        self.change.replace((a, b), (a, c), -cost);
        self.change.replace((c, d), (b, d), 0);
        self.subtours.merge_into(order, label, c);
    }

    /// Turns the parent into the child that `change` describes, and updates its `order` to match.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.links.apply(change);
        self.reorder.apply(order, &self.links, change);
        self.has_changed = true;
    }
}

/// Returns the gain of `cycle`: the cost of the edges that start at its even indices, minus the
/// cost of the others.
#[inline(always)]
pub(super) fn gain_of<D: Distance>(problem: &Problem<D>, cycle: &[City]) -> Cost {
    let mut before = cycle[cycle.len() - 1];
    let mut gain = 0;
    for &[from, to] in cycle.as_chunks().0 {
        gain += problem.cost(from, to) - problem.cost(before, from);
        before = to;
    }
    gain
}
