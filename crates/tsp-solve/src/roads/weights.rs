//! How much each cycle of a cover counts against it.
//!
//! A cycle that will not go away weighs ever more, until trading it for several new ones is a gain.
//! That is the breakout method. It leads out of a dead end just where there is one,
//! and leaves the rest of the cover alone.

use std::collections::HashMap;

use super::cover::Cycles;
use super::graph::Vertex;

/// What a cycle weighs at first, and how much more after each trail from it that has gained nothing.
/// Rises of a fifth and of a half did equally well on one-way nearest-neighbour graphs of 200 to
/// 2,000 cities, where some runs with no rise never found a tour.
const INITIAL_WEIGHT: u64 = 10;
const WEIGHT_INCREMENT: u64 = 4;
/// What has been added is halved after this many rises, so that old dead ends are forgotten. It is a
/// judgement.
const HALF_LIFE: u64 = 700;

#[derive(Default)]
pub(super) struct Weights {
    /// By each cycle's key.
    added: HashMap<u64, u64>,
    rises: u64,
}

impl Weights {
    /// The weight of all the cycles but the longest, which is the one to grow into the tour.
    pub fn total(&self, cycles: &Cycles) -> u64 {
        let longest = cycles.longest();
        let others = (0..cycles.count()).filter(|&cycle| cycle != longest);
        let added = |cycle| self.added.get(&key(cycles.vertices(cycle))).copied().unwrap_or(0);
        others.map(|cycle| INITIAL_WEIGHT + added(cycle)).sum()
    }

    pub fn raise(&mut self, cycle: &[Vertex]) {
        *self.added.entry(key(cycle)).or_default() += WEIGHT_INCREMENT;
        self.rises += 1;
        if self.rises.is_multiple_of(HALF_LIFE) {
            self.added.values_mut().for_each(|weight| *weight /= 2);
            self.added.retain(|_, weight| *weight > 0);
        }
    }
}

/// A hash of the set of vertices. Their order plays no part, since it does not help to join them to the rest.
fn key(cycle: &[Vertex]) -> u64 {
    // The multipliers are SplitMix64's. They spread a vertex over all the bits, so that sums seldom tie.
    let scatter = |&vertex: &Vertex| {
        let bits = (u64::from(vertex) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits.rotate_left(31).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    cycle.iter().map(scatter).fold(0, u64::wrapping_add)
}
