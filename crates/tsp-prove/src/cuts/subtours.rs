//! Sets of vertices whose borders carry less than 2. If there is one, at least one is found.
//!
//! Two groups are merged once no such set need part them, by the rule of Padberg and Rinaldi (1990) or
//! that of Nagamochi and Ibaraki (1992). Each group and each sweep's prefix is a candidate.

use std::collections::BinaryHeap;

use tsp_instance::{Interrupt, Random};

use super::LEAST_VIOLATION;
use super::cut::Cut;
use super::support::{NEAR, Shrunk, Support};
use crate::graph::Vertex;

const ENOUGH: f64 = 2.0 - LEAST_VIOLATION;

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
        let least_before = self.shrunk.degree(a).min(self.shrunk.degree(b));
        let merged = self.shrunk.merge(a, b);
        // A set that only grows along a path says little that is new.
        if self.shrunk.degree(merged) < ENOUGH.min(least_before - NEAR) {
            self.add_cut([merged].into_iter());
        }
        merged
    }

    /// An edge with half of a group's degree is not worth cutting: the group may as well change sides.
    fn merge_heavy_edges(&mut self, mut waiting: Vec<Vertex>) {
        while let Some(group) = waiting.pop() {
            let degree = self.shrunk.degree(group);
            // A violated set is left for a sweep, so that its neighbours can be found to be so too.
            let is_heavy = |&&(other, value): &&(Vertex, f64)| {
                value >= degree / 2.0 - NEAR && self.shrunk.degree(other) >= ENOUGH
            };
            let heavy = self.shrunk.neighbors[group as usize].iter().find(is_heavy);
            if let Some(&(other, _)) = heavy.filter(|_| degree >= ENOUGH) {
                waiting.push(self.merge(group, other));
            }
        }
    }

    /// Orders the `groups`, each time taking the one that is most strongly joined to those before.
    /// Returns each with that strength.
    fn sweep(&mut self, groups: &[Vertex], first: Vertex) -> Vec<(Vertex, f64)> {
        let mut strengths = vec![0.0f64; self.shrunk.members.len()];
        let mut is_taken = vec![false; strengths.len()];
        // The bits of a float that is not negative are in its order.
        let mut heap: BinaryHeap<(u64, Vertex)> = groups.iter().map(|&group| (0, group)).collect();
        heap.push((1, first));
        let mut order = Vec::new();
        let mut border = 0.0;
        let mut thinnest = (ENOUGH, 0);
        while let Some((_, group)) = heap.pop() {
            if std::mem::replace(&mut is_taken[group as usize], true) {
                continue;
            }
            order.push((group, strengths[group as usize]));
            border += self.shrunk.degree(group) - 2.0 * strengths[group as usize];
            if border < thinnest.0 && order.len() < groups.len() {
                thinnest = (border, order.len());
            }
            for &(other, value) in &self.shrunk.neighbors[group as usize] {
                strengths[other as usize] += value;
                heap.push((strengths[other as usize].to_bits(), other));
            }
        }
        if thinnest.1 > 1 && thinnest.0 > NEAR {
            self.add_cut(order[..thinnest.1].iter().map(|&(group, _)| group));
        }
        order
    }

    /// No border between a group and the one before it in a sweep carries less than its strength. The last
    /// one's strength is its degree, which has been looked at.
    fn merge_well_joined(&mut self, order: &[(Vertex, f64)]) -> Vec<Vertex> {
        let mut merged = Vec::new();
        let mut previous = order[0].0;
        for (index, &(group, strength)) in order.iter().enumerate().skip(1) {
            if strength >= ENOUGH || index == order.len() - 1 {
                previous = self.merge(previous, group);
                merged.push(previous);
            } else {
                previous = group;
            }
        }
        merged
    }
}
