//! A fallback tour for a distance matrix, used when the time runs out before any search starts.

use tsp_heuristics::with_fixed_edges;

use crate::{City, Instance, Tour};

/// The total number of cost lookups, which takes about 0.1 s. Up to 5,000 cities, that is enough to
/// consider every unvisited city at each step.
const MAX_COST_LOOKUPS: usize = 25_000_000;

/// Builds a nearest-neighbour tour that considers a limited number of unvisited cities at each
/// step. Returns `None` for points and sparse graphs.
pub(super) fn fallback_tour(instance: &Instance) -> Option<Tour> {
    if instance.points().is_some() || instance.sparse_road_count().is_some() {
        return None;
    }
    let mut cities = Vec::from(Tour::in_order(instance.city_count()));
    let lookups_per_step = MAX_COST_LOOKUPS.div_ceil(cities.len());
    for place in 1..cities.len() {
        let last: City = cities[place - 1];
        let ahead = place..cities.len().min(place + lookups_per_step);
        let nearest = ahead.min_by_key(|&other| instance.cost(last, cities[other]))?;
        cities.swap(place, nearest);
    }
    Some(with_fixed_edges(instance, Tour::new(cities).expect("it is a reordering")))
}

#[cfg(test)]
mod tests {
    use tsp_instance::Random;

    use super::*;

    #[test]
    fn it_is_far_shorter_than_a_random_tour_and_has_the_fixed_edges() {
        let mut random = Random::new(0);
        let instance = Instance::from_fn(600, |_, _| random.below(1000) as f64).unwrap();
        let instance = instance.with_fixed_edges(&[(500, 3)]).unwrap();
        let tour = fallback_tour(&instance).unwrap();
        assert_eq!(instance.missing_fixed_edge(&tour), None);
        assert!(tour.edges().map(|(a, b)| instance.cost(a, b)).sum::<i64>() < 15_000);
    }
}
