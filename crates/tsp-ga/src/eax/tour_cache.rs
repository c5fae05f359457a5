//! A cache of initial tours.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tsp_core::Tour;

/// Initial tours that several runs on one problem share, so that each run makes only the tours that
/// no earlier run has made.
///
/// Reusing the tours is worthwhile because a run usually fails by losing good edges that its
/// initial tours had, and another run may keep those edges. The stored tours only save time: each
/// one is determined by the `seed` and by its member's index.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct InitialTourCache {
    seed: u64,
    tours: Arc<Mutex<BTreeMap<usize, Tour>>>,
}

impl InitialTourCache {
    pub fn new(seed: u64) -> Self {
        Self { seed, tours: Arc::default() }
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Returns the `member`'s tour, and calls `make` for it if it is not stored yet. The lock is not
    /// held while `make` runs, so several threads can make tours at once.
    pub(super) fn get_or_make(
        &self,
        member: usize,
        make: impl FnOnce() -> Option<Tour>,
    ) -> Option<Tour> {
        if let Some(tour) = self.tours().get(&member) {
            return Some(tour.clone());
        }
        let tour = make()?;
        self.tours().insert(member, tour.clone());
        Some(tour)
    }

    fn tours(&self) -> MutexGuard<'_, BTreeMap<usize, Tour>> {
        self.tours.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
