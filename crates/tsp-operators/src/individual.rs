//! A member of a population.

use tsp_core::{City, Cost};
use tsp_localsearch::ArrayTour;

/// A member of a population: a tour and its cost.
///
/// ```
/// let member = tsp_operators::Individual::new(&[2, 0, 3, 1], 40);
/// assert_eq!((member.neighbors(0), member.cost()), ([2, 3], 40));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Individual {
    tour: ArrayTour,
    cost: Cost,
}

impl Individual {
    /// Creates a member that visits `cities` and has this `cost`.
    pub fn new(cities: &[City], cost: Cost) -> Self {
        Self { tour: ArrayTour::new(cities), cost }
    }

    /// Replaces the tour and its cost, reusing the memory.
    pub fn assign(&mut self, cities: &[City], cost: Cost) {
        self.tour.assign(cities);
        self.cost = cost;
    }

    /// Returns the cities in the order of the tour.
    #[inline]
    pub fn cities(&self) -> &[City] {
        self.tour.cities()
    }

    /// Returns the cities before and after `city`.
    #[inline]
    pub fn neighbors(&self, city: City) -> [City; 2] {
        self.tour.neighbors(city)
    }

    /// Returns the cost of the tour.
    #[inline]
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
