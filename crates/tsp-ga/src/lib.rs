//! Genetic algorithms for the travelling salesman problem.
//!
//! Each is a [`Search`](tsp_instance::Search): a state that is stepped one generation at a time, on
//! the current rayon pool, with the same result for one seed on any number of threads.

mod eax;
mod workspaces;

pub use eax::EaxGa;
