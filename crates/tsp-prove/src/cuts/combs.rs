//! Finds violated combs and other domino parity cuts, by Letchford's (2000) method for planar
//! graphs.
//!
//! The search runs in the planar dual, whose vertices are the faces. A *step* between two faces
//! either crosses an edge, and then its length is the edge's value, or takes a domino, and then its
//! length is the domino's excess. A cycle with an odd number of dominoes defines a handle, and the
//! resulting cut is violated if the cycle is shorter than 1.

use std::collections::HashSet;

use tsp_core::{Interrupt, Random};

use super::cut::Cut;
use super::dominoes::{self, Lines};
use super::embedding::{Embedding, Face};
use super::paths::{Distance, Paths, UNIT};
use super::support::Skeleton;
use crate::graph::Vertex;
use crate::lists::Lists;

/// A domino with more excess is seldom in a violated cut. Proofs took about equally
/// long with any limit from 0.35 to 0.9.
const MAX_EXCESS: Distance = UNIT / 2;
/// A step gets this much longer with each cycle that uses it. Together with [`MAX_VISITS`], this
/// gives more cuts and more varied ones than a plain search from each face, and proofs take a fifth
/// less time.
const REUSE_PENALTY: Distance = UNIT / 33;
/// No search starts from a face that this many steps of earlier cycles have touched.
const MAX_VISITS: u32 = 4;

/// Returns the cuts that it finds, and the work done.
pub fn separate(
    skeleton: &Skeleton,
    random: &mut Random,
    interrupt: &Interrupt,
) -> (Vec<Cut>, u64) {
    let Some(embedding) = &Embedding::new(skeleton, random, interrupt) else {
        return (Vec::new(), 0);
    };
    let (dominoes, work) = dominoes::find(embedding, MAX_EXCESS, interrupt);
    let mut cycles = Cycles::new(embedding, &dominoes);
    let mut starts: Vec<Face> = (0..embedding.crossings.count() as Face).collect();
    random.shuffle(&mut starts);
    let mut seen = HashSet::new();
    let mut cuts = Vec::new();
    for start in starts.into_iter().take_while(|_| !interrupt.is_due()) {
        if let Some(steps) = cycles.shortest_odd(start)
            && seen.insert(steps.clone())
        {
            cuts.extend(cut_of(skeleton, embedding, &dominoes, &steps));
        }
    }
    (cuts, embedding.work + work + cycles.paths.work)
}

/// The search for short odd cycles. Steps are numbered with the edges first, and then the dominoes.
/// A *node* is twice a face's index, plus the parity of the number of dominoes on the way to it.
struct Cycles {
    edge_count: u32,
    /// For each step, its faces and its length.
    faces: Vec<[Face; 2]>,
    lengths: Vec<Distance>,
    /// For each face, the other face and the index of each step.
    steps: Lists<(Face, u32)>,
    visits: Vec<u32>,
    paths: Paths,
}

impl Cycles {
    fn new(embedding: &Embedding, dominoes: &[Lines]) -> Self {
        let mut faces = embedding.face_of.as_chunks::<2>().0.to_vec();
        faces.extend(dominoes.iter().map(|domino| domino.faces));
        let mut lengths = dominoes::lengths(embedding);
        lengths.extend(dominoes.iter().map(|domino| domino.excess));
        let usable = (0..).zip(&faces).filter(|&(step, _)| lengths[step as usize] < UNIT);
        let ends =
            usable.flat_map(|(step, &[a, b])| [(a as usize, (b, step)), (b as usize, (a, step))]);
        let face_count = embedding.crossings.count();
        let steps = Lists::grouped(face_count, ends);
        let edge_count = embedding.values.len() as u32;
        Self {
            edge_count,
            faces,
            lengths,
            steps,
            visits: vec![0; face_count],
            paths: Paths::new(2 * face_count),
        }
    }

    /// Where a `step` from `node` to a `face` leads. A domino changes the parity.
    #[inline]
    fn after(&self, node: u32, step: u32, face: Face) -> u32 {
        2 * face + (node + u32::from(step >= self.edge_count)) % 2
    }

