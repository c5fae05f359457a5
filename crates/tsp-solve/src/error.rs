//! Why there is no tour.

use tsp_ga::GaError;
use tsp_heuristics::HeuristicError;

use crate::{Algorithm, CheckpointError, City};

/// Why there is no tour.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A setting was given that the algorithm would ignore.
    #[error("the setting `{setting}` does not apply to the algorithm `{algorithm}`")]
    SettingDoesNotApply {
        /// The setting's name.
        setting: &'static str,
        /// The algorithm.
        algorithm: Algorithm,
    },
    /// A setting has an invalid value.
    #[error("the setting `{setting}` {reason}")]
    InvalidSetting {
        /// The setting's name.
        setting: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// A method cannot be used on this instance.
    #[error(transparent)]
    Heuristic(#[from] HeuristicError),
    /// The genetic algorithm cannot run on this problem.
    #[error("`{algorithm}` cannot solve this problem: {reason}")]
    Genetic {
        /// The algorithm.
        algorithm: Algorithm,
        /// The reason.
        reason: GaError,
    },
    /// The best tour found takes a road that does not exist. A tour may still exist:
    /// [`Solver::run_with_verdict`](crate::Solver::run_with_verdict) says whether it is proven that none does.
    /// [`Instance::with_revisits`](crate::Instance::with_revisits) lets a tour pass a city again.
    #[error("no tour was found that avoids the missing roads")]
    NoTour,
    /// The best tour found uses distances so large that their sum overflows an `f64`.
    #[error(
        "the best tour found takes distances too huge to add up, which may stand for missing roads"
    )]
    LengthOverflow,
    /// A city has no road into it, or none out of it.
    #[error("there is no tour: no road leads {} city {name}", if *.is_inward { "to" } else { "from" })]
    CutOff {
        /// The city.
        city: City,
        /// Its number, and its label if it has one.
        name: String,
        /// This is true if no road leads into the city, and false if none leads out of it.
        is_inward: bool,
    },
    /// The checkpoint cannot be resumed.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
    /// A [custom search](crate::Solver::custom_search) cannot be run as asked, or its tour is wrong.
    #[error("the custom search {0}")]
    CustomSearch(String),
    /// The operating system would not start the threads.
    #[error("cannot start the threads: {0}")]
    Threads(String),
}

impl SolveError {
    pub(crate) fn invalid(setting: &'static str, reason: impl Into<String>) -> Self {
        Self::InvalidSetting { setting, reason: reason.into() }
    }
}

/// Like [`SolveError`], but it splits [`SolveError::NoTour`] into cases by whether a tour may still
/// exist.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsolved {
    /// It is proven that every tour takes a missing road.
    #[error("there is no tour that avoids the missing roads")]
    NoTourExists,
    /// The search ended while its best tour still used a missing road.
    #[error("no tour was found that avoids the missing roads, but one may still exist")]
    NoTourFound,
    /// An [`Interrupt`](crate::Interrupt) was requested while the best tour still used a missing
    /// road.
    #[error("the search was interrupted before it had found a tour that avoids the missing roads")]
    Interrupted,
    /// Any other reason.
    #[error(transparent)]
    Other(#[from] SolveError),
}

impl Unsolved {
    /// Whether it is proven that there is no tour, so that a longer search would be of no use.
    pub fn is_proven(&self) -> bool {
        matches!(self, Self::NoTourExists | Self::Other(SolveError::CutOff { .. }))
    }
}

impl From<Unsolved> for SolveError {
    fn from(unsolved: Unsolved) -> Self {
        match unsolved {
            Unsolved::NoTourExists | Unsolved::NoTourFound | Unsolved::Interrupted => Self::NoTour,
            Unsolved::Other(error) => error,
        }
    }
}
