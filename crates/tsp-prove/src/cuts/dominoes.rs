//! Finds the dominoes whose three parts are joined by edges with a total value of little more than
//! 3, the minimum for a tour. The amount above 3 is the domino's *excess*.
//!
//! In the planar dual, the *lines* that separate a domino's three parts are three edge-disjoint
//! paths between two faces (Letchford 2000). The lightest three are a minimum-cost flow, which is
//! found one path at a time.

use rayon::prelude::*;
use tsp_core::Interrupt;

use super::embedding::{Embedding, Face};
use super::paths::{Distance, Paths, UNIT, UNREACHED};

/// Each edge is this much longer than its value, so that of two equal cuts the sparser is found.
const EDGE_PENALTY: Distance = UNIT / 5000;
const FACES_PER_TASK: usize = 32;

#[derive(Debug)]
pub struct Lines {
    pub faces: [Face; 2],
    /// The total length of the lines, minus 3.
    pub excess: Distance,
    pub edges: Vec<u32>,
}

/// The length of the step across each edge.
pub fn lengths(embedding: &Embedding) -> Vec<Distance> {
    embedding
        .values
        .iter()
        .map(|value| (value * f64::from(UNIT)) as Distance + EDGE_PENALTY)
        .collect()
}

/// Finds the lightest domino between each pair of faces, if its excess is below `max_excess`.
/// Returns those dominoes and the work done.
pub fn find(
    embedding: &Embedding,
    max_excess: Distance,
    interrupt: &Interrupt,
) -> (Vec<Lines>, u64) {
    let lengths = &lengths(embedding);
    let faces: Vec<Face> = (0..embedding.crossings.count() as Face).collect();
    let search = |sinks: &[Face]| {
        let mut flow = Flow::new(embedding, lengths, 3 * UNIT + max_excess);
        let mut found = Vec::new();
        for &sink in sinks.iter().take_while(|_| !interrupt.is_due()) {
            flow.find_dominoes(sink, &mut found);
        }
        (found, flow.around_sink.work + flow.paths.work)
    };
    let (found, work): (Vec<Vec<Lines>>, Vec<u64>) =
        faces.par_chunks(FACES_PER_TASK).map(search).unzip();
    (found.into_iter().flatten().collect(), work.iter().sum())
}

struct Flow<'a> {
    embedding: &'a Embedding,
    lengths: &'a [Distance],
    max_total: Distance,
    around_sink: Paths,
    paths: Paths,
    /// For each face, how much the first path has increased its distance from the sink.
    detours: Vec<Distance>,
    /// For each dart, whether the flow crosses it.
    is_used: Vec<bool>,
    /// The darts that the flow has crossed at some time.
    touched: Vec<u32>,
}

impl<'a> Flow<'a> {
    fn new(embedding: &'a Embedding, lengths: &'a [Distance], max_total: Distance) -> Self {
        let faces = embedding.crossings.count();
        Self {
            embedding,
            lengths,
            max_total,
            around_sink: Paths::new(faces),
            paths: Paths::new(faces),
            detours: vec![0; faces],
            is_used: vec![false; embedding.face_of.len()],
            touched: Vec::new(),
        }
    }

    fn find_dominoes(&mut self, sink: Face, found: &mut Vec<Lines>) {
        // Any two of the paths form the boundary of a set, whose value is at least 2. That limits
        // the length of the third.
        self.around_sink.begin(sink, self.max_total - 2 * UNIT);
        let mut sources = Vec::new();
        while let Some((face, distance)) = self.around_sink.settle() {
            if face > sink && 3 * distance < self.max_total {
                sources.push(face);
            }
            for &(other, dart) in &self.embedding.crossings[face as usize] {
                self.around_sink.offer(other, distance + self.lengths[dart as usize / 2], dart ^ 1);
            }
        }
        for source in sources {
            let total = self.send_three(source, sink);
            let is_used = &mut self.is_used;
            let used =
                self.touched.drain(..).filter(|&it| std::mem::take(&mut is_used[it as usize]));
            match total {
                Some(total) => found.push(Lines {
                    faces: [source, sink],
                    excess: (total - 3 * UNIT).max(0),
                    edges: used.map(|dart| dart / 2).collect(),
                }),
                None => used.for_each(drop),
            }
        }
    }

    /// Finds three paths, and returns their total length if it is within the limit. Each path is at
    /// least as long as the one before.
    fn send_three(&mut self, source: Face, sink: Face) -> Option<Distance> {
        let first = self.around_sink.distances[source as usize];
        let mut face = source;
        while face != sink {
            let dart = self.around_sink.last_steps[face as usize];
            self.cross(dart);
            face = self.embedding.face_of[dart as usize ^ 1];
        }

        let extra = self.send_one(source, sink, (self.max_total - first) / 2 - first)?;
        let second = first + extra;
        let nearer = self.paths.reached.clone();
        for &face in &nearer {
            self.detours[face as usize] = (extra - self.paths.distances[face as usize]).max(0);
        }
        let extra = self.send_one(source, sink, self.max_total - first - 2 * second);
        for face in nearer {
            self.detours[face as usize] = 0;
        }
        Some(first + 2 * second + extra?)
    }

    /// Adds a path, which may undo part of an earlier one. Returns how much longer it is than the
    /// last.
    ///
    /// The search uses reduced lengths: a step's length minus the distance by which it approaches
    /// the sink. So no length is negative, and the search heads for the sink.
    fn send_one(&mut self, source: Face, sink: Face, limit: Distance) -> Option<Distance> {
        let to_sink =
            |face: Face| self.around_sink.distances[face as usize] + self.detours[face as usize];
        self.paths.begin(source, limit);
        let extra = loop {
            let (face, distance) = self.paths.settle()?;
            if face == sink {
                break distance;
            }
            let before = distance - to_sink(face);
            for &(other, dart) in &self.embedding.crossings[face as usize] {
                let length = self.lengths[dart as usize / 2];
                let length = match [dart, dart ^ 1].map(|it| self.is_used[it as usize]) {
                    [true, _] => UNREACHED,
                    [_, true] => -length,
                    _ => length,
                };
                self.paths.offer(other, before + length + to_sink(other), dart);
            }
        };
        let mut face = sink;
        while face != source {
            let dart = self.paths.last_steps[face as usize];
            self.cross(dart);
            face = self.embedding.face_of[dart as usize];
        }
        Some(extra)
    }

    fn cross(&mut self, dart: u32) {
        let undoes = std::mem::take(&mut self.is_used[dart as usize ^ 1]);
        self.is_used[dart as usize] = !undoes;
        self.touched.push(dart);
    }
}
