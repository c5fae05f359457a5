//! Edge recombination crossover.
//!
//! The *edge map* lists each city's neighbours in either parent, of which there are two to four.
//! Each list is padded to four with a *dummy* city, which is numbered after the last real city and
//! always counts as visited. Every step can therefore treat all lists alike, without a branch on
//! their length.

use tsp_core::City;

use super::{Parents, blind_crossover};
use crate::Links;
use crate::scratch::Unvisited;

/// Edge recombination crossover, ERX (Whitley, Starkweather and Fuquay 1989). The child follows a
/// parent's edge, in either direction, to the unvisited city that has the fewest such edges left.
/// If there is no such city, it jumps to a random one. It takes O(n).
///
/// ```
/// let mut child = [0; 5];
/// let mut operator = tsp_operators::crossover::EdgeRecombination::default();
/// operator.cross_with([&[0, 2, 3, 1, 4], &[3, 1, 4, 2, 0]], |ties| ties - 1, &mut child);
/// assert_eq!(child, [1, 4, 2, 3, 0]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct EdgeRecombination {
    links: [Links; 2],
    /// For each city, its neighbours in either parent in ascending order, with the dummy in place
    /// of each repeat.
    edge_map: Vec<[City; 4]>,
    /// For each city, how many of those neighbours are unvisited. A visited city has a value near
    /// `VISITED` instead. The last entry belongs to the dummy.
    edges_left: Vec<u8>,
    unvisited: Unvisited,
}

/// Marks a visited city. It is large enough to stay above four when it is decremented.
const VISITED: u8 = 100;

impl EdgeRecombination {
    /// Makes a child. Wherever k cities tie, `choose(k)` must return the index of one of them,
    /// counted in ascending order.
    pub fn cross_with(
        &mut self,
        parents: Parents<'_>,
        mut choose: impl FnMut(usize) -> usize,
        child: &mut [City],
    ) {
        self.build_edge_map(parents);
        let mut city = self.choose_start(&mut choose);
        let Self { edge_map, edges_left, unvisited, .. } = self;
        let dummy = edge_map.len();
        unvisited.reset(child.len());
        for slot in child {
            *slot = city;
            unvisited.remove(city);
            edges_left[city as usize] = VISITED;
            // The dummy's count is decremented at most steps, so it is reset each time.
            edges_left[dummy] = VISITED;
            let neighbors = edge_map[city as usize];
            for &next in &neighbors {
                edges_left[next as usize] -= 1;
            }
            let left = |next: City| edges_left[next as usize];
            // The minimum is capped at four, so that a visited city never ties for it.
            let fewest = neighbors.into_iter().map(left).fold(4, u8::min);
            let mut tied = [0; 4];
            let mut ties = 0;
            for next in neighbors {
                tied[ties] = next;
                ties += usize::from(left(next) == fewest);
            }
            city = match ties {
                0 if unvisited.cities().is_empty() => return,
                0 => unvisited.any(&mut choose),
                1 => tied[0],
                _ => tied[choose(ties)],
            };
        }
    }

    /// Chooses one of the cities with the fewest edges.
    fn choose_start(&self, choose: &mut impl FnMut(usize) -> usize) -> City {
        let fewest = *self.edges_left.iter().min().expect("there is a city");
        let mut tied = (0..).zip(&self.edges_left).filter(|&(_, &left)| left == fewest);
        let ties = tied.clone().count();
        let chosen = if ties > 1 { choose(ties) } else { 0 };
        let (city, _) = tied.nth(chosen).expect("there is a city");
        city
    }

    fn build_edge_map(&mut self, [first, second]: Parents<'_>) {
        let Self { links, edge_map, edges_left, .. } = self;
        links[0].assign(first);
        links[1].assign(second);
        let dummy = first.len() as City;
        edge_map.clear();
        edge_map.extend(
            (0..dummy).map(|city| union(links[0].neighbors(city), links[1].neighbors(city), dummy)),
        );
        edges_left.clear();
        edges_left.extend(
            edge_map.iter().map(|list| list.iter().filter(|&&city| city != dummy).count() as u8),
        );
        edges_left.push(VISITED);
    }
}

/// Merges two sorted pairs, and puts the `dummy` in place of each repeat.
#[inline(always)]
fn union([a, b]: [City; 2], [c, d]: [City; 2], dummy: City) -> [City; 4] {
    let (one, other) = (a.max(c), b.min(d));
    let [a, b, c, d] = [a.min(c), one.min(other), one.max(other), b.max(d)];
    let unless_repeated = |city: City, before: City| if city == before { dummy } else { city };
    [a, unless_repeated(b, a), unless_repeated(c, b), unless_repeated(d, c)]
}

blind_crossover!(EdgeRecombination, |self, parents, child, random| {
    self.cross_with(parents, |count| random.below(count), child);
});
