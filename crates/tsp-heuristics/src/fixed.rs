//! Making a tour keep the fixed edges.

use tsp_instance::{City, Instance, Tour};

use crate::fragments::Fragments;

/// `tour`, with each path of fixed edges pulled together where the tour first meets an end of it,
/// and turned the cheaper way.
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
        if !visited[start as usize] && paths.can_enter(start) {
            let (before, first) = (cities.last().copied(), cities.len());
            cities.extend(paths.walk(start).inspect(|&city| visited[city as usize] = true));
            let end = cities[cities.len() - 1];
            let is_nearer =
                |before: City| instance.cost(before, end) < instance.cost(before, start);
            if instance.is_symmetric() && before.is_some_and(is_nearer) {
                cities[first..].reverse();
            }
        }
    }
    Tour::new(cities).expect("the paths cover every city once")
}
