//! Checks whether the roads connect all the cities.
//!
//! A *component* is a strongly connected component: a maximal set of cities that can all reach each
//! other. A round trip must stay within one. A path may move on to the next component, but can
//! never return.

use super::avoid::Avoid;
use crate::City;
use crate::reduce::{Closed, Reduction};

/// Whether the cities can all be visited as asked, if each may be passed any number of times.
/// If not, there is no tour.
pub(crate) fn has_walk(closed: &Closed, avoid: Avoid) -> bool {
    let map = Map { closed, avoid };
    let components = map.components();
    let last = components.iter().copied().max().unwrap_or(0);
    if last == 0 || !closed.is_path() {
        return last == 0;
    }
    let component = |city: City| components[city as usize];
    let mut leads_on = vec![false; last];
    for from in map.cities().filter(|&from| component(from) < last) {
        let is_next = |to: City| map.is_road(from, to) && component(to) == component(from) + 1;
        leads_on[component(from)] |= closed.instance().possible_successors(from).any(is_next);
    }
    leads_on.into_iter().all(|leads| leads)
        && closed.start().is_none_or(|start| component(start) == 0)
        && closed.end().is_none_or(|end| component(end) == last)
}

/// The roads among the user's own cities.
struct Map<'a> {
    closed: &'a Closed,
    avoid: Avoid,
}

impl Map<'_> {
    fn cities(&self) -> std::ops::Range<City> {
        0..self.closed.original_city_count() as City
    }

    fn is_road(&self, from: City, to: City) -> bool {
        self.cities().contains(&from.max(to)) && !self.avoid.rules_out(self.closed, from, to)
    }

    /// Returns each city's component, numbered so that no road leads to a lower number. This is
    /// Kosaraju's algorithm.
    fn components(&self) -> Vec<usize> {
        let instance = self.closed.instance();
        let mut components = vec![None; instance.city_count()];
        let mut count = 0;
        for root in self.finishing_order().into_iter().rev() {
            if components[root as usize].is_some() {
                continue;
            }
            components[root as usize] = Some(count);
            let mut frontier = vec![root];
            while let Some(to) = frontier.pop() {
                for from in instance.possible_predecessors(to) {
                    if components[from as usize].is_none() && self.is_road(from, to) {
                        components[from as usize] = Some(count);
                        frontier.push(from);
                    }
                }
            }
            count += 1;
        }
        components.into_iter().flatten().collect()
    }

    /// Returns the cities in depth-first post-order.
    fn finishing_order(&self) -> Vec<City> {
        let instance = self.closed.instance();
        let mut is_reached = vec![false; instance.city_count()];
        let mut order = Vec::new();
        for root in self.cities() {
            if std::mem::replace(&mut is_reached[root as usize], true) {
                continue;
            }
            let mut path = vec![(root, instance.possible_successors(root))];
            while let Some((from, successors)) = path.last_mut() {
                let from = *from;
                match successors.find(|&to| !is_reached[to as usize] && self.is_road(from, to)) {
                    Some(to) => {
                        is_reached[to as usize] = true;
                        path.push((to, instance.possible_successors(to)));
                    }
                    None => {
                        order.push(from);
                        path.pop();
                    }
                }
            }
        }
        order
    }
}
