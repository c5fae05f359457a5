//! A tour under local search, with its don't-look bits and its log of flips.

use std::collections::VecDeque;

use tsp_instance::{City, Cost, Distance, Interrupt, Problem};

use crate::LocalSearch;
use crate::moves::{LinKernighan, or_opt, three_opt, two_opt};
use crate::tour::Reversible;

/// Cities looked at between two looks at the interrupt.
const PATIENCE: u32 = 256;

/// A tour that remembers its changes, and which cities they touched.
#[derive(Debug, Clone, Default)]
pub(crate) struct WorkingTour<T> {
    pub order: T,
    /// The cities whose don't-look bit is off (Bentley 1992), in the order to look at them.
    pub active: VecDeque<City>,
    is_active: Vec<bool>,
    /// The exchanges since [`Self::begin_trial`].
    log: Vec<[City; 3]>,
    is_logging: bool,
}

impl<T: Reversible> WorkingTour<T> {
    pub fn load(&mut self, cities: &[City]) {
        self.order.load(cities);
        self.active.clear();
        self.is_active.clear();
        self.is_active.resize(cities.len(), false);
        self.is_logging = false;
    }

    #[inline]
    pub fn activate(&mut self, city: City) {
        if !std::mem::replace(&mut self.is_active[city as usize], true) {
            self.active.push_back(city);
        }
    }

    fn next_active(&mut self) -> Option<City> {
        let city = self.active.pop_front()?;
        self.is_active[city as usize] = false;
        Some(city)
    }

    /// See [`Reversible::exchange`]. The four cities become active.
    pub fn exchange(&mut self, a: City, b: City, c: City, d: City) {
        self.order.exchange(a, b, c);
        if self.is_logging {
            self.log.push([a, b, c]);
        }
        for city in [a, b, c, d] {
            self.activate(city);
        }
    }

    /// Starts to log changes, forgetting any logged before.
    pub fn begin_trial(&mut self) {
        self.log.clear();
        self.is_logging = true;
    }

    /// Takes back all changes since [`Self::begin_trial`].
    pub fn undo_trial(&mut self) {
        while let Some([a, b, c]) = self.log.pop() {
            self.order.exchange(a, c, b);
        }
        self.deactivate_all();
    }

    fn deactivate_all(&mut self) {
        while self.next_active().is_some() {}
    }
}

/// A tour and the means to take it down to a local optimum.
#[derive(Debug, Clone, Default)]
pub(crate) struct Descent<T> {
    pub tour: WorkingTour<T>,
    lin_kernighan: LinKernighan,
}

impl<T: Reversible> Descent<T> {
    /// Makes improving moves until no city is active or `interrupt` is due. Returns their gain.
    ///
    /// A gain of exactly `restored_at` ends it too. That is nearly always the local optimum from
    /// before a kick, in which there is nothing more to find.
    pub fn run<D: Distance>(
        &mut self,
        method: LocalSearch,
        problem: &Problem<D>,
        interrupt: &Interrupt,
        restored_at: Option<Cost>,
    ) -> Cost {
        let tour = &mut self.tour;
        let (mut gain, mut looks) = (0, 0);
        while let Some(city) = tour.next_active() {
            let found = match method {
                LocalSearch::None => None,
                LocalSearch::TwoOpt => two_opt(problem, tour, city),
                LocalSearch::OrOpt => {
                    two_opt(problem, tour, city).or_else(|| or_opt(problem, tour, city))
                }
                LocalSearch::ThreeOpt => three_opt(problem, tour, city),
                LocalSearch::Lk => self.lin_kernighan.improve(problem, tour, city),
            };
            gain += found.unwrap_or(0);
            if restored_at == Some(gain) {
                tour.deactivate_all();
            }
            looks = (looks + 1) % PATIENCE;
            if looks == 0 && interrupt.is_due() {
                break;
            }
        }
        gain
    }

    pub fn is_done(&self) -> bool {
        self.tour.active.is_empty()
    }
}
