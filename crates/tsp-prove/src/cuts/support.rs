//! The *support graph*, which has the edges with a positive value in the linear programme's
//! solution, and versions of it in which vertices are merged.

use super::cut::{Cut, Places};
use crate::graph::{Edge, Vertex};
use crate::lists::Lists;

/// Values this close are taken to be equal.
pub const EPSILON: f64 = 1e-6;

#[derive(Debug)]
pub struct Support {
    /// For each vertex, the other end and the value of each edge.
    pub neighbors: Lists<(Vertex, f64)>,
}

impl Support {
    pub fn new(vertices: usize, edges: &[Edge], values: &[f64]) -> Self {
        let used = edges.iter().zip(values).filter(|(_, value)| **value > EPSILON);
        let ends = used
            .flat_map(|(&Edge(a, b), &value)| [(a as usize, (b, value)), (b as usize, (a, value))]);
        Self { neighbors: Lists::grouped(vertices, ends) }
    }

    pub fn vertex_count(&self) -> usize {
        self.neighbors.count()
    }

    /// How far the values fall short of `cut`.
    pub fn violation(&self, cut: &Cut, places: &mut Places) -> f64 {
        let mut sum = 0.0;
        places.for_each_edge(cut, &self.neighbors, |_, value, coefficient| {
            sum += value * f64::from(coefficient);
        });
        f64::from(cut.right_side()) - sum
    }
}

/// A support in which each *group* of vertices has been merged into one of them.
#[derive(Debug)]
pub struct Shrunk {
    /// Each group's vertices. This list and `neighbors` are empty for a vertex that has been merged
    /// into another.
    pub members: Vec<Vec<Vertex>>,
    pub neighbors: Vec<Vec<(Vertex, f64)>>,
    pub group_count: usize,
}

impl Shrunk {
    pub fn new(support: &Support) -> Self {
        let group_count = support.vertex_count();
        Self {
            members: (0..group_count as Vertex).map(|vertex| vec![vertex]).collect(),
            neighbors: support.neighbors.iter().map(<[_]>::to_vec).collect(),
            group_count,
        }
    }

    pub fn groups(&self) -> impl Iterator<Item = Vertex> {
        (0..).zip(&self.members).filter(|(_, members)| !members.is_empty()).map(|(group, _)| group)
    }

    /// The sum of the values at a `group`'s boundary.
    pub fn degree(&self, group: Vertex) -> f64 {
        self.neighbors[group as usize].iter().map(|&(_, value)| value).sum()
    }

    pub fn value(&self, a: Vertex, b: Vertex) -> f64 {
        self.neighbors[a as usize].iter().find(|end| end.0 == b).map_or(0.0, |end| end.1)
    }

    /// Merges two groups, and returns the one that is left.
    pub fn merge(&mut self, mut kept: Vertex, mut gone: Vertex) -> Vertex {
        if self.members[kept as usize].len() < self.members[gone as usize].len() {
            std::mem::swap(&mut kept, &mut gone);
        }
        let members = std::mem::take(&mut self.members[gone as usize]);
        self.members[kept as usize].extend(members);
        for (other, value) in std::mem::take(&mut self.neighbors[gone as usize]) {
            self.neighbors[other as usize].retain(|end| end.0 != gone);
            if other != kept {
                self.add(other, kept, value);
                self.add(kept, other, value);
            }
        }
        self.group_count -= 1;
        kept
    }

    fn add(&mut self, from: Vertex, to: Vertex, value: f64) {
        let ends = &mut self.neighbors[from as usize];
        match ends.iter_mut().find(|end| end.0 == to) {
            Some(end) => end.1 += value,
            None => ends.push((to, value)),
        }
    }
}

/// A shrunk support graph for the search for combs, in which each vertex stands for a group. It
/// violates a domino parity cut if the full graph does (Padberg and Rinaldi 1990; Cook, Espinoza
/// and Goycoolea 2007).
#[derive(Debug)]
pub struct Skeleton {
    pub edges: Vec<Edge>,
    pub values: Vec<f64>,
    members: Lists<Vertex>,
}

impl Skeleton {
    /// Merges the two ends of each edge of value 1, if their edges to some third vertex also add up
    /// to 1.
    pub fn new(support: &Support) -> Self {
        let mut shrunk = Shrunk::new(support);
        let mut waiting: Vec<Vertex> = shrunk.groups().collect();
        while let Some(group) = waiting.pop() {
            let ends = &shrunk.neighbors[group as usize];
            let has_third = |partner: Vertex| {
                let mut thirds = ends.iter().filter(|end| end.0 != partner);
                thirds.any(|&(third, value)| value + shrunk.value(partner, third) > 1.0 - EPSILON)
            };
            if let Some(&(partner, _)) =
                ends.iter().find(|it| it.1 > 1.0 - EPSILON && has_third(it.0))
            {
                let merged = shrunk.merge(group, partner);
                waiting.extend(shrunk.neighbors[merged as usize].iter().map(|end| end.0));
                waiting.push(merged);
            }
        }
        let mut skeleton = Self { edges: Vec::new(), values: Vec::new(), members: Lists::new() };
        let mut numbers = vec![0; support.vertex_count()];
        for (number, group) in (0..).zip(shrunk.groups()) {
            numbers[group as usize] = number;
            skeleton.members.push(shrunk.members[group as usize].iter().copied());
            for &(other, value) in shrunk.neighbors[group as usize].iter().filter(|it| it.0 < group)
            {
                skeleton.edges.push(Edge(numbers[other as usize], number));
                skeleton.values.push(value);
            }
        }
        skeleton
    }

    pub fn vertex_count(&self) -> usize {
        self.members.count()
    }

    /// Expands a handle and dominoes that are made of groups into a cut of the full graph.
    pub fn cut(&self, handle: &[Vertex], dominoes: &[[&[Vertex]; 2]]) -> Option<Cut> {
        let expand = |groups: &[Vertex]| -> Vec<Vertex> {
            groups.iter().flat_map(|&group| &self.members[group as usize]).copied().collect()
        };
        let dominoes: Vec<_> = dominoes.iter().map(|halves| halves.map(expand)).collect();
        Cut::new(&expand(handle), &dominoes, self.members.item_count())
    }

    /// How many vertices of the whole graph these `groups` have.
    pub fn size(&self, groups: &[Vertex]) -> usize {
        groups.iter().map(|&group| self.members[group as usize].len()).sum()
    }
}
