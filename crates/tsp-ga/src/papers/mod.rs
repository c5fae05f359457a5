//! The published algorithms.
//!
//! | module | algorithm | paper |
//! | --- | --- | --- |
//! | `composable` | [`Ga`] | Bechberger (2020); Tsai, Yang, Tsai and Kao (2003) |
//! | `heuristic` | [`Hga`] | Jog, Suh and Van Gucht (1989) |
//! | `gpx` | [`GpxGa`] | Whitley, Hains and Howe (2010) |
//! | `cleanup` | [`CleanupGa`] | Mitchell, O'Donoghue and Trenaman (2000) |
//! | `fogel` | [`Fogel`] | Fogel, as that last paper describes him |
//! | `inver_over` | [`InverOver`] | Tao and Michalewicz (1998) |
//!
//! Each module opens with its paper's terms and loop, and says how it settles the details that the
//! paper leaves open. The public settings follow, and then a private `Run` whose `next_generation`
//! is one iteration of the loop. A `Run` is compiled once for every metric, so the steps that
//! compute no distances are kept outside it.
//!
//! [`crate::evolution`] handles the initial population, the best tour and the checkpoints.

mod breeder;
mod cleanup;
mod composable;
mod fogel;
mod gpx;
mod heuristic;
mod inver_over;

pub use cleanup::CleanupGa;
pub use composable::Ga;
pub use fogel::Fogel;
pub use gpx::GpxGa;
pub use heuristic::Hga;
pub use inver_over::InverOver;
