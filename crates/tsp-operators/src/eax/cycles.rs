//! Splitting the edges that two parents do not share into AB-cycles.
//!
//! A *walk* alternates between unused edges of A and of B. It cannot get stuck, since each city has
//! as many unshared edges of A as of B. The walk leaves the cities at its even places by A's edges,
//! and those at its odd places by B's. So when it returns to a city at a place of the same parity,
//! the part in between is an AB-cycle. That part is cut off, and the walk continues.
//!
//! A walk on the parents drawn in [the module above](super):
//!
//! ```text
//! place   0     1     2     3     4     5     6
//! city    0 -A- 5 -B- 3 -A- 4 -B- 1 -A- 0 -B- 3     0 is back at an odd place: no cycle
//!                     '------- cycle Y -------'     3 is back at an even place
//!
//! city    0 -A- 5 -B- 3 -A- 2 -B- 0                 it goes on from place 2
//!         '------- cycle X -------'
//! ```

use tsp_core::{City, Random};

use crate::Links;

const UNVISITED: u32 = u32::MAX;
/// The marks of this many cities fill one `u64`, so that one comparison can skip them all.
const GROUP: usize = size_of::<u64>();

/// The edges that two parents do not share, split at random into AB-cycles.
///
/// A cycle is a list of cities. The edges that start at even indices belong to A. The others belong
/// to B, including the edge from the last city back to the first.
#[derive(Debug, Clone, Default)]
pub(super) struct AbCycles {
    cities: Vec<City>,
    /// Where each cycle starts in `cities`, and where the last one ends. Each cycle is followed by
    /// a copy of its first city, so that it can also be read starting from an edge of B.
    bounds: Vec<usize>,
    /// For each city, one bit for each link that is not shared and not yet in a cycle. The two low
    /// bits are for A's links and the next two for B's. The vector is padded to whole groups.
    unused: Vec<u8>,
    walk: Vec<City>,
    /// For each city, its even and its odd place in `walk`.
    visits: Vec<[u32; 2]>,
}

