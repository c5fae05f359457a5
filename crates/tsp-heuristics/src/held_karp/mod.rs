//! Held and Karp's 1-trees: a lower bound, and the best guide to which edges a short tour has.
//!
//! A *1-tree* is a spanning tree of all cities but a *special* one, and two edges at that one. Every
//! tour is a 1-tree, so no tour is lighter than the minimum 1-tree, which is quick to find.
//!
//! ```text
//! a 1-tree               a tour is a 1-tree in which every degree is 2
//!
//!   .- a - b - c           .- a - b - c
//!   s      |               s          |
//!   '----- d - e           '----- d - e
//! ```
//!
//! Give each city a *penalty*, and let an edge's *weight* be its cost plus its two cities' penalties.
//! Every tour gets heavier by twice the sum of the penalties, so the shortest tour stays the shortest.
//! But the minimum 1-tree changes, and its weight less that amount is again a lower bound.
//!
//! The *ascent* raises this bound. In each *round* it finds the minimum 1-tree, raises the penalties of
//! cities with over two edges (b and d above), and lowers those of the leaves (c and e).
//!
//! An edge's *alpha-nearness* is how much heavier the minimum 1-tree gets if it must have that edge.
//! A long edge between two clusters can have an alpha of 0, though neither end is near the other.
//!
//! | module | its job |
//! | --- | --- |
//! | `one_tree` | minimum 1-trees of a sparse graph, in floating point |
//! | `ascent` | the penalties |
//! | `clusters` | its steps for whole clusters |
//! | `alpha`, `bottlenecks` | the ranking of edges |
//! | `table` | the passes over all edges that a distance matrix needs |
//! | `relaxation` | all those in turn, with the settings of `effort` |
//! | `dense` | the minimum 1-tree over all edges, in integers. Only this proves a bound |

mod alpha;
mod ascent;
mod bottlenecks;
mod clusters;
mod dense;
mod effort;
mod gaps;
mod one_tree;
mod relaxation;
mod table;

use tsp_instance::{
    CandidateRule, Candidates, Cost, Instance, Interrupt, Problem, Timetable, Tour,
};

pub use self::effort::Purpose;
pub use self::gaps::is_clustered;
use self::relaxation::{Relaxation, rounded};
use crate::HeuristicError;

/// The candidates that a search gets for each city. A judgement, not measured.
const KEPT: usize = 12;
/// More, if every city has a duplicate, since those fill two places in a list. With none more, an edge of
/// the optimum of nu3496 was in no list.
const KEPT_FOR_DUPLICATES: f64 = 8.0;
/// A bound ends with a 1-tree over all pairs of cities, which are 800 million here. A judgement of how
/// long a user will wait, not measured.
const MOST_CITIES_FOR_BOUND: usize = 40_000;

/// For each city, the 12 or more neighbours whose edges would add least to the minimum 1-tree:
/// alpha-nearness (Helsgaun 2000). They come with the penalties of a subgradient ascent.
///
/// They hold far more of a short tour's long edges than the nearest do. It takes O(n log n) with
/// coordinates and O(n²) without, and gives up soon after `interrupt` is due. The instance must be symmetric.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem};
///
/// let instance = Pattern::Clustered.generate(300, 0)?;
/// let candidates = tsp_heuristics::alpha_candidates(&instance, &Interrupt::new()).unwrap();
/// assert_eq!(Problem::with_candidates(instance, candidates).candidates().cities(0).len(), 12);
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
pub fn alpha_candidates(instance: &Instance, interrupt: &Interrupt) -> Option<Candidates> {
    Some(AlphaNearness::new(instance, Purpose::Search, None, interrupt)?.candidates)
}

/// All that [`alpha_candidates`] finds out.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct AlphaNearness {
    pub candidates: Candidates,
    /// Those of the candidates, before they were rounded.
    pub penalties: Vec<f32>,
    /// The ascent's bound, if there was one. It is an estimate, and proves nothing.
    pub bound: Option<f64>,
    /// As [`is_clustered`] would say.
    pub is_clustered: bool,
}

impl AlphaNearness {
    /// With a `timetable`, the ascent leaves out the rounds that it has no time for.
    pub fn new(
        instance: &Instance,
        purpose: Purpose,
        timetable: Option<Timetable>,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let cities = instance.city_count();
        if cities <= KEPT + 1 {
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
        while !relaxation.is_over() {
            relaxation.climb_one_phase().ok()?;
        }
        let penalties = relaxation.penalties().to_vec();
        let width = KEPT + (KEPT_FOR_DUPLICATES * relaxation.duplicates) as usize;
        let candidates = relaxation.candidates(width).ok()?.with_penalties(rounded(&penalties));
        Some(Self {
            candidates,
            penalties,
            bound: Some(relaxation.estimate()),
            is_clustered: relaxation.is_clustered,
        })
    }
}

/// A cost that no tour is below: the 1-tree bound (Held and Karp 1970), over all edges.
///
/// It is mostly within 1% or 2% of the optimum. It takes O(n²), and gives nothing if `interrupt`
/// comes before the first tree over all edges.
///
/// ```
/// let grid = tsp_instance::Pattern::Lattice.generate(100, 0)?;
/// assert_eq!(tsp_heuristics::lower_bound(&grid, &tsp_instance::Interrupt::new())?, Some(100_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the instance is asymmetric, or has more than 40,000 cities.
pub fn lower_bound(
    instance: &Instance,
    interrupt: &Interrupt,
) -> Result<Option<Cost>, HeuristicError> {
    if !instance.is_symmetric() {
        return Err(HeuristicError::NeedsSymmetry);
    }
    let cities = instance.city_count();
    let limit = MOST_CITIES_FOR_BOUND;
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
    // Each phase proves a bound of its own, so an interrupt costs only the phase in hand.
    let mut best = None;
    while !relaxation.is_over()
        && let Ok(bound) = relaxation.climb_and_prove()
    {
        best = best.max(Some(bound));
    }
    Ok(best)
}
