//! Breaking up edges that are too long for any region to change.
//!
//! The last edges of a greedy tour span much of the map. A descent draws their ends together, but among
//! ties it can stall half way. So the cities along such an edge are moved into it, as *stepping stones*.
//! That leaves the length about as it was, and the fault in pieces that the regions can mend.
//!
//! ```text
//! a -------------------- b          a - x - y - z - b
//!      x     y     z
//! ```

use std::collections::HashSet;

use rayon::prelude::*;
use tsp_instance::{City, Cost, Problem, Tour};

/// An edge is long if it costs this many times as much as the middle candidate of either end. This
/// value is not tuned.
const LONG_EDGE_RATIO: Cost = 8;

/// `tour` with stepping stones in its long edges.
pub(super) fn with_stepping_stones(problem: &Problem, tour: &Tour) -> Tour {
    let order = tour.cities();
    let edge_from = |place: usize| (order[place], order[(place + 1) % order.len()]);
    let long: Vec<usize> = (0..order.len())
        .into_par_iter()
        .filter(|&place| is_long(problem, edge_from(place)))
        .collect();
    let instance = problem.instance();
    let mut must_stay = vec![false; order.len()];
    let fixed = instance.fixed_edges().edges().iter().copied();
    for (a, b) in long.iter().map(|&place| edge_from(place)).chain(fixed) {
        must_stay[a as usize] = true;
        must_stay[b as usize] = true;
    }
    if let Some(free) = instance.free_city() {
        must_stay[free as usize] = true;
    }

    let mut is_moved = vec![false; order.len()];
    let mut paths = Vec::new();
    for place in long {
        let is_free = |city: City| !must_stay[city as usize] && !is_moved[city as usize];
        let stones = stones_for(problem, edge_from(place), is_free).unwrap_or_default();
        for &stone in &stones {
            is_moved[stone as usize] = true;
        }
        paths.push((place, stones));
    }

    let mut paths = paths.into_iter().peekable();
    let mut cities = Vec::with_capacity(order.len());
    for (place, &city) in order.iter().enumerate() {
        if !is_moved[city as usize] {
            cities.push(city);
        }
        if let Some((_, stones)) = paths.next_if(|path| path.0 == place) {
            cities.extend(stones);
        }
    }
    Tour::new(cities).expect("each stone has been moved once")
}

fn is_long(problem: &Problem, (a, b): (City, City)) -> bool {
    let cost = problem.cost(a, b);
    let candidates = problem.candidates();
    let middle = candidates.cities(a).len() / 2;
    let is_far_beyond =
        |end: City| candidates.of(end).nth(middle).is_some_and(|it| cost / LONG_EDGE_RATIO > it.1);
    (is_far_beyond(a) || is_far_beyond(b)) && !problem.is_fixed(a, b)
}

/// Candidate edges that lead from `a` towards `b` with the least detour. There are none if that leaves
/// half of the edge in one piece: it then crosses a gap, and stones would only spoil its ends.
fn stones_for(
    problem: &Problem,
    (a, b): (City, City),
    is_free: impl Fn(City) -> bool,
) -> Option<Vec<City>> {
    let mut stones = Vec::new();
    let mut used = HashSet::new();
    let mut last = a;
    let mut longest_step = 0;
    while is_long(problem, (last, b)) {
        // Rounding can hide a short step's progress.
        let is_nearer =
            |city: City| problem.cost(city, b) <= problem.cost(last, b) && !used.contains(&city);
        let steps =
            problem.candidates().of(last).filter(|&(city, _)| is_free(city) && is_nearer(city));
        let Some((next, step)) = steps.min_by_key(|&(city, step)| step + problem.cost(city, b))
        else {
            break;
        };
        stones.push(next);
        used.insert(next);
        last = next;
        longest_step = longest_step.max(step);
    }
    (2 * longest_step.max(problem.cost(last, b)) < problem.cost(a, b)).then_some(stones)
}

#[cfg(test)]
mod tests {
    use tsp_instance::Pattern;

    use super::*;

    #[test]
    fn the_edge_that_closes_a_snake_is_broken_up_at_little_cost() {
        let side = 80;
        let lattice = Pattern::Lattice.generate(side * side, 0).unwrap();
        let mut snake = Vec::from(Tour::in_order(side * side));
        snake.sort_by_key(|&city| {
            let [x, y, _] =
                lattice.points().unwrap()[city as usize].map(|value| value as i64 / 1000);
            (y, if y % 2 == 0 { x } else { -x })
        });
        let fixed = (snake[20 * side], snake[20 * side + 1]);
        let problem = Problem::new(lattice.with_fixed_edges(&[fixed]).unwrap());
        let snake = Tour::new(snake).unwrap();
        let broken = with_stepping_stones(&problem, &snake);
        let longest = |tour: &Tour| tour.edges().map(|(a, b)| problem.cost(a, b)).max().unwrap();
        assert!(longest(&snake) > 70_000 && longest(&broken) < 20_000);
        assert!(problem.tour_cost(broken.cities()) < problem.tour_cost(snake.cities()) + 5000);
        assert_eq!(problem.instance().missing_fixed_edge(&broken), None);
    }
}
