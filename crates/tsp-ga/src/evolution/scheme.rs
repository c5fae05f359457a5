//! The part of a GA that differs from paper to paper.

use tsp_core::{City, Cost, Interrupt, Interrupted, Status};
use tsp_localsearch::LocalSearch;
use tsp_operators::measures::Tally;

use super::{AnyProblem, Population};

/// One published algorithm's way to make the next generation. A scheme owns its problem.
///
/// A checkpoint stores the [`Population`] but not the scheme. Any state that one generation passes
/// to the next must therefore be kept in the population.
pub(crate) trait Scheme: Send + Sync {
    fn problem(&self) -> &dyn AnyProblem;

    /// Replaces the members by the next generation, and says whether the paper's stop rule holds.
    /// If it is interrupted, the members stay as they were.
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted>;

    /// Returns the local search that is applied to the initial population.
    fn local_search(&self) -> LocalSearch {
        LocalSearch::None
    }

    /// Returns whether a member's cities form a valid tour. Only such a member can be the answer.
    fn is_tour(&self, _: &[City]) -> bool {
        true
    }

    /// Returns the penalty that is added to the cost of a member that is not a valid tour.
    fn penalty(&self, _: &[City]) -> Cost {
        0
    }

    /// Returns the good edges of the last generation's children, if they were counted.
    fn tally(&self) -> Option<Tally> {
        None
    }
}
