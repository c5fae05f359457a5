//! AB-cycles: closed walks that take edges from parents A and B in turn.

use tsp_instance::{City, Random};

use crate::Links;

const UNVISITED: u32 = u32::MAX;

/// The edges that two parents do not share, split at random into AB-cycles.
///
/// A cycle is a list of cities. A has the edges from those at even places to the next, and B has
/// the others, including the one that closes the list.
#[derive(Debug, Clone, Default)]
pub(super) struct AbCycles {
    cities: Vec<City>,
    /// Where each cycle starts in `cities`, and where the last one ends.
    bounds: Vec<usize>,
    /// For each city, a bit for each link that is not shared and not yet in a cycle: two for A's,
    /// then two for B's.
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
        &self.cities[self.bounds[cycle]..self.bounds[cycle + 1]]
    }

    /// How many of A's edges the cycles hold.
    pub fn edge_count(&self) -> usize {
        self.cities.len() / 2
    }

    pub fn trace(&mut self, a: &Links, b: &Links, random: &mut Random) {
        let parents = [a.as_slice(), b.as_slice()];
        let count = parents[0].len();
        self.cities.clear();
        self.bounds.clear();
        self.bounds.push(0);
        self.visits.resize(count, [UNVISITED; 2]);
        // Padded, so that it can be searched eight cities at a time.
        self.unused.resize(count.next_multiple_of(8), 0);
        mark_unshared(parents[0], parents[1], &mut self.unused);
        let groups = self.unused.len() / 8;
        let first = random.below(groups);
        for group in (first..groups).chain(0..first) {
            loop {
                let word = u64::from_le_bytes(self.unused.as_chunks().0[group]);
                if word == 0 {
                    break;
                }
                let start = group as City * 8 + word.trailing_zeros() / 8;
                self.walk_from(start, parents, random);
            }
        }
    }

    /// Walks until `start` has no unused edge, and cuts off a cycle whenever the walk meets itself.
    fn walk_from(&mut self, start: City, parents: [&[[City; 2]]; 2], random: &mut Random) {
        let (unused, visits) = (&mut self.unused[..], &mut self.visits[..]);
        let mut coins = random.bits();
        let mut city = start;
        self.walk.clear();
        self.walk.push(start);
        visits[start as usize][0] = 0;
        loop {
            let parent = (self.walk.len() - 1) & 1;
            let (links, shift) = (parents[parent], 2 * parent);
            let choices = usize::from(unused[city as usize] >> shift & 3);
            if choices == 0 {
                break;
            }
            coins = coins.rotate_right(1);
            // An edge that closes a cycle goes first. Short cycles are the useful ones, and a walk at
            // random loses most edges to a few long ones.
            let closes = |slot: usize| {
                visits[links[city as usize][slot] as usize][1 - parent].wrapping_add(1)
            };
            let coin = coins as usize & 1;
            let coin = coin ^ usize::from(closes(1 - coin) > closes(coin));
            let slot = (choices >> 1) & (!choices | coin) & 1;
            let next = links[city as usize][slot];
            let slot_back = usize::from(links[next as usize][1] == city);
            unused[city as usize] ^= 1 << (shift + slot);
            unused[next as usize] ^= 1 << (shift + slot_back);
            city = next;
            let earlier = visits[next as usize][1 - parent];
            if earlier == UNVISITED {
                visits[next as usize][1 - parent] = self.walk.len() as u32;
                self.walk.push(next);
                continue;
            }
            let earlier = earlier as usize;
            if earlier & 1 == 0 {
                self.cities.push(next);
            }
            for (place, &passed) in (earlier + 1..).zip(&self.walk[earlier + 1..]) {
                visits[passed as usize][place & 1] = UNVISITED;
                self.cities.push(passed);
            }
            if earlier & 1 == 1 {
                self.cities.push(next);
            }
            self.bounds.push(self.cities.len());
            self.walk.truncate(earlier + 1);
        }
        visits[start as usize][0] = UNVISITED;
    }
}

fn mark_unshared(a: &[[City; 2]], b: &[[City; 2]], marks: &mut [u8]) {
    for ((mark, &[a0, a1]), &[b0, b1]) in marks.iter_mut().zip(a).zip(b) {
        let bit = |is_shared: bool, shift: u32| u32::from(!is_shared) << shift;
        *mark = (bit((a0 == b0) | (a0 == b1), 0)
            | bit((a1 == b0) | (a1 == b1), 1)
            | bit((b0 == a0) | (b0 == a1), 2)
            | bit((b1 == a0) | (b1 == a1), 3)) as u8;
    }
}
