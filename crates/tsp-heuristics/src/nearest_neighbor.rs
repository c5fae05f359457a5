//! The nearest-neighbour constructions.

use std::collections::VecDeque;

use tsp_core::{City, Cost, Instance, Interrupt, Interrupted, KdTree, Tour};

/// Checking this seldom makes reading the clock cheap compared with the queries. This value is not
/// tuned.
const CITIES_PER_INTERRUPT_CHECK: usize = 256;

/// The cities not yet visited.
enum Unvisited {
    Tree(KdTree),
    List(Vec<City>),
}

impl Unvisited {
    fn new(instance: &Instance) -> Self {
        match KdTree::new(instance) {
            Some(tree) => Self::Tree(tree),
            None => Self::List(Tour::in_order(instance.city_count()).into()),
        }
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

/// Starts at `start` and always goes to the nearest unvisited city. This takes about O(n log n)
/// time with coordinates, and O(n²) without.
pub(crate) fn nearest_neighbor(
    instance: &Instance,
    start: City,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    let mut unvisited = Unvisited::new(instance);
    let mut cities = Vec::with_capacity(instance.city_count());
    let mut next = Some(start);
    while let Some(city) = next {
        if cities.len() % CITIES_PER_INTERRUPT_CHECK == 0 {
            interrupt.check()?;
        }
        cities.push(city);
        unvisited.remove(city);
        next = unvisited.nearest(city, |to| instance.cost(city, to));
    }
    Ok(Tour::new(cities).expect("every city was visited once"))
}

/// Grows the path at whichever end has the nearer city, and at the back if they tie.
pub(crate) fn double_nearest_neighbor(
    instance: &Instance,
    start: City,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    let mut unvisited = Unvisited::new(instance);
    unvisited.remove(start);
    let mut cities = VecDeque::from([start]);
    let mut head = start;
    let mut tail = start;
    while let Some(before) = unvisited.nearest(head, |from| instance.cost(from, head)) {
        if cities.len() % CITIES_PER_INTERRUPT_CHECK == 0 {
            interrupt.check()?;
        }
        let after = unvisited.nearest(tail, |to| instance.cost(tail, to)).expect("a city is left");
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
    Ok(Tour::new(cities.into()).expect("every city was visited once"))
}
