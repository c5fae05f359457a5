//! Likely slips: input that reads well, but probably does not say what its writer meant.
//!
//! Their thresholds are judgements, and were not measured. They decide only whether to warn.

#[cfg(feature = "tables")]
mod degrees;
#[cfg(feature = "tables")]
mod no_road;
mod rounding;

#[cfg(feature = "tables")]
pub(crate) use self::degrees::{could_be_degrees, degrees_as_plane, look_like_degrees};
#[cfg(feature = "tables")]
pub(crate) use self::no_road::check_marks_for_no_road;
pub(crate) use self::rounding::check_rounding;
