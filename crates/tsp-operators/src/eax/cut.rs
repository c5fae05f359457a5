//! Where a removed edge cuts the order of a tour.

use tsp_core::City;
use tsp_localsearch::ArrayTour;

/// Given two cities that are neighbours in `tour`, returns the position of the later one, and
/// whether that city is `a`.
#[inline(always)]
pub(super) fn position_after_edge(tour: &ArrayTour, a: City, b: City) -> (u32, bool) {
    let at_a = tour.position(a);
    let at_b = tour.position(b);
    // The higher position is the later one, except on the edge from the last position to the first.
    let a_is_later = (at_a > at_b) == (at_a.abs_diff(at_b) == 1);
    (if a_is_later { at_a } else { at_b }, a_is_later)
}

/// The position after an edge, with a tag that tells which edge it is.
///
/// The position is the high half of one word, so that sorting cuts along the tour is as fast as
/// sorting integers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut(u64);

impl Cut {
    #[inline(always)]
    pub fn new(position: u32, tag: u32) -> Self {
        Self(u64::from(position) << 32 | u64::from(tag))
    }

    #[inline(always)]
    pub fn position(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn tag(self) -> u32 {
        self.0 as u32
    }
}
