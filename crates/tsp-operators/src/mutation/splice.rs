//! The two edits that the mutations are made of, and their gains.

use tsp_core::{City, Cost, Distance, Problem};

/// Returns the cities just before `first` and just after `last`, wrapping around the ends.
#[inline]
fn outside(tour: &[City], first: usize, last: usize) -> (City, City) {
    let before = if first == 0 { tour[tour.len() - 1] } else { tour[first - 1] };
    let after = if last + 1 < tour.len() { tour[last + 1] } else { tour[0] };
    (before, after)
}

/// Returns the cost of the edges that touch the places from `first` to `last`.
pub(super) fn cost_around<D: Distance>(
    problem: &Problem<D>,
    tour: &[City],
    first: usize,
    last: usize,
) -> Cost {
    if last - first + 1 == tour.len() {
        return problem.tour_cost(tour);
    }
    let (before, after) = outside(tour, first, last);
    let inside: Cost = tour[first..=last].windows(2).map(|leg| problem.cost(leg[0], leg[1])).sum();
    problem.cost(before, tour[first]) + inside + problem.cost(tour[last], after)
}

/// Returns the gain of reversing the places from `first` to `last`. It takes O(1) if the costs are
/// symmetric.
#[inline]
pub(super) fn reversal_gain<D: Distance>(
    problem: &Problem<D>,
    tour: &[City],
    first: usize,
    last: usize,
) -> Cost {
    let (head, tail) = (tour[first], tour[last]);
    // With asymmetric costs, reversing an edge changes its cost.
    let reversing = |from: City, to: City| problem.cost(from, to) - problem.cost(to, from);
    let inside = if problem.instance().is_symmetric() {
        0
    } else {
        tour[first..=last].windows(2).map(|leg| reversing(leg[0], leg[1])).sum()
    };
    if last - first + 1 == tour.len() {
        return inside + reversing(tail, head);
    }
    let (before, after) = outside(tour, first, last);
    inside + problem.cost(before, head) + problem.cost(tail, after)
        - problem.cost(before, tail)
        - problem.cost(head, after)
}

/// Exchanges the places from `first` to `middle` with those after them up to `last`. Returns the gain.
pub(super) fn exchange_spans<D: Distance>(
    problem: &Problem<D>,
    tour: &mut [City],
    first: usize,
    middle: usize,
    last: usize,
) -> Cost {
    if middle == last {
        return 0;
    }
    let (before, after) = outside(tour, first, last);
    let [a, b, c, d] = [first, middle, middle + 1, last].map(|place| tour[place]);
    tour[first..=last].rotate_left(middle + 1 - first);
    if last - first + 1 == tour.len() {
        // The whole tour has only been rotated.
        return 0;
    }
    let removed = problem.cost(before, a) + problem.cost(b, c) + problem.cost(d, after);
    let added = problem.cost(before, c) + problem.cost(d, a) + problem.cost(b, after);
    removed - added
}
