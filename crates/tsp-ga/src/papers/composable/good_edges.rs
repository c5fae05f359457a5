//! Counting *good edges*. Tsai, Yang, Tsai and Kao (2003) use that term for the edges of an
//! optimal tour.

use std::sync::{Mutex, PoisonError};

use tsp_core::Tour;
use tsp_operators::Individual;
use tsp_operators::measures::{GoodEdges, Tally};

/// The good edges that each generation's children add and preserve.
pub(super) struct GoodEdgeCounter {
    good_edges: GoodEdges,
    this_generation: Mutex<Tally>,
    last_generation: Option<Tally>,
}

impl GoodEdgeCounter {
    pub fn new(optimal: &Tour) -> Self {
        Self {
            good_edges: GoodEdges::new(optimal.cities()),
            this_generation: Mutex::default(),
            last_generation: None,
        }
    }

    /// Resets the count, which also discards the children of a generation that was interrupted.
    pub fn begin_generation(&mut self) {
        self.this_generation = Mutex::default();
    }

    pub fn count(&self, parents: &[&Individual], child: &Individual) {
        let found = self.good_edges.tally(parents, child.cities());
        *self.this_generation.lock().unwrap_or_else(PoisonError::into_inner) += found;
    }

    pub fn end_generation(&mut self) {
        let total = self.this_generation.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.last_generation = Some(*total);
    }

    pub fn last_generation(&self) -> Option<Tally> {
        self.last_generation
    }
}
