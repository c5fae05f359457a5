//! Held and Karp's 1-trees: a lower bound, and the best guide to which edges a short tour has.
//!
//! A *1-tree* is a spanning tree of all cities except a *special* one, plus two edges at the
//! special city. Every tour is a 1-tree, so no tour is lighter than the minimum 1-tree, which is
//! quick to find.
//!
//! ```text
//! a 1-tree               a tour is a 1-tree in which every degree is 2
//!
//!   .- a - b - c           .- a - b - c
//!   s      |               s          |
//!   '----- d - e           '----- d - e
//! ```
//!
//! Give each city a *penalty*, and let an edge's *weight* be its cost plus its two cities'
//! penalties. Every tour gets heavier by twice the sum of the penalties, so the shortest tour stays
//! the shortest. But the minimum 1-tree changes, and its weight less that amount is again a lower
//! bound.
//!
//! The *subgradient ascent* raises this bound. In each *round* it finds the minimum 1-tree, raises
//! the penalties of cities with more than two edges (b and d above), and lowers those of the leaves
//! (c and e).
//!
//! An edge's *alpha-nearness* is how much heavier the minimum 1-tree gets if it must have that
//! edge. A long edge between two clusters can have an alpha of 0, though neither end is near the
//! other.
//!
//! | module | its job |
//! | --- | --- |
//! | `one_tree` | minimum 1-trees of a sparse graph, in floating point |
//! | `ascent` | the subgradient ascent, which finds the penalties |
//! | `clusters` | steps of the ascent that move whole clusters |
//! | `alpha`, `bottlenecks` | the ranking of edges |
//! | `long_edges` | the test of whether points are clustered |
//! | `matrix` | the passes over all edges that a distance matrix needs |
//! | `relaxation` | the loop that combines the modules above, with parameters from `effort` |
//! | `dense` | the minimum 1-tree over all edges, in integers. Only this proves a bound |

mod alpha;
mod ascent;
mod bottlenecks;
mod clusters;
mod dense;
mod effort;
mod long_edges;
mod matrix;
mod one_tree;
mod relaxation;

use tsp_core::{CandidateRule, Candidates, Cost, Instance, Interrupt, Problem, Timetable, Tour};

pub use self::effort::Purpose;
pub use self::long_edges::is_clustered;
use self::relaxation::{Relaxation, rounded};
use crate::HeuristicError;

/// The number of candidates that a search gets for each city. This value is not tuned.
const CANDIDATES_PER_CITY: usize = 12;
/// The number of extra candidates if every city has a duplicate, since a neighbour and its
/// duplicate fill two places in a list. Without them, one edge of the optimal tour of nu3496 is in
/// no list.
const EXTRA_CANDIDATES_FOR_DUPLICATES: f64 = 8.0;
/// A bound needs a 1-tree over all pairs of cities, and this many cities make 800 million pairs.
/// The limit is a guess at how long a user will wait.
const MAX_CITIES_FOR_BOUND: usize = 40_000;

/// Finds, for each city, the 12 or more neighbours whose edges would add least to the minimum
/// 1-tree. This ranking is called alpha-nearness (Helsgaun 2000). The lists carry the penalties of
/// a subgradient ascent.
///
/// These lists hold far more of a short tour's long edges than lists of the nearest neighbours do.
/// The function takes O(n log n) time with coordinates and O(n²) without, and returns `None` soon
/// after `interrupt` is due. The instance must be symmetric.
///
/// ```
/// use tsp_core::{Interrupt, Pattern, Problem};
///
/// let instance = Pattern::Clustered.generate(300, 0)?;
/// let candidates = tsp_heuristics::alpha_candidates(&instance, &Interrupt::new()).unwrap();
/// assert_eq!(Problem::with_candidates(instance, candidates).candidates().cities(0).len(), 12);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
pub fn alpha_candidates(instance: &Instance, interrupt: &Interrupt) -> Option<Candidates> {
    Some(AlphaNearness::new(instance, Purpose::Search, None, interrupt)?.candidates)
}

/// The candidates of [`alpha_candidates`], and the other results of the ascent that chose them.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct AlphaNearness {
    pub candidates: Candidates,
    /// The penalties of the candidates, before they were rounded.
    pub penalties: Vec<f32>,
    /// The ascent's bound, or `None` if no ascent was needed. It is an estimate, and proves
    /// nothing.
    pub bound: Option<f64>,
    /// Whether the points are clustered, by the same test as [`is_clustered`].
    pub is_clustered: bool,
}

impl AlphaNearness {
    /// Runs the ascent. With a `timetable`, it skips the rounds that it has no time for. Returns
    /// `None` if it is interrupted.
    pub fn new(
        instance: &Instance,
        purpose: Purpose,
        timetable: Option<Timetable>,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let cities = instance.city_count();
        if cities <= CANDIDATES_PER_CITY + 1 {
            // Every other city is kept, so there is nothing to choose.
            let rule = CandidateRule::Nearest(cities);
            let candidates = Candidates::unless_interrupted(instance, rule, interrupt)?;
            return Some(Self {
                candidates,
                penalties: vec![0.0; cities],
                bound: None,
                is_clustered: false,
            });
        }
        let mut relaxation = Relaxation::new(instance, purpose, timetable, interrupt).ok()?;
        while !relaxation.is_finished() {
            relaxation.run_phase().ok()?;
        }
        let penalties = relaxation.penalties().to_vec();
        let width = CANDIDATES_PER_CITY
            + (EXTRA_CANDIDATES_FOR_DUPLICATES * relaxation.duplicate_share) as usize;
        let candidates = relaxation.candidates(width).ok()?.with_penalties(rounded(&penalties));
        Some(Self {
            candidates,
            penalties,
            bound: Some(relaxation.estimate()),
            is_clustered: relaxation.is_clustered,
        })
    }
}

/// Computes a lower bound on the cost of every tour: the 1-tree bound (Held and Karp 1970) over all
/// edges.
///
/// The bound is usually within 1% or 2% of the optimum, and takes O(n²) time. The result is `None`
/// if `interrupt` is due before the first 1-tree over all edges is complete.
///
/// ```
/// let grid = tsp_core::Pattern::Lattice.generate(100, 0)?;
/// assert_eq!(tsp_heuristics::lower_bound(&grid, &tsp_core::Interrupt::new())?, Some(100_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Returns an error if the instance is asymmetric, or has more than 40,000 cities.
pub fn lower_bound(
    instance: &Instance,
    interrupt: &Interrupt,
) -> Result<Option<Cost>, HeuristicError> {
    if !instance.is_symmetric() {
        return Err(HeuristicError::NeedsSymmetry);
    }
    let cities = instance.city_count();
    let limit = MAX_CITIES_FOR_BOUND;
    if cities > limit {
        return Err(HeuristicError::TooManyCities { method: "bound", cities, limit });
    }
    if cities <= 3 {
        // There is only one tour.
        return Ok(Some(Problem::new(instance.clone()).tour_cost(Tour::in_order(cities).cities())));
    }
    let Ok(mut relaxation) = Relaxation::new(instance, Purpose::Bound, None, interrupt) else {
        return Ok(None);
    };
    // Each phase proves a bound of its own, so an interrupt costs only the current phase.
    let mut best = None;
    while !relaxation.is_finished()
        && let Ok(bound) = relaxation.run_phase_and_prove()
    {
        best = best.max(Some(bound));
    }
    Ok(best)
}
