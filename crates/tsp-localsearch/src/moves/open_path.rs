//! The path that Lin-Kernighan reshapes, kept as a list of reversals over the unchanged tour.
//!
//! Nearly all of Lin-Kernighan's steps are undone. In this representation a step takes constant
//! time to make or undo, and finding a city takes one comparison for each step made so far.
//!
//! Every step reverses the start of the path. Reversing `length` cities takes the one at `index` to
//! `length - 1 - index`, and leaves those beyond where they are.
//!
//! ```text
//! index            0 1 2 3 4 5
//! opened           a b c d e f      a is the loose end, and f the anchor
//! reverse 4        d c b a e f
//! reverse 2        c d b a e f      so d went from 3 to 0 to 1
//! ```

use std::hint::select_unpredictable;

use tsp_core::{City, Distance, Problem};

use crate::tour::{NEXT, Reversible, WorkingTour, wrap};

/// Where a city is on the path.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    /// The number of steps from the loose end.
    pub index: u32,
    /// Which of the city's neighbours in the tour is towards the loose end.
    pub inward: usize,
}

/// The reversal of the path's first `length` cities, after which `new_end` is the loose end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reversal {
    pub length: u32,
    pub new_end: City,
}

/// Names an edge of the unchanged tour by the city from which it leads to the next.
pub(super) type EdgeKey = City;

/// An edge of the unchanged tour, as seen from one of its cities.
#[derive(Debug, Clone, Copy)]
pub(super) struct TourEdge {
    pub other: City,
    pub key: EdgeKey,
}

/// A tour with one edge removed: a path from a loose end to an anchor that stays put.
#[derive(Debug, Clone, Default)]
pub(super) struct OpenPath {
    anchor: City,
    /// The loose end before any reversal, and its position in the tour.
    first_end: City,
    first_position: u32,
    /// Which neighbour in the tour is towards the loose end, before any reversal.
    inward: usize,
    reversals: Vec<Reversal>,
    /// For each [`EdgeKey`], whether that edge has been removed.
    is_cut: Vec<bool>,
}

impl OpenPath {
    /// Removes the edge from `anchor` to its neighbour on `side`, which is the loose end.
    #[inline]
    pub fn open(&mut self, tour: &impl Reversible, anchor: City, side: usize) {
        self.is_cut.resize(tour.city_count(), false);
        self.anchor = anchor;
        self.first_end = tour.neighbors(anchor)[side];
        self.first_position = tour.position(self.first_end);
        self.inward = 1 - side;
        self.reversals.clear();
        self.set_cut(self.first_cut(), true);
    }

    /// Forgets the edge that [`Self::open`] removed. The reversals can still be committed.
    #[inline]
    pub fn close(&mut self) {
        self.set_cut(self.first_cut(), false);
    }

    fn first_cut(&self) -> EdgeKey {
        if self.inward == NEXT { self.first_end } else { self.anchor }
    }

    pub fn anchor(&self) -> City {
        self.anchor
    }

    /// Follows `city` from its place in the tour through each reversal.
    #[inline(always)]
    pub fn place(&self, tour: &impl Reversible, city: City) -> Place {
        let ahead = tour.position(city).wrapping_sub(self.first_position);
        let offset = if self.inward == NEXT { ahead.wrapping_neg() } else { ahead };
        let mut index = wrap(offset, tour.city_count() as u32);
        let mut inward = self.inward;
        for reversal in &self.reversals {
            let is_inside = index < reversal.length;
            let mirrored = (reversal.length - 1).wrapping_sub(index);
            index = select_unpredictable(is_inside, mirrored, index);
            // A reversal swaps the sides, 0 and 1, of each city inside it.
            inward ^= usize::from(is_inside);
        }
        // The mask changes nothing, but shows the compiler that a side needs no bounds check.
        Place { index, inward: inward & 1 }
    }

    /// The tour's edge on `side` of `city`, unless it has been removed.
    #[inline(always)]
    pub fn intact_edge(&self, tour: &impl Reversible, city: City, side: usize) -> Option<TourEdge> {
        let other = tour.neighbors(city)[side];
        let key = select_unpredictable(side == NEXT, city, other);
        if self.is_cut[key as usize] { None } else { Some(TourEdge { other, key }) }
    }

    #[inline(always)]
    pub fn set_cut(&mut self, key: EdgeKey, is_cut: bool) {
        self.is_cut[key as usize] = is_cut;
    }

    #[inline(always)]
    pub fn reverse(&mut self, reversal: Reversal) {
        self.reversals.push(reversal);
    }

    #[inline(always)]
    pub fn reversal_count(&self) -> usize {
        self.reversals.len()
    }

    /// Undoes all but the first `count` reversals.
    #[inline(always)]
    pub fn rewind(&mut self, count: usize) {
        self.reversals.truncate(count);
    }

    /// Makes the reversals in the tour itself, and closes it.
    pub fn commit<D: Distance, T: Reversible>(
        &self,
        problem: &Problem<D>,
        tour: &mut WorkingTour<T>,
    ) {
        let mut end = self.first_end;
        for &Reversal { new_end, .. } in &self.reversals {
            // A 2-opt move may reverse the tour's direction, so the direction is found each time.
            let side = usize::from(tour.order.neighbors(self.anchor)[NEXT] == end);
            let beyond = tour.order.neighbors(new_end)[side];
            tour.exchange(problem, [self.anchor, end, new_end, beyond]);
            end = new_end;
        }
    }
}
