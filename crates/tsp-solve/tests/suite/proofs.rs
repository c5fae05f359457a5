//! The setting `prove`, and the proofs that `exact` and `auto` make.

use std::time::Duration;

use tsp_heuristics::Exact;
use tsp_solve::*;

use crate::support::{self, for_seeds};

/// These settings leave all the work to the proof.
fn without_heuristic() -> Settings {
    let local = Settings::new().algorithm(Algorithm::Local).local_search(LocalSearch::None);
    local.init(Construction::Random).prove(true)
}

fn assert_proven(solution: &Solution) {
    assert_eq!(solution.stop_reason(), StopReason::Optimal);
    assert_eq!(solution.lower_bound(), Ok(solution.length()));
}

#[test]
fn tours_and_paths_are_as_short_as_by_dynamic_programming() {
    for_seeds(120, |random| {
        let cities = 4 + random.below(10);
        let instance = support::any(cities, random);
        let shape = |settings: Settings, kind| match kind {
            0 => settings,
            1 => settings.open(true),
            _ => settings.start(2).end(1),
        };
        let kind = random.below(3);
        let exact = solve(&instance, &shape(Settings::new(), kind)).unwrap().length().as_f64();
        let proven = solve(&instance, &shape(without_heuristic(), kind)).unwrap();
        assert_proven(&proven);
        assert!((proven.length().as_f64() - exact).abs() <= proven.tolerance());
        assert!(
            kind < 2 || proven.tour().cities()[0] == 2 && proven.tour().cities()[cities - 1] == 1
        );
    });
}

#[test]
fn every_way_to_a_proof_ends_at_one_length() {
    let instance = Pattern::Uniform.generate(90, 3).unwrap();
    let optimum = solve(&instance, &without_heuristic()).unwrap().length();
    let prove = Settings::new().prove(true);
    for settings in [
        prove.clone(),
        prove.clone().target(0.0),
        prove.clone().target(1e12),
        prove.clone().target(0.0).algorithm(Algorithm::Clk),
        prove.clone().time_limit(Duration::from_secs(100_000)),
        prove.algorithm(Algorithm::Ga).generations(1),
        Settings::new().algorithm(Algorithm::Exact),
    ] {
        let solution = solve(&instance, &settings).unwrap();
        assert_proven(&solution);
        assert_eq!((solution.length(), solution.tolerance()), (optimum, 0.0));
    }
}

#[test]
fn auto_proves_a_small_instance_unasked_only_where_that_is_exact() {
    let is_proven = |&seed: &u64| {
        let whole = Pattern::Uniform.generate(18, seed).unwrap();
        let solution = solve(&whole, &Settings::new()).unwrap();
        assert_eq!(solution.length(), whole.length(&Exact::solve(&whole).unwrap()));
        solution.stop_reason() == StopReason::Optimal
    };
    assert!((0..10).filter(is_proven).count() >= 8);

    let whole = Pattern::Uniform.generate(20, 1).unwrap();
    let real = whole.with_metric(Metric::Euclidean).unwrap();
    assert_eq!(solve(&real, &Settings::new()).unwrap().stop_reason(), StopReason::Finished);
    let asked = solve(&real, &Settings::new().prove(true)).unwrap();
    assert_proven(&asked);
    assert!(asked.tolerance() > 0.0 && asked.tolerance() <= 1e-9 * asked.length().as_f64());
}

#[test]
fn a_wide_tolerance_never_costs_the_tour_that_the_search_finds() {
    let points = Pattern::Uniform.generate(30, 0).unwrap();
    let cost = |from: usize, to: usize| {
        points.cost(from as City, to as City) as f64 / 3e4 + if from * to == 0 { 1e12 } else { 0.0 }
    };
    let instance = Instance::from_fn(30, cost).unwrap();
    let [plain, proven] =
        [false, true].map(|it| solve(&instance, &Settings::new().prove(it)).unwrap());
    assert!(proven.tolerance() > 100.0 && proven.length() <= plain.length());
}

#[test]
fn a_graph_with_no_tour_is_proven_to_have_none() {
    // A generalised Petersen graph, which has no dead end to give it away.
    let edges =
        (0..11).flat_map(|it| [(it, (it + 1) % 11), (it, 11 + it), (11 + it, 11 + (it + 2) % 11)]);
    let edges = edges.map(|(from, to)| (from, to, Length::Integer((from + to).into())));
    let graph = Instance::from_edges(22, edges, false).unwrap();
    let settings = Settings::new().algorithm(Algorithm::Ga).generations(1).prove(true);
    assert_eq!(Solver::new(&graph, &settings).run_with_verdict(), Err(Unsolved::NoTourExists));
}

#[test]
fn an_interrupted_proof_gives_its_bound_and_a_resumed_one_ends() {
    let instance = Pattern::Uniform.generate(100, 1).unwrap();
    let interrupt = Interrupt::new();
    let mut saved = None;
    let cut_short = Solver::new(&instance, &without_heuristic())
        .interrupt(interrupt.clone())
        .on_progress(|progress| {
            progress.lower_bound().into_iter().for_each(|_| interrupt.request())
        })
        .on_checkpoint(Duration::from_secs(1000), |it| saved = Some(it.to_bytes()))
        .run()
        .unwrap();
    assert_eq!(cut_short.stop_reason(), StopReason::Interrupted);

    let checkpoint = Checkpoint::from_bytes(&saved.take().unwrap()).unwrap();
    let resumed = Solver::new(&instance, &Settings::new())
        .resume(checkpoint)
        .on_checkpoint(Duration::from_secs(1000), |it| saved = Some(it.to_bytes()))
        .run()
        .unwrap();
    assert_proven(&resumed);
    assert!(cut_short.lower_bound().unwrap() < resumed.length());
    assert!(resumed.length() < cut_short.length());

    // The tour that the proof found has been saved.
    let checkpoint = Checkpoint::from_bytes(&saved.unwrap()).unwrap();
    let unproven = Solver::new(&instance, &Settings::new().prove(false)).resume(checkpoint).run();
    assert_eq!(unproven.unwrap().length(), resumed.length());
}

#[test]
fn too_many_cities_are_refused_before_any_search() {
    let instance = Pattern::Uniform.generate(40_001, 0).unwrap();
    let error = solve(&instance, &Settings::new().prove(true)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "`prove` handles at most 40000 cities, and the instance has 40001"
    );
}
