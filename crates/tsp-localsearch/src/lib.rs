//! Make one tour shorter: 2-opt, Or-opt, 3-opt, Lin-Kernighan and chained Lin-Kernighan.
//!
//! Everything here needs symmetric distances, and never removes a fixed edge.
//!
//! ```
//! use tsp_instance::{Pattern, Problem, Tour};
//! use tsp_localsearch::LocalSearch;
//!
//! let problem = Problem::new(Pattern::Uniform.generate(500, 0)?);
//! let mut tour = Tour::in_order(500);
//! let before = problem.tour_cost(tour.cities());
//! let gain = LocalSearch::Lk.improve(&problem, &mut tour);
//! assert_eq!(problem.tour_cost(tour.cities()), before - gain);
//! assert!(gain > before / 2);
//! # Ok::<(), tsp_instance::InstanceError>(())
//! ```

mod chained;
mod descent;
mod kick;
mod moves;
mod optimizer;
mod tour;

pub use chained::ChainedSearch;
pub use optimizer::{LocalSearch, Optimizer};
pub use tour::ArrayTour;
