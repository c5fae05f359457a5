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
