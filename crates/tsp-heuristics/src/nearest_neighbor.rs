//! The nearest-neighbour constructions.

use std::collections::VecDeque;

use tsp_instance::{City, Cost, Instance, Interrupt, KdTree, Tour};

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

    fn nearest(&self, city: City, cost: impl Fn(City) -> Cost) -> Option<City> {
        match self {
            Self::Tree(tree) => tree.nearest(city),
            Self::List(list) => list.iter().copied().min_by_key(|&other| cost(other)),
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
        next = unvisited.nearest(city, |to| instance.cost(city, to));
    }
    Tour::new(cities).ok()
}

/// Grows the path at whichever end has the nearer city, and at the back if they tie.
pub(crate) fn double_nearest_neighbor(
    instance: &Instance,
    start: City,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let mut unvisited = Unvisited::new(instance);
    unvisited.remove(start);
    let (mut cities, mut head, mut tail) = (VecDeque::from([start]), start, start);
    while let Some(before) = unvisited.nearest(head, |from| instance.cost(from, head)) {
        if cities.len() % 256 == 0 && interrupt.is_due() {
            return None;
        }
        let after = unvisited.nearest(tail, |to| instance.cost(tail, to))?;
        if instance.cost(before, head) < instance.cost(tail, after) {
            head = before;
            cities.push_front(head);
            unvisited.remove(head);
        } else {
            tail = after;
            cities.push_back(tail);
            unvisited.remove(tail);
        }
    }
    Tour::new(cities.into()).ok()
}
