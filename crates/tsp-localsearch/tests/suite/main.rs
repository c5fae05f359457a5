//! Tests of the local searches.

mod batches;
mod beam;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;

use support::for_seeds;
use tsp_core::*;
use tsp_localsearch::*;

#[test]
fn descents_and_kicks_predict_their_gains_and_keep_fixed_edges() {
    for_seeds(300, |random| {
        let start = support::shuffled(1 + random.below(50), random);
        let instance =
            support::maybe_fix(support::symmetric(start.cities().len(), random), &start, random);
        let (problem, never) = (Problem::new(instance.clone()), Interrupt::new());
        for &method in LocalSearch::ALL {
            let mut optimizer = Optimizer::new(method);
            optimizer.load(start.cities());
            let mut cost = problem.tour_cost(start.cities()) - optimizer.descend(&problem, &never);
            for _ in 0..8 {
                assert_eq!(problem.tour_cost(optimizer.tour().cities()), cost, "{method}");
                assert_eq!(instance.missing_fixed_edge(&optimizer.tour()), None, "{method}");
                cost -= optimizer.kick(&problem, random);
            }
        }
    });
}

/// Lists every tour that differs from `tour` in two edges, or in up to three if `three` is set.
fn neighbourhood(tour: &[City], three: bool) -> Vec<Vec<City>> {
    let mut all = Vec::new();
    let turned = |part: &[City], turn: bool| {
        if turn { part.iter().rev().copied().collect() } else { part.to_vec() }
    };
    for i in 1..tour.len() {
        for j in i + 1..=tour.len() {
            for k in j..=if three { tour.len() } else { j } {
                // The three bits say whether to reverse each part, and whether to swap the two.
                for form in 0..8 {
                    let mut parts =
                        [turned(&tour[i..j], form & 1 > 0), turned(&tour[j..k], form & 2 > 0)];
                    parts.rotate_left(form / 4);
                    all.push([&tour[..i], &parts.concat(), &tour[k..]].concat());
                }
            }
        }
    }
    all
}

#[test]
fn with_all_cities_as_candidates_no_move_is_missed() {
    for_seeds(150, |random| {
        let problem = Problem::new(support::symmetric(5 + random.below(7), random));
        for (method, three) in [
            (LocalSearch::TwoOpt, false),
            (LocalSearch::OrOpt, false),
            (LocalSearch::ThreeOpt, true),
        ] {
            let mut tour = support::shuffled(problem.city_count(), random);
            // Don't-look bits may skip a move, which the next call finds.
            while method.improve(&problem, &mut tour) > 0 {}
            let best = neighbourhood(tour.cities(), three)
                .iter()
                .map(|other| problem.tour_cost(other))
                .min();
            assert_eq!(best, Some(problem.tour_cost(tour.cities())), "{method}");
        }
    });
}

#[test]
fn strict_three_opt_makes_just_the_moves_whose_three_edges_do_not_meet() {
    for_seeds(150, |random| {
        let problem = Problem::new(support::symmetric(6 + random.below(6), random));
        let mut tour = support::shuffled(problem.city_count(), random);
        while LocalSearch::StrictThreeOpt.improve(&problem, &mut tour) > 0 {}
        for other in neighbourhood(tour.cities(), true) {
            let other = Tour::new(other).unwrap();
            let is_kept =
                |&(a, b): &(City, City)| other.edges().any(|it| it == (a, b) || it == (b, a));
            let ends = tour.edges().filter(|edge| !is_kept(edge)).flat_map(|(a, b)| [a, b]);
            if std::collections::BTreeSet::from_iter(ends).len() == 6 {
                assert!(problem.tour_cost(other.cities()) >= problem.tour_cost(tour.cities()));
            }
        }
    });
    // Five cities have no three such edges.
    let problem = Problem::new(Pattern::Uniform.generate(5, 0).unwrap());
    let gains = |method: LocalSearch| method.improve(&problem, &mut Tour::in_order(5)) > 0;
    assert_eq!([LocalSearch::ThreeOpt, LocalSearch::StrictThreeOpt].map(gains), [true, false]);
}

