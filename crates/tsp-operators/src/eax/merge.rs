//! The cheapest way to join a subtour to another.

use tsp_instance::{City, Cost, Distance, Problem};

use crate::Links;

/// A subtour up to this size has few ways out, so every one is tried.
const LARGEST_SMALL: usize = 12;
/// A larger one is tried only where one of this many neighbours is outside it.
const NEIGHBORS_OF_LARGE: usize = 8;

/// Replacing the edges (a, b) inside a subtour and (c, d) outside it by (a, c) and (b, d).
#[derive(Debug, Clone, Copy)]
pub(super) struct Join {
    pub cities: [City; 4],
    pub cost: Cost,
}

/// The cities of one subtour, as a list and as a set.
#[derive(Debug, Clone, Default)]
pub(super) struct Members {
    pub cities: Vec<City>,
    is_member: Vec<bool>,
    border: Vec<City>,
}

impl Members {
    /// The cheapest join that gives a member one of its candidates, if it costs less than `limit`.
    /// With no `limit`, every city is tried if need be.
    pub fn cheapest_join<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        links: &Links,
        limit: Option<Cost>,
    ) -> Option<Join> {
        self.is_member.resize(problem.city_count(), false);
        self.cities.iter().for_each(|&city| self.is_member[city as usize] = true);
        let mut best = Join { cities: [0; 4], cost: limit.unwrap_or(Cost::MAX) };
        let is_large = self.cities.len() > LARGEST_SMALL && self.find_border(problem);
        for &a in if is_large { &self.border } else { &self.cities } {
            let inside = edges_at(problem, links, a);
            let longer = inside[0].1.max(inside[1].1);
            for (c, cost) in problem.candidates().of(a) {
                // A join that beats the best has an end at which it adds less than half of that.
                if is_large && cost - longer >= best.cost.max(0) / 2 {
                    break;
                }
                if !self.is_member[c as usize] {
                    try_pair(problem, links, (a, inside), (c, cost), &mut best);
                }
            }
        }
        if best.cost == Cost::MAX {
            self.try_everywhere(problem, links, &mut best);
        }
        self.cities.iter().for_each(|&city| self.is_member[city as usize] = false);
        (best.cost < limit.unwrap_or(Cost::MAX)).then_some(best)
    }

    /// Lists the members that have a near neighbour outside, with no branch. Returns whether any has.
    #[inline]
    fn find_border<D: Distance>(&mut self, problem: &Problem<D>) -> bool {
        self.border.resize(self.cities.len(), 0);
        let mut count = 0;
        for &city in &self.cities {
            let Some(near) = problem.candidates().cities(city).first_chunk::<NEIGHBORS_OF_LARGE>()
            else {
                return false;
            };
            self.border[count] = city;
            count += usize::from(
                !near.iter().fold(true, |all, &other| all & self.is_member[other as usize]),
            );
        }
        self.border.truncate(count);
        count > 0
    }

    /// For a subtour that is a whole cluster. Its longest free edge is tried against all cities.
    #[cold]
    fn try_everywhere<D: Distance>(&self, problem: &Problem<D>, links: &Links, best: &mut Join) {
        let edges = self.cities.iter().flat_map(|&a| links.neighbors(a).map(|b| (a, b)));
        let free = edges.filter(|&(a, b)| !problem.is_fixed(a, b));
        let Some((a, _)) = free.max_by_key(|&(a, b)| (problem.cost(a, b), a)) else { return };
        let inside = edges_at(problem, links, a);
        for c in (0..problem.city_count() as City).filter(|&c| !self.is_member[c as usize]) {
            try_pair(problem, links, (a, inside), (c, problem.cost(a, c)), best);
        }
    }
}

#[inline(always)]
fn edges_at<D: Distance>(problem: &Problem<D>, links: &Links, city: City) -> [(City, Cost); 2] {
    let [one, other] = links.neighbors(city);
    [(one, problem.cost(city, one)), (other, problem.cost(city, other))]
}

/// Tries the four joins that add the edge (a, c).
#[inline(always)]
fn try_pair<D: Distance>(
    problem: &Problem<D>,
    links: &Links,
    (a, inside): (City, [(City, Cost); 2]),
    (c, a_to_c): (City, Cost),
    best: &mut Join,
) {
    for d in links.neighbors(c) {
        let partial = a_to_c - problem.cost(c, d);
        for (b, a_to_b) in inside {
            let cost = partial - a_to_b + problem.cost(b, d);
            if cost < best.cost && !problem.is_fixed(a, b) && !problem.is_fixed(c, d) {
                *best = Join { cities: [a, b, c, d], cost };
            }
        }
    }
}
