//! First tours that follow the tours of a thinned instance, and so have their large-scale shape.

use std::ops::Range;

use tsp_heuristics::with_fixed_edges;
use tsp_instance::{City, Distance, Problem, Random, Tour};

use super::start::next_city;

/// A tour may wander among this many groups beyond the first that it has not finished. On C100k.0, 8 and
/// 24 did as well as each other, and 3 left the members too much alike.
const GROUPS_AHEAD: usize = 12;

/// Tours of *groups*, which are runs of cities that are near each other.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct CoarseTours {
    /// They have every city once.
    pub groups: Vec<Range<City>>,
    /// The members take turns in following these.
    pub tours: Vec<Tour>,
}

impl CoarseTours {
    /// A tour that finishes the groups in the order of one outline, and on the way passes a neighbour
    /// by with the chance `skip`.
    pub fn expand<D: Distance>(
        &self,
        problem: &Problem<D>,
        member: usize,
        skip: f64,
        random: &mut Random,
    ) -> Tour {
        let outline = self.tours[member % self.tours.len()].cities();
        let (before, after) = outline.split_at(random.below(outline.len()));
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
