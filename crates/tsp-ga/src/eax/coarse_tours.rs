//! Initial tours that inherit their large-scale shape from the tours of a coarsened instance.

use std::ops::Range;

use tsp_core::{City, Distance, Problem, Random, Tour};
use tsp_heuristics::with_fixed_edges;

use super::nearest_neighbor::next_city;

/// A tour may visit cities up to this many groups ahead of its first unfinished group. On C100k.0,
/// the values 8 and 24 did equally well, and 3 left the members too much alike.
const GROUPS_AHEAD: usize = 12;

/// Tours of a coarsened instance. Each of its cities stands for a *group*, which is a range of
/// consecutively numbered cities that are near each other.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct CoarseTours {
    /// The groups, which together contain every city exactly once.
    pub groups: Vec<Range<City>>,
    /// The tours through the groups. The members of a population use them in rotation.
    pub tours: Vec<Tour>,
}

impl CoarseTours {
    /// Expands the `member`'s coarse tour into a tour of all the cities, which completes the groups
    /// in the same order. It moves from city to city by the nearest-neighbour rule, and skips each
    /// candidate with the probability `skip`.
    pub fn expand<D: Distance>(
        &self,
        problem: &Problem<D>,
        member: usize,
        skip: f64,
        random: &mut Random,
    ) -> Tour {
        let coarse_tour = self.tours[member % self.tours.len()].cities();
        let (before, after) = coarse_tour.split_at(random.below(coarse_tour.len()));
        let groups = after.iter().chain(before).map(|&group| self.groups[group as usize].clone());
        let mut ahead = groups.clone();
        let mut is_open = vec![false; problem.city_count()];
        let mut cities: Vec<City> = Vec::with_capacity(problem.city_count());
        for (place, group) in groups.enumerate() {
            let newly_open = if place == 0 { GROUPS_AHEAD + 1 } else { 1 };
            for city in ahead.by_ref().take(newly_open).flatten() {
                is_open[city as usize] = true;
            }
            for unvisited in group {
                while is_open[unvisited as usize] {
                    let last = *cities.last().unwrap_or(&unvisited);
                    let can_take = |city: City| is_open[city as usize];
                    let next =
                        next_city(problem, last, can_take, skip, random).unwrap_or(unvisited);
                    is_open[next as usize] = false;
                    cities.push(next);
                }
            }
        }
        let tour = Tour::new(cities).expect("the groups have every city once");
        with_fixed_edges(problem.instance(), tour)
    }
}
