//! Steady-state survival, as in the program of Bechberger (2020).
//!
//! A child takes the place of its longer parent, even if it is longer still. So the shortest member is
//! never lost. A child that the population has already is dropped, which keeps the members different.
//! As in that program, two tours are the same if they differ only in where they begin.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use tsp_instance::City;

use crate::Individual;

/// An odd number with well-mixed bits: 2⁶⁴ over the golden ratio.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The tours that a population has, by their fingerprints.
#[derive(Debug, Clone, Default)]
pub struct SteadyState {
    /// One for each member.
    fingerprints: Vec<u64>,
    /// How many members have each. Only an initial population has a tour twice.
    counts: HashMap<u64, u32, BuildHasherDefault<AsItIs>>,
}

impl SteadyState {
    /// Learns the `members`, which only [`Self::admit`] may change from now on.
    pub fn prepare(&mut self, members: &[Individual]) {
        self.fingerprints.clear();
        self.fingerprints.extend(members.iter().map(|member| fingerprint(member.cities())));
        self.counts.clear();
        for &fingerprint in &self.fingerprints {
            *self.counts.entry(fingerprint).or_default() += 1;
        }
    }

    /// Exchanges `child` with the longer of its two different `parents`, and returns that one's place.
    /// It does nothing if a member is the same tour.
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

/// A sum over the directed edges. Two tours that differ have the same sum once in about 2⁶⁴ times,
/// and then a child is dropped that might have stayed.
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

/// A fingerprint is its own hash.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = u64::from_ne_bytes(bytes.try_into().expect("only fingerprints are hashed"));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
