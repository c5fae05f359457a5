//! A tour of a matrix for when the time is up before any search has begun.

use tsp_heuristics::with_fixed_edges;

use crate::{City, Instance, Tour};

/// The steps share this many looks at a cost, which take about a tenth of a second. That is enough to
/// look at every unvisited city among 5,000.
const MAX_COST_LOOKUPS: usize = 25_000_000;

/// Goes to the nearest of some unvisited cities, again and again. Points and sparse graphs get nothing.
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
