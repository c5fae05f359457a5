use std::time::Duration;

use tsp_instance::Pattern;
use tsp_solve::*;

#[test]
fn each_stop_rule_gives_its_reason() {
    let (grid, new) = (Pattern::Lattice.generate(36, 0).unwrap(), Settings::new);
    let expected = [
        (new(), StopReason::Optimal),
        (new().algorithm(Algorithm::Local), StopReason::Finished),
        (new().target(36_000.0), StopReason::Target),
        (new().algorithm(Algorithm::Clk).target(36_000.0), StopReason::Target),
        (new().time_limit(Duration::from_millis(30)), StopReason::TimeLimit),
        (new().target(1.0).time_limit(Duration::from_millis(30)), StopReason::TimeLimit),
        (new().algorithm(Algorithm::Ga).generations(3), StopReason::Generations),
        (new().algorithm(Algorithm::Hga).evaluations(500), StopReason::Evaluations),
        (new().algorithm(Algorithm::InverOver).stall(5), StopReason::Finished),
    ];
    for (settings, reason) in expected {
        assert_eq!(solve(&grid, &settings).unwrap().stop_reason(), reason, "{settings:?}");
    }
    let tiny = Pattern::Lattice.generate(9, 0).unwrap();
    assert_eq!(solve(&tiny, &new()).unwrap().stop_reason(), StopReason::Optimal);
}

#[test]
fn every_algorithm_has_an_answer_when_stopped_at_once() {
    let (instance, stop) = (Pattern::Uniform.generate(20, 0).unwrap(), Interrupt::new());
    stop.request();
    for &algorithm in Algorithm::ALL {
        let settings = Settings::new().algorithm(algorithm);
        let solution = Solver::new(&instance, &settings).interrupt(stop.clone()).run().unwrap();
        assert_eq!(solution.stop_reason(), StopReason::Interrupted, "{algorithm}");
        assert_eq!(solution.length(), instance.length(solution.tour()));
    }
}

#[test]
fn a_limit_that_leaves_no_time_to_search_gets_a_warning() {
    let points = Pattern::Uniform.generate(300, 0).unwrap();
    let matrix = Instance::from_fn(300, |a, b| ((a * 7 + b * b) % 101) as f64).unwrap();
    let no_time = Settings::new().time_limit(Duration::ZERO);
    for instance in [&points, &matrix] {
        for algorithm in [Algorithm::Auto, Algorithm::Eax, Algorithm::Clk, Algorithm::Ga] {
            let solution = solve(instance, &no_time.clone().algorithm(algorithm)).unwrap();
            assert_eq!(solution.warnings(), [SolveWarning::NoTimeToSearch], "{algorithm}");
        }
    }
    let triangle = Pattern::Uniform.generate(3, 0).unwrap();
    assert_eq!(solve(&triangle, &no_time).unwrap().warnings(), []);
}

#[test]
fn a_short_limit_gets_no_warning_once_the_search_has_improved_a_tour() {
    let instance = Pattern::Uniform.generate(40, 0).unwrap();
    // On a busy machine the shortest limits may well leave no time, so longer ones follow.
    let mut solutions = (0..16).map(|power| {
        solve(&instance, &Settings::new().time_limit(Duration::from_millis(1 << power))).unwrap()
    });
    let searched = solutions.find(|solution| solution.evaluations() > 0).unwrap();
    assert_eq!((searched.stop_reason(), searched.warnings()), (StopReason::TimeLimit, &[][..]));
}
