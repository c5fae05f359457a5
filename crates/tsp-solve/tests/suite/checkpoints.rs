use std::time::Duration;

use tsp_instance::{Pattern, Random};
use tsp_solve::*;

use crate::answers::brief;
use crate::support::{damage, for_seeds};

/// Runs until the end or the time limit, and returns every checkpoint on the way.
pub fn run(
    instance: &Instance,
    settings: &Settings,
    from: Option<&[u8]>,
    interval: Duration,
) -> (Solution, Vec<Vec<u8>>) {
    let mut saved = Vec::new();
    let mut solver = Solver::new(instance, settings)
        .on_checkpoint(interval, |checkpoint| saved.push(checkpoint.to_bytes()));
    if let Some(bytes) = from {
        solver = solver.resume(Checkpoint::from_bytes(bytes).unwrap());
    }
    (solver.run().unwrap(), saved)
}

pub fn ending(solution: &Solution) -> (Tour, u64, u64) {
    (solution.tour().clone(), solution.generations(), solution.evaluations())
}

#[test]
fn a_run_resumed_between_steps_ends_as_the_unbroken_one() {
    let instance = Pattern::Clustered.generate(120, 1).unwrap();
    for &algorithm in Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::Exact) {
        let settings = brief(algorithm).seed(3).open(algorithm == Algorithm::Eax);
        let (whole, saved) = run(&instance, &settings, None, Duration::ZERO);
        // The last checkpoints are of a run that has ended.
        for bytes in saved[..saved.len().saturating_sub(2)].iter().step_by(saved.len().div_ceil(3))
        {
            assert_eq!(
                ending(&run(&instance, &Settings::new().threads(3), Some(bytes), Duration::MAX).0),
                ending(&whole),
                "{algorithm}"
            );
        }
    }
}

/// The point at which the time limit stops the search varies from run to run, but the final result
/// must not.
#[test]
fn a_run_cut_in_the_middle_of_steps_ends_as_the_unbroken_one() {
    let instance = Pattern::Uniform.generate(400, 1).unwrap();
    for algorithm in [Algorithm::Eax, Algorithm::Clk, Algorithm::Hsga, Algorithm::GpxGa] {
        let settings = if algorithm == Algorithm::Eax {
            Settings::new().algorithm(algorithm).population(40)
        } else {
            brief(algorithm)
        };
        let (whole, mut saved) = run(&instance, &settings, None, Duration::ZERO);
        let (mut bytes, mut limit) = (saved.swap_remove(0), whole.elapsed() / 20);
        let last = loop {
            let (part, mut saved) =
                run(&instance, &Settings::new().time_limit(limit), Some(&bytes), Duration::MAX);
            if part.stop_reason() != StopReason::TimeLimit {
                break part;
            }
            bytes = saved.pop().unwrap();
            limit = limit * 5 / 4;
        };
        assert_eq!(ending(&last), ending(&whole), "{algorithm}");
    }
}

fn small() -> (Instance, Vec<u8>) {
    let instance = Pattern::Uniform.generate(20, 0).unwrap();
    let saved = run(
        &instance,
        &Settings::new().algorithm(Algorithm::Eax).population(4).generations(1),
        None,
        Duration::MAX,
    )
    .1
    .pop();
    (instance, saved.unwrap())
}

#[test]
fn resuming_at_a_limit_goes_no_further() {
    let (instance, bytes) = small();
    let (resumed, _) = run(&instance, &Settings::new().generations(1), Some(&bytes), Duration::MAX);
    assert_eq!((resumed.generations(), resumed.stop_reason()), (1, StopReason::Generations));
}

#[test]
fn a_foreign_checkpoint_is_refused() {
    let (instance, bytes) = small();
    let resume = |instance: &Instance, settings: Settings| {
        Solver::new(instance, &settings)
            .resume(Checkpoint::from_bytes(&bytes).unwrap())
            .run()
            .map(drop)
    };
    assert_eq!(resume(&instance, Settings::new().seed(0).population(4)), Ok(()));
    assert_eq!(
        resume(&instance, Settings::new().seed(1)),
        Err(CheckpointError::OtherSetting("seed".into()).into())
    );
    for other in
        [Pattern::Uniform.generate(20, 1).unwrap(), instance.with_metric(Metric::Ceil2d).unwrap()]
    {
        assert_eq!(resume(&other, Settings::new()), Err(CheckpointError::OtherInstance.into()));
    }
}

#[test]
fn a_damaged_checkpoint_is_refused() {
    let (_, bytes) = small();
    for_seeds(2000, |random| {
        let damaged = damage(&bytes, random);
        assert_eq!(Checkpoint::from_bytes(&damaged).is_ok(), damaged == bytes);
    });
}

