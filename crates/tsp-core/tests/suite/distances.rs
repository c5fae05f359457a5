use tsp_core::*;

use crate::support::{self, for_seeds};

#[test]
fn each_metric_gives_its_defined_distance() {
    let flat = [[0.0, 0.0, 0.0], [30.4, -40.0, 0.0]];
    let spatial = [[0.0, 0.0, 0.0], [30.4, -40.0, 120.0]];
    let expected = [
        (Metric::Euc2d, 50),
        (Metric::Ceil2d, 51),
        (Metric::Att, 16),
        (Metric::Man2d, 70),
        (Metric::Max2d, 40),
        (Metric::Euc3d, 130),
        (Metric::Man3d, 190),
        (Metric::Max3d, 120),
    ];
    for (metric, distance) in expected {
        let points = if metric.allows_three_dimensions() { spatial } else { flat };
        assert_eq!(Instance::from_points(points, metric).unwrap().cost(0, 1), distance, "{metric}");
    }
}

#[test]
fn geo_truncates_degrees() {
    // 50 minutes of a meridian are 92.8 km. Rounding the degrees would make it 19.
    let instance = Instance::from_points([[0.0, 0.0], [0.50, 0.0]], Metric::Geo).unwrap();
    assert_eq!(instance.cost(0, 1), 93);
}

#[test]
fn a_quarter_of_a_great_circle() {
    let instance = Instance::from_points([[0.0, 179.0], [90.0, 0.0]], Metric::Haversine).unwrap();
    assert!((instance.leg(0, 1).unwrap().as_f64() - 10_007.557).abs() < 1e-3);
}

#[test]
fn specialized_selected_and_plain_costs_agree() {
    struct AllCosts;
    impl ProblemVisitor for AllCosts {
        type Output = Vec<Cost>;
        fn visit<D: Distance>(self, problem: Problem<D>) -> Vec<Cost> {
            (1..9).map(|city| problem.cost(city, city / 2)).collect()
        }
    }
    for_seeds(100, |random| {
        let instance = support::any(9, random);
        let plain: Vec<_> = (1..9).map(|city| instance.cost(city, city / 2)).collect();
        assert_eq!(Problem::new(instance.clone()).specialize(AllCosts), plain);
        assert_eq!(Problem::new(instance.clone()).specialize_coarsely(AllCosts), plain);
        assert_eq!(instance.select(&[7, 3]).cost(0, 1), instance.cost(7, 3));
        let open = instance.with_free_city();
        assert_eq!(
            [open.cost(9, 4), open.cost(0, 9), open.cost(0, 4)],
            [0, 0, instance.cost(0, 4)]
        );
    });
}

#[test]
fn decimals_in_a_table_stay_exact_and_missing_roads_are_no_length() {
    let table = [0.0, 0.1, f64::INFINITY, 0.2, 0.0, 0.25, 7.0, 1.0, 0.0];
    let instance = Instance::from_real_matrix(3, &table).unwrap();
    assert_eq!([instance.cost(0, 1), instance.cost(1, 2)], [10, 25]);
    assert_eq!(instance.leg(0, 2), None);
    assert_eq!(instance.length(&Tour::in_order(3)), Length::Real(7.35));
    assert_eq!(instance.length(&Tour::new(vec![0, 2, 1]).unwrap()), Length::Real(f64::INFINITY));
}

#[test]
fn values_that_make_no_instance_are_refused() {
    let two = |x: f64, metric| Instance::from_points([[0.0, 0.0], [x, 0.0]], metric).unwrap_err();
    assert_eq!(two(f64::NAN, Metric::Euc2d), InstanceError::NotFinite(1));
    assert_eq!(two(1e18, Metric::Euc2d), InstanceError::Overflow);
    assert_eq!(two(1e300, Metric::Euclidean), InstanceError::Overflow);
    assert_eq!(two(91.0, Metric::Haversine), InstanceError::OffTheGlobe(1));
    assert_eq!(
        Instance::from_matrix(2, &[0, i64::MIN, 1, 0]).unwrap_err(),
        InstanceError::Overflow
    );
    assert_eq!(Instance::from_matrix(0, &[]).unwrap_err(), InstanceError::NoCities);
}

