//! Partially mapped crossover.

use std::ops::RangeInclusive;

use tsp_core::City;

use super::{Parents, blind_crossover};
use crate::scratch::{find_places, random_span};

/// Partially mapped crossover, PMX (Goldberg and Lingle 1985). The child keeps a span of the first
/// parent, and as many other cities as possible keep their positions in the second. It takes O(n).
///
/// ```
/// let mut child = [0; 6];
/// let mut operator = tsp_operators::crossover::PartiallyMapped::default();
/// operator.cross_at([&[0, 5, 1, 2, 4, 3], &[1, 2, 5, 4, 3, 0]], 1..=3, &mut child);
/// assert_eq!(child, [4, 5, 1, 2, 3, 0]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct PartiallyMapped {
    places: Vec<u32>,
}

impl PartiallyMapped {
    /// Makes the child that keeps the first parent's `span`.
    pub fn cross_at(
        &mut self,
        [first, second]: Parents<'_>,
        span: RangeInclusive<usize>,
        child: &mut [City],
    ) {
        // Swapping each city of the span into its place has the same effect as following PMX's
        // chain of mappings to its end.
        child.copy_from_slice(second);
        find_places(second, &mut self.places);
        for place in span {
            let from = self.places[first[place] as usize];
            self.places[child[place] as usize] = from;
            child.swap(place, from as usize);
        }
    }
}

blind_crossover!(PartiallyMapped, |self, parents, child, random| {
    self.cross_at(parents, random_span(child.len(), random), child);
});
