//! Coarsening: a smaller instance with one city for each small group of points.
//!
//! Two tours that visit clusters in different orders differ along a cycle of hundreds of edges. Neither
//! a local search nor a small population can compare such tours. In the coarse instance that cycle is
//! short, so the order of the clusters is settled there, and the tours of all the cities follow it.
//!
//! ```text
//!   ::::         .        .:::.              o  o         o         o o
//!   :::::                 :::::      ->       o                      o
//! ```
//!
//! All groups have the same width, so a city that is far from the rest is a group by itself.

use std::ops::Range;

use tsp_ga::CoarseTours;
use tsp_instance::{City, Cost, Instance, Problem, Random, Tour};

use super::Reduction;

/// Of 3, 4, 6 and 10, this gave the shortest tours of C31k.0 and C100k.0 in the same time.
const CITIES_PER_GROUP: usize = 4;
/// A coarse instance is solved by one population, so it is no larger than a region.
const MAX_GROUPS: usize = 30_000;
/// The width of the groups grows by one part in this many until there are few enough of them.
const WIDENING_DIVISOR: Cost = 5;
/// Each end of a fixed edge is a group by itself, and may split another group in two.
const GROUPS_PER_FIXED_EDGE: usize = 4;

pub(crate) struct Coarsened {
    fine: Problem,
    /// It decides where a lifted tour begins.
    seed: u64,
    groups: Vec<Range<City>>,
    instance: Instance,
}

impl Coarsened {
    /// Whether `instance` has `min_cities`, and so few fixed edges that coarsening would halve it.
    pub fn suits(instance: &Instance, min_cities: usize) -> bool {
        let cities = instance.city_count();
        cities >= min_cities
            && GROUPS_PER_FIXED_EDGE * instance.fixed_edges().edges().len() <= cities / 4
    }

    /// The cities of the `fine` problem must be numbered along a curve.
    pub fn new(fine: &Problem, seed: u64) -> Self {
        let instance = fine.instance();
        let cities = instance.city_count();
        let fixed = instance.fixed_edges().edges();
        let wanted = (cities / CITIES_PER_GROUP).min(MAX_GROUPS);
        let mut steps: Vec<Cost> =
            (1..cities as City).map(|city| instance.cost(city - 1, city)).collect();
        // A step that is longer than the width nearly always begins a group, so no smaller width will do.
        let mut width = *steps.select_nth_unstable(cities - wanted - 1).1;
        let mut groups = groups_within(instance, width);
        while groups.len() > wanted + GROUPS_PER_FIXED_EDGE * fixed.len() {
            width += width / WIDENING_DIVISOR + 1;
            groups = groups_within(instance, width);
        }

        let middles: Vec<City> =
            groups.iter().map(|group| group.start.midpoint(group.end - 1)).collect();
        let group_of = |city: City| groups.partition_point(|group| group.end <= city) as City;
        let fixed: Vec<_> = fixed.iter().map(|&(a, b)| (group_of(a), group_of(b))).collect();
        let instance = instance.select(&middles).with_fixed_edges(&fixed);
        let instance = instance.expect("their ends are all kept");
        Self { fine: fine.clone(), seed, groups, instance }
    }

    /// Packs coarse `tours` for the members of a population to follow. The shortest come first, in case
    /// there are fewer members than tours.
    pub fn into_coarse_tours(self, mut tours: Vec<Tour>) -> CoarseTours {
        tours.sort_by_cached_key(|tour| {
            tour.edges().map(|(a, b)| self.instance.cost(a, b)).sum::<Cost>()
        });
        CoarseTours { groups: self.groups, tours }
    }
}

impl Reduction for Coarsened {
    fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Keeps the first city of each group.
    fn reduce(&self, tour: &Tour) -> Tour {
        let group_of =
            |&city: &City| self.groups.binary_search_by_key(&city, |group| group.start).ok();
        let groups = tour.cities().iter().filter_map(group_of).map(|group| group as City);
        Tour::new(groups.collect()).expect("each group has one first city")
    }

    fn lift(&self, tour: Tour) -> Tour {
        let coarse = CoarseTours { groups: self.groups.clone(), tours: vec![tour] };
        coarse.expand(&self.fine, 0, 0.0, &mut Random::new(self.seed))
    }
}

/// Splits the cities into runs, in which each city is within `width` of the first.
fn groups_within(instance: &Instance, width: Cost) -> Vec<Range<City>> {
    let count = instance.city_count() as City;
    // The coordinates of a path's free city mean nothing.
    let is_alone = |city: City| {
        instance.free_city() == Some(city) || instance.fixed_edges().partners(city).next().is_some()
    };
    let joins = |first: City, city: City| {
        instance.cost(first, city) <= width && !is_alone(first) && !is_alone(city)
    };
    let mut groups: Vec<Range<City>> = Vec::new();
    for city in 0..count {
        match groups.last_mut() {
            Some(group) if joins(group.start, city) => group.end += 1,
            _ => groups.push(city..city + 1),
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use tsp_heuristics::hilbert_order;
    use tsp_instance::{Metric, Pattern};

    use super::*;

    #[test]
    fn far_cities_and_fixed_edges_are_kept_and_a_lifted_tour_is_valid() {
        let clustered = Pattern::Clustered.generate(2400, 0).unwrap();
        let far = [[9e7, 0.0, 0.0], [0.0, -8e7, 0.0]];
        let points = clustered.points().unwrap().iter().copied().chain(far);
        let instance = Instance::from_points(points, Metric::Euc2d).unwrap();
        let instance = instance.select(hilbert_order(&instance).unwrap().cities());
        let instance = instance.with_fixed_edges(&[(100, 2000), (2000, 7)]).unwrap();

        let problem = Problem::new(instance);
        let coarse = Coarsened::new(&problem, 0);
        assert!(coarse.groups.len() <= 2402 / 2, "{}", coarse.groups.len());
        assert!(far.iter().all(|point| coarse.instance.points().unwrap().contains(point)));
        assert_eq!(coarse.instance.fixed_edges().edges().len(), 2);
        let tour = coarse.lift(Tour::in_order(coarse.groups.len()));
        assert_eq!(tour.city_count(), 2402);
        assert_eq!(problem.instance().missing_fixed_edge(&tour), None);
        assert_eq!(coarse.instance.missing_fixed_edge(&coarse.reduce(&tour)), None);
    }
}
