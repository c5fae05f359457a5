//! Tables in which most roads are missing.

use tsp_instance::Random;
use tsp_solve::*;

use crate::support::{self, for_seeds};

const MISSING: f64 = f64::INFINITY;

/// A table with the given roads, at random costs.
fn with_roads(
    cities: usize,
    roads: &[(City, City)],
    symmetric: bool,
    random: &mut Random,
) -> Instance {
    let mut cells = vec![MISSING; cities * cities];
    for &(from, to) in roads {
        let (from, to, cost) = (from as usize, to as usize, 1.0 + random.below(100) as f64);
        cells[from * cities + to] = cost;
        if symmetric {
            cells[to * cities + from] = cost;
        }
    }
    Instance::from_real_matrix(cities, &cells).unwrap()
}

/// The roads of a `tour` or path, and random ones: about three at each city in all.
fn planted(tour: &Tour, open: bool, symmetric: bool, random: &mut Random) -> Instance {
    let cities = tour.city_count();
    let mut roads: Vec<_> = tour.edges().take(cities - usize::from(open)).collect();
    let mut any = || random.below(cities) as City;
    roads.extend((0..if symmetric { cities / 2 } else { 2 * cities }).map(|_| (any(), any())));
    with_roads(cities, &roads, symmetric, random)
}

/// One-way roads from each point to its three nearest, and along a nearest-neighbour tour. Most are
/// two-way, so the graph is full of short cycles.
fn streets(cities: usize, random: &mut Random) -> Instance {
    let points = tsp_instance::Pattern::Uniform.generate(cities, random.bits()).unwrap();
    let nearest = tsp_instance::Candidates::new(&points, tsp_instance::CandidateRule::Nearest(3));
    let problem = tsp_instance::Problem::new(points);
    let mut roads: Vec<_> =
        Construction::NearestNeighbor.build(&problem, random).unwrap().edges().collect();
    for from in 0..cities as City {
        roads.extend(nearest.cities(from).iter().map(|&to| (from, to)));
    }
    with_roads(cities, &roads, false, random)
}

fn local() -> Settings {
    Settings::new().algorithm(Algorithm::Local)
}

#[test]
fn a_planted_tour_or_path_is_found_with_its_ends_and_fixed_edges() {
    for_seeds(60, |random| {
        let tour = support::shuffled(20 + random.below(130), random);
        let (order, open) = (tour.cities(), random.chance(0.5));
        let legs = tour.edges().take(order.len() - 1);
        let fixed: Vec<_> = legs.filter(|_| random.chance(0.03)).collect();
        let instance = planted(&tour, open, random.chance(0.5), random);
        let instance = instance.with_fixed_edges(&fixed).unwrap();
        let has_ends = open && random.chance(0.5);
        let ends = [order[0], order[order.len() - 1]];
        let settings =
            if has_ends { local().start(ends[0]).end(ends[1]) } else { local().open(open) };

        let solution = solve(&instance, &settings).unwrap();
        let found = solution.tour().cities();
        assert!(found.windows(2).all(|leg| instance.leg(leg[0], leg[1]).is_some()));
        assert_eq!(instance.missing_fixed_edge(solution.tour()), None);
        assert!(!has_ends || [found[0], found[found.len() - 1]] == ends);
    });
}

#[test]
fn every_fast_algorithm_finds_a_tour_of_one_way_streets() {
    for_seeds(3, |random| {
        let instance = streets(200, random);
        for algorithm in [Algorithm::Auto, Algorithm::Eax, Algorithm::Clk, Algorithm::Local] {
            let solution = solve(&instance, &crate::answers::brief(algorithm)).unwrap();
            assert_eq!(solution.length(), instance.length(solution.tour()), "{algorithm}");
        }
    });
}

#[test]
fn one_seed_gives_one_tour_along_the_roads_in_a_team_too() {
    let instance = streets(100, &mut Random::new(0));
    let settings = crate::answers::brief(Algorithm::Eax);
    let alone = solve(&instance, &settings).unwrap();
    let shared = crate::teams::in_team(2, Solver::new(&instance, &settings.threads(1))).unwrap();
    assert_eq!(alone.tour(), shared.tour());
}

