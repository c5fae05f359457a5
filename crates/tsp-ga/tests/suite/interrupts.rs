//! Tests of an interrupt that arrives in the middle of a generation.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use tsp_core::*;
use tsp_ga::*;
use tsp_operators::Individual;
use tsp_operators::mutation::Mutation;
use tsp_operators::survival::Survival;

use crate::steps;

/// A mutation that changes nothing. It records the cost of the shortest child, and requests an
/// interrupt after a given number of children.
#[derive(Clone)]
struct Observer {
    children_left: Arc<AtomicI64>,
    shortest: Arc<AtomicI64>,
    interrupt: Interrupt,
}

impl Observer {
    fn interrupting_after(children: i64) -> Self {
        Self {
            children_left: Arc::new(children.into()),
            shortest: Arc::new(Cost::MAX.into()),
            interrupt: Interrupt::new(),
        }
    }

    fn start(&self, survival: Survival, problem: &Problem) -> Evolution<Instance> {
        let observer = self.clone();
        let ga = Ga::new().survival(survival).mutation(move || observer.clone()).mutation_rate(1.0);
        ga.start(problem.clone(), 3).unwrap()
    }
}

impl Mutation<Instance> for Observer {
    fn mutate(
        &mut self,
        problem: &Problem,
        tour: &mut [City],
        _: &[Individual],
        _: &mut Random,
    ) -> Cost {
        self.shortest.fetch_min(problem.tour_cost(tour), Ordering::Relaxed);
        if self.children_left.fetch_sub(1, Ordering::Relaxed) == 1 {
            self.interrupt.request();
        }
        0
    }
}

fn saved(run: &dyn Search) -> Vec<u8> {
    let mut snapshot = Snapshot::default();
    run.save(&mut snapshot);
    snapshot.into()
}

#[test]
fn it_keeps_the_best_child_so_far_and_the_run_goes_on_as_it_would_have() {
    let problem = Problem::new(Pattern::Uniform.generate(60, 0).unwrap());
    for &survival in Survival::ALL {
        // The interrupt arrives late in the second generation of 100 children.
        let observer = Observer::interrupting_after(190);
        let mut run = observer.start(survival, &problem);
        steps(&mut run, 2);
        let (before, best_before) = (saved(&run), run.best_cost());
        run.step(&observer.interrupt);
        assert!(run.best_cost() < best_before, "{survival}");
        assert_eq!(run.best_cost(), observer.shortest.load(Ordering::Relaxed), "{survival}");
        assert_eq!(problem.tour_cost(run.best_tour().cities()), run.best_cost());
        assert_eq!(saved(&run), before, "{survival}");

        let mut undisturbed = Observer::interrupting_after(0).start(survival, &problem);
        steps(&mut undisturbed, 5);
        steps(&mut run, 3);
        assert_eq!(saved(&run), saved(&undisturbed), "{survival}");
        assert_eq!(run.best_tour(), undisturbed.best_tour());
    }
}
