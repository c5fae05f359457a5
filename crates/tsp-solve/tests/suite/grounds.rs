//! `auto` on each kind of instance that it treats in its own way.

use std::time::Duration;

use tsp_instance::{Pattern, Random};
use tsp_solve::*;

use crate::checkpoints::{ending, run};
use crate::support::{self, for_seeds};
use crate::teams::in_team;

fn matrix(cities: usize, mut cost: impl FnMut(City, City) -> i64) -> Instance {
    let cells =
        (0..cities * cities).map(|cell| cost((cell / cities) as City, (cell % cities) as City));
    Instance::from_matrix(cities, &cells.collect::<Vec<_>>()).unwrap()
}

/// Random costs with a tour hidden in them. Its edges cost 0 before the tolls, and the rest more. The
/// tolls are the same for every tour, so the hidden one is the shortest, but no city's nearest show it.
fn with_hidden_tour(cities: usize, is_symmetric: bool, random: &mut Random) -> (Instance, Length) {
    let hidden = support::shuffled(cities, random);
    let places = hidden.positions();
    let follows = |a: City, b: City| (places[a as usize] + 1) % cities as u32 == places[b as usize];
    let tolls: Vec<i64> = (0..cities).map(|_| random.below(1_000_000) as i64).collect();
    let seed = random.bits();
    let instance = matrix(cities, |from, to| {
        let (a, b) = if is_symmetric { (from.min(to), from.max(to)) } else { (from, to) };
        let is_hidden = follows(a, b) || is_symmetric && follows(b, a);
        let extra = 1 + Random::stream(seed, a.into(), b.into()).below(100_000) as i64;
        tolls[a as usize] + tolls[b as usize] + if is_hidden { 0 } else { extra }
    });
    let length = instance.length(&hidden);
    (instance, length)
}

/// The distances of `points`, each way times its own factor within 1%.
fn noisy(points: &Instance, random: &mut Random) -> Instance {
    matrix(points.city_count(), |a, b| points.cost(a, b) * (990 + random.below(21) as i64))
}

#[test]
fn a_tour_hidden_under_tolls_is_found() {
    for is_symmetric in [true, false] {
        let (instance, shortest) = with_hidden_tour(260, is_symmetric, &mut Random::new(1));
        assert_eq!(solve(&instance, &Settings::new()).unwrap().length(), shortest);
    }
}

#[test]
fn a_matrix_with_one_asymmetric_city_matches_the_exact_method() {
    for_seeds(40, |random| {
        let cities = 4 + random.below(8);
        let symmetric = support::table(cities, true, random);
        let odd = random.below(cities) as City;
        let instance = matrix(cities, |a, b| {
            if a == odd { random.below(100) as i64 } else { symmetric.cost(a, b) % 100 }
        });
        let settings = Settings::new().bound(true);
        let shortest = solve(&instance, &Settings::new()).unwrap().length();
        let solution = solve(&instance, &settings.algorithm(Algorithm::Eax)).unwrap();
        assert_eq!(solution.length(), shortest);
        assert!(solution.lower_bound().unwrap().as_f64() <= shortest.as_f64());
    });
}

#[test]
fn a_column_of_zeros_gives_the_open_path_and_keeps_an_initial_tour() {
    let points = Pattern::Uniform.generate(150, 2).unwrap();
    let path = solve(&points, &Settings::new().open(true).start(7)).unwrap();
    let zeros = matrix(150, |a, b| if b == 7 { 0 } else { points.cost(a, b) });
    assert_eq!(solve(&zeros, &Settings::new()).unwrap().length(), path.length());

    let settings = Settings::new().algorithm(Algorithm::Clk).evaluations(1);
    let kept = Solver::new(&zeros, &settings).initial_tour(path.tour().clone()).run().unwrap();
    assert_eq!(kept.length(), path.length());
}

#[test]
fn with_noise_the_tour_is_no_longer_than_the_best_without_it() {
    let points = Pattern::Uniform.generate(300, 3).unwrap();
    let noisy = noisy(&points, &mut Random::new(3));
    let plain = solve(&points, &Settings::new()).unwrap();
    let length = solve(&noisy, &Settings::new()).unwrap().length();
    assert!(length.as_f64() <= noisy.length(plain.tour()).as_f64());
}

