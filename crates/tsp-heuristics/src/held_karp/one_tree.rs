//! Minimum 1-trees of a sparse graph, under penalties on the cities.
//!
//! The spanning tree comes from Borůvka's algorithm. Each city starts as a *component* of its own.
//! In a round, each component chooses its lightest edge, and the components that those edges join
//! are merged. An edge is *live* while its ends are in different components. A round at least
//! halves the number of components that have edges, and nothing needs sorting.

use std::hint::select_unpredictable;

use rayon::prelude::*;
use tsp_core::{Candidates, City, Instance};

/// The city that a 1-tree joins by its two cheapest edges, outside the spanning tree of the rest.
pub(super) const SPECIAL: City = 0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub ends: [City; 2],
    /// The cost minus the instance's base cost, or minus infinity if the edge is fixed.
    pub cost: f32,
}

impl Edge {
    pub fn new(instance: &Instance, a: City, b: City) -> Self {
        let is_fixed = instance.fixed_edges().contains(a, b);
        Self {
            ends: [a, b],
            cost: if is_fixed {
                f32::NEG_INFINITY
            } else {
                (instance.cost(a, b) - instance.base_cost()) as f32
            },
        }
    }

    #[inline(always)]
    pub fn is_fixed(&self) -> bool {
        !self.cost.is_finite()
    }

    #[inline(always)]
    pub fn weight(&self, penalties: &[f32]) -> f32 {
        self.cost + (penalties[self.ends[0] as usize] + penalties[self.ends[1] as usize])
    }
}

/// Returns the penalties that an ascent on a sparse graph starts from.
///
/// All are zero, except that of the *free city*: the extra city, at no cost from any other, that
/// turns a path problem into a tour problem. It gets a high penalty, because the tree would
/// otherwise join every city to it.
pub(super) fn initial_penalties(instance: &Instance) -> Vec<f32> {
    let mut penalties = vec![0.0; instance.city_count()];
    if let Some(free) = instance.free_city() {
        penalties[free as usize] = instance.largest_cost() as f32;
    }
    penalties
}

/// A sparse graph of candidate edges and the edges of one tour. The tour keeps the graph connected
/// and the ascent bounded.
#[derive(Debug, Clone)]
pub(super) struct Graph {
    /// All edges except those at the special city.
    edges: Vec<Edge>,
    at_special: Vec<Edge>,
    // The remaining fields are scratch space for `one_tree`.
    live: Vec<LiveEdge>,
    choices: Vec<Choice>,
    /// Each component's number in the next round.
    labels: Vec<u32>,
}

#[derive(Debug, Clone, Copy)]
struct LiveEdge {
    key: u64,
    components: [u32; 2],
}

/// A component's lightest edge, and the component that it leads to. A component with no edge is its
/// own target.
#[derive(Debug, Clone, Copy)]
struct Choice {
    key: u64,
    target: u32,
}

const UNLABELLED: u32 = u32::MAX;

/// A key that sorts as `weight` does, with ties broken by `index`, so that choices form no long
/// cycle.
///
/// A float's bits sort like the float itself after flipping the sign bit of a positive number, or
/// all bits of a negative one. Those bits are the key's upper half, and the index is its lower
/// half.
#[inline(always)]
fn sort_key(weight: f32, index: usize) -> u64 {
    const SIGN: u32 = 1 << 31;
    let bits = weight.to_bits();
    let ones_if_negative = (bits as i32 >> 31) as u32;
    let ordered = bits ^ (ones_if_negative | SIGN);
    (u64::from(ordered) << 32) | index as u64
}

#[inline(always)]
fn index_in(key: u64) -> usize {
    key as u32 as usize
}

impl Graph {
    /// Builds the graph of the `candidates` and the edges in `more`, which must not repeat an edge.
    pub fn new(instance: &Instance, candidates: &Candidates, more: &[(City, City)]) -> Self {
        // With no early exit, the scan is a few vector instructions.
        let is_listed = |from: City, to: City| {
            candidates.cities(from).iter().fold(false, |found, &city| found | (city == to))
        };
        let listed = (0..instance.city_count() as City).into_par_iter().flat_map_iter(|a| {
            // An edge that both its cities list is taken from the lower one.
            let is_first = move |&&b: &&City| a < b || !is_listed(b, a);
            candidates.cities(a).iter().filter(is_first).map(move |&b| Edge::new(instance, a, b))
        });
        let mut edges: Vec<Edge> = listed.collect();
        let rest = more.iter().filter(|&&(a, b)| !is_listed(a, b) && !is_listed(b, a));
        edges.extend(rest.map(|&(a, b)| Edge::new(instance, a, b)));
        Self::with_edges(edges)
    }

    /// The graph of `edges`, some of which may be repeated.
    pub fn of(instance: &Instance, edges: Vec<(City, City)>) -> Self {
        let mut edges: Vec<_> = edges.into_iter().map(|(a, b)| (a.min(b), a.max(b))).collect();
        edges.sort_unstable();
        edges.dedup();
        Self::with_edges(edges.into_iter().map(|(a, b)| Edge::new(instance, a, b)).collect())
    }

