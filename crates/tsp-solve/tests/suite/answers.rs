use tsp_instance::{Pattern, Random};
use tsp_solve::*;

use crate::support::{self, for_seeds};

/// Settings with which `algorithm` ends soon.
pub fn brief(algorithm: Algorithm) -> Settings {
    let settings = Settings::new().algorithm(algorithm);
    match algorithm {
        Algorithm::Auto | Algorithm::Exact | Algorithm::Local => settings,
        Algorithm::Clk => settings.evaluations(200),
        _ => settings.population(12).generations(12),
    }
}

#[test]
fn every_kind_of_small_problem_matches_brute_force() {
    for_seeds(200, |random| {
        let cities = 1 + random.below(7);
        let some_tour = support::shuffled(cities, random);
        let (open, order) = (random.chance(0.6), some_tour.cities());
        let start = random.chance(0.5).then_some(order[0]);
        let end = (open && cities > 1 && random.chance(0.5)).then_some(order[cities - 1]);
        let fixed: Vec<_> =
            some_tour.edges().take(cities - 1).filter(|_| random.chance(0.15)).collect();
        let instance = support::any(cities, random).with_fixed_edges(&fixed).unwrap();

        let is_allowed = |tour: &Tour| {
            let (order, symmetric) = (tour.cities(), instance.is_symmetric());
            let has = |&(a, b): &(City, City)| {
                tour.edges()
                    .take(cities - usize::from(open))
                    .any(|edge| edge == (a, b) || symmetric && edge == (b, a))
            };
            start.is_none_or(|start| order[0] == start)
                && end.is_none_or(|end| order[cities - 1] == end)
                && fixed.iter().all(has)
        };
        let length = |tour: &Tour| {
            if open { instance.path_length(tour.cities()) } else { instance.length(tour) }.as_f64()
        };
        let mut best = f64::MAX;
        support::for_each_order(cities, |tour| {
            best = if is_allowed(tour) { best.min(length(tour)) } else { best }
        });

        for algorithm in [Algorithm::Auto, Algorithm::Eax, Algorithm::Clk, Algorithm::Local] {
            let mut settings = Settings::new().algorithm(algorithm).open(open);
            if let Some(start) = start {
                settings = settings.start(start);
            }
            if let Some(end) = end {
                settings = settings.end(end);
            }
            let solution = solve(&instance, &settings).unwrap();
            assert!(is_allowed(solution.tour()), "{algorithm}");
            assert_eq!(solution.length().as_f64(), length(solution.tour()), "{algorithm}");
            let is_optimal = length(solution.tour()) <= best + 1e-6;
            assert!(
                is_optimal || matches!(algorithm, Algorithm::Local | Algorithm::Clk),
                "{algorithm}"
            );
        }
    });
}

#[test]
fn one_seed_gives_one_tour_on_any_number_of_threads() {
    let instance = Pattern::Clustered.generate(150, 3).unwrap();
    for &algorithm in Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::Exact) {
        let run = |threads| solve(&instance, &brief(algorithm).seed(7).threads(threads)).unwrap();
        let [one, two, five] =
            [1, 2, 5].map(run).map(|solution| (solution.tour().clone(), solution.evaluations()));
        assert!(one == two && one == five, "{algorithm}");
    }
}

/// This is the smallest size that is split into regions. The tests in `auto` cover sharing small
/// regions among ranks.
#[test]
fn regions_give_a_short_tour() {
    let instance = Pattern::Uniform.generate(40_000, 0).unwrap();
    let settings = Settings::new().target(1.012 * 0.7124e6 * (40_000f64.sqrt() + 0.33));
    assert_eq!(solve(&instance, &settings).unwrap().stop_reason(), StopReason::Target);
}

#[test]
fn the_answer_is_never_longer_than_the_initial_tour() {
    let instance = Pattern::Uniform.generate(20, 0).unwrap();
    let best = solve(&instance, &Settings::new()).unwrap();
    for &algorithm in Algorithm::ALL {
        let settings = brief(algorithm).time_limit(std::time::Duration::from_millis(20));
        let solution =
            Solver::new(&instance, &settings).initial_tour(best.tour().clone()).run().unwrap();
        assert_eq!(solution.length(), best.length(), "{algorithm}");
    }
}

/// Costs from 10 up, but for one hidden cycle of 1s, and with most roads missing if asked.
fn planted(cities: usize, sparse: bool, random: &mut Random) -> (Instance, Tour) {
    let mut cell = |_| {
        if sparse && random.chance(0.95) { f64::INFINITY } else { 10.5 + random.below(90) as f64 }
    };
    let mut cells: Vec<f64> = (0..cities * cities).map(&mut cell).collect();
    let tour = support::shuffled(cities, random);
    tour.edges().for_each(|(a, b)| cells[a as usize * cities + b as usize] = 1.0);
    (Instance::from_real_matrix(cities, &cells).unwrap(), tour)
}

#[test]
fn one_way_problems_past_the_exact_methods_reach() {
    for sparse in [false, true] {
        let (instance, tour) = planted(80, sparse, &mut Random::new(0));
        let length = |settings: Settings| solve(&instance, &settings).unwrap().length().as_f64();
        assert_eq!(length(Settings::new()), 80.0);
        assert_eq!(length(Settings::new().open(true)), 79.0);
        assert_eq!(length(Settings::new().start(tour.cities()[5]).end(tour.cities()[4])), 79.0);
    }
}

