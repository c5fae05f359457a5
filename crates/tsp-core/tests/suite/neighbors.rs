use tsp_core::*;

use crate::support::{self, for_seeds};

#[test]
fn nearest_candidates_match_brute_force() {
    for_seeds(150, |random| {
        let instance = support::any(1 + random.below(120), random);
        let candidates = Candidates::new(&instance, CandidateRule::Nearest(7));
        let count = instance.city_count() as City;
        for city in 0..count {
            let mut costs: Vec<_> =
                (0..count).filter(|&c| c != city).map(|c| instance.cost(city, c)).collect();
            costs.sort_unstable();
            assert_eq!(candidates.of(city).count(), costs.len().min(7));
            // In fixed point, two equal distances may be rounded apart.
            let rounding = Cost::from(instance.cost_per_unit() != 1.0);
            // The k-d tree takes the Earth for a sphere.
            let is_flattened =
                matches!(instance.metric(), Some(Metric::GeoMeeus | Metric::GeomMeeus));
            for ((other, cost), expected) in candidates.of(city).zip(costs) {
                let slack = if is_flattened { 1 + expected / 90 } else { rounding };
                assert!(
                    other != city
                        && cost == instance.cost(city, other)
                        && (cost - expected).abs() <= slack
                );
            }
        }
    });
}

#[test]
fn quadrant_candidates_are_distinct_other_cities() {
    for_seeds(100, |random| {
        let instance = support::symmetric(2 + random.below(100), random);
        let candidates = Candidates::new(&instance, CandidateRule::Quadrant(10));
        for city in 0..instance.city_count() as City {
            let distinct: std::collections::BTreeSet<_> = candidates.cities(city).iter().collect();
            assert!(
                distinct.len() == 10.min(instance.city_count() - 1) && !distinct.contains(&city)
            );
        }
    });
}

#[test]
fn only_quadrant_candidates_lead_out_of_a_cluster() {
    let cluster = |x: f64| (0..25).map(move |i| [x + f64::from(i % 5), f64::from(i / 5)]);
    let instance =
        Instance::from_points(cluster(0.0).chain(cluster(1000.0)), Metric::Euc2d).unwrap();
    let leads_out = |rule| {
        let candidates = Candidates::new(&instance, rule);
        (0..25).any(|city| candidates.cities(city).iter().any(|&other| other >= 25))
    };
    assert!(leads_out(CandidateRule::Quadrant(8)) && !leads_out(CandidateRule::Nearest(8)));
}

#[test]
fn the_tree_forgets_removed_cities() {
    for_seeds(30, |random| {
        let instance = support::points(60, Metric::Man3d, random);
        let mut tree = KdTree::new(&instance).unwrap();
        let order = support::shuffled(60, random);
        for (index, &city) in order.cities().iter().enumerate() {
            tree.remove(city);
            let expected =
                order.cities()[index + 1..].iter().map(|&other| instance.cost(city, other)).min();
            assert_eq!(tree.nearest(city).map(|other| instance.cost(city, other)), expected);
        }
    });
}

#[test]
fn a_duplicate_is_a_candidate_even_if_the_quadrants_fill_the_list() {
    let grid = Pattern::Lattice.generate(100, 0).unwrap();
    let twice = grid.points().unwrap().repeat(2);
    let instance = Instance::from_points(twice, Metric::Euc2d).unwrap();
    for width in [4, 10, 32] {
        let candidates = Candidates::new(&instance, CandidateRule::Quadrant(width));
        assert!((0..200).all(|city| candidates.cities(city)[0] == (city + 100) % 200), "{width}");
    }
}
