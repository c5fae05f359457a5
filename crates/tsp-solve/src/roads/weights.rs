//! Penalty weights for the cycles of a cover.
//!
//! A cycle that resists merging gets heavier, until replacing it with several new cycles counts as
//! an improvement. This is the breakout method. It escapes a local minimum where the cover is
//! stuck, and leaves the rest of the cover unchanged.

use std::collections::HashMap;

use super::cover::Cycles;
use super::graph::Vertex;

/// A cycle's initial weight, and the increase after each trail from it that gains nothing.
/// Increases of a fifth and of a half did equally well on directed nearest-neighbour graphs of 200
/// to 2,000 cities. Without any increase, some runs never found a tour.
const INITIAL_WEIGHT: u64 = 10;
const WEIGHT_INCREMENT: u64 = 4;
/// The added weights are halved after this many increases, so that old local minima are forgotten.
/// This value is not tuned.
const HALF_LIFE: u64 = 700;

#[derive(Default)]
pub(super) struct Weights {
    /// The weight added to each cycle, indexed by the cycle's `key`.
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

/// Hashes the set of vertices. Their order is ignored, because reordering a cycle does not help to
/// join it to the others.
fn key(cycle: &[Vertex]) -> u64 {
    // The multipliers are SplitMix64's. They spread a vertex over all the bits, so that sums seldom tie.
    let scatter = |&vertex: &Vertex| {
        let bits = (u64::from(vertex) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits.rotate_left(31).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    cycle.iter().map(scatter).fold(0, u64::wrapping_add)
}
