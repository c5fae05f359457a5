//! The path that Lin-Kernighan reshapes, kept as a list of reversals over the unchanged tour.
//!
//! Nearly all of Lin-Kernighan's steps are taken back. Here a step costs nothing to make or undo,
//! and finding a city costs a comparison for each step made so far.

use std::hint::select_unpredictable;

use tsp_instance::City;

use crate::descent::WorkingTour;
use crate::tour::{NEXT, Reversible, wrap};

/// Where a city is on the path.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    /// Steps from the loose end.
    pub index: u32,
    /// Which of the city's neighbours in the tour is towards the loose end.
    pub inward: usize,
}

/// The reversal of the path's first `length` cities, after which `new_end` is the loose end.
#[derive(Debug, Clone, Copy)]
struct Reversal {
    length: u32,
    new_end: City,
}

/// A tour with one edge removed: a path from a loose end to an anchor that stays put.
#[derive(Debug, Clone, Default)]
pub(super) struct OpenPath {
    anchor: City,
    first_end: City,
    first_position: u32,
    /// Which neighbour in the tour is towards the loose end, before any reversal.
    inward: usize,
    reversals: Vec<Reversal>,
    /// For each city, whether the tour's edge to the next city has been removed.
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

    fn first_cut(&self) -> City {
        if self.inward == NEXT { self.first_end } else { self.anchor }
    }

    pub fn anchor(&self) -> City {
        self.anchor
    }

    #[inline(always)]
    pub fn place(&self, tour: &impl Reversible, city: City) -> Place {
        let ahead = tour.position(city).wrapping_sub(self.first_position);
        let offset = if self.inward == NEXT { ahead.wrapping_neg() } else { ahead };
        let (mut index, mut inward) = (wrap(offset, tour.city_count() as u32), self.inward);
        for reversal in &self.reversals {
            let is_inside = index < reversal.length;
            index =
                select_unpredictable(is_inside, (reversal.length - 1).wrapping_sub(index), index);
            inward ^= usize::from(is_inside);
        }
        Place { index, inward: inward & 1 }
    }

    /// The tour's edge on `side` of `city`, unless it has been removed: its other end, and its
    /// key for [`Self::set_cut`].
    #[inline(always)]
    pub fn intact_edge(
        &self,
        tour: &impl Reversible,
        city: City,
        side: usize,
    ) -> Option<(City, City)> {
        let other = tour.neighbors(city)[side];
        let key = select_unpredictable(side == NEXT, city, other);
        (!self.is_cut[key as usize]).then_some((other, key))
    }

    #[inline(always)]
    pub fn set_cut(&mut self, key: City, is_cut: bool) {
        self.is_cut[key as usize] = is_cut;
    }

    #[inline(always)]
    pub fn reverse(&mut self, length: u32, new_end: City) {
        self.reversals.push(Reversal { length, new_end });
    }

    #[inline(always)]
    pub fn reversal_count(&self) -> usize {
        self.reversals.len()
    }

    /// Takes back all but the first `count` reversals.
    #[inline(always)]
    pub fn rewind(&mut self, count: usize) {
        self.reversals.truncate(count);
    }

    /// Makes the reversals in the tour itself, and closes it.
    pub fn commit<T: Reversible>(&self, tour: &mut WorkingTour<T>) {
        let mut end = self.first_end;
        for &Reversal { new_end, .. } in &self.reversals {
            let side = usize::from(tour.order.neighbors(self.anchor)[NEXT] == end);
            let beyond = tour.order.neighbors(new_end)[side];
            tour.exchange(self.anchor, end, new_end, beyond);
            end = new_end;
        }
    }
}
