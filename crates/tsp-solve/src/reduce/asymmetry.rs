//! Making asymmetric (one-way) costs symmetric, as the fast searches need.

use tsp_instance::Problem;

use super::Reduction;
use crate::{City, Cost, Instance, Tour};

/// Each city `c` becomes an entry `2c` and an exit `2c + 1`, with a fixed edge between them (Jonker
/// and Volgenant 1983). A tour costs the same in both forms.
///
/// ```text
///   0 -> 1 -> 2      becomes      0 = 1 - 2 = 3 - 4 = 5      = is fixed
/// ```
pub(crate) struct Doubled {
    instance: Instance,
}

impl Doubled {
    pub fn new(original: &Instance) -> Self {
        let inner = (0..original.city_count() as City).map(|city| (2 * city, 2 * city + 1));
        let given = original.fixed_edges().edges().iter().map(|&(from, to)| (2 * from + 1, 2 * to));
        let fixed: Vec<_> = inner.chain(given).collect();
        Self {
            instance: original.doubled().with_fixed_edges(&fixed).expect("they were valid before"),
        }
    }
}

impl Reduction for Doubled {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        doubled_tour(tour.cities().iter().copied())
    }

    fn lift(&self, mut tour: Tour) -> Tour {
        tour.rotate_to(0);
        let mut cities = entries(&tour);
        // A tour that meets each exit before its entry is written backwards.
        if tour.cities()[1] != 1 {
            cities.reverse();
        }
        Tour::new(cities).expect("each city has one entry")
    }
}

fn doubled_tour(cities: impl Iterator<Item = City>) -> Tour {
    let doubled = cities.flat_map(|city| [2 * city, 2 * city + 1]);
    Tour::new(doubled.collect()).expect("each city has an entry and an exit")
}

/// The original cities, in the order in which a tour of doubled cities reaches their entries.
fn entries(tour: &Tour) -> Vec<City> {
    tour.cities().iter().filter(|&&city| city % 2 == 0).map(|&entry| entry / 2).collect()
}

/// Whether the instance of `problem` has the form that [`Doubled`] gives.
pub(crate) fn is_doubled(problem: &Problem) -> bool {
    let instance = problem.instance();
    let cities = instance.city_count() as City;
    instance.points().is_none()
        && cities.is_multiple_of(2)
        && problem.cost(0, 2) == instance.largest_cost()
        && (0..cities).step_by(2).all(|entry| problem.is_fixed(entry, entry + 1))
}

/// If only one city has asymmetric costs, as with a column of zeros that leaves a path open, it alone
/// is split. It keeps its number as the exit, and a new last city is its entry. The fixed edge between
/// the two gives the whole tour its direction.
pub(crate) struct Split {
    pub city: City,
    instance: Instance,
}

impl Split {
    /// Returns `None` unless one city is in every pair with two different costs, and no edge is fixed.
    pub fn new(original: &Instance) -> Option<Self> {
        if !original.fixed_edges().is_empty() {
            return None;
        }
        let lower_neighbors = |a: City| {
            let successors = original.possible_successors(a).take_while(move |&b| b < a);
            let is_sparse = original.sparse_road_count().is_some();
            let predecessors =
                original.possible_predecessors(a).take_while(move |&b| is_sparse && b < a);
            successors.chain(predecessors).map(move |b| (a, b))
        };
        let entry = original.city_count() as City;
        let pairs = (0..entry).flat_map(lower_neighbors);
        let asymmetric = pairs.filter(|&(a, b)| original.cost(a, b) != original.cost(b, a));
        let (a, b) = asymmetric.clone().next()?;
        let is_in_every_pair =
            |&city: &City| asymmetric.clone().all(|(a, b)| a == city || b == city);
        let city = [b, a].into_iter().find(is_in_every_pair)?;
        let instance = original.with_entry_of(city).with_fixed_edges(&[(entry, city)]);
        Some(Self { city, instance: instance.expect("one edge can always be fixed") })
    }
}

impl Reduction for Split {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        let mut tour = tour.clone();
        tour.rotate_to(self.city);
        let entry = tour.city_count() as City;
        Tour::new(tour.cities().iter().copied().chain([entry]).collect())
            .expect("the entry is the next number")
    }

    fn lift(&self, mut tour: Tour) -> Tour {
        tour.rotate_to(tour.city_count() as City - 1);
        let mut cities = tour.cities()[1..].to_vec();
        if cities[0] != self.city {
            cities.reverse();
        }
        Tour::new(cities).expect("only the entry is left out")
    }
}

/// The cities of a [`Doubled`] instance as single cities again, with the mean cost of the two
/// directions between each pair.
///
/// Among doubled cities, reversing a segment changes every edge in it, so a population cannot exchange
/// the many small moves that reverse one. If the direction hardly matters, as on roads, a search on the
/// mean costs does far better.
pub(crate) struct MeanCosts {
    doubled: Problem,
    instance: Instance,
}

impl MeanCosts {
    pub fn new(doubled: &Problem) -> Self {
        let edges = doubled.instance().fixed_edges().edges().iter();
        let given = edges.filter(|&&(a, b)| a / 2 != b / 2);
        let fixed: Vec<_> = given.map(|&(a, b)| (a / 2, b / 2)).collect();
        let instance = doubled.instance().undoubled().with_fixed_edges(&fixed);
        Self { doubled: doubled.clone(), instance: instance.expect("they are edges of one tour") }
    }
}

impl Reduction<Tour, Option<(Tour, Cost)>> for MeanCosts {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        Tour::new(entries(tour)).expect("each city has one entry")
    }

    /// Returns the cheaper direction and its cost. Fixed edges have a direction, and may rule out both.
    fn lift(&self, tour: Tour) -> Option<(Tour, Cost)> {
        let cities = || tour.cities().iter().copied();
        let mut directions = [doubled_tour(cities()), doubled_tour(cities().rev())].map(|tour| {
            let cost = self.doubled.tour_cost(tour.cities());
            (tour, cost)
        });
        directions.sort_by_key(|&(_, cost)| cost);
        let keeps_fixed_edges = |tour: &Tour| {
            self.instance.fixed_edges().is_empty()
                || self.doubled.instance().missing_fixed_edge(tour).is_none()
        };
        directions.into_iter().find(|(tour, _)| keeps_fixed_edges(tour))
    }
}