    pub fn with_edges(mut edges: Vec<Edge>) -> Self {
        let at_special = edges.extract_if(.., |edge| edge.ends.contains(&SPECIAL)).collect();
        Self { edges, at_special, live: Vec::new(), choices: Vec::new(), labels: Vec::new() }
    }

    /// Adds those edges of the 1-tree `tree` that the graph does not have yet, and returns them.
    pub fn extend(
        &mut self,
        instance: &Instance,
        tree: impl Iterator<Item = (City, City)>,
    ) -> Vec<(City, City)> {
        let mut missing: Vec<_> = tree.map(|(a, b)| (a.min(b), a.max(b))).collect();
        missing.sort_unstable();
        // The edges from each lower city are a short run of the sorted list.
        let mut starts = vec![0; instance.city_count() + 1];
        for &(low, _) in &missing {
            starts[low as usize + 1] += 1;
        }
        for city in 1..starts.len() {
            starts[city] += starts[city - 1];
        }
        let mut is_known = vec![false; missing.len()];
        for &Edge { ends: [a, b], .. } in self.edges() {
            let low = a.min(b) as usize;
            for index in starts[low]..starts[low + 1] {
                is_known[index] |= missing[index].1 == a.max(b);
            }
        }
        let mut is_known = is_known.into_iter();
        missing.retain(|_| is_known.next() == Some(false));
        for &(a, b) in &missing {
            let list = if a == SPECIAL { &mut self.at_special } else { &mut self.edges };
            list.push(Edge::new(instance, a, b));
        }
        missing
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.at_special.iter().chain(&self.edges)
    }

    /// Fills `tree` with a minimum 1-tree. The special city's two edges come first, the lighter
    /// first.
    pub fn one_tree(&mut self, penalties: &[f32], tree: &mut Vec<Edge>) {
        self.at_special.sort_by(|a, b| a.weight(penalties).total_cmp(&b.weight(penalties)));
        tree.clear();
        tree.extend(&self.at_special[..2]);
        self.live.clear();
        let keyed = |(index, edge): (usize, &Edge)| LiveEdge {
            key: sort_key(edge.weight(penalties), index),
            components: edge.ends,
        };
        self.live.extend(self.edges.iter().enumerate().map(keyed));
        let mut components = penalties.len();
        while !self.live.is_empty() {
            self.choose_lightest_edges(components);
            components = self.label_roots(tree);
            self.spread_labels();
            self.drop_inner_edges();
        }
    }

    fn choose_lightest_edges(&mut self, components: usize) {
        self.choices.clear();
        self.choices.extend((0..components as u32).map(|target| Choice { key: u64::MAX, target }));
        let choices = &mut self.choices[..];
        for &LiveEdge { key, components: [a, b] } in &self.live {
            for (from, target) in [(a, b), (b, a)] {
                let best = &mut choices[from as usize];
                *best = select_unpredictable(key < best.key, Choice { key, target }, *best);
            }
        }
    }

    /// Labels the roots of the merged components, and returns how many there are.
    ///
    /// The choices form trees, and in each tree two components chose each other. The lower-numbered
    /// of those is the root. The edge of every component that is not a root is added to `tree`.
    fn label_roots(&mut self, tree: &mut Vec<Edge>) -> usize {
        let Self { edges, choices, labels, .. } = self;
        labels.clear();
        labels.resize(choices.len(), UNLABELLED);
        let mut count = 0;
        for (component, &Choice { key, target }) in (0..).zip(choices.iter()) {
            if component <= target && choices[target as usize].target == component {
                labels[component as usize] = count;
                count += 1;
            } else {
                tree.push(edges[index_in(key)]);
            }
        }
        count as usize
    }

    /// Gives each component the label of the root that its choices lead to.
    fn spread_labels(&mut self) {
        let choices = &self.choices[..];
        let labels = &mut self.labels[..];
        for start in 0..labels.len() {
            let mut known = start;
            while labels[known] == UNLABELLED {
                known = choices[known].target as usize;
            }
            let mut passed = start;
            while passed != known {
                labels[passed] = labels[known];
                passed = choices[passed].target as usize;
            }
        }
    }

    /// Gives the live edges' ends their new labels, and drops the edges inside one component.
    fn drop_inner_edges(&mut self) {
        let live = &mut self.live[..];
        let labels = &self.labels[..];
        let mut kept = 0;
        for index in 0..live.len() {
            let LiveEdge { key, components: [a, b] } = live[index];
            let components = [labels[a as usize], labels[b as usize]];
            // Writing every edge, and counting only those that stay, needs no branch.
            live[kept] = LiveEdge { key, components };
            kept += usize::from(components[0] != components[1]);
        }
        self.live.truncate(kept);
    }
}
