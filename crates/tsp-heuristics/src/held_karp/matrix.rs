//! Passes over every edge of a distance matrix.
//!
//! Without coordinates there is no way to tell which edges the penalties may make light, so each of
//! these passes takes O(n²) time.

use tsp_core::{Candidates, City, Instance, Interrupt, Interrupted, vectorized};

use super::alpha::{Neighbor, insert_sorted};
use super::bottlenecks::Bottlenecks;
use super::one_tree::SPECIAL;

/// The rank in the first sweep of [`balanced_penalties`] is the number of cities divided by this.
/// With only low ranks, an ascent of 400 rounds ends 0.6% lower on a flow shop instance.
const FIRST_RANK_DIVISOR: usize = 16;
/// Checking this seldom makes reading the clock cheap compared with the rows. This value is not
/// tuned.
const ROWS_PER_INTERRUPT_CHECK: usize = 32;
/// This many minima are kept side by side, so that the search for a row's minimum compiles to
/// vector instructions.
const LANES: usize = 16;

/// Fills in the `weights` of the edges at `city`. The edges that no move can add get an infinite
/// weight.
fn weights_at(instance: &Instance, penalties: &[f32], city: City, weights: &mut [f32]) {
    instance.approximate_row(city, weights);
    let own = penalties[city as usize];
    vectorized(
        #[inline(always)]
        || {
            for (weight, penalty) in weights.iter_mut().zip(penalties) {
                *weight += own + penalty;
            }
        },
    );
    for other in instance.fixed_edges().partners(city).chain([city]) {
        weights[other as usize] = f32::INFINITY;
    }
}

/// Finds penalties under which each city has about two edges of negative weight, as many as it has
/// in a tour.
///
/// In many matrices a few cities are cheap for all the others, and an ascent from zero would spend
/// its steps on correcting that. Each sweep sets every city's penalty so that the city has a given
/// number of negative edges, the *rank*. The rank starts high, so that a change in one penalty soon
/// affects many cities, and halves with each sweep.
pub(super) fn balanced_penalties(
    instance: &Instance,
    interrupt: &Interrupt,
) -> Result<Vec<f32>, Interrupted> {
    let cities = instance.city_count();
    let mut penalties = vec![0.0; cities];
    let mut weights = vec![0.0; cities];
    let mut negative = vec![0.0; cities];
    let first_rank = (cities / FIRST_RANK_DIVISOR).max(2).next_power_of_two();
    for rank in (0..=first_rank.ilog2()).rev().map(|power| 1 << power) {
        for city in 0..cities {
            let free_edges = 2 - instance.fixed_edges().partners(city as City).count();
            let rank = free_edges.max(rank);
            weights_at(instance, &penalties, city as City, &mut weights);
            // After the first sweep, the edges that matter are nearly always among the negative
            // ones.
            let mut count = 0;
            for &weight in &weights {
                negative[count] = weight;
                count += usize::from(weight < 0.0);
            }
            let lightest = if count > rank { &mut negative[..count] } else { &mut weights[..] };
            let (inside, first_outside, _) = lightest.select_nth_unstable_by(rank, f32::total_cmp);
            let last_inside = inside.iter().copied().fold(f32::MIN, f32::max);
            let border = (last_inside + *first_outside) / 2.0;
            // The penalty of a city with few roads must not depend on the cost of its missing
            // roads.
            if instance.is_ordinary_cost(border - 2.0 * penalties[city]) {
                penalties[city] -= border;
            }
            if city % ROWS_PER_INTERRUPT_CHECK == 0 {
                interrupt.check()?;
            }
        }
    }
    Ok(penalties)
}

/// Runs Prim's algorithm over all edges. The result, together with the fixed edges, contains the
/// minimum 1-tree.
pub(super) fn lightest_tree(
    instance: &Instance,
    penalties: &[f32],
    interrupt: &Interrupt,
) -> Result<Vec<(City, City)>, Interrupted> {
    let cities = instance.city_count();
    let mut weights = vec![0.0; cities];
    let mut edges = Vec::with_capacity(cities);
    weights_at(instance, penalties, SPECIAL, &mut weights);
    for _ in 0..2 {
        let lightest = index_of_min(&weights);
        if weights[lightest].is_finite() {
            edges.push((SPECIAL, lightest as City));
        }
        weights[lightest] = f32::INFINITY;
    }

    // A city in the tree gets an infinite penalty, so that no edge to it is ever offered.
    let mut outside = penalties.to_vec();
    outside[SPECIAL as usize] = f32::INFINITY;
    let mut offers = vec![f32::INFINITY; cities];
    let mut offered_by = vec![SPECIAL; cities];
    let mut newest = SPECIAL + 1;
    for count in 2..cities {
        weights_at(instance, &outside, newest, &mut weights);
        outside[newest as usize] = f32::INFINITY;
        offers[newest as usize] = f32::INFINITY;
        for partner in instance.fixed_edges().partners(newest) {
            if outside[partner as usize].is_finite() {
                weights[partner as usize] = f32::NEG_INFINITY;
            }
        }
        newest = vectorized(
            #[inline(always)]
            || {
                for ((offer, from), &weight) in offers.iter_mut().zip(&mut offered_by).zip(&weights)
                {
                    *from = if weight < *offer { newest } else { *from };
                    *offer = if weight < *offer { weight } else { *offer };
                }
                index_of_min(&offers) as City
            },
        );
        edges.push((offered_by[newest as usize], newest));
        if count % ROWS_PER_INTERRUPT_CHECK == 0 {
            interrupt.check()?;
        }
    }
    Ok(edges)
}

