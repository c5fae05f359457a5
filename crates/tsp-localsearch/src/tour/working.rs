//! A tour under local search, with its don't-look bits and its log of 2-opt moves.

use tsp_core::{City, Distance, Problem};

use super::{ActiveCities, EdgeCosts, Reversible};

/// The cities a, b, c and d of a [`Reversible::exchange`].
pub(crate) type TwoOptMove = [City; 4];

/// A tour that remembers its changes, and which cities they touched.
#[derive(Debug, Clone, Default)]
pub(crate) struct WorkingTour<T> {
    pub order: T,
    pub costs: EdgeCosts,
    pub active: ActiveCities,
    /// The moves made since [`Self::begin_trial`].
    log: Vec<TwoOptMove>,
    is_logging: bool,
}

impl<T: Reversible> WorkingTour<T> {
    pub fn load(&mut self, cities: &[City]) {
        self.order.load(cities);
        self.costs.invalidate();
        self.active.reset(cities.len());
        self.is_logging = false;
    }

    /// See [`Reversible::exchange`]. The four cities become active.
    pub fn exchange<D: Distance>(&mut self, problem: &Problem<D>, cities: TwoOptMove) {
        let [a, b, c, _] = cities;
        self.order.exchange(a, b, c);
        self.costs.exchange(problem, cities);
        if self.is_logging {
            self.log.push(cities);
        }
        for city in cities {
            self.active.push(city);
        }
    }

    /// Starts to log changes, forgetting any logged before.
    pub fn begin_trial(&mut self) {
        self.log.clear();
        self.is_logging = true;
    }

    /// Returns the moves made since [`Self::begin_trial`], or an empty list if they cancel out.
    pub fn trial(&self) -> &[TwoOptMove] {
        // An edge that was both added and removed cancels out of this exclusive or of hashes. If
        // the result is 0 by chance, the only harm is that one kick is lost.
        let hash = |a: City, b: City| {
            let scrambled = |city: City| {
                (u64::from(city) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
            };
            scrambled(a).wrapping_mul(scrambled(b))
        };
        let hashes =
            self.log.iter().map(|&[a, b, c, d]| hash(a, b) ^ hash(c, d) ^ hash(a, c) ^ hash(b, d));
        if hashes.fold(0, |all, hashes| all ^ hashes) == 0 { &[] } else { &self.log }
    }

    /// Applies all the `moves` and returns true. If one of them does not fit the tour, it leaves
    /// the tour unchanged and returns false.
    pub fn replay<D: Distance>(&mut self, problem: &Problem<D>, moves: &[TwoOptMove]) -> bool {
        self.begin_trial();
        for &[a, b, c, d] in moves {
            let [beside_a, beside_c] = [a, c].map(|city| self.order.neighbors(city));
            if !(0..2).any(|side| beside_a[side] == b && beside_c[side] == d) {
                self.undo_trial(problem);
                return false;
            }
            self.exchange(problem, [a, b, c, d]);
        }
        self.active.clear();
        true
    }

    /// Undoes all changes since [`Self::begin_trial`].
    pub fn undo_trial<D: Distance>(&mut self, problem: &Problem<D>) {
        while let Some([a, b, c, d]) = self.log.pop() {
            self.order.exchange(a, c, b);
            self.costs.exchange(problem, [a, c, b, d]);
        }
        self.active.clear();
    }
}
