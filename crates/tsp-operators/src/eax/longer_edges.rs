//! Ruling out joins by the lengths of the edges that they remove.
//!
//! A join at the cities a and c adds the edge (a, c) and removes one edge at each city. Its gain is
//! therefore at most the longer edge at a, plus the longer edge at c, minus (a, c). By the triangle
//! inequality, its gain is also at most twice either of those longer edges. While the tours still
//! have many long edges, the search soon finds a join with a large gain, and these bounds then rule
//! out most of the others.

use tsp_core::{City, Cost, Distance, Problem};

use crate::{Edge, Links};

/// The most by which rounding can make one edge longer than a detour of three edges.
const ROUNDING: Cost = 2;

/// The cost of the longer of each city's two edges. It is empty when it is not being kept up to
/// date.
#[derive(Debug, Clone, Default)]
pub(super) struct LongerEdges(Vec<Cost>);

impl LongerEdges {
    /// Measures every city, if the distances obey the triangle inequality.
    pub fn measure<D: Distance>(&mut self, problem: &Problem<D>, links: &Links) {
        self.clear();
        let instance = problem.instance();
        if instance.metric().is_some() && instance.free_city().is_none() {
            let cities = 0..problem.city_count() as City;
            self.0.extend(cities.map(|city| longer_edge(problem, links, city)));
        }
    }

    pub fn clear(&mut self) {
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

    /// Returns a lower bound on the cost of any join at `city`.
    #[inline(always)]
    pub fn min_cost_at(&self, city: City) -> Cost {
        -2 * self.at(city) - ROUNDING
    }

    /// Returns a lower bound on the cost of any join that adds the edge (a, c).
    #[inline(always)]
    pub fn min_cost_with_edge(&self, a: City, c: City, a_to_c: Cost) -> Cost {
        (a_to_c - self.at(a) - self.at(c)).max(self.min_cost_at(c))
    }
}

#[inline(always)]
fn longer_edge<D: Distance>(problem: &Problem<D>, links: &Links, city: City) -> Cost {
    let [one, other] = links.neighbors(city);
    problem.cost(city, one).max(problem.cost(city, other))
}
