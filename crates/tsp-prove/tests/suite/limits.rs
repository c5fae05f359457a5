//! Tests of attempts that end early, have little memory, or run on different numbers of threads.

use tsp_core::*;
use tsp_prove::{ProveError, Prover};

/// An instance whose first linear programme ends below the optimum.
fn needs_branching() -> Instance {
    let noisy = |seed| {
        let points = Pattern::Uniform.generate(30, seed).unwrap();
        let random = &mut Random::new(seed);
        let cost = |cell: u32| points.cost(cell / 30, cell % 30) + random.below(30_000) as i64;
        Instance::from_matrix(30, &(0..900).map(cost).collect::<Vec<_>>()).unwrap()
    };
    let is_hard = |it: &Instance| !Prover::new(it).without_branching().run().unwrap().is_complete();
    (0..100).map(noisy).find(is_hard).unwrap()
}

#[test]
fn an_attempt_that_ends_early_has_a_true_bound() {
    let instance = needs_branching();
    let optimum = Prover::new(&instance).run().unwrap().lower_bound().unwrap();
    let interrupt = Interrupt::new();
    let attempts = [
        Prover::new(&instance).without_branching(),
        Prover::new(&instance).max_work(1),
        Prover::new(&instance).interrupt(interrupt.clone()).on_progress(|_| interrupt.request()),
    ];
    let proofs = attempts.map(|attempt| attempt.run().unwrap());
    for proof in &proofs {
        assert!(!proof.is_complete() && proof.lower_bound().unwrap() <= optimum);
    }
    assert!(proofs[0].lower_bound().unwrap().as_f64() > 0.9 * optimum.as_f64());
    let never_begun = Prover::new(&instance).interrupt(interrupt).run().unwrap();
    assert_eq!((never_begun.is_complete(), never_begun.lower_bound()), (false, None));
}

#[test]
fn threads_and_memory_limits_do_not_change_the_result() {
    let instance = needs_branching();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let mut course = Vec::new();
            let proof = Prover::new(&instance).on_progress(|it| course.push(it.clone())).run();
            (proof.unwrap(), course)
        })
    };
    let (proof, course) = on(1);
    assert!(course.is_sorted_by(|a, b| a.lower_bound() <= b.lower_bound()));
    assert_eq!(on(3), (proof.clone(), course));
    let depth_first = Prover::new(&instance).max_bytes(0).run().unwrap();
    assert_eq!((depth_first.is_complete(), depth_first.lower_bound()), (true, proof.lower_bound()));
}

#[test]
fn a_huge_instance_or_a_foreign_tour_is_an_error() {
    let large = Pattern::Uniform.generate(Prover::MAX_CITIES + 1, 0).unwrap();
    assert_eq!(Prover::new(&large).run(), Err(ProveError::TooManyCities(40_001)));
    let other = Prover::new(&needs_branching()).initial_tour(Tour::in_order(5)).run();
    assert_eq!(other, Err(ProveError::OtherInstance));
}
