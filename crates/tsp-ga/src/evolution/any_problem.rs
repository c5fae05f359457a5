//! A problem whose type does not name its metric.

use tsp_heuristics::Construction;
use tsp_instance::{City, Cost, Distance, Instance, Interrupt, Interrupted, Problem, Random, Tour};
use tsp_localsearch::Optimizer;

/// What the shared code asks of a [`Problem`] of any metric.
///
/// Each method that measures does a whole tour's work, so a call through `dyn` is nothing beside it.
pub(crate) trait AnyProblem: Sync {
    fn instance(&self) -> &Instance;

    fn tour_cost(&self, cities: &[City]) -> Cost;

    /// A tour by `construction`, which must apply to the instance.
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
