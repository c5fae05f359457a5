//! One region of a large instance as a problem of its own. Each of the tour's trips outside the region
//! becomes one fixed edge.
//!
//! ```text
//!   +-----------+
//!   | a - b - c-|- x          a - b - c
//!   | |         |  |          |       #      # is fixed, and stands for c - x - y - d
//!   | f - e - d-|- y          f - e - d
//!   +-----------+
//! ```
//!
//! A tour of the region is lifted to a [`Change`]: the edges that the whole tour loses and gains. So
//! many regions can be solved against the same tour, at a cost that does not grow with the whole.

use tsp_instance::Problem;
use tsp_localsearch::ArrayTour;
use tsp_operators::{Change, Edge, Links};

use super::Reduction;
use crate::{City, Instance, Tour};

pub(crate) struct Region {
    whole: Problem,
    /// City `c` of the region is `cities[c]` of the whole problem.
    cities: Vec<City>,
    /// The whole tour's edges, in the region's numbering.
    original_links: Links,
    instance: Instance,
}

impl Region {
    /// The region of these `cities` of the `whole` problem, whose `tour` is to be improved.
    pub fn new(whole: &Problem, tour: &ArrayTour, cities: &[City]) -> Self {
        let visits = visits(cities, tour);
        let is_fixed = |&(a, b): &Edge| {
            let [a, b] = [a, b].map(|city| cities[city as usize]);
            let [_, next] = tour.neighbors(a);
            next != b || whole.is_fixed(a, b)
        };
        let fixed: Vec<_> = visits.edges().filter(is_fixed).collect();
        let instance = whole.instance().select(cities).with_fixed_edges(&fixed);
        Self {
            whole: whole.clone(),
            cities: cities.to_vec(),
            original_links: Links::new(visits.cities()),
            instance: instance.expect("they are edges of one tour"),
        }
    }
}

impl Reduction<ArrayTour, Change> for Region {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &ArrayTour) -> Tour {
        visits(&self.cities, tour)
    }

    fn lift(&self, tour: Tour) -> Change {
        let in_whole = |city: City| self.cities[city as usize];
        Change::between(&self.original_links, &Links::new(tour.cities()), in_whole, &self.whole)
    }
}

/// The indices of the `cities`, in the order in which `tour` visits them.
fn visits(cities: &[City], tour: &ArrayTour) -> Tour {
    let mut visits: Vec<City> = (0..cities.len() as City).collect();
    visits.sort_unstable_by_key(|&city| tour.position(cities[city as usize]));
    Tour::new(visits).expect("it is a reordering")
}
