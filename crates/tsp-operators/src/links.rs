//! A tour stored as each city's two neighbours.

use tsp_core::City;

/// An edge, given by its two cities in either order.
pub type Edge = (City, City);

/// Marks the slot of a removed edge until another edge is added there.
const NONE: City = City::MAX;

/// A tour stored as each city's two neighbours, with no direction. It needs at least three cities.
///
/// ```
/// use tsp_operators::Links;
///
/// let (a, b) = (Links::new(&[0, 1, 2, 3, 4]), Links::new(&[0, 2, 1, 3, 4]));
/// assert!(a.contains(4, 0));
/// assert_eq!(a.shared_edges(&b), 3);
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Links(Vec<[City; 2]>);

impl Links {
    /// Creates the links of the tour that visits `cities`.
    pub fn new(cities: &[City]) -> Self {
        let mut links = Self::default();
        links.assign(cities);
        links
    }

    /// Sets `self` to the tour that visits `cities`, reusing its memory.
    pub fn assign(&mut self, cities: &[City]) {
        self.0.resize(cities.len(), [NONE; 2]);
        let Some(mut previous) = cities.last().copied() else { return };
        for &city in cities {
            self.0[previous as usize][1] = city;
            self.0[city as usize][0] = previous;
            previous = city;
        }
        self.0.iter_mut().for_each(sort);
    }

    /// Writes the tour into `cities`, beginning at `start`.
    pub fn store(&self, start: City, cities: &mut [City]) {
        Self::follow(start, cities, |city| self.neighbors(city));
    }

    /// Writes the tour in which each city has these `neighbors`.
    #[inline]
    pub(crate) fn follow(start: City, cities: &mut [City], neighbors: impl Fn(City) -> [City; 2]) {
        let mut previous = neighbors(start)[0];
        let mut city = start;
        for slot in cities {
            *slot = city;
            let [one, other] = neighbors(city);
            // One neighbour is `previous`. XOR cancels it and leaves the other, without a branch.
            let next = one ^ other ^ previous;
            previous = city;
            city = next;
        }
    }

    /// Returns the two neighbours of `city`, with the lower number first.
    #[inline(always)]
    pub fn neighbors(&self, city: City) -> [City; 2] {
        self.0[city as usize]
    }

    /// Returns whether the tour has the edge between `a` and `b`.
    #[inline(always)]
    pub fn contains(&self, a: City, b: City) -> bool {
        let [first, second] = self.neighbors(a);
        (first == b) | (second == b)
    }

    /// Returns how many edges the two tours have in common.
    pub fn shared_edges(&self, other: &Self) -> usize {
        let shared = |(&[a, b], &[c, d]): (&[City; 2], &[City; 2])| {
            u32::from((a == c) | (a == d)) + u32::from((b == c) | (b == d))
        };
        // Each edge was counted from both of its ends.
        self.0.iter().zip(&other.0).map(shared).sum::<u32>() as usize / 2
    }

    /// Puts the lower neighbour first again at both ends of these `edges`.
    #[inline]
    pub(crate) fn sort_neighbors_at(&mut self, edges: &[Edge]) {
        for &(a, b) in edges {
            sort(&mut self.0[a as usize]);
            sort(&mut self.0[b as usize]);
        }
    }

    /// Removes and adds edges. This may leave subtours, and a city's two neighbours in either
    /// order.
    #[inline]
    pub(crate) fn swap_edges(&mut self, removed: &[Edge], added: &[Edge]) {
        for &(a, b) in removed {
            self.relink(a, b, NONE);
            self.relink(b, a, NONE);
        }
        for &(a, b) in added {
            self.relink(a, NONE, b);
            self.relink(b, NONE, a);
        }
    }

    #[inline(always)]
    fn relink(&mut self, city: City, old: City, new: City) {
        let links = &mut self.0[city as usize];
        // The slot that holds `old` is chosen without a branch.
        links[usize::from(links[0] != old)] = new;
    }

    pub(crate) fn as_slice(&self) -> &[[City; 2]] {
        &self.0
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }
}

/// Puts the lower neighbour first, so that equal tours have equal links however they were built.
#[inline(always)]
fn sort(links: &mut [City; 2]) {
    *links = [links[0].min(links[1]), links[0].max(links[1])];
}
