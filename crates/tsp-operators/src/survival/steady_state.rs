//! Steady-state survival, as in the program of Bechberger (2020).
//!
//! A child replaces its longer parent, even if the child is longer still, so the shortest member is
//! never lost. A child that is already in the population is dropped, which keeps the members
//! different. As in that program, two tours count as the same if they differ only in their starting
//! city.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use tsp_core::City;

use crate::Individual;

/// An odd number with well-mixed bits: 2⁶⁴ divided by the golden ratio.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The set of tours in a population, identified by their fingerprints.
#[derive(Debug, Clone, Default)]
pub struct SteadyState {
    /// The fingerprint of each member.
    fingerprints: Vec<u64>,
    /// How many members have each fingerprint. Only an initial population can contain duplicates.
    counts: HashMap<u64, u32, BuildHasherDefault<IdentityHasher>>,
}

impl SteadyState {
    /// Records the `members`. From now on, only [`Self::admit`] may change them.
    pub fn prepare(&mut self, members: &[Individual]) {
        self.fingerprints.clear();
        self.fingerprints.extend(members.iter().map(|member| fingerprint(member.cities())));
        self.counts.clear();
        for &fingerprint in &self.fingerprints {
            *self.counts.entry(fingerprint).or_default() += 1;
        }
    }

    /// Swaps `child` with the longer of its two different `parents`, and returns that parent's
    /// index. If the child is already in the population, nothing changes and the result is `None`.
    pub fn admit(
        &mut self,
        members: &mut [Individual],
        [first, second]: [usize; 2],
        child: &mut Individual,
    ) -> Option<usize> {
        let new = fingerprint(child.cities());
        if self.counts.contains_key(&new) {
            return None;
        }
        let place = if members[first].cost() > members[second].cost() { first } else { second };
        std::mem::swap(&mut members[place], child);
        let old = std::mem::replace(&mut self.fingerprints[place], new);
        if let Some(count @ 2..) = self.counts.remove(&old) {
            self.counts.insert(old, count - 1);
        }
        self.counts.insert(new, 1);
        Some(place)
    }
}

/// Returns a hash of the tour, as a sum over its directed edges. Two different tours collide with a
/// probability of about 2⁻⁶⁴, and the only effect is that a new child is dropped.
fn fingerprint(cities: &[City]) -> u64 {
    let mut from = cities[cities.len() - 1];
    let mut sum: u64 = 0;
    for &to in cities {
        let edge = (u64::from(from) << 32 | u64::from(to)).wrapping_mul(MIXER);
        // Folding the two halves of a square makes every bit depend on both cities.
        let square = u128::from(edge) * u128::from(edge ^ MIXER);
        sum = sum.wrapping_add((square >> 64) as u64 ^ square as u64);
        from = to;
    }
    sum
}

/// A hasher that passes a fingerprint through unchanged, since it is already a hash.
#[derive(Default)]
struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = u64::from_ne_bytes(bytes.try_into().expect("only fingerprints are hashed"));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