#[test]
fn fixed_edges_must_fit_in_one_tour() {
    let fix = |edges: &[(City, City)]| {
        Pattern::Uniform.generate(4, 0).unwrap().with_fixed_edges(edges).is_ok()
    };
    assert!(fix(&[(0, 1), (1, 0), (1, 2), (2, 3), (3, 0)]));
    assert!(!fix(&[(0, 1), (1, 2), (2, 0)]));
    assert!(!fix(&[(0, 1), (0, 2), (0, 3)]));
    assert!(!fix(&[(2, 2)]) && !fix(&[(0, 4)]));
    let one_way = support::table(4, false, &mut Random::new(1));
    assert!(one_way.with_fixed_edges(&[(0, 1), (0, 2)]).is_err());
}

#[test]
fn a_formula_of_ones_own_gives_the_costs_of_its_matrix() {
    #[derive(Debug, Clone)]
    struct Uphill;
    impl Distance for Uphill {
        fn cost(&self, from: City, to: City) -> Cost {
            Cost::from(from.abs_diff(to)) * if to > from { 3 } else { 1 }
        }
    }
    let problem = Problem::from_distance(30, Uphill).unwrap();
    let formula = problem.instance();
    let matrix =
        Instance::from_fn(30, |from, to| Uphill.cost(from as City, to as City) as f64).unwrap();
    assert_eq!(problem.candidates(), Problem::new(matrix.clone()).candidates());
    assert_eq!((formula.is_symmetric(), formula.largest_cost()), (false, 87));
    let forms: [fn(&Instance) -> Instance; 3] =
        [Instance::doubled, Instance::with_free_city, |it| it.select(&[7, 2, 9])];
    for form in forms {
        let (ours, expected) = (form(formula), form(&matrix));
        let cities = 0..expected.city_count() as City;
        for (from, to) in cities.clone().flat_map(|from| cities.clone().map(move |to| (from, to))) {
            assert_eq!(ours.cost(from, to), expected.cost(from, to));
        }
    }
}

#[test]
fn the_quick_test_of_a_cost_never_rules_out_a_cheaper_edge() {
    struct Check;
    impl tsp_core::ProblemVisitor for Check {
        type Output = ();
        fn visit<D: tsp_core::Distance>(self, problem: tsp_core::Problem<D>) {
            let last = problem.city_count() as u32 - 1;
            for (a, b) in (0..last).flat_map(|a| [(a, a + 1), (a, last)]) {
                let cost = problem.cost(a, b);
                for limit in [cost + 1, cost + 2, i64::MAX] {
                    assert!(problem.may_cost_under(a, b, limit), "{cost} is under {limit}");
                }
            }
        }
    }
    crate::support::for_seeds(4, |random| {
        for &metric in Metric::ALL {
            // Fewer cities would be put in a table.
            let plain = crate::support::points(3000, metric, random);
            let instance = if random.chance(0.5) { plain.with_free_city() } else { plain };
            tsp_core::Problem::new(instance).specialize(Check);
        }
    });
}

#[test]
fn a_vectorized_row_equals_the_scalar_one() {
    let random = &mut Random::new(0);
    let cells: Vec<i64> = (0..37 * 37).map(|_| random.below(1 << 31) as i64).collect();
    let instance = Instance::from_matrix(37, &cells).unwrap();
    let mut row = [0.0; 37];
    instance.approximate_row(5, &mut row);
    let scalar = |to: usize| (instance.cost(5, to as u32) - instance.base_cost()) as f32;
    assert_eq!(row, std::array::from_fn(scalar));
}
