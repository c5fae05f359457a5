//! Reproducible random choices.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// The random number generator that all searches use. It is xoshiro256++ (Blackman and Vigna), and
/// gives the same numbers on every machine.
///
/// Parallel work stays reproducible if each item draws from its own [`Random::stream`].
///
/// ```
/// use tsp_core::Random;
///
/// let (seed, generation, index) = (7, 12, 3);
/// let draw = || Random::stream(seed, generation, index).below(1000);
/// assert_eq!(draw(), draw());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Creates the generator for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Creates the generator for item `index` of a `generation`. Its numbers are unrelated to those
    /// of any other item.
    pub fn stream(seed: u64, generation: u64, index: u64) -> Self {
        let of_generation = Self::new(Self::new(seed).bits() ^ generation).bits();
        Self::new(of_generation ^ index)
    }

    /// Returns 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Returns a number in `0..bound`, or 0 if that range is empty. The bias is at most `bound` in
    /// 2^64.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        // The top half of the product scales 64 random bits to the bound, with no division.
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// Returns a real number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        // This uses the top 53 bits, which is the precision of an `f64`.
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Returns true with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
