//! Genetic algorithms for the travelling salesman problem.
//!
//! Each is a [`Search`](tsp_instance::Search): a state that is stepped one generation at a time, on
//! the current rayon pool, with the same result for one seed on any number of threads.
//!
//! [`EaxGa`] is the fast one. The others are the published ones, each with its paper's settings as
//! defaults; [`Ga`] takes any operators, your own too.
//!
//! ```
//! use tsp_ga::Ga;
//! use tsp_instance::{Interrupt, Pattern, Problem, Search};
//! use tsp_operators::crossover::Order;
//!
//! let problem = Problem::new(Pattern::Lattice.generate(16, 0)?);
//! let mut search = Ga::new().crossover(Order::default).start(problem, 0)?;
//! while search.statistics().generations < 300 {
//!     search.step(&Interrupt::new());
//! }
//! assert_eq!(search.best_cost(), 16_000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod eax;
mod evolution;
mod papers;
mod parallel;
mod population;
mod workspaces;

pub use eax::EaxGa;
pub use evolution::{Evolution, Unsuitable};
pub use papers::{CleanupGa, Fogel, Ga, GpxGa, Hga, InverOver};
