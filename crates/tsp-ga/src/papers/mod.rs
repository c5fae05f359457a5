//! The published algorithms.

mod breeder;
mod cleanup;
mod composable;
mod fogel;
mod gpx;
mod heuristic;
mod inver_over;
mod recipe;

pub use cleanup::CleanupGa;
pub use composable::Ga;
pub use fogel::Fogel;
pub use gpx::GpxGa;
pub use heuristic::Hga;
pub use inver_over::InverOver;