/// The bytes between the mark and the checksum.
fn body(bytes: &[u8]) -> &[u8] {
    &bytes[8..bytes.len() - 4]
}

fn sealed(body: &[u8]) -> Vec<u8> {
    [b"TSPCHECK", body, &crc32fast::hash(body).to_le_bytes()].concat()
}

/// An instance, and a checkpoint from within the first population of `auto`.
fn within_a_round() -> (Instance, Solution, Vec<u8>) {
    let instance = Pattern::Clustered.generate(90, 1).unwrap();
    let (whole, mut saved) = run(&instance, &Settings::new(), None, Duration::ZERO);
    (instance, whole, saved.swap_remove(5))
}

#[test]
fn a_later_version_is_refused() {
    let later = sealed(&[&[3], &body(&small().1)[1..]].concat());
    assert_eq!(Checkpoint::from_bytes(&later), Err(CheckpointError::Version(3)));
}

#[test]
fn damage_under_a_right_checksum_is_no_panic() {
    let (cities_of_auto, _, of_auto) = within_a_round();
    // A damaged checkpoint may request any amount of work.
    let briefly = Settings::new().time_limit(Duration::from_millis(2));
    for ((instance, bytes), settings) in
        [(small(), Settings::new().generations(3)), ((cities_of_auto, of_auto), briefly)]
    {
        for_seeds(1000, |random: &mut Random| {
            if let Ok(checkpoint) = Checkpoint::from_bytes(&sealed(&damage(body(&bytes), random)))
                && let Ok(solution) = Solver::new(&instance, &settings).resume(checkpoint).run()
            {
                assert_eq!(solution.length(), instance.length(solution.tour()));
            }
        });
    }
}

#[test]
fn a_search_that_does_not_restore_begins_again_from_the_best_tour_with_a_warning() {
    let instance = Pattern::Uniform.generate(200, 0).unwrap();
    let settings = Settings::new().algorithm(Algorithm::Clk).init(Construction::Random);
    let (saved, mut checkpoints) = run(&instance, &settings.evaluations(300), None, Duration::MAX);
    let whole = body(&checkpoints.pop().unwrap()).to_vec();
    // The snapshot ends with its tour and an empty list, and the state begins with the numbering.
    let (mut bad_tour, mut bad_numbering) = (whole.clone(), whole.clone());
    bad_tour[whole.len() - 9] = 0xff;
    bad_numbering[whole.len() - 1000] ^= 0xff;
    for body in [&bad_tour, &bad_numbering, &whole[..whole.len() - 1]] {
        let mut first_length = None;
        let solution = Solver::new(&instance, &Settings::new().evaluations(1))
            .resume(Checkpoint::from_bytes(&sealed(body)).unwrap())
            .on_progress(|progress| {
                if progress.evaluations() == 1 {
                    first_length = Some(progress.best_length());
                }
            })
            .run()
            .unwrap();
        assert_eq!(solution.warnings(), [SolveWarning::SearchNotRestored]);
        assert!(first_length.unwrap() <= saved.length().as_f64());
    }
}

#[test]
fn a_resumed_run_that_is_stopped_at_once_loses_nothing() {
    let (instance, whole, bytes) = within_a_round();
    let at_once = Settings::new().time_limit(Duration::ZERO);
    let (stopped, saved) = run(&instance, &at_once, Some(&bytes), Duration::MAX);
    assert_eq!((stopped.stop_reason(), stopped.warnings()), (StopReason::TimeLimit, &[][..]));
    assert_eq!(saved, [bytes]);
    let (resumed, _) = run(&instance, &Settings::new(), Some(&saved[0]), Duration::MAX);
    assert_eq!(ending(&resumed), ending(&whole));
}

#[test]
fn a_table_is_known_by_its_numbers_however_they_are_held() {
    let cells: Vec<i64> = (0..400).map(|cell| cell * cell % 97).collect();
    let (settings, whole) = (Settings::new(), Instance::from_matrix(20, &cells).unwrap());
    let bytes = run(&whole, &settings, None, Duration::MAX).1.pop().unwrap();
    let resume = |reals: &[f64]| {
        let instance = Instance::from_real_matrix(20, reals).unwrap();
        let checkpoint = Checkpoint::from_bytes(&bytes).unwrap();
        Solver::new(&instance, &settings).resume(checkpoint).run().map(drop)
    };
    let mut reals: Vec<f64> = cells.iter().map(|&cell| cell as f64).collect();
    assert_eq!(resume(&reals), Ok(()));
    for other in [reals[1].next_up(), f64::INFINITY] {
        reals[1] = other;
        assert_eq!(resume(&reals), Err(CheckpointError::OtherInstance.into()));
    }
}
