//! Combs, and the other domino parity cuts, by Letchford's (2000) method for planar graphs.
//!
//! Among the faces, a step crosses an edge for its value, or takes a domino for its excess. A cycle with an
//! odd number of dominoes is the border of a handle, and its cut is violated if it is shorter than 1.

use std::collections::HashSet;

use tsp_instance::{Interrupt, Random};

use super::cut::Cut;
use super::dominoes::{self, Lines};
use super::drawing::{Drawing, Face};
use super::paths::{Distance, Paths, UNIT};
use super::support::Skeleton;
use crate::graph::Vertex;
use crate::lists::Lists;

/// A domino with more excess is seldom in a violated cut. From 0.35 to 0.9, proofs took about as long.
const MOST_EXCESS: Distance = UNIT / 2;
/// A step gets this much longer with each cycle that takes it, and no search starts from a face that so many steps have
/// met. That gives more cuts, and more varied ones, than one search from each face: proofs took a fifth less time.
const WEAR: Distance = UNIT / 33;
const MOST_VISITS: u32 = 4;

/// The cuts, and the work done.
pub fn separate(
    skeleton: &Skeleton,
    random: &mut Random,
    interrupt: &Interrupt,
) -> (Vec<Cut>, u64) {
    let Some(drawing) = &Drawing::new(skeleton, random, interrupt) else { return (Vec::new(), 0) };
    let (dominoes, work) = dominoes::find(drawing, MOST_EXCESS, interrupt);
    let mut cycles = Cycles::new(drawing, &dominoes);
    let mut starts: Vec<Face> = (0..drawing.crossings.count() as Face).collect();
    random.shuffle(&mut starts);
    let mut seen = HashSet::new();
    let mut cuts = Vec::new();
    for start in starts.into_iter().take_while(|_| !interrupt.is_due()) {
        if let Some(steps) = cycles.shortest_odd(start)
            && seen.insert(steps.clone())
        {
            cuts.extend(cut_of(skeleton, drawing, &dominoes, &steps));
        }
    }
    (cuts, drawing.work + work + cycles.paths.work)
}

/// A *step* is the index of an edge, or after those of a domino. A *node* is twice a face, plus the
/// parity of the dominoes on the way to it.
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
    fn new(drawing: &Drawing, dominoes: &[Lines]) -> Self {
        let mut faces = drawing.face_of.as_chunks::<2>().0.to_vec();
        faces.extend(dominoes.iter().map(|domino| domino.faces));
        let mut lengths = dominoes::lengths(drawing);
        lengths.extend(dominoes.iter().map(|domino| domino.excess));
        let usable = (0..).zip(&faces).filter(|&(step, _)| lengths[step as usize] < UNIT);
        let ends =
            usable.flat_map(|(step, &[a, b])| [(a as usize, (b, step)), (b as usize, (a, step))]);
        let face_count = drawing.crossings.count();
        let steps = Lists::grouped(face_count, ends);
        let edge_count = drawing.values.len() as u32;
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

    /// The steps of the shortest odd cycle through `start`, in order, if it is shorter than 1.
    fn shortest_odd(&mut self, start: Face) -> Option<Vec<u32>> {
        if self.visits[start as usize] >= MOST_VISITS {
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
        // The way to the cycle, if `start` is not on it, is taken twice.
        walk.sort_unstable();
        let cycle: Vec<u32> = walk
            .chunk_by(|a, b| a == b)
            .filter(|run| run.len() % 2 == 1)
            .map(|run| run[0])
            .collect();
        for &step in &cycle {
            self.lengths[step as usize] += WEAR;
            self.visits[self.faces[step as usize][0] as usize] += 1;
            self.visits[self.faces[step as usize][1] as usize] += 1;
        }
        Some(cycle)
    }
}

fn cut_of(
    skeleton: &Skeleton,
    drawing: &Drawing,
    dominoes: &[Lines],
    steps: &[u32],
) -> Option<Cut> {
    let edge_count = drawing.values.len();
    let mut is_on_border = vec![0; edge_count];
    let mut all_halves = Vec::new();
    for &step in steps {
        let Some(domino) = (step as usize).checked_sub(edge_count) else {
            is_on_border[step as usize] ^= 1;
            continue;
        };
        let halves = halves(skeleton, drawing, &dominoes[domino])?;
        for &vertex in &halves[0] {
            for &(other, edge) in &drawing.neighbors[vertex as usize] {
                is_on_border[edge as usize] ^= u8::from(halves[1].binary_search(&other).is_ok());
            }
        }
        all_halves.push(halves);
    }
    let sides = drawing.sides(&is_on_border);
    let handle: Vec<Vertex> = (0..).zip(sides).filter(|it| it.1 == 1).map(|it| it.0).collect();
    let dominoes: Vec<_> = all_halves.iter().map(|[a, b]| [&a[..], &b[..]]).collect();
    skeleton.cut(&handle, &dominoes)
}

/// The two smaller of the three parts that the `lines` make, each in order.
fn halves(skeleton: &Skeleton, drawing: &Drawing, lines: &Lines) -> Option<[Vec<Vertex>; 2]> {
    let mut is_cut = vec![false; drawing.values.len()];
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
            for &(other, edge) in &drawing.neighbors[vertex as usize] {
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
