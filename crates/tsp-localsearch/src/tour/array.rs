//! A tour as an array and its inverse.

use tsp_core::City;

use super::Reversible;

/// A tour as an array of cities, with each city's position in it.
///
/// Every query takes O(1), and reversing a path takes time in proportion to its length.
///
/// ```
/// use tsp_localsearch::ArrayTour;
///
/// let tour = ArrayTour::new(&[2, 0, 3, 1]);
/// assert_eq!(tour.position(3), 2);
/// assert_eq!(tour.neighbors(2), [1, 0]);
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ArrayTour {
    cities: Vec<City>,
    positions: Vec<u32>,
}

impl ArrayTour {
    /// The tour that visits `cities`, which must be each of `0..cities.len()` once.
    pub fn new(cities: &[City]) -> Self {
        let mut tour = Self::default();
        tour.assign(cities);
        tour
    }

    /// Replaces the tour by the one that visits `cities`, and reuses its memory.
    pub fn assign(&mut self, cities: &[City]) {
        self.cities.resize(cities.len(), 0);
        self.positions.resize(cities.len(), 0);
        self.overwrite(0, cities);
    }

    /// Fills in two `tours` from their `links`, which give each city's two neighbours. Each tour
    /// starts at city 0, and goes on to that city's second link.
    ///
    /// Each step along a tour must wait for the memory read of the step before. Following both
    /// tours in both directions at once lets four reads overlap.
    #[doc(hidden)]
    pub fn follow_both(tours: [&mut Self; 2], links: [&[[City; 2]]; 2]) {
        let count = links[0].len();
        let [one, other] = tours.map(|tour| {
            tour.cities.resize(count, 0);
            tour.positions.resize(count, 0);
            (&mut tour.cities[..count], &mut tour.positions[..count])
        });
        let links = links.map(|links| &links[..count]);
        let step = |tour: (&mut [City], &mut [u32]),
                    links: &[[City; 2]],
                    walk: &mut [City; 2],
                    position: usize| {
            let [previous, city] = *walk;
            tour.0[position] = city;
            tour.1[city as usize] = position as u32;
            // The exclusive or leaves whichever link is not the previous city.
            let [a, b] = links[city as usize];
            *walk = [city, a ^ b ^ previous];
        };
        let mut forward = links.map(|links| [links[0][0], 0]);
        let mut backward = links.map(|links| [0, links[0][0]]);
        for position in 0..count.div_ceil(2) {
            step((one.0, one.1), links[0], &mut forward[0], position);
            step((other.0, other.1), links[1], &mut forward[1], position);
            step((one.0, one.1), links[0], &mut backward[0], count - 1 - position);
            step((other.0, other.1), links[1], &mut backward[1], count - 1 - position);
        }
    }

    /// The cities in order.
    #[inline(always)]
    pub fn cities(&self) -> &[City] {
        &self.cities
    }

    /// Where `city` is in [`ArrayTour::cities`].
    #[inline(always)]
    pub fn position(&self, city: City) -> u32 {
        self.positions[city as usize]
    }

    /// The cities before and after `city`.
    #[inline(always)]
    pub fn neighbors(&self, city: City) -> [City; 2] {
        let position = self.position(city) as usize;
        let last = self.cities.len() - 1;
        let next = if position >= last { 0 } else { position + 1 };
        // Position 0 wraps around to a huge number, which `min` brings down to the last.
        let previous = position.wrapping_sub(1).min(last);
        [self.cities[previous], self.cities[next]]
    }

    /// Reverses the path that runs forward from `first` to `last`.
    pub fn reverse_path(&mut self, first: City, last: City) {
        let length = self.steps(first, last) as usize + 1;
        let start = self.position(first) as usize;
        let end = self.position(last) as usize + 1;
        self.reverse_places(start, end, length);
    }

    /// Reverses the `length` cities from position `low` up to `high`, wrapping around at the end.
    #[inline]
    fn reverse_places(&mut self, mut low: usize, mut high: usize, length: usize) {
        let count = self.cities.len();
        let cities = &mut self.cities[..];
        let positions = &mut self.positions[..];
        let mut swaps = length / 2;
        while swaps > 0 {
            low = if low == count { 0 } else { low };
            high = if high == 0 { count } else { high };
            // A run in which neither end wraps around the array.
            let run = swaps.min(count - low).min(high);
            for (left, right) in (low..low + run).zip((high - run..high).rev()) {
                let (a, b) = (cities[left], cities[right]);
                cities[left] = b;
                cities[right] = a;
                positions[a as usize] = right as u32;
                positions[b as usize] = left as u32;
            }
            low += run;
            high -= run;
            swaps -= run;
        }
    }

    /// Puts `cities` at the positions from `start` on, wrapping around at the end.
    ///
    /// This takes time in proportion to the length of `cities`, so a few calls can rearrange part
    /// of a large tour. The result is not checked. After the last call, the tour must contain every
    /// city exactly once.
    ///
    /// ```
    /// let mut tour = tsp_localsearch::ArrayTour::new(&[0, 1, 2, 3, 4]);
    /// tour.overwrite(3, &[0, 3, 4]);
    /// assert_eq!(tour.cities(), [4, 1, 2, 0, 3]);
    /// assert_eq!(tour.position(4), 0);
    /// ```
    ///
    /// # Panics
    /// Panics if `start` is beyond the end, or one of `cities` is not a city of the tour.
    #[inline]
    pub fn overwrite(&mut self, start: usize, cities: &[City]) {
        let (head, tail) = cities.split_at(cities.len().min(self.cities.len() - start));
        for (start, run) in [(start, head), (0, tail)] {
            self.cities[start..start + run.len()].copy_from_slice(run);
            for (position, &city) in (start as u32..).zip(run) {
                self.positions[city as usize] = position;
            }
        }
    }
}

impl Reversible for ArrayTour {
    fn load(&mut self, cities: &[City]) {
        self.assign(cities);
    }

    fn store(&self, cities: &mut [City]) {
        cities.copy_from_slice(&self.cities);
    }

    #[inline(always)]
    fn city_count(&self) -> usize {
        self.cities.len()
    }

    #[inline(always)]
    fn neighbors(&self, city: City) -> [City; 2] {
        self.neighbors(city)
    }

    #[inline(always)]
    fn position(&self, city: City) -> u32 {
        self.position(city)
    }

    fn reverse(&mut self, first: City, last: City) {
        let count = self.cities.len();
        let length = self.steps(first, last) as usize + 1;
        let start = self.position(first) as usize;
        let end = self.position(last) as usize + 1;
        if 2 * length > count {
            self.reverse_places(end, start, count - length);
        } else {
            self.reverse_places(start, end, length);
        }
    }
}
