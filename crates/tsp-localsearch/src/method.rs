//! The names of the local searches.

use tsp_core::Instance;

use crate::error::LocalSearchError;

tsp_core::named_enum! {
    /// A way to make a tour shorter until it is a local optimum.
    ///
    /// Each method tries only the moves that join a city to one of its candidates, and examines a
    /// city again only after one of its edges has changed.
    pub enum LocalSearch as "local search" {
        None = "none": "leave the tour as it is",
        TwoOpt = "two-opt": "replace two edges",
        OrOpt = "or-opt": "move a run of up to three cities elsewhere, or replace two edges",
        ThreeOpt = "three-opt": "replace two or three edges",
        Lk = "lk": "Lin-Kernighan: replace a chain of edges of any length, with backtracking",
        StrictThreeOpt = "strict-three-opt": "replace exactly three edges, no two of which meet",
        ForwardLk = "forward-lk": "Lin-Kernighan from only one of each city's two edges, as in Concorde",
    }
}

impl LocalSearch {
    /// Checks that the method can work on `instance` with a tour of `tour_size` cities.
    pub(crate) fn check(
        self,
        instance: &Instance,
        tour_size: usize,
    ) -> Result<(), LocalSearchError> {
        if tour_size != instance.city_count() {
            return Err(LocalSearchError::WrongCityCount {
                tour: tour_size,
                instance: instance.city_count(),
            });
        }
        if self != Self::None && !instance.is_symmetric() {
            return Err(LocalSearchError::NeedsSymmetry);
        }
        Ok(())
    }
}
