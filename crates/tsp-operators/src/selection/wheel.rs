//! The selections that spin a roulette wheel.

use std::cmp::Reverse;

use tsp_core::{Cost, Random};

use super::Selection;
use crate::Individual;

/// A wheel with a slot for each member, as wide as its weight.
///
/// ```
/// let wheel: tsp_operators::selection::Wheel = [8.0, 4.0, 20.0, 32.0].into_iter().collect();
/// assert_eq!([wheel.at(0.01), wheel.at(0.19), wheel.at(0.8)], [0, 2, 3]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Wheel(Vec<f64>);

impl Wheel {
    /// Returns the slot that lies this `share` of the way around the wheel. It takes O(log n).
    ///
    /// # Panics
    /// Panics if the wheel has no slot.
    pub fn at(&self, share: f64) -> usize {
        let (total, earlier) = self.0.split_last().expect("the wheel has a slot");
        earlier.partition_point(|&end| end < share * total)
    }

    fn assign(&mut self, weights: impl IntoIterator<Item = f64>) {
        let mut total = 0.0;
        self.0.clear();
        self.0.extend(weights.into_iter().map(|weight| {
            total += weight;
            total
        }));
    }
}

impl FromIterator<f64> for Wheel {
    fn from_iter<I: IntoIterator<Item = f64>>(weights: I) -> Self {
        let mut wheel = Self::default();
        wheel.assign(weights);
        wheel
    }
}

#[derive(Debug, Clone, Copy)]
enum Weighting {
    Inverse,
    Window,
    Rank,
}

/// Roulette wheel selection (Holland 1975), with one of three ways to turn lengths into weights.
///
/// ```
/// use tsp_operators::Individual;
/// use tsp_operators::selection::{Roulette, Selection};
///
/// let population = [-8, -4, -20, -32].map(|cost| Individual::new(&[0, 1, 2], cost));
/// let mut ranked = Roulette::ranked();
/// ranked.prepare(&population, &mut tsp_core::Random::new(0));
/// assert_eq!([0.19, 0.21, 0.31, 0.61].map(|share| ranked.wheel().at(share)), [0, 1, 2, 3]);
/// ```
#[derive(Debug, Clone)]
pub struct Roulette {
    weighting: Weighting,
    wheel: Wheel,
    /// The members, from the longest tour to the shortest.
    longest_first: Vec<usize>,
    /// For each member, its place in that list, counted from 1.
    ranks: Vec<usize>,
}

impl Roulette {
    /// Weights each tour by 1 / length. If any length is zero or negative, the weights are those of
    /// [`Self::windowed`].
    pub fn inverse() -> Self {
        Self {
            weighting: Weighting::Inverse,
            wheel: Wheel::default(),
            longest_first: Vec::new(),
            ranks: Vec::new(),
        }
    }

    /// Weights each tour by how much shorter it is than the longest tour. This keeps up the
    /// selection pressure as the tours converge (Grefenstette 1986).
    pub fn windowed() -> Self {
        Self { weighting: Weighting::Window, ..Self::inverse() }
    }

    /// Gives the weight 1 to the longest tour, 2 to the next, and so on (Baker 1985).
    pub fn ranked() -> Self {
        Self { weighting: Weighting::Rank, ..Self::inverse() }
    }

    /// Returns the wheel for the population that was last passed to [`Selection::prepare`].
    pub fn wheel(&self) -> &Wheel {
        &self.wheel
    }

    fn rank(&mut self, population: &[Individual]) {
        self.longest_first.clear();
        self.longest_first.extend(0..population.len());
        self.longest_first
            .sort_unstable_by_key(|&member| (Reverse(population[member].cost()), member));
        self.ranks.resize(population.len(), 0);
        for (rank, &member) in (1..).zip(&self.longest_first) {
            self.ranks[member] = rank;
        }
    }
}

impl Selection for Roulette {
    fn prepare(&mut self, population: &[Individual], _: &mut Random) {
        let costs = population.iter().map(Individual::cost);
        let best = costs.clone().min().unwrap_or(0);
        let worst = costs.clone().max().unwrap_or(0);
        match self.weighting {
            Weighting::Inverse if best > 0 => {
                self.wheel.assign(costs.map(|cost| 1.0 / cost as f64))
            }
            Weighting::Inverse | Weighting::Window => {
                // If all tours are equally long, they get equal slots instead of slots of zero
                // width.
                let min_weight = Cost::from(best == worst);
                self.wheel.assign(costs.map(|cost| (worst - cost + min_weight) as f64));
            }
            Weighting::Rank => {
                self.rank(population);
                self.wheel.assign(self.ranks.iter().map(|&rank| rank as f64));
            }
        }
    }

    fn parents(&self, _: usize, _: &[Individual], random: &mut Random) -> [usize; 2] {
        // The share is above 0, so that a first slot of zero width is never hit.
        let mut spin = || self.wheel.at(1.0 - random.unit());
        [spin(), spin()]
    }
}

/// Stochastic universal sampling (Baker 1987), which spins a wheel once with one evenly spaced
/// pointer per family. Each member is drawn its expected number of times, rounded up or down.
///
/// The drawn members are shuffled. Each is then the first parent of one family, and mates with the
/// next in the shuffled order.
///
/// ```
/// use tsp_operators::Individual;
/// use tsp_operators::selection::{Roulette, Selection, UniversalSampling};
///
/// let population = [10, 20, 20, 1_000_000].map(|cost| Individual::new(&[0, 1, 2], cost));
/// let random = &mut tsp_core::Random::new(0);
/// let mut sampling = UniversalSampling::new(Roulette::inverse());
/// sampling.prepare(&population, random);
/// let mut firsts = [0, 1, 2, 3].map(|family| sampling.parents(family, &population, random)[0]);
/// firsts.sort();
/// assert_eq!(firsts, [0, 0, 1, 2]);
/// ```
#[derive(Debug, Clone)]
pub struct UniversalSampling {
    roulette: Roulette,
    drawn: Vec<usize>,
}

impl UniversalSampling {
    /// Creates the selection with the weights of this `roulette`.
    pub fn new(roulette: Roulette) -> Self {
        Self { roulette, drawn: Vec::new() }
    }
}

impl Selection for UniversalSampling {
    fn prepare(&mut self, population: &[Individual], random: &mut Random) {
        self.roulette.prepare(population, random);
        let pointers = population.len();
        // The offset is above 0, so that the first pointer cannot land on a slot of zero width.
        let spin = 1.0 - random.unit();
        self.drawn.clear();
        for pointer in 0..pointers {
            self.drawn.push(self.roulette.wheel.at((pointer as f64 + spin) / pointers as f64));
        }
        random.shuffle(&mut self.drawn);
    }

    fn parents(&self, family: usize, _: &[Individual], _: &mut Random) -> [usize; 2] {
        [self.drawn[family], self.drawn[(family + 1) % self.drawn.len()]]
    }
}
