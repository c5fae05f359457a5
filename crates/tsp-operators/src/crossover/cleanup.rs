//! Plain crossover followed by repair.

use tsp_core::City;

use super::{OnePoint, blind_crossover};
use crate::scratch::Marks;

/// One-point crossover on paths, followed by Cleanup (Mitchell, O'Donoghue and Trenaman 2000).
///
/// It keeps the start of the first parent, and positions from the second. It takes O(n).
///
/// ```
/// let mut offspring = [0, 5, 1, 2, 0, 3];
/// tsp_operators::crossover::Cleanup::default().repair(&mut offspring);
/// assert_eq!(offspring, [0, 5, 1, 2, 4, 3]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Cleanup {
    present: Marks,
    seen: Marks,
}

impl Cleanup {
    /// Returns how many of the numbers below `cities.len()` are missing from `cities`.
    pub fn count_missing(&mut self, cities: &[City]) -> usize {
        self.seen.reset(cities.len(), []);
        cities.iter().filter(|&&city| !self.seen.insert(city)).count()
    }

    /// Turns `cities` into a tour. From left to right, each repeated city is replaced by the lowest
    /// missing one.
    pub fn repair(&mut self, cities: &mut [City]) {
        self.present.reset(cities.len(), cities.iter().copied());
        self.seen.reset(cities.len(), []);
        let missing = (0..cities.len() as City).filter(|&city| !self.present.contains(city));
        let repeats = cities.iter_mut().filter(|city| !self.seen.insert(**city));
        for (repeat, city) in repeats.zip(missing) {
            *repeat = city;
        }
    }
}

blind_crossover!(Cleanup, |self, parents, child, random| {
    OnePoint::cross_at(parents, random.below(child.len() - 1), child);
    self.repair(child);
});
