use std::time::Duration;

use tsp_instance::{Pattern, Random};
use tsp_solve::*;

use crate::answers::brief;
use crate::support::{damage, for_seeds};

/// Runs until the end or the time limit, and returns every checkpoint on the way.
fn run(
    instance: &Instance,
    settings: &Settings,
    from: Option<&[u8]>,
    interval: Duration,
) -> (Solution, Vec<Vec<u8>>) {
    let mut saved = Vec::new();
    let solver = Solver::new(instance, settings)
        .on_checkpoint(interval, |checkpoint| saved.push(checkpoint.to_bytes()));
    let solver = from
        .into_iter()
        .fold(solver, |solver, bytes| solver.resume(Checkpoint::from_bytes(bytes).unwrap()));
    (solver.run().unwrap(), saved)
}

fn ending(solution: &Solution) -> (Tour, u64, u64) {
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

/// Where the clock cuts in varies from run to run, and the result must not.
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
            (bytes, limit) = (saved.pop().unwrap(), limit * 5 / 4);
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

#[test]
fn damage_under_a_right_checksum_is_no_panic() {
    let (instance, bytes) = small();
    let sealed = |body: &[u8]| [&bytes[..8], body, &crc32fast::hash(body).to_le_bytes()].concat();
    let body = &bytes[8..bytes.len() - 4];
    assert_eq!(
        Checkpoint::from_bytes(&sealed(&[&[2], &body[1..]].concat())),
        Err(CheckpointError::Version(2))
    );
    for_seeds(1000, |random: &mut Random| {
        if let Ok(checkpoint) = Checkpoint::from_bytes(&sealed(&damage(body, random))) {
            let solution =
                Solver::new(&instance, &Settings::new().generations(3)).resume(checkpoint).run();
            assert!(
                solution
                    .ok()
                    .is_none_or(|solution| solution.length() == instance.length(solution.tour()))
            );
        }
    });
}
