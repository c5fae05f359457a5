//! Tours in which a path can be reversed quickly.

mod active;
mod array;
mod edge_costs;
#[cfg(test)]
mod tests;
mod two_level;
mod working;

pub(crate) use active::ActiveCities;
pub use array::ArrayTour;
pub(crate) use edge_costs::EdgeCosts;
pub(crate) use two_level::TwoLevelTour;
pub(crate) use working::{TwoOptMove, WorkingTour};

use tsp_core::City;

/// The two *sides* of a city, as indexes into the pair that [`Reversible::neighbors`] gives. The
/// side opposite to `side` is `1 - side`.
pub(crate) const PREVIOUS: usize = 0;
pub(crate) const NEXT: usize = 1;

/// A cycle of cities in which a path can be reversed.
pub(crate) trait Reversible {
    /// Replaces the tour by the one that visits `cities` in order.
    fn load(&mut self, cities: &[City]);

    /// Writes the cities in order.
    fn store(&self, cities: &mut [City]);

    fn city_count(&self) -> usize;

    /// The cities before and after `city`.
    fn neighbors(&self, city: City) -> [City; 2];

    /// The index of `city` in the tour. It goes up by one along the tour, and wraps around to 0.
    fn position(&self, city: City) -> u32;

    /// Reverses the path that runs forward from `first` to `last`, or else the rest of the tour,
    /// which gives the same cycle in the other direction.
    fn reverse(&mut self, first: City, last: City);

    /// How many steps forward lead from `from` to `to`.
    #[inline(always)]
    fn steps(&self, from: City, to: City) -> u32 {
        wrap(self.position(to).wrapping_sub(self.position(from)), self.city_count() as u32)
    }

    /// Makes the 2-opt move that replaces the edges (a, b) and (c, d) by (a, c) and (b, d). The
    /// tour must run `a b .. c d` in one direction or the other. Every other move is made of these.
    ///
    /// ```text
    /// before   a [b .. c] d
    /// after    a [c .. b] d
    /// ```
    #[inline]
    fn exchange(&mut self, a: City, b: City, c: City) {
        if self.neighbors(a)[NEXT] == b { self.reverse(b, c) } else { self.reverse(c, b) }
    }
}

/// Brings a difference of two positions, which may have wrapped below zero, into `0..count`.
///
/// A wrapped difference is huge, and adding `count` wraps it back into range. Any other difference
/// only grows by adding `count`. So the smaller of the two values is the right one, and finding it
/// takes no branch and no division.
#[inline(always)]
pub(crate) fn wrap(difference: u32, count: u32) -> u32 {
    difference.min(difference.wrapping_add(count))
}
