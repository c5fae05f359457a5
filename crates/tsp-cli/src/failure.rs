//! Why a command failed.

use tsp_instance::{Choice, InstanceError, ReadError};
use tsp_solve::{Instance, Settings, SolveError, Unsolved, revisits_would_help};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The input or the options are wrong, so the user can fix the problem.
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    Other(String),
    /// A signal stopped the command before it had a tour to write.
    #[error("{0}")]
    Signal(String),
}

/// Returns the text to append to a message that asks for `choice`. It names the flags to use.
pub fn how_to_choose(choice: Option<Choice>) -> &'static str {
    match choice {
        Some(Choice::Metric) => " with --metric",
        Some(Choice::DecimalMark) => " with --decimal-mark comma or --decimal-mark point",
        Some(Choice::Columns) => {
            " with --x-column and --y-column, or --lat-column and --lon-column"
        }
        Some(Choice::ZColumn) => " with --z-column",
        Some(Choice::IdColumn) => " with --id-column",
        Some(Choice::Header) => " with --header yes or --header no",
        Some(Choice::FirstOfPair) => " with --lat-column, --lon-column or --x-column",
        Some(Choice::EdgeColumns) => " with --from-column and --to-column",
        Some(Choice::Cost) => " with --cost",
        Some(Choice::Direction) => " with --directed or --directed=no",
        Some(Choice::Sheet) => " with --sheet",
        Some(Choice::Layout) => " with --layout points, matrix or edges",
        _ => "",
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::BadInput(format!("{error}{}", how_to_choose(error.choice())))
    }
}

impl From<InstanceError> for Failure {
    fn from(error: InstanceError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Threads(_) => Self::Other(error.to_string()),
            _ => Self::BadInput(error.to_string()),
        }
    }
}

impl Failure {
    /// Explains why `instance` has no tour, and suggests flags that may help.
    pub fn unsolved(unsolved: Unsolved, instance: &Instance, settings: &Settings) -> Self {
        let mut text = match unsolved {
            Unsolved::NoTourFound => format!("{unsolved}; search for longer with --time-limit"),
            Unsolved::Interrupted => return Self::Signal(unsolved.to_string()),
            Unsolved::Other(error) => return error.into(),
            _ => unsolved.to_string(),
        };
        if revisits_would_help(instance, settings) {
            text += "; to let it pass through a city more than once, add --revisit";
        }
        Self::BadInput(text)
    }
}
