#![doc = include_str!("../README.md")]

mod eax;
mod error;
mod evolution;
mod papers;
mod parallel;
mod workspaces;

pub use eax::EaxGa;
#[doc(hidden)]
pub use eax::{CoarseTours, InitialTourCache};
pub use error::GaError;
pub use evolution::Evolution;
pub use papers::{CleanupGa, Fogel, Ga, GpxGa, Hga, InverOver};