    /// Returns the steps of the shortest odd cycle through `start`, sorted by index, if that cycle
    /// is shorter than 1.
    fn shortest_odd(&mut self, start: Face) -> Option<Vec<u32>> {
        if self.visits[start as usize] >= MAX_VISITS {
            return None;
        }
        // The two halves of a cycle meet on a step, so neither goes further than half way.
        let mut shortest = UNIT;
        let mut meeting = None;
        self.paths.begin(2 * start, UNIT / 2);
        while let Some((node, distance)) = self.paths.settle().filter(|it| 2 * it.1 < shortest) {
            for &(face, step) in &self.steps[node as usize / 2] {
                let next = self.after(node, step, face);
                let there = distance + self.lengths[step as usize];
                let round_trip = there + self.paths.distances[next as usize ^ 1];
                if round_trip < shortest {
                    shortest = round_trip;
                    meeting = Some((step, [node, next ^ 1]));
                }
                self.paths.offer(next, there, step);
            }
        }
        let (step, halves) = meeting?;
        let mut walk = vec![step];
        for mut node in halves {
            while node != 2 * start {
                let step = self.paths.last_steps[node as usize];
                walk.push(step);
                let [a, b] = self.faces[step as usize];
                node = self.after(node, step, if a == node / 2 { b } else { a });
            }
        }
        // If `start` is not on the cycle, the walk has the steps that lead to the cycle twice.
        // Those are removed.
        walk.sort_unstable();
        let cycle: Vec<u32> = walk
            .chunk_by(|a, b| a == b)
            .filter(|run| run.len() % 2 == 1)
            .map(|run| run[0])
            .collect();
        for &step in &cycle {
            self.lengths[step as usize] += REUSE_PENALTY;
            self.visits[self.faces[step as usize][0] as usize] += 1;
            self.visits[self.faces[step as usize][1] as usize] += 1;
        }
        Some(cycle)
    }
}

fn cut_of(
    skeleton: &Skeleton,
    embedding: &Embedding,
    dominoes: &[Lines],
    steps: &[u32],
) -> Option<Cut> {
    let edge_count = embedding.values.len();
    let mut is_on_boundary = vec![0; edge_count];
    let mut all_halves = Vec::new();
    for &step in steps {
        let Some(domino) = (step as usize).checked_sub(edge_count) else {
            is_on_boundary[step as usize] ^= 1;
            continue;
        };
        let halves = halves(skeleton, embedding, &dominoes[domino])?;
        for &vertex in &halves[0] {
            for &(other, edge) in &embedding.neighbors[vertex as usize] {
                is_on_boundary[edge as usize] ^= u8::from(halves[1].binary_search(&other).is_ok());
            }
        }
        all_halves.push(halves);
    }
    let sides = embedding.sides(&is_on_boundary);
    let handle: Vec<Vertex> = (0..).zip(sides).filter(|it| it.1 == 1).map(|it| it.0).collect();
    let dominoes: Vec<_> = all_halves.iter().map(|[a, b]| [&a[..], &b[..]]).collect();
    skeleton.cut(&handle, &dominoes)
}

/// Returns the two smaller of the three parts into which `lines` divides the vertices. Each is
/// sorted.
fn halves(skeleton: &Skeleton, embedding: &Embedding, lines: &Lines) -> Option<[Vec<Vertex>; 2]> {
    let mut is_cut = vec![false; embedding.values.len()];
    for &edge in &lines.edges {
        is_cut[edge as usize] = true;
    }
    let mut is_seen = vec![false; skeleton.vertex_count()];
    let mut parts = Vec::new();
    for first in 0..is_seen.len() {
        if std::mem::replace(&mut is_seen[first], true) {
            continue;
        }
        let mut part = vec![first as Vertex];
        let mut done = 0;
        while let Some(&vertex) = part.get(done) {
            done += 1;
            for &(other, edge) in &embedding.neighbors[vertex as usize] {
                if !is_cut[edge as usize] && !std::mem::replace(&mut is_seen[other as usize], true)
                {
                    part.push(other);
                }
            }
        }
        parts.push(part);
    }
    parts.sort_by_cached_key(|part| skeleton.size(part));
    let [mut first, mut second, _] = <[Vec<Vertex>; 3]>::try_from(parts).ok()?;
    first.sort_unstable();
    second.sort_unstable();
    Some([first, second])
}
