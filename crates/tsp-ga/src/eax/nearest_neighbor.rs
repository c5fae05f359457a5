//! A randomised nearest-neighbour construction, for the tours of the initial population.

use tsp_core::{City, Distance, Problem, Random, Tour};
use tsp_heuristics::with_fixed_edges;

/// Builds a nearest-neighbour tour over the candidates, skipping each with the probability `skip`.
///
/// At a dead end, the tour jumps to an unvisited city with a nearby number. That city is also
/// nearby in space if the cities are numbered along a space-filling curve. A jump takes O(1), and
/// the local search repairs the bad ones.
pub(super) fn nearest_neighbor_tour<D: Distance>(
    problem: &Problem<D>,
    skip: f64,
    random: &mut Random,
) -> Tour {
    let count = problem.city_count();
    let mut unvisited = UnvisitedList::new(count as City);
    let mut is_visited = vec![false; count];
    let mut cities = Vec::with_capacity(count);
    let mut city = random.below(count) as City;
    for _ in 0..count {
        cities.push(city);
        is_visited[city as usize] = true;
        let Adjacent { lower, higher } = unvisited.remove(city);
        let is_open = |city: City| !is_visited[city as usize];
        city = if let Some(next) = next_city(problem, city, is_open, skip, random) {
            next
        } else if problem.cost(city, lower) < problem.cost(city, higher) {
            lower
        } else {
            higher
        };
    }
    with_fixed_edges(problem.instance(), Tour::new(cities).expect("no city is visited twice"))
}

/// Chooses the city to visit after `city`, among those for which `is_open` holds. A fixed edge is
/// always followed. Otherwise the candidates are taken in order, and each is skipped with the
/// probability `skip`.
#[inline]
pub(super) fn next_city<D: Distance>(
    problem: &Problem<D>,
    city: City,
    is_open: impl Fn(City) -> bool,
    skip: f64,
    random: &mut Random,
) -> Option<City> {
    let partner = problem.instance().fixed_edges().partners(city).find(|&other| is_open(other));
    if partner.is_some() {
        return partner;
    }
    let mut open =
        problem.candidates().cities(city).iter().copied().filter(|&other| is_open(other));
    let mut choice = open.next()?;
    while random.chance(skip) {
        choice = open.next().unwrap_or(choice);
    }
    Some(choice)
}

/// A circular, doubly linked list of the unvisited cities, in the order of their numbers.
struct UnvisitedList(Vec<Adjacent>);

#[derive(Clone, Copy)]
struct Adjacent {
    lower: City,
    higher: City,
}

impl UnvisitedList {
    fn new(count: City) -> Self {
        let adjacent = |city: City| Adjacent {
            lower: if city == 0 { count - 1 } else { city - 1 },
            higher: if city + 1 == count { 0 } else { city + 1 },
        };
        Self((0..count).map(adjacent).collect())
    }

    /// Removes `city`, and returns the two cities that were next to it in the list.
    #[inline]
    fn remove(&mut self, city: City) -> Adjacent {
        let adjacent = self.0[city as usize];
        self.0[adjacent.lower as usize].higher = adjacent.higher;
        self.0[adjacent.higher as usize].lower = adjacent.lower;
        adjacent
    }
}