#[test]
fn roads_that_force_a_short_ring_prove_that_there_is_no_tour() {
    // Two rings that meet at city 0.
    let figure_of_eight = |cities: City| {
        let mut roads: Vec<_> = (1..cities).map(|city| (city, (city + 1) % cities)).collect();
        roads.retain(|&(from, _)| from != cities / 2);
        roads.extend([(0, 1), (cities / 2, 0), (0, cities / 2 + 1)]);
        with_roads(cities as usize, &roads, true, &mut Random::new(0))
    };
    for cities in [9, 40] {
        let verdict = Unsolved::NoTourExists;
        let (instance, settings) = (figure_of_eight(cities), Settings::new());
        assert_eq!(Solver::new(&instance, &settings).run_with_verdict(), Err(verdict));
        assert_eq!(solve(&instance, &settings), Err(SolveError::NoTour));
    }
}

/// A generalised Petersen graph of 6k + 5 spokes has covers by cycles, but no tour.
#[test]
fn the_search_gives_up_on_a_graph_with_no_tour() {
    let spokes = 11;
    let roads =
        |i: City| [(i, (i + 1) % spokes), (i, spokes + i), (spokes + i, spokes + (i + 2) % spokes)];
    let roads: Vec<_> = (0..spokes).flat_map(roads).collect();
    let instance = with_roads(22, &roads, true, &mut Random::new(0));
    assert_eq!(Solver::new(&instance, &local()).run_with_verdict(), Err(Unsolved::NoTourFound));

    let stop = Interrupt::new();
    stop.request();
    let stopped = Solver::new(&instance, &local()).interrupt(stop).run_with_verdict();
    assert_eq!(stopped, Err(Unsolved::Interrupted));
    assert!(!Unsolved::NoTourFound.is_proven() && !Unsolved::Interrupted.is_proven());
}

#[test]
fn a_city_that_is_cut_off_proves_that_there_is_no_tour_and_a_wrong_setting_does_not() {
    let instance = with_roads(4, &[(0, 1), (1, 2), (2, 0)], true, &mut Random::new(0));
    let verdict = |settings| Solver::new(&instance, &settings).run_with_verdict().unwrap_err();
    assert!(verdict(Settings::new()).is_proven());
    assert!(!verdict(Settings::new().start(9)).is_proven());
}

/// The `instance` with each distance, or missing road, replaced.
fn rewritten(instance: &Instance, cost: impl Fn(usize, Option<f64>) -> f64) -> Instance {
    let leg = |from: usize, to: usize| instance.leg(from as City, to as City).map(Length::as_f64);
    Instance::from_fn(instance.city_count(), |from, to| cost(from, leg(from, to))).unwrap()
}

#[test]
fn a_stand_in_is_avoided_as_a_missing_road_is() {
    let instance = streets(120, &mut Random::new(1));
    for stand_in in [9999.0, 1e9, 1e18] {
        let written = rewritten(&instance, |from, leg| leg.unwrap_or(stand_in + (from % 2) as f64));
        assert!(solve(&written, &local()).unwrap().length().as_f64() < 9999.0, "{stand_in}");
    }
}

#[test]
fn a_huge_cost_that_no_tour_avoids_is_taken_for_a_road() {
    let ferry = |from: usize, leg: f64| if from == 0 { 1e7 } else { leg };
    let instance = streets(120, &mut Random::new(1));
    let written = rewritten(&instance, |from, leg| leg.map_or(MISSING, |leg| ferry(from, leg)));
    assert_eq!(solve(&written, &local()).unwrap().warnings(), [SolveWarning::TakesStandIn]);
}

#[test]
fn two_islands_have_no_tour_and_no_path() {
    let islands =
        Instance::from_fn(40, |a, b| if a / 20 == b / 20 { 1.0 } else { MISSING }).unwrap();
    for settings in [Settings::new(), Settings::new().open(true)] {
        assert_eq!(
            Solver::new(&islands, &settings).run_with_verdict(),
            Err(Unsolved::NoTourExists)
        );
    }
}
