//! One search shared by several processes, with threads standing in for them.

use std::sync::{Arc, Barrier, Mutex};
use std::time::Duration;

use tsp_solve::*;

use crate::support;

#[derive(Debug)]
struct Seat {
    rank: usize,
    table: Arc<(Barrier, Mutex<Vec<Vec<u8>>>)>,
}

impl Exchange for Seat {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.table.1.lock().unwrap().len()
    }

    fn exchange(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        self.table.1.lock().unwrap()[self.rank] = bytes.to_vec();
        self.table.0.wait();
        let all = self.table.1.lock().unwrap().clone();
        self.table.0.wait();
        all
    }
}

/// The settings must name a number of threads, so that each rank has a pool of its own.
pub fn in_team(size: usize, solver: Solver<'_>) -> Result<Solution, SolveError> {
    in_team_led_through(size, solver, |leader| leader)
}

/// `wrap` can wrap the leader's connection to the other ranks.
pub fn in_team_led_through(
    size: usize,
    solver: Solver<'_>,
    wrap: impl FnOnce(Arc<dyn Exchange>) -> Arc<dyn Exchange>,
) -> Result<Solution, SolveError> {
    let table = Arc::new((Barrier::new(size), Mutex::new(vec![Vec::new(); size])));
    let seat = |rank| Arc::new(Seat { rank, table: table.clone() });
    std::thread::scope(|scope| {
        for rank in 1..size {
            let team = Team::new(seat(rank));
            scope.spawn(|| assist(team, Interrupt::new()).unwrap());
        }
        solver.team(Team::new(wrap(seat(0)))).run()
    })
}

#[test]
fn one_seed_gives_one_tour_in_a_team_of_any_size() {
    let (points, table) = (
        Pattern::Clustered.generate(150, 0).unwrap(),
        support::table(40, false, &mut Random::new(1)),
    );
    let eax = Settings::new().algorithm(Algorithm::Eax).population(10);
    for (instance, settings) in
        [(&points, Settings::new()), (&points, eax.clone().open(true).start(3)), (&table, eax)]
    {
        let (alone, settings) = (solve(instance, &settings).unwrap(), settings.threads(1));
        for size in 2..=4 {
            let shared = in_team(size, Solver::new(instance, &settings)).unwrap();
            assert_eq!((shared.tour(), shared.evaluations()), (alone.tour(), alone.evaluations()));
        }
    }
}

#[test]
fn a_checkpoint_resumes_in_a_team_of_another_size() {
    let (instance, settings) = (
        Pattern::Uniform.generate(300, 0).unwrap(),
        Settings::new().algorithm(Algorithm::Eax).population(20).threads(1),
    );
    let mut saved = Vec::new();
    let whole = in_team(
        3,
        Solver::new(&instance, &settings)
            .on_checkpoint(Duration::ZERO, |it| saved.push(it.clone())),
    )
    .unwrap();
    let cut = settings.clone().time_limit(whole.elapsed() / 2);
    in_team(
        3,
        Solver::new(&instance, &cut).on_checkpoint(Duration::MAX, |it| saved.insert(0, it.clone())),
    )
    .unwrap();
    for (checkpoint, size) in [(&saved[0], 2), (&saved[5], 1), (&saved[9], 4)] {
        let resumed =
            in_team(size, Solver::new(&instance, &settings).resume(checkpoint.clone())).unwrap();
        assert_eq!((resumed.tour(), resumed.evaluations()), (whole.tour(), whole.evaluations()));
    }
}

#[test]
fn a_team_ends_together_on_an_error_or_a_time_limit() {
    let (instance, settings) =
        (Pattern::Uniform.generate(300, 0).unwrap(), Settings::new().threads(1));
    let run = |settings: Settings| {
        in_team(3, Solver::new(&instance, &settings)).map(|solution| solution.stop_reason())
    };
    assert!(
        run(settings.clone().algorithm(Algorithm::Ga)).is_err()
            && run(settings.clone().start(999)).is_err()
    );
    for milliseconds in [0, 1, 5, 30, 200] {
        assert_eq!(
            run(settings.clone().time_limit(Duration::from_millis(milliseconds))),
            Ok(StopReason::TimeLimit)
        );
    }
}
