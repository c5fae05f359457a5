//! Reusable sets of cities, and the random cut points that several operators need.

use std::ops::RangeInclusive;

use tsp_core::{City, Random};

/// Draws two cut points, and returns the inclusive range of indices between them.
pub(crate) fn random_span(length: usize, random: &mut Random) -> RangeInclusive<usize> {
    let (a, b) = (random.below(length), random.below(length));
    a.min(b)..=a.max(b)
}

/// Draws `N` different numbers below `bound`, in ascending order. `bound` must be at least `N`.
pub(crate) fn distinct<const N: usize>(bound: usize, random: &mut Random) -> [usize; N] {
    let mut chosen = [0; N];
    for count in 0..N {
        // Draw a rank among the remaining numbers, and convert it by skipping those already taken.
        let mut number = random.below(bound - count);
        for &taken in &chosen[..count] {
            number += usize::from(number >= taken);
        }
        chosen[count] = number;
        chosen[..=count].sort_unstable();
    }
    chosen
}

/// A set of cities or indices.
#[derive(Debug, Clone, Default)]
pub(crate) struct Marks(Vec<bool>);

impl Marks {
    /// Resets the set to `members`, all of which must be below `bound`.
    pub fn reset(&mut self, bound: usize, members: impl IntoIterator<Item = City>) {
        self.0.clear();
        self.0.resize(bound, false);
        // Over a filtered iterator, `for_each` takes fewer instructions than a `for` loop.
        members.into_iter().for_each(|member| self.0[member as usize] = true);
    }

    /// Resets the set so that it contains each number below `bound` with probability 1/2.
    pub fn toss_coins(&mut self, bound: usize, random: &mut Random) {
        self.0.resize(bound, false);
        for marks in self.0.chunks_mut(u64::BITS as usize) {
            let coins = random.bits();
            for (coin, mark) in marks.iter_mut().enumerate() {
                *mark = coins >> coin & 1 == 1;
            }
        }
    }

    /// Replaces the set by its complement.
    pub fn invert(&mut self) {
        for mark in &mut self.0 {
            *mark = !*mark;
        }
    }

    /// Adds `member`, and returns whether it was new.
    #[inline]
    pub fn insert(&mut self, member: City) -> bool {
        !std::mem::replace(&mut self.0[member as usize], true)
    }

    #[inline]
    pub fn contains(&self, member: City) -> bool {
        self.0[member as usize]
    }
}

/// The cities that a child does not have yet. Any of them can be drawn or removed in O(1).
#[derive(Debug, Clone, Default)]
pub(crate) struct Unvisited {
    cities: Vec<City>,
    /// For each city, its index in `cities`, or `GONE`.
    places: Vec<u32>,
}

impl Unvisited {
    const GONE: u32 = u32::MAX;

    pub fn reset(&mut self, count: usize) {
        self.cities.clear();
        self.cities.extend(0..count as City);
        self.places.clone_from(&self.cities);
    }

    #[inline]
    pub fn cities(&self) -> &[City] {
        &self.cities
    }

    #[inline]
    pub fn contains(&self, city: City) -> bool {
        self.places[city as usize] != Self::GONE
    }

    #[inline]
    pub fn remove(&mut self, city: City) {
        let place = std::mem::replace(&mut self.places[city as usize], Self::GONE);
        self.cities.swap_remove(place as usize);
        if let Some(&moved) = self.cities.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }

    /// Returns the city that `choose(k)` picks among the k that remain.
    #[inline]
    pub fn any(&self, choose: &mut impl FnMut(usize) -> usize) -> City {
        self.cities[choose(self.cities.len())]
    }
}

/// Writes each city's index in `tour` to `places`.
pub(crate) fn find_places(tour: &[City], places: &mut Vec<u32>) {
    places.resize(tour.len(), 0);
    for (place, &city) in (0..).zip(tour) {
        places[city as usize] = place;
    }
}
