//! The double bridge, a *kick* out of a local optimum that Lin-Kernighan cannot easily undo.
//!
//! Four edges are removed, and the four paths are joined in another order, with none reversed.
//!
//! ```text
//!            A        B              C              D
//! before   [.. a] [after_a .. b] [after_b .. c] [after_c .. d] after_d ..
//!
//!            A        D              C              B
//! after    [.. a] [after_c .. d] [after_b .. c] [after_a .. b] after_d ..
//! ```

use tsp_instance::{Candidates, City, Cost, Distance, Instance, Problem, Random};

use crate::tour::{NEXT, Reversible, WorkingTour};

/// The length of the walk from one edge to the next. A shorter one makes a kick that is quicker to
/// mend, and likelier to be just undone. A judgement, not measured.
const WALK_STEPS: usize = 25;
/// On a large instance, one kick in three has a longer walk, which can move the longest edges.
const LONG_WALK_STEPS: usize = 250;
const KICKS_FOR_LONG_WALK: usize = 3;
/// Ends the search for four edges where most are fixed. A judgement, not measured.
const ATTEMPTS: usize = 40;

/// Whether kicks on so many `cities` are of both lengths, have brief descents, and come in batches.
pub fn is_large(cities: usize) -> bool {
    cities > 5000
}

/// Makes a double bridge (Martin, Otto and Felten 1991) on four edges that are close together, and
/// returns its gain. Random walks over the candidates find them (Applegate, Cook and Rohe 2003).
///
/// It does nothing if it finds no four edges that are free to go.
pub(crate) fn double_bridge<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    random: &mut Random,
) -> Cost {
    let Some(cities) = four_edges(problem.instance(), problem.candidates(), &tour.order, random)
    else {
        return 0;
    };
    // Sorting pairs, and not by a closure, lets every metric share one compiled sort.
    let mut in_order = cities.map(|city| (tour.order.position(city), city));
    in_order.sort_unstable();
    let cities = in_order.map(|(_, city)| city);
    let [a, b, c, d] = cities;
    let [after_a, after_b, after_c, after_d] = cities.map(|city| tour.order.neighbors(city)[NEXT]);
    // With ' for reversed, the paths after a, b and c go B C D, C' B' D, C' D' B, D C B.
    tour.exchange(problem, [a, after_a, c, after_c]);
    tour.exchange(problem, [after_b, b, d, after_d]);
    tour.exchange(problem, [a, c, after_c, after_a]);
    let cost = |from: City, to: City| problem.cost(from, to);
    let removed = cost(a, after_a) + cost(b, after_b) + cost(c, after_c) + cost(d, after_d);
    let added = cost(a, after_c) + cost(d, after_b) + cost(c, after_a) + cost(b, after_d);
    removed - added
}

/// Four cities, each standing for the edge to its successor.
fn four_edges(
    instance: &Instance,
    candidates: &Candidates,
    tour: &impl Reversible,
    random: &mut Random,
) -> Option<[City; 4]> {
    let mut chosen = [0; 4];
    let mut count = 0;
    let mut city = random.below(tour.city_count()) as City;
    let is_long = is_large(tour.city_count()) && random.below(KICKS_FOR_LONG_WALK) == 0;
    let steps = if is_long { LONG_WALK_STEPS } else { WALK_STEPS };
    for _ in 0..ATTEMPTS {
        if !chosen[..count].contains(&city)
            && !instance.fixed_edges().contains(city, tour.neighbors(city)[NEXT])
        {
            chosen[count] = city;
            count += 1;
            if count == 4 {
                return Some(chosen);
            }
        }
        for _ in 0..steps {
            let neighbors = candidates.cities(city);
            city = *neighbors.get(random.below(neighbors.len()))?;
        }
    }
    None
}
