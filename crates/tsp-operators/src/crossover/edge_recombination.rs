//! Edge recombination crossover.

use tsp_instance::City;

use super::{Parents, blind_crossover};
use crate::Links;
use crate::scratch::Unvisited;

/// Edge recombination crossover, ERX (Whitley, Starkweather and Fuquay 1989). It follows a parent's
/// edge, in either direction, to the city that has the fewest such edges left, and jumps to a random
/// city where there is none. It takes O(n).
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
    /// For each city, how many of its neighbours in the parents are unvisited.
    edges_left: Vec<u8>,
    unvisited: Unvisited,
    ties: Vec<City>,
}

/// The neighbours of `city` in either parent, each once.
#[inline]
fn neighbors(links: &[Links; 2], city: City) -> impl Iterator<Item = City> {
    let ([a, b], [c, d]) = (links[0].of(city), links[1].of(city));
    let is_new = [true, b != a, c != a && c != b, d != a && d != b && d != c];
    [a, b, c, d].into_iter().zip(is_new).filter_map(|(city, is_new)| is_new.then_some(city))
}

impl EdgeRecombination {
    /// The child for which `choose(k)` picks one of k cities: of those that tie, in rising order.
    pub fn cross_with(
        &mut self,
        parents: Parents<'_>,
        mut choose: impl FnMut(usize) -> usize,
        child: &mut [City],
    ) {
        let Self { links, edges_left, unvisited, ties } = self;
        links.iter_mut().zip(parents).for_each(|(links, parent)| links.assign(parent));
        unvisited.reset(child.len());
        edges_left.clear();
        edges_left
            .extend((0..child.len() as City).map(|city| neighbors(links, city).count() as u8));
        ties.clear();
        ties.extend_from_slice(unvisited.cities());
        for slot in child {
            let fewest = ties.iter().map(|&city| edges_left[city as usize]).min();
            ties.retain(|&city| Some(edges_left[city as usize]) == fewest);
            ties.sort_unstable();
            *slot = match ties.len() {
                0 => unvisited.any(&mut choose),
                1 => ties[0],
                count => ties[choose(count)],
            };
            unvisited.remove(*slot);
            ties.clear();
            for next in neighbors(links, *slot).filter(|&next| unvisited.contains(next)) {
                edges_left[next as usize] -= 1;
                ties.push(next);
            }
        }
    }
}

blind_crossover!(EdgeRecombination, |self, parents, child, random| {
    self.cross_with(parents, |count| random.below(count), child);
});
