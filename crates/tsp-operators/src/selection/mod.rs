//! Selections, which choose parents. To choose which tours survive, see [`crate::survival`].

mod drawing;
mod pairing;
mod wheel;

use tsp_core::Random;

pub use self::drawing::{Tournament, Uniform};
pub use self::pairing::{HeterogeneousPairing, RandomPairing};
pub use self::wheel::{Roulette, UniversalSampling, Wheel};
use crate::Individual;

/// A way to choose two parents for each *family* of a generation. A family produces one child. The
/// population must have at least two members.
pub trait Selection: Send + Sync {
    /// Analyses the population. It is called once per generation, before [`Self::parents`].
    fn prepare(&mut self, population: &[Individual], random: &mut Random) {
        let _ = (population, random);
    }

    /// Returns the indices of the parents of family number `family`. There are as many families as
    /// members.
    fn parents(&self, family: usize, population: &[Individual], random: &mut Random) -> [usize; 2];
}

impl Selection for Box<dyn Selection> {
    fn prepare(&mut self, population: &[Individual], random: &mut Random) {
        (**self).prepare(population, random);
    }

    fn parents(&self, family: usize, population: &[Individual], random: &mut Random) -> [usize; 2] {
        (**self).parents(family, population, random)
    }
}

tsp_core::named_enum! {
    /// The selections by name.
    pub enum SelectionKind as "selection" {
        Random = "random": "any member, with equal chance",
        Roulette = "roulette": "with a chance in proportion to 1 / length",
        RouletteWindow = "roulette-window": "with a chance in proportion to how much shorter a tour is than the longest",
        Rank = "rank": "with a chance in proportion to the rank, counted from the longest tour",
        Tournament = "tournament": "the shortest of 2 to 10 random members",
        Rps = "rps": "random pairing: each member with the next along a random cycle",
        Hps = "hps": "heterogeneous pairing: each member with one that is less like it than the average",
        Sus = "sus": "stochastic universal sampling: as `roulette`, but one spin draws all parents",
    }
}

impl SelectionKind {
    /// Creates the operator.
    pub fn create(self) -> Box<dyn Selection> {
        match self {
            Self::Random => Box::new(Uniform),
            Self::Roulette => Box::new(Roulette::inverse()),
            Self::RouletteWindow => Box::new(Roulette::windowed()),
            Self::Rank => Box::new(Roulette::ranked()),
            Self::Tournament => Box::new(Tournament::default()),
            Self::Rps => Box::new(RandomPairing::default()),
            Self::Hps => Box::new(HeterogeneousPairing::default()),
            Self::Sus => Box::new(UniversalSampling::new(Roulette::inverse())),
        }
    }
}
