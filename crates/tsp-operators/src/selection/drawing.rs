//! The selections that draw members at random and need no preparation.

use std::ops::RangeInclusive;

use tsp_core::Random;

use super::Selection;
use crate::Individual;

/// Random selection, which gives every member the same probability. It takes O(1).
#[derive(Debug, Clone, Copy, Default)]
pub struct Uniform;

impl Selection for Uniform {
    fn parents(&self, _: usize, population: &[Individual], random: &mut Random) -> [usize; 2] {
        [random.below(population.len()), random.below(population.len())]
    }
}

/// Tournament selection (Goldberg and Deb 1991), which chooses the shortest of several random
/// members.
///
/// By default, the number of entrants is drawn from 2 to 10 for each tournament. That did best in
/// Bechberger (2020).
///
/// ```
/// use tsp_operators::Individual;
/// use tsp_operators::selection::{Selection, Tournament};
///
/// let population = [30, 10, 20].map(|cost| Individual::new(&[0, 1, 2], cost));
/// let parents = Tournament::new(50..=50).parents(0, &population, &mut tsp_core::Random::new(0));
/// assert_eq!(parents, [1, 1]);
/// ```
#[derive(Debug, Clone)]
pub struct Tournament(RangeInclusive<usize>);

impl Tournament {
    /// Creates the selection whose number of entrants is drawn from `sizes`. A tournament always
    /// has at least one entrant.
    pub fn new(sizes: RangeInclusive<usize>) -> Self {
        Self(sizes)
    }

    /// Holds one tournament.
    fn winner(&self, population: &[Individual], random: &mut Random) -> usize {
        let (min, max) = (*self.0.start(), *self.0.end());
        let size = min + random.below(max.saturating_sub(min) + 1);
        let entrants = (0..size.max(1)).map(|_| random.below(population.len()));
        entrants.min_by_key(|&member| population[member].cost()).expect("there is an entrant")
    }
}

impl Default for Tournament {
    fn default() -> Self {
        Self::new(2..=10)
    }
}

impl Selection for Tournament {
    fn parents(&self, _: usize, population: &[Individual], random: &mut Random) -> [usize; 2] {
        [self.winner(population, random), self.winner(population, random)]
    }
}
