//! Whether a run ends with a proof, and how the search and the proof share the time limit.

use std::time::{Duration, Instant};

use tsp_heuristics::HeuristicError;
use tsp_prove::Prover;

use crate::{Instance, Interrupt, Settings, SolveError};

/// An upper estimate of the default search's running time: this much per city, up to
/// `MAX_SEARCH_TIME`.
const SEARCH_TIME_PER_CITY: Duration = Duration::from_millis(1);
const MAX_SEARCH_TIME: Duration = Duration::from_secs(15);

/// The limits of a run that ends with a proof.
pub(super) struct ProofLimits {
    pub interrupt: Interrupt,
    pub deadline: Option<Instant>,
    pub search_time: Option<SearchTime>,
}

/// The search's half of a time limit.
#[derive(Debug, Clone, Copy)]
pub(super) struct SearchTime {
    pub deadline: Instant,
    /// Whether the default search, run without a time limit, is likely to finish before the
    /// deadline.
    pub is_ample: bool,
}

impl ProofLimits {
    /// Returns `None` if `settings` do not ask for a proof.
    pub fn new(
        instance: &Instance,
        settings: &Settings,
        interrupt: &Interrupt,
        deadline: Option<Instant>,
    ) -> Result<Option<Self>, SolveError> {
        let free_cities = usize::from(settings.is_open());
        let cities = instance.city_count();
        if !settings.proves(cities + free_cities) {
            return Ok(None);
        }
        let limit = Prover::MAX_CITIES - free_cities;
        if cities > limit {
            let method = if settings.prove == Some(true) { "prove" } else { "exact" };
            return Err(HeuristicError::TooManyCities { method, cities, limit }.into());
        }
        let search_time = deadline.map(|deadline| {
            let half = deadline.saturating_duration_since(Instant::now()) / 2;
            let needed = MAX_SEARCH_TIME.min(SEARCH_TIME_PER_CITY * cities as u32);
            SearchTime { deadline: deadline - half, is_ample: half >= needed }
        });
        Ok(Some(Self { interrupt: interrupt.clone(), deadline, search_time }))
    }
}
