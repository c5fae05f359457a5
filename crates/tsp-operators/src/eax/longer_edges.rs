//! Ruling out joins by the lengths of the edges that they remove.
//!
//! A join at the cities a and c adds (a, c) and removes an edge at each. So it gains no more than the
//! longer edges at a and c, less (a, c). By the triangle inequality it also gains no more than twice
//! either of them. While tours still have many long edges, a join that gains much is soon known, and
//! then few others need to be measured.

use tsp_instance::{City, Cost, Distance, Problem};

use crate::{Edge, Links};

/// By how much rounding can make one edge longer than a detour of three.
const ROUNDING: Cost = 2;

/// The longer of each city's two edges, while someone keeps them up to date.
#[derive(Debug, Clone, Default)]
pub(super) struct LongerEdges(Vec<Cost>);

impl LongerEdges {
    /// Measures every city, if the distances obey the triangle inequality.
    pub fn measure<D: Distance>(&mut self, problem: &Problem<D>, links: &Links) {
        self.forget();
        let instance = problem.instance();
        if instance.metric().is_some() && instance.free_city().is_none() {
            let cities = 0..problem.city_count() as City;
            self.0.extend(cities.map(|city| longer_edge(problem, links, city)));
        }
    }

    pub fn forget(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn are_known(&self) -> bool {
        !self.0.is_empty()
    }

    /// Measures the ends of these `edges` again, after `links` has gained or lost them.
    #[inline]
    pub fn update<D: Distance>(&mut self, problem: &Problem<D>, links: &Links, edges: &[Edge]) {
        if !self.are_known() {
            return;
        }
        for &(a, b) in edges {
            self.0[a as usize] = longer_edge(problem, links, a);
            self.0[b as usize] = longer_edge(problem, links, b);
        }
    }

    #[inline(always)]
    pub fn at(&self, city: City) -> Cost {
        self.0[city as usize]
    }

    /// No join at `city` costs less.
    #[inline(always)]
    pub fn least_cost_at(&self, city: City) -> Cost {
        -2 * self.at(city) - ROUNDING
    }

    /// No join that adds the edge (a, c) costs less.
    #[inline(always)]
    pub fn least_cost_by(&self, a: City, c: City, a_to_c: Cost) -> Cost {
        (a_to_c - self.at(a) - self.at(c)).max(self.least_cost_at(c))
    }
}

#[inline(always)]
fn longer_edge<D: Distance>(problem: &Problem<D>, links: &Links, city: City) -> Cost {
    let [one, other] = links.neighbors(city);
    problem.cost(city, one).max(problem.cost(city, other))
}
