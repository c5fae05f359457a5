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

use tsp_core::{Candidates, City, Cost, Distance, Instance, Problem, Random};

use crate::tour::{NEXT, Reversible, WorkingTour};

// These values are not tuned.

/// The length of the random walk from one removed edge to the next. A shorter walk makes a kick
/// that is faster to repair, but more likely to be simply undone.
const WALK_STEPS: usize = 25;
/// On a large instance, one kick in three has a longer walk, which can move the longest edges.
const LONG_WALK_STEPS: usize = 250;
const KICKS_PER_LONG_WALK: usize = 3;
/// This limit ends the search for four edges in an instance where most edges are fixed.
const MAX_ATTEMPTS: usize = 40;

/// Whether an instance with this many `cities` is large for chained local search. On a large
/// instance, some kicks use a long walk, the descent after a kick is shallower, and kicks are tried
/// in parallel batches.
pub fn is_large(cities: usize) -> bool {
    cities > 5000
}

/// Makes a double bridge (Martin, Otto and Felten 1991) on four edges that are close together, and
/// returns its gain. Random walks over the candidates find them (Applegate, Cook and Rohe 2003).
///
/// The tour stays unchanged if the walks do not find four removable edges.
pub(crate) fn double_bridge<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    random: &mut Random,
) -> Cost {
    let Some(cities) = four_edges(problem.instance(), problem.candidates(), &tour.order, random)
    else {
        return 0;
    };
    // Sorting pairs instead of sorting by a closure lets every metric share one compiled sort.
    let mut in_order = cities.map(|city| (tour.order.position(city), city));
    in_order.sort_unstable();
    let cities = in_order.map(|(_, city)| city);
    let [a, b, c, d] = cities;
    let [after_a, after_b, after_c, after_d] = cities.map(|city| tour.order.neighbors(city)[NEXT]);
    // These three moves turn B C D into C' B' D, then C' D' B, and then D C B. B' is B reversed.
    tour.exchange(problem, [a, after_a, c, after_c]);
    tour.exchange(problem, [after_b, b, d, after_d]);
    tour.exchange(problem, [a, c, after_c, after_a]);
    let cost = |from: City, to: City| problem.cost(from, to);
    let removed = cost(a, after_a) + cost(b, after_b) + cost(c, after_c) + cost(d, after_d);
    let added = cost(a, after_c) + cost(d, after_b) + cost(c, after_a) + cost(b, after_d);
    removed - added
}

/// Picks four edges to remove. Each is given as the city from which it leads to the next.
fn four_edges(
    instance: &Instance,
    candidates: &Candidates,
    tour: &impl Reversible,
    random: &mut Random,
) -> Option<[City; 4]> {
    let mut chosen = [0; 4];
    let mut count = 0;
    let mut city = random.below(tour.city_count()) as City;
    let is_long = is_large(tour.city_count()) && random.below(KICKS_PER_LONG_WALK) == 0;
    let steps = if is_long { LONG_WALK_STEPS } else { WALK_STEPS };
    for _ in 0..MAX_ATTEMPTS {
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
