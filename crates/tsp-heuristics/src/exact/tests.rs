//! Compares the pruned dynamic programme with a plain one, and the plain one with brute force.

use tsp_core::{Length, Random};

use super::*;

#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;

/// Builds a matrix of integer or real distances in which some roads are missing or have huge
/// distances.
fn awkward_matrix(cities: usize, random: &mut Random) -> Instance {
    let symmetric = random.chance(0.5);
    let gap = [f64::INFINITY, 1e15, 9e18, 1e300][random.below(4)];
    let share_of_gaps = [0.0, 0.3, 0.8][random.below(3)];
    let is_whole = random.chance(0.5);
    let offset = [0.0, -5.0][random.below(2)];
    let mut cells = vec![0.0; cities * cities];
    for from in 0..cities {
        for to in 0..cities {
            let road = offset + 10.0 * random.unit();
            cells[from * cities + to] = match random.chance(share_of_gaps) {
                _ if symmetric && to < from => cells[to * cities + from],
                true => gap,
                false if is_whole => road.floor(),
                false => road,
            };
        }
    }
    Instance::from_real_matrix(cities, &cells).unwrap()
}

/// Any kind of instance, perhaps with a path's free city, and perhaps with fixed edges.
fn any_instance(cities: usize, random: &mut Random) -> Instance {
    let is_path = cities > 1 && random.chance(0.3);
    let size = cities - usize::from(is_path);
    let plain =
        if random.chance(0.5) { awkward_matrix(size, random) } else { support::any(size, random) };
    let instance = if is_path { plain.with_free_city() } else { plain };
    support::maybe_fix(instance, &support::shuffled(cities, random), random)
}

/// Returns the minimum weight of a tour with the fixed edges, by dynamic programming with no
/// pruning.
fn plain_optimum(instance: &Instance, weights: &Weights) -> Weight {
    let home = instance.city_count() - 1;
    let fixed = instance.fixed_edges().edges();
    // Paths are compared first by their number of fixed edges, and then by their weight.
    let leg = |from: usize, to: usize| {
        let (a, b) = (from as City, to as City);
        let is_fixed =
            fixed.contains(&(a, b)) || instance.is_symmetric() && fixed.contains(&(b, a));
        (-i32::from(is_fixed), weights.of_leg(from, to))
    };
    let mut paths = vec![vec![(0, 0); home]; only(home)];
    let arrival = |paths: &[Vec<(i32, Weight)>], visited: usize, to: usize| {
        let through = |from: usize| {
            let (path, leg) = (paths[visited][from], leg(from, to));
            (path.0 + leg.0, path.1 + leg.1)
        };
        members(visited).map(through).min().unwrap_or(leg(home, to))
    };
    for set in 1..only(home) {
        for last in members(set) {
            paths[set][last] = arrival(&paths, without(set, last), last);
        }
    }
    arrival(&paths, only(home) - 1, home).1
}

/// Steps until the first table is done. Marking the weights as rounded prevents a restart with
/// other weights.
fn lightest_tour(mut search: Exact) -> Tour {
    search.is_rounded = true;
    while search.step(&Interrupt::new()) == Status::Running {}
    search.best
}

#[test]
fn the_plain_programme_matches_brute_force() {
    support::for_seeds(300, |random| {
        // One city has no leg, though GEO would give it one of 1 km.
        let instance = any_instance(2 + random.below(6), random);
        let optimum = plain_optimum(&instance, &Weights::costs(&instance));
        assert_eq!(optimum, support::brute_force(&instance).into());
    });
}

#[test]
fn pruning_keeps_the_optimum() {
    support::for_seeds(300, |random| {
        let instance = any_instance(1 + random.below(15), random);
        let search = Exact::new(&instance).unwrap();
        let weights = search.weights.clone();
        let tour = lightest_tour(search);
        assert_eq!(instance.missing_fixed_edge(&tour), None);
        assert_eq!(weights.of_tour(tour.cities()), plain_optimum(&instance, &weights));
    });
}

/// The first tour is often optimal, which would hide a lower bound that is too high.
#[test]
fn the_optimum_is_found_when_the_tour_to_beat_is_barely_heavier() {
    support::for_seeds(2000, |random| {
        let instance = any_instance(3 + random.below(8), random);
        let mut search = Exact::new(&instance).unwrap();
        let weights = search.weights.clone();
        let optimum = plain_optimum(&instance, &weights);
        search.best = Tour::in_order(instance.city_count());
        search.upper = optimum + 1;
        search.bound.ascend(&instance, &weights, search.upper, random.below(100));
        // This stops the search from tightening the upper bound.
        search.live_sets_done = TIGHTEN_AT[TIGHTEN_AT.len() - 1];
        let tour = lightest_tour(search);
        assert_eq!(instance.missing_fixed_edge(&tour), None);
        assert_eq!(weights.of_tour(tour.cities()), optimum);
    });
}

#[test]
fn few_paths_are_kept_even_when_all_tours_tie() {
    let equal = Instance::from_matrix(17, &[7; 17 * 17]).unwrap();
    let uniform = tsp_core::Pattern::Uniform.generate(17, 0).unwrap();
    for instance in [&equal, &uniform] {
        let mut search = Exact::new(instance).unwrap();
        assert_eq!(search.step(&Interrupt::new()), Status::Optimal);
        assert!(search.live_sets_done < (1 << 16) / 100);
    }
    assert_eq!(equal.length(&Exact::solve(&equal).unwrap()), Length::Integer(7 * 17));
}
