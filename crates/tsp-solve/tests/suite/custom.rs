//! A user's own search, run by the solver.

use std::time::Duration;

use tsp_solve::*;

use crate::support;
use crate::teams::in_team;

fn points(cities: usize) -> Instance {
    Pattern::Uniform.generate(cities, 0).unwrap()
}

fn with_ga<'a>(instance: &'a Instance, settings: &'a Settings) -> Solver<'a> {
    Solver::new(instance, settings)
        .custom_search(|problem, seed| Ok(Box::new(Ga::new().start(problem, seed)?)))
}

/// A search whose tour has the cities in order, until its single step applies `change` to the tour
/// and its cost.
struct Scripted {
    cities: Vec<City>,
    cost: Cost,
    change: fn(&mut Self),
}

impl Search for Scripted {
    fn step(&mut self, _: &Interrupt) -> Status {
        (self.change)(self);
        Status::Finished
    }

    fn best_cost(&self) -> Cost {
        self.cost
    }

    fn best_tour(&self) -> Tour {
        Tour::new(self.cities.clone()).unwrap()
    }

    fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}

fn scripted(settings: Settings, change: fn(&mut Scripted)) -> Result<Solution, SolveError> {
    Solver::new(&points(10), &settings)
        .custom_search(|problem, _| {
            let cities = Vec::from(Tour::in_order(problem.city_count()));
            Ok(Box::new(Scripted { cost: problem.tour_cost(&cities), cities, change }))
        })
        .run()
}

#[track_caller]
fn assert_refused(outcome: Result<Solution, SolveError>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_ga_of_ones_own_runs_as_the_named_one_does() {
    let asymmetric = support::table(20, false, &mut Random::new(1));
    for (instance, open) in [(points(12), false), (points(30), true), (asymmetric, false)] {
        let settings = Settings::new().seed(4).generations(3).open(open);
        let own = with_ga(&instance, &settings).run().unwrap();
        let named = solve(&instance, &settings.algorithm(Algorithm::Ga)).unwrap();
        assert_eq!((own.tour(), own.length()), (named.tour(), named.length()));
        assert_eq!((own.generations(), own.stop_reason()), (3, StopReason::Generations));
    }
}

#[test]
fn every_stop_rule_ends_it() {
    let (instance, new) = (points(20), Settings::new);
    let reachable = with_ga(&instance, &new().generations(2)).run().unwrap().length().as_f64();
    for (settings, reason) in [
        (new().time_limit(Duration::from_millis(20)), StopReason::TimeLimit),
        (new().target(reachable), StopReason::Target),
        (new().evaluations(500).threads(1), StopReason::Evaluations),
    ] {
        assert_eq!(with_ga(&instance, &settings).run().unwrap().stop_reason(), reason);
    }
}

#[test]
fn it_reports_progress_and_can_be_interrupted() {
    let (instance, cancel, mut last_seen) = (points(20), Interrupt::new(), 0.0);
    let solution = with_ga(&instance, &Settings::new())
        .interrupt(cancel.clone())
        .on_progress(|progress| {
            last_seen = progress.best_length();
            if progress.generations() == 2 {
                cancel.request();
            }
        })
        .run()
        .unwrap();
    assert_eq!((solution.stop_reason(), solution.generations()), (StopReason::Interrupted, 2));
    assert_eq!(solution.length().as_f64(), last_seen);
}

#[test]
fn a_path_has_its_ends_as_fixed_edges() {
    let path = scripted(Settings::new().start(9).end(0), |_| ()).unwrap();
    assert_eq!(path.tour().cities(), [9, 8, 7, 6, 5, 4, 3, 2, 1, 0]);
    assert_eq!(path.length(), points(10).path_length(path.tour().cities()));
    assert_refused(scripted(Settings::new().end(5), |_| ()), "fixed edge from 5 to 10");
}

#[test]
fn a_wrong_tour_or_cost_is_an_error() {
    assert_refused(scripted(Settings::new(), |it| it.cities.truncate(9)), "tour of 9 cities");
    assert_refused(scripted(Settings::new(), |it| it.cost = 1), "says that its tour costs 1,");
    assert_refused(scripted(Settings::new().end(9), |it| it.cities.swap(8, 9)), "fixed edge");
}

#[test]
fn what_cannot_apply_is_an_error() {
    let (instance, brief) = (points(20), Settings::new().generations(1).threads(1));
    let run = |settings: Settings| with_ga(&instance, &settings).run();
    assert_refused(run(brief.clone().algorithm(Algorithm::Ga)), "`algorithm` does not apply");
    assert_refused(run(brief.clone().population(9)), "`population` does not apply");
    assert_refused(run(brief.clone().threads(0)), "`threads` must be");
    assert_refused(run(brief.clone().end(3)), "cannot start: the published operators");

    let solver = || with_ga(&instance, &brief);
    assert_refused(solver().initial_tour(Tour::in_order(20)).run(), "initial tour");
    assert_refused(solver().on_checkpoint(Duration::MAX, |_| ()).run(), "checkpoint");
    assert_refused(in_team(2, solver()), "team");
    let mut saved = None;
    Solver::new(&instance, &brief.clone().algorithm(Algorithm::Ga))
        .on_checkpoint(Duration::MAX, |checkpoint| saved = Some(checkpoint.clone()))
        .run()
        .unwrap();
    assert_refused(solver().resume(saved.unwrap()).run(), "checkpoint");
}
