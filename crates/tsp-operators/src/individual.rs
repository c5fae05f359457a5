//! A member of a population.

use tsp_instance::{City, Cost};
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
    /// The tour that visits `cities`, which costs `cost`.
    pub fn new(cities: &[City], cost: Cost) -> Self {
        Self { tour: ArrayTour::new(cities), cost }
    }

    /// Becomes another tour, in the memory that it already has.
    pub fn assign(&mut self, cities: &[City], cost: Cost) {
        self.tour.assign(cities);
        self.cost = cost;
    }

    /// The cities in order.
    #[inline]
    pub fn cities(&self) -> &[City] {
        self.tour.cities()
    }

    /// The cities before and after `city`.
    #[inline]
    pub fn neighbors(&self, city: City) -> [City; 2] {
        self.tour.neighbors(city)
    }

    /// The cost of the tour.
    #[inline]
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
