//! Why an algorithm cannot run on a problem.

use tsp_core::{Distance, Problem};
use tsp_heuristics::HeuristicError;

/// Why an algorithm cannot run on a problem.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GaError {
    /// The distances are asymmetric, but the named part of the algorithm needs symmetric ones.
    #[error("{0} needs symmetric distances")]
    NeedsSymmetry(&'static str),
    /// The published operators do not keep fixed edges.
    #[error("the published operators do not keep fixed edges or fixed ends")]
    FixedEdges,
    /// The problem has fewer cities than this minimum, which the operators need.
    #[error("the operators need at least {0} cities")]
    TooFewCities(usize),
    /// The construction heuristic does not apply to the problem.
    #[error(transparent)]
    Heuristic(#[from] HeuristicError),
}

impl GaError {
    /// Returns an error that names `part` if the distances are asymmetric.
    pub(crate) fn unless_symmetric<D: Distance>(
        problem: &Problem<D>,
        part: &'static str,
    ) -> Result<(), Self> {
        if problem.instance().is_symmetric() { Ok(()) } else { Err(Self::NeedsSymmetry(part)) }
    }
}
