//! The double bridge, which Lin-Kernighan cannot easily undo.

use tsp_instance::{City, Cost, Distance, Problem, Random};

use crate::descent::WorkingTour;
use crate::tour::{NEXT, Reversible};

const WALK_STEPS: usize = 25;
const ATTEMPTS: usize = 40;

/// Makes a double bridge (Martin, Otto and Felten 1991) on four edges that are close together, and
/// returns its gain. Random walks over the candidates find them (Applegate, Cook and Rohe 2003).
///
/// It does nothing if it finds no four edges that are free to go.
pub(crate) fn double_bridge<D: Distance, T: Reversible>(
    problem: &Problem<D>,
    tour: &mut WorkingTour<T>,
    random: &mut Random,
) -> Cost {
    let Some(mut cities) = four_edges(problem, &tour.order, random) else { return 0 };
    cities.sort_unstable_by_key(|&city| tour.order.position(city));
    let [a, b, c, d] = cities;
    let [after_a, after_b, after_c, after_d] = cities.map(|city| tour.order.neighbors(city)[NEXT]);
    // With ' for reversed, the paths after a, b and c go B C D, C' B' D, C' D' B, D C B.
    tour.exchange(a, after_a, c, after_c);
    tour.exchange(after_b, b, d, after_d);
    tour.exchange(a, c, after_c, after_a);
    let total =
        |edges: [(City, City); 4]| edges.map(|(x, y)| problem.cost(x, y)).iter().sum::<Cost>();
    total([(a, after_a), (b, after_b), (c, after_c), (d, after_d)])
        - total([(a, after_c), (d, after_b), (c, after_a), (b, after_d)])
}

/// Four cities, each standing for the edge to its successor.
fn four_edges<D: Distance>(
    problem: &Problem<D>,
    tour: &impl Reversible,
    random: &mut Random,
) -> Option<[City; 4]> {
    let (mut chosen, mut count) = ([0; 4], 0);
    let mut city = random.below(tour.city_count()) as City;
    for _ in 0..ATTEMPTS {
        if !chosen[..count].contains(&city) && !problem.is_fixed(city, tour.neighbors(city)[NEXT]) {
            chosen[count] = city;
            count += 1;
            if count == 4 {
                return Some(chosen);
            }
        }
        for _ in 0..WALK_STEPS {
            let neighbors = problem.candidates().cities(city);
            city = *neighbors.get(random.below(neighbors.len()))?;
        }
    }
    None
}
