//! The large-scale shape of a tour of clusters, from an instance with fewer cities.
//!
//! Two tours that take the clusters in different orders differ along a cycle of hundreds of edges, which
//! neither a local search nor a small population can weigh. So the cities are put in *groups*, and one
//! of each makes a *thinned* instance, in which that cycle is short. Its tours are *outlines*, which the
//! first tours of all the cities follow.
//!
//! ```text
//!   ::::         .        .:::.              o  o         o         o o
//!   :::::                 :::::      ->       o                      o
//! ```
//!
//! The groups are all as wide, so a city that is far from the rest is a group by itself.

use std::ops::Range;

use tsp_ga::CoarseTours;
use tsp_heuristics::Purpose;
use tsp_instance::{City, Cost, Instance, Interrupt, Tour};

use super::evolution::{Evolution, Refined};
use super::searches::{EaxSearch, step_until};
use super::tuning::{CITIES_IN_GROUP, FEWEST_TO_THIN_AGAIN, MOST_GROUPS, OUTLINE_POPULATION};
use crate::ranks::Ranks;

/// The groups' width grows by one in this many until they are few enough.
const WIDENING_DIVISOR: Cost = 5;

/// Each end of a fixed edge is a group, and parts another.
const GROUPS_FOR_FIXED_EDGE: usize = 4;

pub(crate) struct Thinned {
    groups: Vec<Range<City>>,
    instance: Instance,
}

impl Thinned {
    /// Whether `instance` has the `fewest` cities, and so few fixed edges that it would be halved.
    pub fn suits(instance: &Instance, fewest: usize) -> bool {
        let cities = instance.city_count();
        cities >= fewest
            && GROUPS_FOR_FIXED_EDGE * instance.fixed_edges().edges().len() <= cities / 4
    }

    /// The cities of `instance` must be numbered along a curve.
    pub fn new(instance: &Instance) -> Self {
        let cities = instance.city_count();
        let fixed = instance.fixed_edges().edges();
        let wanted = (cities / CITIES_IN_GROUP).min(MOST_GROUPS);
        let mut steps: Vec<Cost> =
            (1..cities as City).map(|city| instance.cost(city - 1, city)).collect();
        // A step that is wider than the groups nearly always begins one, so they are no narrower.
        let mut width = *steps.select_nth_unstable(cities - wanted - 1).1;
        let mut groups = groups_within(instance, width);
        while groups.len() > wanted + GROUPS_FOR_FIXED_EDGE * fixed.len() {
            width += width / WIDENING_DIVISOR + 1;
            groups = groups_within(instance, width);
        }

        let middles: Vec<City> =
            groups.iter().map(|group| group.start.midpoint(group.end - 1)).collect();
        let group_of = |city: City| groups.partition_point(|group| group.end <= city) as City;
        let fixed: Vec<_> = fixed.iter().map(|&(a, b)| (group_of(a), group_of(b))).collect();
        let instance = instance.select(&middles).with_fixed_edges(&fixed);
        Self { instance: instance.expect("their ends are all kept"), groups }
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// A population after at most this many `generations`, unless `interrupt` comes first.
    pub(super) fn evolve(
        &self,
        mut evolution: Evolution,
        generations: u64,
        interrupt: &Interrupt,
    ) -> Option<Box<dyn EaxSearch>> {
        if self.instance.city_count() < FEWEST_TO_THIN_AGAIN {
            // This settles the longest edges of all, and takes milliseconds.
            evolution.timetable = None;
            evolution.population = OUTLINE_POPULATION;
        }
        let refined =
            Refined::new(&self.instance, Purpose::Search, evolution.timetable, interrupt)?;
        // Clusters may have clusters in them, so this may thin the instance again.
        let alone = Evolution {
            ranks: Ranks::default(),
            fewest_to_thin: FEWEST_TO_THIN_AGAIN,
            ..evolution
        };
        let mut search = alone.start(&refined, None, interrupt)?;
        step_until(search.as_mut(), generations, interrupt)?;
        Some(search)
    }

    /// The shortest come first, for a population that has fewer members.
    pub fn outlines(self, mut tours: Vec<Tour>) -> CoarseTours {
        tours.sort_by_cached_key(|tour| {
            tour.edges().map(|(a, b)| self.instance.cost(a, b)).sum::<Cost>()
        });
        CoarseTours { groups: self.groups, tours }
    }
}

/// Runs of cities that are within `width` of their first.
fn groups_within(instance: &Instance, width: Cost) -> Vec<Range<City>> {
    let count = instance.city_count() as City;
    // A path's free city is not where its point says.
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
    use tsp_instance::{Metric, Pattern, Problem, Random};

    use super::*;

    #[test]
    fn far_cities_and_fixed_edges_are_kept_and_a_followed_outline_is_a_tour() {
        let clustered = Pattern::Clustered.generate(2400, 0).unwrap();
        let far = [[9e7, 0.0, 0.0], [0.0, -8e7, 0.0]];
        let points = clustered.points().unwrap().iter().copied().chain(far);
        let instance = Instance::from_points(points, Metric::Euc2d).unwrap();
        let instance = instance.select(hilbert_order(&instance).unwrap().cities());
        let instance = instance.with_fixed_edges(&[(100, 2000), (2000, 7)]).unwrap();

        let thinned = Thinned::new(&instance);
        assert!((300..=610).contains(&thinned.groups.len()), "{}", thinned.groups.len());
        assert!(far.iter().all(|point| thinned.instance.points().unwrap().contains(point)));
        assert_eq!(thinned.instance.fixed_edges().edges().len(), 2);
        let outline = Tour::in_order(thinned.groups.len());
        let problem = Problem::new(instance);
        let tour = thinned.outlines(vec![outline]).expand(&problem, 0, 0.3, &mut Random::new(0));
        assert_eq!(tour.city_count(), 2402);
        assert_eq!(problem.instance().missing_fixed_edge(&tour), None);
    }
}
