//! The part of a GA that differs from paper to paper.

use tsp_instance::{City, Cost, Interrupt, Interrupted, Status};
use tsp_localsearch::LocalSearch;
use tsp_operators::measures::Tally;

use super::{AnyProblem, Population};

/// How one published algorithm goes from one generation to the next, on the problem that it holds.
///
/// A checkpoint holds the [`Population`] and nothing of the scheme, so whatever one generation
/// hands to the next must be kept there.
pub(crate) trait Scheme: Send + Sync {
    fn problem(&self) -> &dyn AnyProblem;

    /// Replaces the members by the next generation, and says whether the paper's stop rule holds.
    /// If it is interrupted, the members stay as they were.
    fn next_generation(
        &mut self,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<Status, Interrupted>;

    /// The local search that the initial population gets.
    fn local_search(&self) -> LocalSearch {
        LocalSearch::None
    }

    /// Whether a member's cities are a tour, and so may be the answer.
    fn is_tour(&self, _: &[City]) -> bool {
        true
    }

    /// What a member with these cities costs beyond its edges, for not being a tour.
    fn penalty(&self, _: &[City]) -> Cost {
        0
    }

    /// The good edges of the last generation's children, if they were counted.
    fn tally(&self) -> Option<Tally> {
        None
    }
}
