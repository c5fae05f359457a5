//! Which ways a search along the roads does not take.

use crate::reduce::{Closed, Reduction};
use crate::{City, Tour};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Avoid {
    MissingRoads,
    /// Also the huge distances that seem to stand for missing roads.
    MissingRoadsAndStandIns,
}

impl Avoid {
    /// Whether it rules out the way between two cities of the closed instance.
    pub fn rules_out(self, closed: &Closed, from: City, to: City) -> bool {
        match self {
            Self::MissingRoads => closed.instance().leg(from, to).is_none(),
            Self::MissingRoadsAndStandIns => closed.instance().is_missing_or_stand_in(from, to),
        }
    }

    /// Whether it rules out a tour of the closed instance.
    pub fn rules_out_tour(self, closed: &Closed, tour: &Tour) -> bool {
        tour.edges().any(|(from, to)| self.rules_out(closed, from, to))
    }
}
