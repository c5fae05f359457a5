//! Tests of the constructions, the exact method and the 1-tree.

mod alpha;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;

use support::for_seeds;
use tsp_core::*;
use tsp_heuristics::*;

#[test]
fn every_construction_makes_a_tour_with_the_fixed_edges() {
    for_seeds(200, |random| {
        let some_tour = support::shuffled(1 + random.below(60), random);
        let instance =
            support::maybe_fix(support::any(some_tour.cities().len(), random), &some_tour, random);
        let problem = Problem::new(instance.clone());
        for &construction in Construction::ALL {
            let Ok(tour) = construction.build(&problem, random) else {
                assert!(construction == Construction::Hilbert && instance.points().is_none());
                continue;
            };
            assert_eq!(tour.cities().len(), instance.city_count());
            assert_eq!(instance.missing_fixed_edge(&tour), None, "{construction}");
        }
    });
}

/// The examples of Bechberger (2020), chapter 4, with A to E as 0 to 4.
#[test]
fn the_worked_examples() {
    let table = [0, 8, 4, 9, 9, 8, 0, 6, 7, 10, 4, 6, 0, 5, 6, 9, 7, 5, 0, 4, 9, 10, 6, 4, 0];
    let problem = Problem::new(Instance::from_matrix(5, &table).unwrap());
    let examples = [
        (Construction::NearestNeighbor, [0, 2, 3, 4, 1], 31),
        (Construction::NearestNeighbor, [2, 0, 1, 3, 4], 29),
        (Construction::DoubleNearestNeighbor, [2, 0, 1, 4, 3], 31),
        (Construction::NearestInsertion, [0, 4, 3, 1, 2], 30),
        (Construction::FarthestInsertion, [0, 1, 3, 4, 2], 29),
    ];
    for (construction, cities, cost) in examples {
        let tour = construction.build_from(&problem, cities[0]).unwrap();
        assert_eq!(
            (tour.cities(), problem.tour_cost(&cities)),
            (&cities[..], cost),
            "{construction}"
        );
    }
}

/// Johnson and McGeoch (2002) give each one's excess on uniform points, where the optimum is about
/// 0.7124 sqrt(n area) (1 + 0.33 / sqrt n).
#[test]
fn constructions_are_about_as_good_as_published() {
    let problem = Problem::new(Pattern::Uniform.generate(3000, 0).unwrap());
    let optimum = 0.7124e6 * (3000f64.sqrt() + 0.33);
    let published = [
        (Construction::NearestNeighbor, 25.0),
        (Construction::Greedy, 16.0),
        (Construction::Savings, 12.0),
        (Construction::NearestInsertion, 26.0),
        (Construction::FarthestInsertion, 12.5),
        (Construction::Hilbert, 35.0),
    ];
    for (construction, expected) in published {
        let tour = construction.build(&problem, &mut Random::new(0)).unwrap();
        let excess = 100.0 * (problem.tour_cost(tour.cities()) as f64 / optimum - 1.0);
        assert!((excess - expected).abs() < 4.0, "{construction}: {excess}");
    }
}

#[test]
fn the_hilbert_curve_steps_to_a_neighbour_on_a_grid() {
    let grid = Pattern::Lattice.generate(64 * 64, 0).unwrap();
    let order = hilbert_order(&grid).unwrap();
    assert_eq!(grid.path_length(order.cities()), Length::Integer(1000 * (64 * 64 - 1)));
}

#[test]
fn the_exact_method_matches_brute_force() {
    for_seeds(300, |random| {
        let some_tour = support::shuffled(1 + random.below(7), random);
        let instance =
            support::maybe_fix(support::any(some_tour.cities().len(), random), &some_tour, random);
        let tour = Exact::solve(&instance).unwrap();
        assert_eq!(instance.missing_fixed_edge(&tour), None);
        assert_eq!(support::cost(&instance, &tour), support::brute_force(&instance));
    });
    assert!(Exact::new(&Pattern::Uniform.generate(23, 0).unwrap()).is_err());
}
