//! A cache of the costs of a tour's own edges.
//!
//! Every step of a search needs the cost of the edge that it removes before it can go on, and a
//! square root takes several times as long as a look-up.

use tsp_core::{Candidates, City, Cost, Distance, Problem};

use super::Reversible;

#[derive(Debug, Clone, Default)]
pub(crate) struct EdgeCosts {
    cities: Vec<Edges>,
    /// The candidates of the problem that the costs were computed for. They identify that problem.
    cached_for: Option<Candidates>,
}

/// A city's two edges, in either order.
#[derive(Debug, Clone, Copy)]
struct Edges {
    others: [City; 2],
    costs: [Cost; 2],
}

impl EdgeCosts {
    pub fn invalidate(&mut self) {
        self.cached_for = None;
    }

    /// Computes the costs of the edges of `tour`, unless they are already cached for this
    /// `problem`.
    #[inline]
    pub fn ensure_cached<D: Distance>(&mut self, problem: &Problem<D>, tour: &impl Reversible) {
        if self.cached_for.as_ref().is_some_and(|known| known.is_clone_of(problem.candidates())) {
            return;
        }
        self.cities.clear();
        self.cities.extend((0..tour.city_count() as City).map(|city| {
            let others = tour.neighbors(city);
            Edges { others, costs: [problem.cost(city, others[0]), problem.cost(city, others[1])] }
        }));
        self.cached_for = Some(problem.candidates().clone());
    }

    /// The cost of the tour's edge from `city` to its `neighbor`.
    #[inline(always)]
    pub fn of(&self, city: City, neighbor: City) -> Cost {
        let edges = &self.cities[city as usize];
        edges.costs[usize::from(edges.others[0] != neighbor)]
    }

    /// The two neighbours of `city`, in either order, each with the cost of its edge.
    #[inline(always)]
    pub fn at(&self, city: City) -> [(City, Cost); 2] {
        let Edges { others, costs } = self.cities[city as usize];
        [(others[0], costs[0]), (others[1], costs[1])]
    }

    /// Replaces the edges (a, b) and (c, d) by (a, c) and (b, d).
    #[inline]
    pub fn exchange<D: Distance>(&mut self, problem: &Problem<D>, [a, b, c, d]: [City; 4]) {
        let a_to_c = problem.cost(a, c);
        let b_to_d = problem.cost(b, d);
        for (city, old, new, cost) in
            [(a, b, c, a_to_c), (c, d, a, a_to_c), (b, a, d, b_to_d), (d, c, b, b_to_d)]
        {
            let edges = &mut self.cities[city as usize];
            let slot = usize::from(edges.others[0] != old);
            edges.others[slot] = new;
            edges.costs[slot] = cost;
        }
    }
}
