//! A planar embedding of a skeleton, and its dual graph of faces. The boundary of a set of vertices
//! is a cycle in the dual.

use std::collections::VecDeque;

use tsp_core::{Interrupt, Random};

use super::planarity::{faces, is_planar};
use super::support::Skeleton;
use crate::graph::{Edge, Vertex, adjacency};
use crate::lists::Lists;

/// The embedding is given up as far from planar once it has dropped more than
/// [`BASE_DROPPED_EDGES`] edges, plus one for every this many vertices.
const VERTICES_PER_DROPPED_EDGE: usize = 8;
const BASE_DROPPED_EDGES: usize = 8;

pub type Face = u32;

#[derive(Debug)]
pub struct Embedding {
    pub values: Vec<f64>,
    /// For each vertex, the other end and the index of each edge.
    pub neighbors: Lists<(Vertex, u32)>,
    /// For each face, the face across each of its darts, and that dart.
    pub crossings: Lists<(Face, u32)>,
    pub face_of: Vec<Face>,
    pub work: u64,
}

impl Embedding {
    /// Embeds the skeleton, or returns `None` if it is far from planar or the work is interrupted.
    ///
    /// Edges of low value that would cross others are dropped, and the value of each is added along
    /// a short path between its ends. That makes no boundary lighter, so a cut that the embedding
    /// violates is truly violated.
    pub fn new(skeleton: &Skeleton, random: &mut Random, interrupt: &Interrupt) -> Option<Self> {
        let vertices = skeleton.vertex_count();
        // Random priorities vary which edges are dropped, so a cut that one embedding hides may
        // show in another.
        let priorities: Vec<f64> =
            skeleton.values.iter().map(|value| value * (1.0 + random.unit())).collect();
        let mut order: Vec<usize> = (0..priorities.len()).collect();
        order.sort_by(|&a, &b| priorities[b].total_cmp(&priorities[a]));
        let mut edges: Vec<Edge> = order.iter().map(|&edge| skeleton.edges[edge]).collect();
        let mut values: Vec<f64> = order.iter().map(|&edge| skeleton.values[edge]).collect();

        let mut left_out = Vec::new();
        let mut planar = 0;
        let mut tests = 1;
        let face_of = loop {
            if let Some(face_of) = faces(vertices, &edges) {
                break face_of;
            }
            if left_out.len() > BASE_DROPPED_EDGES + vertices / VERTICES_PER_DROPPED_EDGE
                || interrupt.is_due()
            {
                return None;
            }
            let mut too_many = edges.len();
            while planar + 1 < too_many {
                let middle = planar.midpoint(too_many);
                if is_planar(vertices, &edges[..middle]) {
                    planar = middle;
                } else {
                    too_many = middle;
                }
                tests += 1;
            }
            left_out.push((edges.remove(planar), values.remove(planar)));
        };

        let neighbors = adjacency(vertices, &edges);
        for (edge, value) in left_out {
            for on_path in shortest_path(&neighbors, edge) {
                values[on_path as usize] += value;
            }
        }
        let face_count = *face_of.iter().max()? as usize + 1;
        let darts =
            (0..face_of.len()).map(|it| (face_of[it] as usize, (face_of[it ^ 1], it as u32)));
        let crossings = Lists::grouped(face_count, darts);
        Some(Self { values, neighbors, crossings, face_of, work: 100 * tests * edges.len() as u64 })
    }

    /// Gives each vertex the exclusive or of the `marks` of the edges on a path from the first
    /// vertex. The path does not matter if each bit marks the boundary of a set.
    pub fn sides(&self, marks: &[u8]) -> Vec<u8> {
        let mut sides = vec![None; self.neighbors.count()];
        sides[0] = Some(0);
        let mut waiting = vec![(0, 0)];
        while let Some((vertex, side)) = waiting.pop() {
            for &(other, edge) in &self.neighbors[vertex] {
                if sides[other as usize].is_none() {
                    let other_side = side ^ marks[edge as usize];
                    sides[other as usize] = Some(other_side);
                    waiting.push((other as usize, other_side));
                }
            }
        }
        sides.into_iter().map(Option::unwrap_or_default).collect()
    }
}

/// Returns a path with the fewest edges between the ends of `edge`.
fn shortest_path(neighbors: &Lists<(Vertex, u32)>, Edge(start, end): Edge) -> Vec<u32> {
    let mut reached_by = vec![None; neighbors.count()];
    let mut waiting = VecDeque::from([start]);
    while let Some(vertex) = waiting.pop_front().filter(|_| reached_by[end as usize].is_none()) {
        for &(other, edge) in &neighbors[vertex as usize] {
            if other != start && reached_by[other as usize].is_none() {
                reached_by[other as usize] = Some((vertex, edge));
                waiting.push_back(other);
            }
        }
    }
    let steps = std::iter::successors(reached_by[end as usize], |it| reached_by[it.0 as usize]);
    steps.map(|(_, edge)| edge).collect()
}