impl AbCycles {
    #[inline]
    pub fn count(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    #[inline]
    pub fn get(&self, cycle: usize) -> &[City] {
        self.for_parent(0, cycle)
    }

    /// Returns a cycle, starting from an edge of this `parent`: 0 for A and 1 for B.
    #[inline]
    pub fn for_parent(&self, parent: usize, cycle: usize) -> &[City] {
        &self.cities[self.bounds[cycle] + parent..self.bounds[cycle + 1] - 1 + parent]
    }

    /// Returns how many of A's edges the cycles contain.
    pub fn edge_count(&self) -> usize {
        (self.cities.len() - self.count()) / 2
    }

    /// Finds the cycles of parents `a` and `b`, by walks from each city that has an unused edge.
    pub fn trace(&mut self, a: &Links, b: &Links, random: &mut Random) {
        let parents = [a.as_slice(), b.as_slice()];
        let count = parents[0].len();
        self.cities.clear();
        self.bounds.clear();
        self.bounds.push(0);
        self.visits.resize(count, [UNVISITED; 2]);
        self.unused.resize(count.next_multiple_of(GROUP), 0);
        mark_unshared(parents[0], parents[1], &mut self.unused);
        let groups = self.unused.len() / GROUP;
        let first = random.below(groups);
        for group in (first..groups).chain(0..first) {
            while let Some(start) = self.first_with_unused_edge(group) {
                self.walk_from(start, parents, random);
            }
        }
    }

    #[inline(always)]
    fn first_with_unused_edge(&self, group: usize) -> Option<City> {
        let marks = u64::from_le_bytes(self.unused.as_chunks().0[group]);
        if marks == 0 {
            return None;
        }
        // The lowest bit that is set lies in the first byte that is not zero.
        Some((group * GROUP) as City + marks.trailing_zeros() / u8::BITS)
    }

    /// Walks until `start` has no unused edge, and cuts off a cycle whenever the walk meets itself.
    fn walk_from(&mut self, start: City, parents: [&[[City; 2]]; 2], random: &mut Random) {
        let unused = &mut self.unused[..];
        let visits = &mut self.visits[..];
        // One random word supplies the coin flips, one bit per step.
        let mut coins = random.bits();
        let mut city = start;
        self.walk.clear();
        self.walk.push(start);
        visits[start as usize][0] = 0;
        loop {
            // The parity of this city's place says whose edge comes next: 0 for A and 1 for B.
            let parent = (self.walk.len() - 1) % 2;
            let next_parity = 1 - parent;
            let links = parents[parent];
            let first_bit = 2 * parent;
            let unused_slots = usize::from(unused[city as usize] >> first_bit & 0b11);
            if unused_slots == 0 {
                break;
            }

            // Choose an edge. `UNVISITED` wraps to 0, so an edge that closes no cycle ranks lowest.
            coins = coins.rotate_right(1);
            let rank = |slot: usize| {
                visits[links[city as usize][slot] as usize][next_parity].wrapping_add(1)
            };
            let slot = choose_slot(unused_slots, coins as usize & 1, rank);

            // Take it, and mark it as used at both its ends.
            let next = links[city as usize][slot];
            let slot_back = usize::from(links[next as usize][1] == city);
            unused[city as usize] ^= 1 << (first_bit + slot);
            unused[next as usize] ^= 1 << (first_bit + slot_back);
            city = next;
            let earlier = visits[next as usize][next_parity];
            if earlier == UNVISITED {
                visits[next as usize][next_parity] = self.walk.len() as u32;
                self.walk.push(next);
                continue;
            }

            // Cut off the cycle. Its list starts with an edge of A, so `next` goes first or last.
            let earlier = earlier as usize;
            let leaves_by_a = earlier.is_multiple_of(2);
            if leaves_by_a {
                self.cities.push(next);
            }
            for (place, &passed) in (earlier + 1..).zip(&self.walk[earlier + 1..]) {
                visits[passed as usize][place % 2] = UNVISITED;
                self.cities.push(passed);
            }
            if !leaves_by_a {
                self.cities.push(next);
            }
            self.cities.push(self.cities[self.bounds[self.bounds.len() - 1]]);
            self.bounds.push(self.cities.len());
            self.walk.truncate(earlier + 1);
        }
        visits[start as usize][0] = UNVISITED;
    }
}

/// Chooses which of a city's two links to take. If both are unused, the one of higher `rank` wins,
/// and the `coin` breaks a tie.
///
/// The link that closes the shorter cycle ranks higher, whereas Nagata and Kobayashi choose at
/// random. Short cycles are the useful ones, and a random walk puts most edges into a few long
/// cycles.
#[inline(always)]
fn choose_slot(unused_slots: usize, coin: usize, rank: impl Fn(usize) -> u32) -> usize {
    // Bit operations replace branches that could not be predicted. The coin is flipped if the other
    // slot ranks higher.
    let preferred = coin ^ usize::from(rank(1 - coin) > rank(coin));
    // The result is 1 if slot 1 is unused, and slot 0 is either used or not preferred.
    (unused_slots >> 1) & (!unused_slots | preferred) & 1
}

/// Sets the bits of [`AbCycles::unused`]. It has no branch, so that it can be vectorised.
fn mark_unshared(a: &[[City; 2]], b: &[[City; 2]], marks: &mut [u8]) {
    for ((mark, &[a0, a1]), &[b0, b1]) in marks.iter_mut().zip(a).zip(b) {
        let bit = |is_shared: bool, shift: u32| u32::from(!is_shared) << shift;
        *mark = (bit((a0 == b0) | (a0 == b1), 0)
            | bit((a1 == b0) | (a1 == b1), 1)
            | bit((b0 == a0) | (b0 == a1), 2)
            | bit((b1 == a0) | (b1 == a1), 3)) as u8;
    }
}
