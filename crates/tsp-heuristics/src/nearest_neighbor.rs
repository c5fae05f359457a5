//! The nearest-neighbour construction.

use tsp_instance::{City, Instance, Interrupt, KdTree, Tour};

/// The cities not yet visited.
enum Unvisited {
    Tree(KdTree),
    List(Vec<City>),
}

impl Unvisited {
    fn new(instance: &Instance) -> Self {
        let list = || Self::List(Tour::in_order(instance.city_count()).into());
        KdTree::new(instance).map_or_else(list, Self::Tree)
    }

    fn remove(&mut self, city: City) {
        match self {
            Self::Tree(tree) => tree.remove(city),
            Self::List(list) => list.retain(|&other| other != city),
        }
    }

    fn nearest(&self, instance: &Instance, from: City) -> Option<City> {
        match self {
            Self::Tree(tree) => tree.nearest(from),
            Self::List(list) => list.iter().copied().min_by_key(|&to| instance.cost(from, to)),
        }
    }
}

/// Takes about O(n log n) with coordinates, and O(n²) without.
pub(crate) fn nearest_neighbor(
    instance: &Instance,
    start: City,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let mut unvisited = Unvisited::new(instance);
    let mut cities = Vec::with_capacity(instance.city_count());
    let mut next = Some(start);
    while let Some(city) = next {
        if cities.len() % 256 == 0 && interrupt.is_due() {
            return None;
        }
        cities.push(city);
        unvisited.remove(city);
        next = unvisited.nearest(instance, city);
    }
    Tour::new(cities).ok()
}
