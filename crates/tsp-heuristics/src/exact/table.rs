//! The paths that have been kept, by set and last city.
//!
//! Usually few sets are live, and memory that is never touched costs no time. So space for a set is
//! allocated only when it gets its first path. The index is allocated in the same way, in *blocks*
//! of consecutive sets.

use super::sets::{members, rank};
use super::weights::Weight;

const DROPPED: Weight = Weight::MAX;
/// With this size the list of blocks takes 4 KB for 17 cities, and a block takes four cache lines.
/// It is not tuned.
const SETS_PER_BLOCK: usize = 64;

#[derive(Debug, Clone)]
pub(super) struct Table {
    /// For each live set, a weight for each of its cities.
    weights: Vec<Weight>,
    /// For each set in each allocated block, the index in `weights` at which its weights end, or 0
    /// if the set is not live. Block 0 stands for all blocks that are not allocated.
    ends: Vec<[u32; SETS_PER_BLOCK]>,
    /// Each block's place in `ends`.
    blocks: Vec<u32>,
}

impl Table {
    /// An empty table for the sets of this many `cities`.
    pub fn new(cities: usize) -> Self {
        let sets: usize = 1 << cities;
        Self {
            // Each city is in half of the sets. Growing by doubling could take twice this memory.
            weights: Vec::with_capacity(cities * sets / 2),
            ends: vec![[0; SETS_PER_BLOCK]],
            blocks: vec![0; sets.div_ceil(SETS_PER_BLOCK)],
        }
    }

    /// Keeps the path through `set` that ends at `last`.
    #[inline]
    pub fn keep(&mut self, set: usize, last: usize, weight: Weight) {
        let block = &mut self.blocks[set / SETS_PER_BLOCK];
        if *block == 0 {
            *block = self.ends.len() as u32;
            self.ends.push([0; SETS_PER_BLOCK]);
        }
        let end = &mut self.ends[*block as usize][set % SETS_PER_BLOCK];
        let size = set.count_ones() as usize;
        if *end == 0 {
            self.weights.resize(self.weights.len() + size, DROPPED);
            *end = self.weights.len() as u32;
        }
        self.weights[*end as usize - size + rank(set, last)] = weight;
    }

    /// The last city and the weight of each path through `set`.
    #[inline]
    pub fn paths(&self, set: usize) -> impl Iterator<Item = (usize, Weight)> {
        let end = self.end_of(set);
        let weights = &self.weights[end.saturating_sub(set.count_ones() as usize)..end];
        members(set).zip(weights.iter().copied()).filter(|&(_, weight)| weight != DROPPED)
    }

    /// The lowest live set above `set`.
    pub fn live_set_after(&self, mut set: usize) -> Option<usize> {
        set += 1;
        loop {
            if *self.blocks.get(set / SETS_PER_BLOCK)? == 0 {
                set = (set + 1).next_multiple_of(SETS_PER_BLOCK);
            } else if self.end_of(set) == 0 {
                set += 1;
            } else {
                return Some(set);
            }
        }
    }

    #[inline]
    fn end_of(&self, set: usize) -> usize {
        self.ends[self.blocks[set / SETS_PER_BLOCK] as usize][set % SETS_PER_BLOCK] as usize
    }
}