#[test]
fn paths_and_fixed_edges_past_the_exact_methods_reach() {
    let grid = Pattern::Lattice.generate(100, 0).unwrap();
    let length =
        |instance: &Instance, settings: Settings| solve(instance, &settings).unwrap().length();
    assert_eq!(length(&grid, Settings::new().open(true)), Length::Integer(99_000));
    assert_eq!(length(&grid, Settings::new().start(0).end(9)), Length::Integer(99_000));
    // Opposite corners have one colour on a chessboard, so one step must be diagonal.
    assert_eq!(length(&grid, Settings::new().start(0).end(99)), Length::Integer(99_414));
    let diagonal = grid.with_fixed_edges(&[(44, 55)]).unwrap();
    assert_eq!(length(&diagonal, Settings::new()), Length::Integer(100_828));
}

#[test]
fn a_penalty_is_never_given_as_a_length() {
    // Every road leads to or from city 0.
    let cell =
        |index: usize| if index < 30 || index.is_multiple_of(30) { 1.0 } else { f64::INFINITY };
    let star = Instance::from_real_matrix(30, &(0..900).map(cell).collect::<Vec<_>>()).unwrap();
    assert_eq!(solve(&star, &Settings::new()), Err(SolveError::NoTour));
}

#[test]
fn ga_takes_every_named_part() {
    let (instance, ga) = (Pattern::Uniform.generate(25, 0).unwrap(), || brief(Algorithm::Ga));
    let mut all =
        vec![ga().crossover(CrossoverKind::Opx).representation(Representation::RandomKey)];
    all.extend(CrossoverKind::ALL.iter().map(|&part| ga().crossover(part)));
    all.extend(MutationKind::ALL.iter().map(|&part| ga().mutation(part)));
    all.extend(SelectionKind::ALL.iter().map(|&part| ga().selection(part)));
    all.extend(Construction::ALL.iter().map(|&part| ga().init(part)));
    all.extend(LocalSearch::ALL.iter().map(|&part| ga().local_search(part)));
    all.extend(Survival::ALL.iter().map(|&part| ga().survival(part)));
    for settings in all {
        let mut last_best = 0.0;
        let solution = Solver::new(&instance, &settings)
            .on_progress(|p| last_best = p.best_length())
            .run()
            .unwrap();
        assert_eq!(
            (solution.length().as_f64(), solution.generations()),
            (last_best, 12),
            "{settings:?}"
        );
    }
}

#[test]
fn duplicate_points_cost_nothing_extra() {
    for (side, tour_length, path_length) in [(1, 0.0, 0.0), (2, 4.0, 3.0), (6, 36.0, 35.0)] {
        let points = (0..3000).map(|city| [f64::from(city % side), f64::from(city / side % side)]);
        let duplicates = Instance::from_points(points, Metric::Euclidean).unwrap();
        let fixed = duplicates.clone().with_fixed_edges(&[(720, 1440)]).unwrap();
        for (instance, open, length) in [
            (&duplicates, false, tour_length),
            (&duplicates, true, path_length),
            (&fixed, false, tour_length),
        ] {
            let settings = Settings::new().open(open);
            let solver = Solver::new(instance, &settings);
            let solver = if instance.fixed_edges().is_empty() {
                solver.initial_tour(Tour::in_order(3000))
            } else {
                solver
            };
            let solution = solver.run().unwrap();
            assert_eq!(
                (solution.length().as_f64(), solution.tour().cities().len()),
                (length, 3000)
            );
            assert_eq!(instance.missing_fixed_edge(solution.tour()), None);
        }
    }
}

#[test]
fn a_batch_gives_each_instance_its_own_outcome_on_any_number_of_threads() {
    let mut instances: Vec<_> =
        (0..5).map(|seed| Pattern::Uniform.generate(40, seed).unwrap()).collect();
    instances.insert(2, Instance::from_fn(3, |_, _| f64::INFINITY).unwrap());
    let settings = Settings::new().seed(3);
    let tour = |outcome: Result<Solution, SolveError>| outcome.map(|it| it.tour().clone());
    let alone: Vec<_> = instances.iter().map(|it| tour(solve(it, &settings))).collect();
    assert!(alone[2].is_err());
    for threads in [1, 2, 20] {
        let together = solve_many(&instances, &settings.clone().threads(threads));
        assert_eq!(together.into_iter().map(tour).collect::<Vec<_>>(), alone);
    }
    assert_eq!(solve_many(&[], &settings), []);
}

#[test]
fn an_end_at_the_start_makes_a_round_trip() {
    let instance = Pattern::Uniform.generate(9, 0).unwrap();
    let from_depot = Settings::new().start(4);
    let round_trip = solve(&instance, &from_depot).unwrap();
    for settings in [from_depot.clone().end(4), from_depot.clone().end(4).open(false)] {
        let solution = solve(&instance, &settings).unwrap();
        assert!(!solution.is_open());
        assert_eq!((solution.tour(), solution.length()), (round_trip.tour(), round_trip.length()));
    }
    let refusal = from_depot.end(4).open(true).check().unwrap_err();
    assert!(refusal.to_string().contains("round trip"));
}
