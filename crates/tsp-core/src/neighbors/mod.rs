//! Finds the cities that are near each other.
//!
//! A short tour nearly always joins a city to one of a few others, its *candidates*, so searches
//! try only those. `rule` chooses the candidates with the help of `kdtree`, and `candidates` stores
//! them.

mod bounds;
mod candidates;
mod kdtree;
mod rule;

pub use self::candidates::Candidates;
pub use self::kdtree::KdTree;
pub use self::rule::CandidateRule;
