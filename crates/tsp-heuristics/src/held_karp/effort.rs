//! How much work an ascent does.
//!
//! The sizes and counts here are judgements, but for the measurements that are named. Each `decay` follows
//! from them: `decay` to the power of `phases * rounds` is under a hundredth, so the last steps are that
//! much shorter than the first.

use tsp_instance::Instance;

use crate::size::is_small;

/// Above this, a search is limited by its time and not by its candidates, so they get less of it.
const LARGEST_THOROUGH: usize = 8000;

/// What an ascent is for.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Candidates for a search that would take little longer than the usual ascent, among points that
    /// are not in clusters.
    ShortSearch,
    Search,
    Bound,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// The ascent runs on this many of each city's most promising edges, chosen afresh for each phase.
    pub climbing: usize,
    pub phases: usize,
    /// The rounds in each phase.
    pub rounds: usize,
    /// The rounds until the first pricing.
    pub pricing: usize,
    /// In units of the instance's typical step.
    pub first_step: f32,
    /// The factor by which the step shrinks in each round.
    pub decay: f32,
}

const THOROUGH: Effort =
    Effort { climbing: 6, phases: 2, rounds: 35, pricing: 35, first_step: 2.0, decay: 0.927 };
/// With its smaller pool it takes 40% of the time, and a population of 40 does as well with it.
const BRIEF: Effort = Effort { phases: 1, rounds: 30, decay: 0.85, ..THOROUGH };
const QUICK: Effort = Effort { rounds: 18, decay: 0.87, ..THOROUGH };
/// On C31k.0, 36 rounds end 0.5% below the bound that 100 give.
const CLUSTERED: Effort =
    Effort { phases: 3, rounds: 20, first_step: 1.0, decay: 0.92, ..THOROUGH };
/// The rounds cost little beside reading a matrix, and its penalties start nearly balanced. On random
/// costs, bits and clustered features, these reach LKH's bound and 160 rounds do not.
const MATRIX: Effort =
    Effort { phases: 4, rounds: 100, pricing: 20, first_step: 0.5, decay: 0.987, ..THOROUGH };
/// On flow shops, beam search reached LKH's length in 9 runs of 12 with these, and in 5 with half the rounds.
const ASYMMETRIC: Effort = Effort { rounds: 200, decay: 0.9934, ..MATRIX };
const SMALL_MATRIX: Effort = Effort { phases: 2, rounds: 50, decay: 0.952, ..MATRIX };
const SMALL_ASYMMETRIC: Effort = Effort { phases: 3, rounds: 80, decay: 0.978, ..MATRIX };
const FOR_BOUND: Effort = Effort { phases: 5, rounds: 200, decay: 0.993, ..THOROUGH };
const FOR_MATRIX_BOUND: Effort = Effort { phases: 5, decay: 0.9947, ..ASYMMETRIC };
const FOR_LARGE_BOUND: Effort = Effort { rounds: 150, decay: 0.98, ..QUICK };

impl Effort {
    pub fn all_rounds(&self) -> usize {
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
            // An asymmetric matrix arrives here made symmetric, with each city as two and a fixed edge.
            let was_asymmetric = 2 * instance.free_edge_count() <= cities;
            match (was_asymmetric, is_small(instance)) {
                (false, false) => MATRIX,
                (true, false) => ASYMMETRIC,
                (false, true) => SMALL_MATRIX,
                (true, true) => SMALL_ASYMMETRIC,
            }
        } else if cities <= LARGEST_THOROUGH {
            THOROUGH
        } else if is_clustered {
            CLUSTERED
        } else {
            QUICK
        }
    }

    fn for_bound(instance: &Instance) -> Self {
        if instance.city_count() > LARGEST_THOROUGH {
            FOR_LARGE_BOUND
        } else if instance.points().is_none() {
            FOR_MATRIX_BOUND
        } else {
            FOR_BOUND
        }
    }
}
