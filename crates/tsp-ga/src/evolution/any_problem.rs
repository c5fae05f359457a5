//! A type-erased view of a problem, so that shared code need not be generic over the metric.

use tsp_core::{City, Cost, Distance, Instance, Interrupt, Interrupted, Problem, Random, Tour};
use tsp_heuristics::Construction;
use tsp_localsearch::Optimizer;

/// The operations that the shared code needs from a [`Problem`] of any metric.
///
/// Each method that computes distances processes a whole tour, so the cost of dynamic dispatch is
/// negligible.
pub(crate) trait AnyProblem: Sync {
    fn instance(&self) -> &Instance;

    fn tour_cost(&self, cities: &[City]) -> Cost;

    /// Builds a tour with `construction`, which must apply to the instance.
    fn construct(
        &self,
        construction: Construction,
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Result<Tour, Interrupted>;

    /// Runs the local search on the tour that `optimizer` holds.
    fn descend(&self, optimizer: &mut Optimizer, interrupt: &Interrupt);
}

impl<D: Distance> AnyProblem for Problem<D> {
    fn instance(&self) -> &Instance {
        Problem::instance(self)
    }

    fn tour_cost(&self, cities: &[City]) -> Cost {
        Problem::tour_cost(self, cities)
    }

    fn construct(
        &self,
        construction: Construction,
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Result<Tour, Interrupted> {
        let tour = construction.build_unless_interrupted(self, random, interrupt);
        tour.expect("the construction was checked when it was set").ok_or(Interrupted)
    }

    fn descend(&self, optimizer: &mut Optimizer, interrupt: &Interrupt) {
        optimizer.descend(self, interrupt);
    }
}