#[test]
fn forward_lin_kernighan_leaves_moves_that_the_usual_one_finds() {
    let problem = Problem::new(Pattern::Uniform.generate(1000, 0).unwrap());
    let left_by = |method: LocalSearch| {
        let mut tour = Tour::in_order(1000);
        while method.improve(&problem, &mut tour) > 0 {}
        LocalSearch::Lk.improve(&problem, &mut tour)
    };
    assert_eq!(left_by(LocalSearch::Lk), 0);
    assert!(left_by(LocalSearch::ForwardLk) > 0);
}

#[test]
fn chained_lin_kernighan_matches_brute_force() {
    for_seeds(60, |random| {
        let instance = support::symmetric(4 + random.below(4), random);
        let start = support::shuffled(instance.city_count(), random);
        let mut search =
            ChainedSearch::new(Problem::new(instance.clone()), LocalSearch::Lk, &start, 0)
                .kicks(50);
        while search.step(&Interrupt::new()) == Status::Running {}
        assert_eq!(search.best_cost(), support::brute_force(&instance));
    });
}

/// Johnson and McGeoch (2002) give about 2% for Lin-Kernighan and 3% for 3-opt on uniform points.
#[test]
fn deeper_searches_are_better_on_a_two_level_list() {
    let problem = Problem::new(Pattern::Uniform.generate(10_000, 0).unwrap());
    let excesses =
        [LocalSearch::TwoOpt, LocalSearch::OrOpt, LocalSearch::ThreeOpt, LocalSearch::Lk].map(
            |method| {
                let mut tour = Tour::in_order(10_000);
                let expected =
                    problem.tour_cost(tour.cities()) - method.improve(&problem, &mut tour);
                assert_eq!(problem.tour_cost(tour.cities()), expected);
                100.0 * (expected as f64 / (0.7124e6 * 100.33) - 1.0)
            },
        );
    assert!(excesses.is_sorted_by(|a, b| a > b) && excesses[3] < 2.5, "{excesses:?}");
}

fn asymmetric() -> Problem {
    Problem::new(Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0]).unwrap())
}

/// Checks a tour of this many cities with both `Optimizer` and `ChainedSearch`, and returns the
/// result, on which they must agree.
fn verdict(problem: &Problem, method: LocalSearch, cities: usize) -> Result<(), LocalSearchError> {
    let start = Tour::in_order(cities);
    let mut optimizer = Optimizer::new(method);
    optimizer.load(start.cities());
    let verdict = optimizer.check(problem.instance());
    assert_eq!(ChainedSearch::try_new(problem.clone(), method, &start, 0).map(drop), verdict);
    verdict
}

#[test]
fn asymmetric_costs_are_an_error_for_every_method_that_moves() {
    for &method in LocalSearch::ALL {
        let expected =
            if method == LocalSearch::None { Ok(()) } else { Err(LocalSearchError::NeedsSymmetry) };
        assert_eq!(verdict(&asymmetric(), method, 3), expected, "{method}");
    }
}

#[test]
fn a_tour_of_another_size_is_an_error() {
    let problem = Problem::new(Pattern::Lattice.generate(9, 0).unwrap());
    assert_eq!(verdict(&problem, LocalSearch::Lk, 9), Ok(()));
    for tour in [8, 10] {
        let error = LocalSearchError::WrongCityCount { tour, instance: 9 };
        assert_eq!(verdict(&problem, LocalSearch::Lk, tour), Err(error));
    }
}

#[test]
#[should_panic(expected = "local search needs symmetric distances")]
fn an_unchecked_descent_panics_on_asymmetric_costs() {
    LocalSearch::TwoOpt.improve(&asymmetric(), &mut Tour::in_order(3));
}
