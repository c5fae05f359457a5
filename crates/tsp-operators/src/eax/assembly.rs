//! Making one parent's children: applying AB-cycles to it, and merging the subtours.

use tsp_instance::{City, Cost, Distance, Problem};
use tsp_localsearch::ArrayTour;

use super::merge::{Join, JoinSearch};
use super::reorder::Reorder;
use super::subtours::Subtours;
use crate::{Change, Links};

/// A narrow search tries only the first cities, a *sample*, of a subtour that is larger than this. Such a subtour has ways
/// out all along it. Sampling every subtour above 300 cities halved the time of `eax` on E100k.0, but made
/// the gaps on 10,000 to 33,000 cities an eighth larger. So the limit is higher, by judgement.
const LARGEST_LISTED: usize = 3000;
const SAMPLE: usize = 500;

/// A parent, and the child that is being made of it.
#[derive(Debug, Clone, Default)]
pub(super) struct Assembly {
    /// The parent. It is the child while subtours are being merged.
    pub links: Links,
    /// From the parent to the child.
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
        self.joins.longer_edges.forget();
    }

    /// Makes `change` the exchange of the edges of `cycles`, which has this `gain`.
    #[inline(always)]
    pub fn record<'a>(&mut self, cycles: impl Iterator<Item = &'a [City]>, gain: Cost) {
        self.change.clear();
        for cycle in cycles {
            self.change.push_cycle(cycle);
        }
        self.change.add_gain(gain);
    }

    /// By adopting a child, the parent may have lost an edge that `change` removes, or gained one that it adds.
    #[inline(always)]
    pub fn still_fits(&self) -> bool {
        let mut edges = self.change.removed().iter().zip(self.change.added());
        !self.has_changed
            || edges
                .all(|(&(a, b), &(c, d))| self.links.contains(a, b) & !self.links.contains(d, c))
    }

    /// Finds the subtours that the recorded `cycles` leave. Returns whether there are several, in which
    /// case `links` is now the intermediate solution, until [`Self::close`].
    pub fn open<'a>(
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

    /// Joins the smallest subtour to another until one is left, and makes `links` the parent again.
    /// Returns whether it got that far with the `least_gain`.
    pub fn close<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> bool {
        while self.subtours.count() > 1 {
            let smallest = self.subtours.smallest();
            // A join that costs this much or more leaves less than the least gain.
            let limit = least_gain.map(|least| self.change.gain() - least + 1);
            let Some(join) = self.cheapest_join(problem, order, smallest, limit) else { break };
            self.make_join(order, smallest, join);
            let [a, b, c, d] = join.cities;
            self.joins.longer_edges.update(problem, &self.links, &[(a, c), (b, d)]);
        }
        self.links.undo(&self.change);
        self.subtours.count() == 1
    }

    /// The cheapest way out of the subtour with this `label`, if it costs less than `limit`.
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
            && subtours.size(label) > LARGEST_LISTED
        {
            subtours.list(order, label, SAMPLE, &mut joins.members);
            let is_inside = |city| subtours.contains(order, label, city);
            return joins.cheapest_of_sample(problem, links, limit, is_inside);
        }
        subtours.list(order, label, usize::MAX, &mut joins.members);
        joins.cheapest(problem, links, limit)
    }

    /// Makes `join` in the child, which ends the subtour with this `label`.
    #[inline]
    fn make_join(&mut self, order: &ArrayTour, label: u32, join: Join) {
        let Join { cities: [a, b, c, d], cost } = join;
        self.links.swap_edges(&[(a, b), (c, d)], &[(a, c), (b, d)]);
        self.change.replace((a, b), (a, c), -cost);
        self.change.replace((c, d), (b, d), 0);
        self.subtours.merge_into(order, label, c);
    }

    /// Turns the parent, whose `order` this is, into the child that `change` describes.
    pub fn adopt(&mut self, order: &mut ArrayTour, change: &Change) {
        self.links.apply(change);
        self.reorder.apply(order, &self.links, change);
        self.has_changed = true;
    }
}

/// How much longer the edges from the even places of `cycle` are than the others.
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