#[test]
fn noisy_costs_keep_the_directions_of_fixed_edges() {
    for_seeds(5, |random| {
        let noisy = noisy(&Pattern::Uniform.generate(40, random.bits()).unwrap(), random);
        let instance = noisy.with_fixed_edges(&[(3, 20), (11, 5), (30, 31)]).unwrap();
        let solution = solve(&instance, &Settings::new()).unwrap();
        assert_eq!(instance.missing_fixed_edge(solution.tour()), None);
    });
}

#[test]
fn points_on_a_line_need_no_population() {
    let mut random = Random::new(0);
    let inner = (0..600).map(|_| random.unit());
    let points: Vec<_> = inner.chain([0.0, 1.0]).map(|along| [3.0 * along, 4.0 * along]).collect();
    let line = Instance::from_points(points, Metric::Euclidean).unwrap();
    for (open, length) in [(false, 10.0), (true, 5.0)] {
        let solution = solve(&line, &Settings::new().open(open)).unwrap();
        assert!((solution.length().as_f64() - length).abs() < 1e-9, "{}", solution.length());
        assert_eq!(solution.generations(), 0);
    }
}

#[test]
fn every_kind_of_round_resumes_and_shares_out_to_the_same_tour() {
    let random = &mut Random::new(5);
    let random_costs = matrix(255, |a, b| {
        Random::stream(5, a.min(b).into(), a.max(b).into()).below(100_000) as i64
    });
    let points = Pattern::Uniform.generate(60, 5).unwrap();
    let zeros = matrix(60, |a, b| if b == 0 { 0 } else { points.cost(a, b) });
    for instance in [random_costs, noisy(&points, random), zeros] {
        let settings = Settings::new().threads(1);
        let (whole, saved) = run(&instance, &settings, None, Duration::ZERO);
        for bytes in saved[..saved.len() - 2].iter().step_by(saved.len().div_ceil(4)) {
            let (resumed, _) = run(&instance, &settings, Some(bytes), Duration::MAX);
            assert_eq!(ending(&resumed), ending(&whole));
            assert_eq!(resumed.warnings(), []);
        }
        let shared = in_team(2, Solver::new(&instance, &settings)).unwrap();
        assert_eq!(ending(&shared), ending(&whole));
    }
}

#[test]
fn a_constant_on_every_cost_changes_neither_the_tour_nor_the_bound() {
    const OFFSET: i64 = 1_000_000_000_000;
    for is_symmetric in [true, false] {
        let with = |offset: i64| {
            let instance = matrix(60, |from, to| {
                let (a, b) = if is_symmetric { (from.min(to), from.max(to)) } else { (from, to) };
                offset + Random::stream(7, a.into(), b.into()).below(1000) as i64
            });
            let solution = solve(&instance, &Settings::new().bound(true)).unwrap();
            let less_offset = |length: Length| length.as_f64() - (60 * offset) as f64;
            (less_offset(solution.length()), less_offset(solution.lower_bound().unwrap()))
        };
        let (length, bound) = with(OFFSET);
        assert_eq!(length, with(0).0);
        assert!((0.97 * length..=length).contains(&bound), "{bound} for {length}");
    }
}

/// The point at which the time limit stops the search varies, and ranks that disagreed on it would
/// deadlock.
#[test]
fn ranks_keep_in_step_through_rounds_that_follow_the_clock() {
    let random = &mut Random::new(6);
    let instances = [
        Pattern::Uniform.generate(300, 6).unwrap(),
        Pattern::Clustered.generate(2100, 6).unwrap(),
        noisy(&Pattern::Uniform.generate(100, 6).unwrap(), random),
        with_hidden_tour(100, false, random).0,
    ];
    for instance in &instances {
        for limit in [100, 600].map(Duration::from_millis) {
            let settings = Settings::new().threads(1).time_limit(limit);
            let solution = in_team(2, Solver::new(instance, &settings)).unwrap();
            assert_eq!(solution.stop_reason(), StopReason::TimeLimit);
            assert_eq!(solution.length(), instance.length(solution.tour()));
        }
    }
}
