//! Dijkstra's algorithm, for many short searches in one graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Distances are integers, because those compare quickly and add up without rounding errors.
pub type Distance = i32;
/// The distance for a value of 1.
pub const UNIT: Distance = 1 << 20;
pub const UNREACHED: Distance = Distance::MAX / 4;

#[derive(Debug)]
pub struct Paths {
    pub distances: Vec<Distance>,
    /// For each node that has been reached, the caller's number for the last step on the way there.
    pub last_steps: Vec<u32>,
    pub reached: Vec<u32>,
    /// Each key has a distance in its upper half, and a node in its lower half.
    heap: BinaryHeap<Reverse<u64>>,
    limit: Distance,
    pub work: u64,
}

impl Paths {
    pub fn new(nodes: usize) -> Self {
        Self {
            distances: vec![UNREACHED; nodes],
            last_steps: vec![0; nodes],
            reached: Vec::new(),
            heap: BinaryHeap::new(),
            limit: 0,
            work: 0,
        }
    }

    /// Begins a search from `start` that reaches only the nodes nearer than `limit`.
    pub fn begin(&mut self, start: u32, limit: Distance) {
        for node in self.reached.drain(..) {
            self.distances[node as usize] = UNREACHED;
        }
        self.heap.clear();
        self.limit = limit;
        self.offer(start, 0, 0);
    }

    #[inline]
    pub fn offer(&mut self, node: u32, distance: Distance, step: u32) {
        self.work += 3;
        let known = &mut self.distances[node as usize];
        if distance < *known && distance < self.limit {
            if *known == UNREACHED {
                self.reached.push(node);
            }
            *known = distance;
            self.last_steps[node as usize] = step;
            self.heap.push(Reverse((distance as u64) << 32 | u64::from(node)));
            self.work += 30;
        }
    }

    /// Settles the nearest node that is not settled yet, and returns it with its distance.
    #[inline]
    pub fn settle(&mut self) -> Option<(u32, Distance)> {
        loop {
            let Reverse(key) = self.heap.pop()?;
            let (node, distance) = (key as u32, (key >> 32) as Distance);
            if distance == self.distances[node as usize] {
                return Some((node, distance));
            }
        }
    }
}
