//! Reproducible random choices.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// The source of every random choice: xoshiro256++ (Blackman and Vigna), the same on all machines.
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
    /// The generator for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// The generator for item `index` of a `generation`, unrelated to any other item's.
    pub fn stream(seed: u64, generation: u64, index: u64) -> Self {
        let of_generation = Self::new(Self::new(seed).bits() ^ generation).bits();
        Self::new(of_generation ^ index)
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, or 0 if that is empty. Its bias is at most `bound` in 2^64.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        // The top half of the product scales 64 random bits to the bound, with no division.
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// A real number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        // The top 53 bits, which is as many as an `f64` holds.
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// True with the given probability.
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
