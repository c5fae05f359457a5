//! How short a tour can be, in the user's unit.

use std::time::Instant;

use tsp_heuristics::{NotApplicable, lower_bound};

use crate::reduction::Reduction;
use crate::{Instance, Interrupt, Length};

/// Why a solution has no lower bound.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize, thiserror::Error,
)]
#[non_exhaustive]
pub enum NoBound {
    /// The setting `bound` was off.
    #[error("none was asked for")]
    NotAsked,
    /// The instance is too large.
    #[error("it would take too long at this size")]
    TooLarge,
    /// It was not ready within half the time limit, or the search was interrupted.
    #[error("it was not ready in the time that it had")]
    OutOfTime,
}

/// The bound for a `closed` instance. It leaves at least half of the time until `deadline` to the search.
pub(crate) fn compute(
    closed: &Instance,
    interrupt: &Interrupt,
    deadline: Option<Instant>,
) -> Result<Length, NoBound> {
    let halfway =
        deadline.map(|deadline| deadline - deadline.saturating_duration_since(Instant::now()) / 2);
    let interrupt = halfway.into_iter().fold(interrupt.clone(), Interrupt::with_deadline);
    let cost = lower_bound(Reduction::symmetric(closed).instance(), &interrupt);
    let cost = cost.map_err(|_: NotApplicable| NoBound::TooLarge)?.ok_or(NoBound::OutOfTime)?;
    let rounding = if closed.is_rounded() { closed.city_count() as f64 } else { 0.0 };
    Ok(match closed.leg(0, 0) {
        Some(Length::Integer(_)) => Length::Integer(cost),
        _ => Length::Real((cost as f64 - rounding) / closed.cost_per_unit()),
    })
}