#[inline(always)]
fn index_of_min(values: &[f32]) -> usize {
    let (groups, rest) = values.as_chunks::<LANES>();
    let mut lanes = [f32::INFINITY; LANES];
    for group in groups {
        for (least, &value) in lanes.iter_mut().zip(group) {
            *least = if value < *least { value } else { *least };
        }
    }
    let least = lanes.iter().chain(rest).copied().fold(f32::INFINITY, f32::min);
    let lane = lanes.iter().position(|&value| value == least);
    let mut places = match lane {
        Some(lane) if !groups.is_empty() => (lane..values.len()).step_by(LANES),
        _ => (values.len() - rest.len()..values.len()).step_by(1),
    };
    places.find(|&place| values[place] == least).expect("the least is one of them")
}

/// Returns, for each city, the `width` edges with the lowest weight, or with the lowest alpha if
/// `bottlenecks` is given.
pub(super) fn most_promising(
    instance: &Instance,
    penalties: &[f32],
    bottlenecks: Option<&Bottlenecks>,
    width: usize,
    interrupt: &Interrupt,
) -> Result<Candidates, Interrupted> {
    let cities = instance.city_count();
    let width = width.min(cities - 1);
    let choose = |city: City, list: &mut Vec<City>| {
        let mut alphas = vec![0.0; cities];
        weights_at(instance, penalties, city, &mut alphas);
        if let Some(bottlenecks) = bottlenecks {
            bottlenecks.subtract_all(city, &mut alphas);
        }
        // No move adds a fixed edge, so it comes last.
        for partner in instance.fixed_edges().partners(city) {
            alphas[partner as usize] = f32::MAX;
        }
        let mut best = vec![Neighbor::EMPTY; width];
        let mut worst_kept = f32::INFINITY;
        // Ties go to the cities numbered after this one. Otherwise every list would name the same
        // few cities.
        let (before, after) = alphas.split_at(city as usize);
        for (first, part) in [(city, after), (0, before)] {
            for (other, &alpha) in (first..).zip(part) {
                if alpha < worst_kept {
                    insert_sorted(&mut best, Neighbor { alpha, city: other });
                    worst_kept = best[width - 1].alpha;
                }
            }
        }
        list.extend(best.iter().map(|neighbor| neighbor.city));
    };
    Candidates::from_fn(instance, width, interrupt, choose).ok_or(Interrupted)
}

#[cfg(test)]
mod tests {
    use tsp_core::{CandidateRule, Random};

    use super::super::one_tree::Graph;
    use super::*;

    const CITIES: usize = 70;

    /// Builds a matrix in which each cost is a random number plus the tolls of its two cities.
    fn matrix(tolls: &[i64]) -> Instance {
        let mut random = Random::new(1);
        let mut cells = vec![0; CITIES * CITIES];
        for a in 0..CITIES {
            for b in 0..a {
                let cost = random.below(100_000) as i64 + tolls[a] + tolls[b];
                cells[a * CITIES + b] = cost;
                cells[b * CITIES + a] = cost;
            }
        }
        Instance::from_matrix(CITIES, &cells).unwrap()
    }

    #[test]
    fn balancing_takes_tolls_off() {
        let tolls: Vec<i64> = (0..CITIES as i64).map(|city| city * city * 200).collect();
        let instance = matrix(&tolls);
        let penalties = balanced_penalties(&instance, &Interrupt::new()).unwrap();
        for (penalty, toll) in penalties.iter().zip(tolls) {
            // An edge's two cities share the base cost.
            let toll = toll - instance.base_cost() / 2;
            assert!((penalty + toll as f32).abs() < 20_000.0, "{penalty} for {toll}");
        }
    }

    #[test]
    fn the_passes_over_rows_agree_with_the_graph_of_all_edges() {
        let instance = matrix(&[0; CITIES]).with_fixed_edges(&[(0, 9), (4, 30), (30, 31)]).unwrap();
        let never = &Interrupt::new();
        let penalties: Vec<f32> = (0..CITIES).map(|city| (city % 7) as f32 * 999.0).collect();
        let all = Candidates::new(&instance, CandidateRule::Nearest(CITIES));
        let mut complete = Graph::new(&instance, &all, &[]);
        let mut tree = Vec::new();
        complete.one_tree(&penalties, &mut tree);

        let found = lightest_tree(&instance, &penalties, never).unwrap();
        for edge in tree.iter().filter(|edge| !edge.is_fixed()) {
            let [a, b] = edge.ends;
            assert!(found.contains(&(a, b)) || found.contains(&(b, a)), "{a} {b}");
        }
        let bottlenecks = &Bottlenecks::new(&tree, &penalties);
        let by_rows = most_promising(&instance, &penalties, Some(bottlenecks), 9, never).unwrap();
        let by_edges = super::super::alpha::most_promising(
            &instance,
            &complete,
            &penalties,
            bottlenecks,
            9,
            never,
        );
        assert_eq!(by_rows, by_edges.unwrap());
    }
}
