//! Finds violated subtour cuts: sets of vertices whose boundary has a total value below 2. If any
//! exists, at least one is found.
//!
//! Vertices are merged into *groups*. Two groups are merged when that cannot hide all violated
//! sets, by the rule of Padberg and Rinaldi (1990) or that of Nagamochi and Ibaraki (1992). Each
//! group is a candidate set, and so is each prefix of a sweep's order.

use std::collections::BinaryHeap;

use tsp_core::{Interrupt, Random};

use super::MIN_VIOLATION;
use super::cut::Cut;
use super::support::{EPSILON, Shrunk, Support};
use crate::graph::Vertex;

const MIN_BOUNDARY: f64 = 2.0 - MIN_VIOLATION;

pub fn separate(support: &Support, random: &mut Random, interrupt: &Interrupt) -> Vec<Cut> {
    let mut search = Search { shrunk: Shrunk::new(support), cuts: Vec::new() };
    search.merge_heavy_edges(search.shrunk.groups().collect());
    while search.shrunk.group_count > 2 && !interrupt.is_due() {
        let groups: Vec<Vertex> = search.shrunk.groups().collect();
        let order = search.sweep(&groups, groups[random.below(groups.len())]);
        let merged = search.merge_well_joined(&order);
        search.merge_heavy_edges(merged);
    }
    search.cuts
}

struct Search {
    shrunk: Shrunk,
    cuts: Vec<Cut>,
}

impl Search {
    fn add_cut(&mut self, groups: impl Iterator<Item = Vertex>) {
        let members = &self.shrunk.members;
        let set: Vec<Vertex> = groups.flat_map(|it| &members[it as usize]).copied().collect();
        self.cuts.extend(Cut::subtour(&set, members.len()));
    }

    fn merge(&mut self, a: Vertex, b: Vertex) -> Vertex {
        let min_before = self.shrunk.degree(a).min(self.shrunk.degree(b));
        let merged = self.shrunk.merge(a, b);
        // A merge that does not make the boundary lighter gives a cut much like an earlier one.
        if self.shrunk.degree(merged) < MIN_BOUNDARY.min(min_before - EPSILON) {
            self.add_cut([merged].into_iter());
        }
        merged
    }

    /// Merges along each edge that carries at least half of a group's degree. Moving the group to
    /// the other side of such an edge never makes a boundary heavier.
    fn merge_heavy_edges(&mut self, mut waiting: Vec<Vertex>) {
        while let Some(group) = waiting.pop() {
            let degree = self.shrunk.degree(group);
            // A violated group is left for a sweep, so that its neighbours can be found to be
            // violated too.
            let is_heavy = |&&(other, value): &&(Vertex, f64)| {
                value >= degree / 2.0 - EPSILON && self.shrunk.degree(other) >= MIN_BOUNDARY
            };
            let heavy = self.shrunk.neighbors[group as usize].iter().find(is_heavy);
            if let Some(&(other, _)) = heavy.filter(|_| degree >= MIN_BOUNDARY) {
                waiting.push(self.merge(group, other));
            }
        }
    }

    /// Puts the `groups` in maximum adjacency order: the next is always the one that is most
    /// strongly joined to those before it. Returns each group with that strength.
    fn sweep(&mut self, groups: &[Vertex], first: Vertex) -> Vec<(Vertex, f64)> {
        let mut strengths = vec![0.0f64; self.shrunk.members.len()];
        let mut is_taken = vec![false; strengths.len()];
        // The bits of non-negative floats sort in the same order as the floats.
        let mut heap: BinaryHeap<(u64, Vertex)> = groups.iter().map(|&group| (0, group)).collect();
        heap.push((1, first));
        let mut order = Vec::new();
        let mut boundary = 0.0;
        let mut lightest = (MIN_BOUNDARY, 0);
        while let Some((_, group)) = heap.pop() {
            if std::mem::replace(&mut is_taken[group as usize], true) {
                continue;
            }
            order.push((group, strengths[group as usize]));
            boundary += self.shrunk.degree(group) - 2.0 * strengths[group as usize];
            if boundary < lightest.0 && order.len() < groups.len() {
                lightest = (boundary, order.len());
            }
            for &(other, value) in &self.shrunk.neighbors[group as usize] {
                strengths[other as usize] += value;
                heap.push((strengths[other as usize].to_bits(), other));
            }
        }
        if lightest.1 > 1 && lightest.0 > EPSILON {
            self.add_cut(order[..lightest.1].iter().map(|&(group, _)| group));
        }
        order
    }

    /// Merges each group of a sweep with the one before it, if no violated set can separate the
    /// two. Any boundary that separates them has at least the later group's strength. The last
    /// group is always merged, since its strength is its degree, which has already been checked.
    fn merge_well_joined(&mut self, order: &[(Vertex, f64)]) -> Vec<Vertex> {
        let mut merged = Vec::new();
        let mut previous = order[0].0;
        for (index, &(group, strength)) in order.iter().enumerate().skip(1) {
            if strength >= MIN_BOUNDARY || index == order.len() - 1 {
                previous = self.merge(previous, group);
                merged.push(previous);
            } else {
                previous = group;
            }
        }
        merged
    }
}
