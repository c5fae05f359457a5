//! Which of a reply's costs is wanted.

use crate::ReadError;
use crate::common::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    Duration,
    /// Google gives this if the request had a departure time.
    DurationInTraffic,
    Distance,
    /// This is GraphHopper's combination of time and distance.
    Weight,
}

impl Measure {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace('-', "_");
        match name.strip_suffix("_matrix").unwrap_or(&name) {
            "duration" | "durations" | "time" | "times" => Some(Self::Duration),
            "duration_in_traffic" => Some(Self::DurationInTraffic),
            "distance" | "distances" | "dist" => Some(Self::Distance),
            "weight" | "weights" | "cost" => Some(Self::Weight),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Duration => "duration",
            Self::DurationInTraffic => "duration_in_traffic",
            Self::Distance => "distance",
            Self::Weight => "weight",
        }
    }

    /// Returns the unit that all services use, except that Valhalla has its own for distances.
    pub fn unit(self) -> Option<&'static str> {
        match self {
            Self::Duration | Self::DurationInTraffic => Some("s"),
            Self::Distance => Some("m"),
            Self::Weight => None,
        }
    }
}

/// The error for a reply that lacks the cost with this `name`.
pub(super) fn missing_cost(name: &str) -> ReadError {
    ReadError::new(format!("the file has no {}; choose `duration` or `distance`", quoted(name)))
        .asking_for(crate::Choice::Cost)
}
