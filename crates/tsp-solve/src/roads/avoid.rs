//! The edges that the road search must not use.

use crate::reduce::{Closed, Reduction};
use crate::{City, Tour};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Avoid {
    MissingRoads,
    /// Also avoids *stand-ins*, which are huge distances that seem to represent missing roads.
    MissingRoadsAndStandIns,
}

impl Avoid {
    /// Whether the edge between two cities of the closed instance must be avoided.
    pub fn rules_out(self, closed: &Closed, from: City, to: City) -> bool {
        match self {
            Self::MissingRoads => closed.instance().leg(from, to).is_none(),
            Self::MissingRoadsAndStandIns => closed.instance().is_missing_or_stand_in(from, to),
        }
    }

    /// Whether a tour of the closed instance uses an edge that must be avoided.
    pub fn rules_out_tour(self, closed: &Closed, tour: &Tour) -> bool {
        tour.edges().any(|(from, to)| self.rules_out(closed, from, to))
    }
}
