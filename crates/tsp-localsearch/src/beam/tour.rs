//! A tour that keeps the weights of its edges.

use tsp_core::{City, Cost, Instance};

use crate::tour::ArrayTour;

/// An edge as one of its cities sees it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub city: City,
    /// The cost plus both cities' penalties, or minus infinity if the edge is fixed.
    pub weight: f32,
}

/// The costs, and the penalties that are added to them to give weights.
#[derive(Debug, Clone)]
pub(super) struct Weights {
    pub instance: Instance,
    pub penalties: Vec<f32>,
}

impl Weights {
    pub fn link(&self, from: City, city: City) -> Link {
        if self.instance.fixed_edges().contains(from, city) {
            return Link { city, weight: f32::NEG_INFINITY };
        }
        let penalties = self.penalties[from as usize] + self.penalties[city as usize];
        Link {
            city,
            weight: (self.instance.cost(from, city) - self.instance.base_cost()) as f32 + penalties,
        }
    }

    /// Returns the exact gain of an alternating `cycle`.
    pub fn gain(&self, cycle: &[City]) -> Cost {
        let mut gain = 0;
        let mut before = cycle[cycle.len() - 1];
        for &[from, to] in cycle.as_chunks().0 {
            gain += self.instance.cost(from, to) - self.instance.cost(before, from);
            before = to;
        }
        gain
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct LinkedTour {
    pub order: ArrayTour,
    /// Each city's two edges. The one to the lower-numbered city comes first, so that the search
    /// does not depend on the direction of `order`.
    pub links: Vec<[Link; 2]>,
}

impl LinkedTour {
    pub fn new(cities: &[City], weights: &Weights) -> Self {
        let links = vec![[Link::default(); 2]; cities.len()];
        let mut tour = Self { order: ArrayTour::new(cities), links };
        tour.relink(cities, weights);
        tour
    }

    pub fn contains(&self, a: City, b: City) -> bool {
        self.links[a as usize].iter().any(|link| link.city == b)
    }

    fn relink(&mut self, cities: &[City], weights: &Weights) {
        for &city in cities {
            let [one, other] = self.order.neighbors(city);
            let neighbors = [one.min(other), one.max(other)];
            self.links[city as usize] = neighbors.map(|neighbor| weights.link(city, neighbor));
        }
    }

    /// Replaces the tour by the one that visits `cities`. Their edges may differ only at the
    /// `changed` cities.
    pub fn assign(&mut self, cities: &[City], changed: &[City], weights: &Weights) {
        assert_eq!(cities.len(), self.links.len(), "a move leaves one tour");
        self.order.assign(cities);
        self.relink(changed, weights);
    }
}
