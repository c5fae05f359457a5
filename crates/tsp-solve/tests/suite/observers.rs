//! Reports and checkpoints from within long steps.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

use tsp_solve::*;

use crate::teams::in_team_led_through;

/// A gate that opens once each observer has been called.
#[derive(Debug, Default)]
struct Gate {
    /// How many reports and saves there have been.
    calls: Mutex<[usize; 2]>,
    has_changed: Condvar,
    /// This flag is set instead of panicking, because a panic would leave the other ranks waiting
    /// forever.
    has_timed_out: AtomicBool,
}

impl Gate {
    fn count(&self, observer: usize) {
        self.calls.lock().unwrap()[observer] += 1;
        self.has_changed.notify_all();
    }

    fn wait(&self) {
        let is_shut = |calls: &mut [usize; 2]| {
            calls.contains(&0) && !self.has_timed_out.load(Ordering::Relaxed)
        };
        let patience = Duration::from_secs(60);
        let wait =
            self.has_changed.wait_timeout_while(self.calls.lock().unwrap(), patience, is_shut);
        if wait.unwrap().1.timed_out() {
            self.has_timed_out.store(true, Ordering::Relaxed);
        }
    }
}

/// The leader's connection to its team. Every message after the job waits until the gate opens.
#[derive(Debug)]
struct Gated {
    line: Arc<dyn Exchange>,
    gate: Arc<Gate>,
    has_briefed: AtomicBool,
}

impl Exchange for Gated {
    fn rank(&self) -> usize {
        self.line.rank()
    }

    fn size(&self) -> usize {
        self.line.size()
    }

    fn exchange(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        if self.has_briefed.swap(true, Ordering::Relaxed) {
            self.gate.wait();
        }
        self.line.exchange(bytes)
    }
}

/// The run cannot take its first step until both observers have been called.
#[test]
fn a_run_that_is_held_up_still_reports_and_saves() {
    let instance = Pattern::Uniform.generate(50, 0).unwrap();
    let settings = Settings::new().threads(1);
    let (gate, mut saved) = (Arc::new(Gate::default()), Vec::new());
    let solver = Solver::new(&instance, &settings)
        .on_progress(|progress| {
            assert_eq!(progress.best_length(), instance.length(&progress.best_tour()).as_f64());
            gate.count(0);
        })
        .on_checkpoint(Duration::ZERO, |checkpoint| {
            saved.push(checkpoint.clone());
            gate.count(1);
        });
    let gated = |line| Arc::new(Gated { line, gate: gate.clone(), has_briefed: false.into() }) as _;
    let whole = in_team_led_through(2, solver, gated).unwrap();
    assert!(!gate.has_timed_out.load(Ordering::Relaxed), "the observers have heard nothing");
    let resumed = Solver::new(&instance, &settings).resume(saved.swap_remove(0)).run().unwrap();
    assert_eq!((resumed.tour(), resumed.evaluations()), (whole.tour(), whole.evaluations()));
}

/// Steps to the end, with every other step asked to pause at once. Returns how many did.
fn pause_often(search: &mut dyn Search) -> usize {
    let (mut interrupt, mut pauses) = (Interrupt::new(), 0);
    loop {
        interrupt.set_pause(if interrupt.pause().is_none() { Some(Instant::now()) } else { None });
        match search.step(&interrupt) {
            Status::Paused => pauses += 1,
            Status::Running => {}
            _ => return pauses,
        }
    }
}

#[test]
fn a_search_that_is_paused_ends_as_the_unbroken_one() {
    let problem = Problem::new(Pattern::Uniform.generate(600, 0).unwrap());
    let eax = || tsp_ga::EaxGa::new(problem.clone(), 0).unwrap().population(8);
    let (method, start) = (LocalSearch::ThreeOpt, Tour::in_order(600));
    let clk = || tsp_localsearch::ChainedSearch::new(problem.clone(), method, &start, 0).kicks(9);
    let pairs: [[Box<dyn Search>; 2]; 2] =
        [[Box::new(eax()), Box::new(eax())], [Box::new(clk()), Box::new(clk())]];
    for [mut whole, mut paused] in pairs {
        while whole.step(&Interrupt::new()) == Status::Running {}
        assert!(pause_often(paused.as_mut()) > 0);
        assert_eq!(
            (paused.best_tour(), paused.statistics()),
            (whole.best_tour(), whole.statistics())
        );
    }
}
