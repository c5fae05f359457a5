//! One module for each subcommand.

pub mod eval;
pub mod generate;
pub mod info;
pub mod list;
pub mod solve;
