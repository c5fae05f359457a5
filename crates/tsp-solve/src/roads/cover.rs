//! A cycle cover under construction, with up to two edges at each vertex, and the cycles that it
//! forms.

use tsp_instance::Random;

use super::graph::{Graph, Vertex};
use crate::Tour;

/// Stands for an edge that a vertex still lacks.
const GAP: Vertex = Vertex::MAX;

/// An alternating trail: the edges to remove and add to turn one cover into another.
#[derive(Debug, Default)]
pub(super) struct Trail {
    pub removed: Vec<(Vertex, Vertex)>,
    pub added: Vec<(Vertex, Vertex)>,
}

/// Each vertex's two neighbours.
pub(super) struct Cover(Vec<[Vertex; 2]>);

impl Cover {
    /// Builds a partial cover from the forced edges and as many of `tour`'s roads as fit with them.
    pub fn along(graph: &Graph, tour: &Tour) -> Self {
        let mut cover = Self(vec![[GAP; 2]; graph.vertex_count()]);
        for vertex in graph.vertices() {
            for &other in graph.forced(vertex) {
                cover.relink(vertex, GAP, other);
            }
        }
        for (a, b) in tour.edges().map(|(from, to)| graph.edge(from, to)) {
            if graph.optional(a).contains(&b) && cover.is_open(a) && cover.is_open(b) {
                cover.exchange(&[], &[(a, b)]);
            }
        }
        cover
    }

    pub fn neighbors(&self, vertex: Vertex) -> [Vertex; 2] {
        self.0[vertex as usize]
    }

    pub fn contains(&self, a: Vertex, b: Vertex) -> bool {
        self.neighbors(a).contains(&b)
    }

    /// Whether `vertex` lacks an edge.
    pub fn is_open(&self, vertex: Vertex) -> bool {
        self.contains(vertex, GAP)
    }

    /// Whether `vertex` lacks both of its edges.
    pub fn is_alone(&self, vertex: Vertex) -> bool {
        self.neighbors(vertex) == [GAP; 2]
    }

    /// The neighbours of `vertex` along edges that are not forced.
    pub fn optional(&self, graph: &Graph, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let forced = graph.forced(vertex);
        self.neighbors(vertex).into_iter().filter(move |it| *it != GAP && !forced.contains(it))
    }

    pub fn random_optional(
        &self,
        graph: &Graph,
        vertex: Vertex,
        random: &mut Random,
    ) -> Option<Vertex> {
        let count = self.optional(graph, vertex).count();
        self.optional(graph, vertex).nth(random.below(count))
    }

    /// Adds a random edge to the open `vertex` and removes one at the far end. Returns the vertex
    /// that now has the gap.
    pub fn move_gap(
        &mut self,
        graph: &Graph,
        vertex: Vertex,
        random: &mut Random,
    ) -> Option<Vertex> {
        let choices = graph.optional(vertex);
        let to = choices[random.below(choices.len())];
        if self.contains(vertex, to) {
            return None;
        }
        let loser = self.random_optional(graph, to, random)?;
        self.exchange(&[(to, loser)], &[(vertex, to)]);
        Some(loser)
    }

    pub fn follow(&mut self, trail: &Trail) {
        self.exchange(&trail.removed, &trail.added);
    }

    pub fn undo(&mut self, trail: &Trail) {
        self.exchange(&trail.added, &trail.removed);
    }

    fn exchange(&mut self, removed: &[(Vertex, Vertex)], added: &[(Vertex, Vertex)]) {
        for &(a, b) in removed {
            self.relink(a, b, GAP);
            self.relink(b, a, GAP);
        }
        for &(a, b) in added {
            self.relink(a, GAP, b);
            self.relink(b, GAP, a);
        }
    }

    fn relink(&mut self, vertex: Vertex, old: Vertex, new: Vertex) {
        let link = self.0[vertex as usize].iter_mut().find(|link| **link == old);
        *link.expect("a trail fits its cover") = new;
    }

    /// Iterates over the cycle through `start`. The cover must have no gaps.
    pub fn cycle(&self, start: Vertex) -> impl Iterator<Item = Vertex> {
        let mut previous = self.neighbors(start)[0];
        std::iter::successors(Some(start), move |&vertex| {
            // Since x ^ x is 0, this cancels the neighbour that the walk came from, with no branch.
            let [one, other] = self.neighbors(vertex);
            let next = one ^ other ^ previous;
            previous = vertex;
            (next != start).then_some(next)
        })
    }
}

/// The cycles of a cover with no gaps.
#[derive(Default)]
pub(super) struct Cycles {
    /// The vertices, cycle after cycle.
    order: Vec<Vertex>,
    /// Where each cycle begins in `order`, and where the last one ends.
    bounds: Vec<usize>,
    /// For each vertex, the number of its cycle from 1.
    numbers: Vec<u32>,
}

impl Cycles {
    pub fn find(&mut self, cover: &Cover) {
        self.order.clear();
        self.bounds.clear();
        self.numbers.clear();
        self.numbers.resize(cover.0.len(), 0);
        for start in 0..cover.0.len() {
            if self.numbers[start] != 0 {
                continue;
            }
            self.bounds.push(self.order.len());
            for vertex in cover.cycle(start as Vertex) {
                self.numbers[vertex as usize] = self.bounds.len() as u32;
                self.order.push(vertex);
            }
        }
        self.bounds.push(self.order.len());
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn vertices(&self, cycle: usize) -> &[Vertex] {
        &self.order[self.bounds[cycle]..self.bounds[cycle + 1]]
    }

    pub fn longest(&self) -> usize {
        (0..self.count()).max_by_key(|&cycle| self.vertices(cycle).len()).expect("there is a cycle")
    }

    pub fn are_apart(&self, a: Vertex, b: Vertex) -> bool {
        self.numbers[a as usize] != self.numbers[b as usize]
    }
}
