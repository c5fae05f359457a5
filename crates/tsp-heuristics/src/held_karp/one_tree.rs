//! Minimum 1-trees of a sparse graph, under penalties on the cities.

use std::collections::HashSet;

use rayon::prelude::*;
use tsp_instance::{Candidates, City, Instance, Tour};

/// The city that a 1-tree joins by its two cheapest edges, outside the spanning tree of the rest.
pub(super) const SPECIAL: City = 0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub ends: [City; 2],
    /// Minus infinity if the edge is fixed.
    pub cost: f32,
}

impl Edge {
    pub fn new(instance: &Instance, a: City, b: City) -> Self {
        let is_fixed = instance.fixed_edges().contains(a, b);
        Self {
            ends: [a, b],
            cost: if is_fixed { f32::NEG_INFINITY } else { instance.cost(a, b) as f32 },
        }
    }

    #[inline(always)]
    pub fn weight(&self, penalties: &[f32]) -> f32 {
        self.cost + (penalties[self.ends[0] as usize] + penalties[self.ends[1] as usize])
    }
}

/// Candidate edges and those of one tour, which keep the graph connected and the ascent bounded.
#[derive(Debug, Clone)]
pub(super) struct Graph {
    edges: Vec<Edge>,
    at_special: Vec<Edge>,
    /// Borůvka's edges between components: their sort key, and the components.
    live: Vec<(u64, [u32; 2])>,
    cheapest: Vec<(u64, u32)>,
    labels: Vec<u32>,
}

/// A key that sorts as `weight` does, with ties broken by `index`.
#[inline(always)]
fn sort_key(weight: f32, index: usize) -> u64 {
    let bits = weight.to_bits();
    u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | index as u64
}

impl Graph {
    pub fn new(instance: &Instance, candidates: &Candidates, tour: &Tour) -> Self {
        // With no early exit, the scan is a few vector instructions.
        let is_listed = |from: City, to: City| {
            candidates.cities(from).iter().fold(false, |found, &city| found | (city == to))
        };
        let listed = (0..instance.city_count() as City).into_par_iter().flat_map_iter(|a| {
            let is_first = move |&&b: &&City| a < b || !is_listed(b, a);
            candidates.cities(a).iter().filter(is_first).map(move |&b| Edge::new(instance, a, b))
        });
        let mut edges: Vec<Edge> = listed.collect();
        let rest = tour.edges().filter(|&(a, b)| !is_listed(a, b) && !is_listed(b, a));
        edges.extend(rest.map(|(a, b)| Edge::new(instance, a, b)));
        let at_special = edges.extract_if(.., |edge| edge.ends.contains(&SPECIAL)).collect();
        Self { edges, at_special, live: Vec::new(), cheapest: Vec::new(), labels: Vec::new() }
    }

    /// Adds those of `edges` that it lacks.
    pub fn extend(&mut self, instance: &Instance, edges: Vec<(City, City)>) {
        let key = |a: City, b: City| (a.min(b), a.max(b));
        let known: HashSet<_> = self.edges().map(|edge| key(edge.ends[0], edge.ends[1])).collect();
        for (a, b) in edges.into_iter().filter(|&(a, b)| !known.contains(&key(a, b))) {
            let list =
                if a == SPECIAL || b == SPECIAL { &mut self.at_special } else { &mut self.edges };
            list.push(Edge::new(instance, a, b));
        }
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.at_special.iter().chain(&self.edges)
    }

    /// Fills `tree` with a minimum 1-tree. The special city's two edges come first.
    pub fn one_tree(&mut self, penalties: &[f32], tree: &mut Vec<Edge>) {
        self.at_special.sort_by(|a, b| a.weight(penalties).total_cmp(&b.weight(penalties)));
        tree.clear();
        tree.extend(&self.at_special[..2]);
        self.live.clear();
        let keyed =
            |(index, edge): (usize, &Edge)| (sort_key(edge.weight(penalties), index), edge.ends);
        self.live.extend(self.edges.iter().enumerate().map(keyed));
        let mut components = penalties.len();
        while !self.live.is_empty() {
            components = self.contract(components, tree);
        }
    }

    /// One round of Borůvka's method: each component takes its cheapest edge. Returns how many
    /// components are left.
    fn contract(&mut self, components: usize, tree: &mut Vec<Edge>) -> usize {
        let Self { edges, live, cheapest, labels, .. } = self;
        cheapest.clear();
        cheapest.extend((0..components as u32).map(|component| (u64::MAX, component)));
        for &(key, [a, b]) in live.iter() {
            for (from, to) in [(a, b), (b, a)] {
                let best = &mut cheapest[from as usize];
                *best = std::hint::select_unpredictable(key < best.0, (key, to), *best);
            }
        }
        // The choices form trees, each rooted in two components that chose each other.
        labels.clear();
        labels.resize(components, u32::MAX);
        let mut count = 0;
        for (component, &(key, chosen)) in (0..).zip(cheapest.iter()) {
            if component <= chosen && cheapest[chosen as usize].1 == component {
                labels[component as usize] = count;
                count += 1;
            } else {
                tree.push(edges[key as u32 as usize]);
            }
        }
        for start in 0..components {
            let mut known = start;
            while labels[known] == u32::MAX {
                known = cheapest[known].1 as usize;
            }
            let mut passed = start;
            while passed != known {
                labels[passed] = labels[known];
                passed = cheapest[passed].1 as usize;
            }
        }
        let mut kept = 0;
        for index in 0..live.len() {
            let (key, [a, b]) = live[index];
            let ends = [labels[a as usize], labels[b as usize]];
            live[kept] = (key, ends);
            kept += usize::from(ends[0] != ends[1]);
        }
        live.truncate(kept);
        count as usize
    }
}
