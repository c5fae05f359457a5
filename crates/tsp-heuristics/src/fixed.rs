//! Repairs a tour so that it contains the fixed edges.

use tsp_core::{City, Instance, Tour};

use crate::fragments::Fragments;

/// Returns `tour`, rearranged to contain all of the instance's fixed edges.
///
/// The fixed edges form paths. Each path is placed where the tour first visits one of its ends, in
/// the direction that is cheaper to enter.
///
/// In an asymmetric instance, fixed edges run in the direction in which they were given.
pub fn with_fixed_edges(instance: &Instance, tour: Tour) -> Tour {
    if instance.fixed_edges().is_empty() {
        return tour;
    }
    let paths = Fragments::new(instance);
    let mut visited = vec![false; instance.city_count()];
    let mut cities: Vec<City> = Vec::with_capacity(instance.city_count());
    for &start in tour.cities() {
        if visited[start as usize] || !paths.can_enter(start) {
            continue;
        }
        let before = cities.last().copied();
        let first_place = cities.len();
        for city in paths.walk(start) {
            visited[city as usize] = true;
            cities.push(city);
        }
        let end = cities[cities.len() - 1];
        if let Some(before) = before
            && instance.is_symmetric()
            && instance.cost(before, end) < instance.cost(before, start)
        {
            cities[first_place..].reverse();
        }
    }
    Tour::new(cities).expect("the paths cover every city once")
}
