//! The kinds of move. Each looks for an improving move around one city, applies it, and returns its
//! gain.
//!
//! Read `two_opt` and `gain_rule` first. In the drawings, `[b .. c]` is a path that stays whole.

mod gain_rule;
mod lin_kernighan;
mod open_path;
mod or_opt;
mod three_opt;
mod two_opt;

pub(crate) use lin_kernighan::{Depths, LinKernighan};
pub(crate) use or_opt::or_opt;
pub(crate) use three_opt::{strict_three_opt, three_opt};
pub(crate) use two_opt::two_opt;
