//! What a layout says about a table: the strength of its evidence, and how it would read the rows.

use std::borrow::Cow;

use super::grid::Row;
use super::remarks::Remarks;
use crate::ReadError;

/// The strength of the evidence for a layout, from the weakest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// Only the user can choose it.
    Nothing,
    /// A pattern that is often chance, such as a square of any numbers.
    Faint,
    /// The usual reading of such cells, as points are for two columns of numbers.
    Plausible,
    /// A pattern that is seldom chance.
    Likely,
    /// A header that names the layout's columns, or a pattern that is as good.
    Strong,
    /// No other layout is worth a warning.
    Certain,
}

impl Evidence {
    /// Whether a weaker `rival` is close enough to leave a doubt.
    pub fn is_rivalled_by(self, rival: Self) -> bool {
        self != Self::Certain && rival != Self::Nothing && rival as u8 + 1 >= self as u8
    }
}

/// The evidence counts even if the cells do not fit: a matrix that has lost a row is still a matrix.
#[derive(Debug)]
pub(super) struct Fit<'a, P> {
    pub evidence: Evidence,
    pub reading: Result<Reading<'a, P>, ReadError>,
}

#[derive(Debug)]
pub(super) struct Reading<'a, P> {
    /// The rows of data.
    pub body: Cow<'a, [Row<'a>]>,
    /// What each column is for.
    pub plan: P,
    pub remarks: Remarks,
}

impl<'a, P> Fit<'a, P> {
    pub fn misfit(evidence: Evidence, reason: ReadError) -> Self {
        Self { evidence, reading: Err(reason) }
    }

    pub fn map<Q>(self, convert: fn(P) -> Q) -> Fit<'a, Q> {
        let with_plan =
            |Reading { body, plan, remarks }| Reading { body, plan: convert(plan), remarks };
        Fit { evidence: self.evidence, reading: self.reading.map(with_plan) }
    }
}
