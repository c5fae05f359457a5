//! How much work an ascent does.
//!
//! These values are not tuned, except where a comment gives a measurement. Each `decay` follows
//! from the number of rounds: `decay` to the power of `phases * rounds` is under a hundredth, so
//! the last steps are that much shorter than the first.

use tsp_core::Instance;

use crate::size::is_small;

/// On larger instances a search is limited by its time and not by the quality of its candidates, so
/// the ascent gets less of that time.
const MAX_CITIES_FOR_THOROUGH: usize = 8000;

/// What an ascent is for.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Candidates for a search that would take little longer than the usual ascent. This is meant
    /// for points that are not clustered.
    ShortSearch,
    /// Candidates for any other search.
    Search,
    /// A lower bound.
    Bound,
}

/// The parameters of an ascent.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// The ascent runs on this many edges per city. They are those with the lowest alpha when a
    /// phase begins.
    pub graph_width: usize,
    pub phases: usize,
    /// The rounds in each phase.
    pub rounds: usize,
    /// The number of rounds until the graph is first priced (see `relaxation`).
    pub rounds_before_pricing: usize,
    /// The size of the first step, in units of the instance's `Candidates::typical_step`.
    pub first_step: f32,
    /// The factor by which the step shrinks in each round.
    pub decay: f32,
}

const THOROUGH: Effort = Effort {
    graph_width: 6,
    phases: 2,
    rounds: 35,
    rounds_before_pricing: 35,
    first_step: 2.0,
    decay: 0.927,
};
/// With its smaller pool of edges, this takes 40% of the time of [`THOROUGH`], and a population of
/// 40 does as well with its candidates.
const BRIEF: Effort = Effort { phases: 1, rounds: 30, decay: 0.85, ..THOROUGH };
const QUICK: Effort = Effort { rounds: 18, decay: 0.87, ..THOROUGH };
/// Clusters need more rounds: on C31k.0, the bound after 36 rounds is 0.5% below the bound after
/// 100.
const CLUSTERED: Effort =
    Effort { phases: 3, rounds: 20, first_step: 1.0, decay: 0.92, ..THOROUGH };
/// Rounds cost little compared with reading a matrix, and a matrix's penalties start nearly
/// balanced. On random costs, bit vectors and clustered features, these 400 rounds reach LKH's
/// bound and 160 do not.
const MATRIX: Effort = Effort {
    phases: 4,
    rounds: 100,
    rounds_before_pricing: 20,
    first_step: 0.5,
    decay: 0.987,
    ..THOROUGH
};
/// On flow shops, beam search reached LKH's length in 9 runs of 12 with these rounds,
/// and in 5 with half as many.
const ASYMMETRIC: Effort = Effort { rounds: 200, decay: 0.9934, ..MATRIX };
const SMALL_MATRIX: Effort = Effort { phases: 2, rounds: 50, decay: 0.952, ..MATRIX };
const SMALL_ASYMMETRIC: Effort = Effort { phases: 3, rounds: 80, decay: 0.978, ..MATRIX };
const FOR_BOUND: Effort = Effort { phases: 5, rounds: 200, decay: 0.993, ..THOROUGH };
const FOR_MATRIX_BOUND: Effort = Effort { phases: 5, decay: 0.9947, ..ASYMMETRIC };
const FOR_LARGE_BOUND: Effort = Effort { rounds: 150, decay: 0.98, ..QUICK };

impl Effort {
    pub fn total_rounds(&self) -> usize {
        self.phases * self.rounds
    }

    pub fn new(instance: &Instance, purpose: Purpose, is_clustered: bool) -> Self {
        match purpose {
            Purpose::ShortSearch if instance.points().is_some() => BRIEF,
            Purpose::ShortSearch | Purpose::Search => Self::for_candidates(instance, is_clustered),
            Purpose::Bound => Self::for_bound(instance),
        }
    }

    fn for_candidates(instance: &Instance, is_clustered: bool) -> Self {
        let cities = instance.city_count();
        if instance.points().is_none() {
            // An asymmetric matrix has already been made symmetric, by splitting each city into two
            // that are joined by a fixed edge.
            let was_asymmetric = 2 * instance.free_edge_count() <= cities;
            match (was_asymmetric, is_small(instance)) {
                (false, false) => MATRIX,
                (true, false) => ASYMMETRIC,
                (false, true) => SMALL_MATRIX,
                (true, true) => SMALL_ASYMMETRIC,
            }
        } else if cities <= MAX_CITIES_FOR_THOROUGH {
            THOROUGH
        } else if is_clustered {
            CLUSTERED
        } else {
            QUICK
        }
    }

    fn for_bound(instance: &Instance) -> Self {
        if instance.city_count() > MAX_CITIES_FOR_THOROUGH {
            FOR_LARGE_BOUND
        } else if instance.points().is_none() {
            FOR_MATRIX_BOUND
        } else {
            FOR_BOUND
        }
    }
}
