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
    /// For each city, its neighbours in either parent, in rising order. A spare place holds the
    /// count of the cities, which is no city.
    edge_map: Vec<[City; 4]>,
    /// For each city, how many of those are unvisited, or `VISITED` and up. The last is no city's.
    edges_left: Vec<u8>,
    unvisited: Unvisited,
}

/// So far above four that counting down does not reach it.
const VISITED: u8 = 100;

impl EdgeRecombination {
    /// The child for which `choose(k)` picks one of k cities: of those that tie, in rising order.
    pub fn cross_with(
        &mut self,
        parents: Parents<'_>,
        mut choose: impl FnMut(usize) -> usize,
        child: &mut [City],
    ) {
        self.draw_edge_map(parents);
        let Self { edge_map, edges_left, unvisited, .. } = self;
        unvisited.reset(child.len());
        let fewest = edges_left.iter().min().copied();
        let mut starts = (0..).zip(&*edges_left).filter(|&(_, &left)| Some(left) == fewest);
        let ties = starts.clone().count();
        let (mut city, _) =
            starts.nth(if ties > 1 { choose(ties) } else { 0 }).expect("there is a city");
        for slot in child {
            *slot = city;
            unvisited.remove(city);
            (edges_left[city as usize], edges_left[edge_map.len()]) = (VISITED, VISITED);
            let neighbors = edge_map[city as usize];
            neighbors.iter().for_each(|&next| edges_left[next as usize] -= 1);
            let left = |next: City| edges_left[next as usize];
            let fewest = neighbors.into_iter().map(left).fold(4, u8::min);
            let (mut tied, mut ties) = ([0; 4], 0);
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

    fn draw_edge_map(&mut self, parents: Parents<'_>) {
        let Self { links, edge_map, edges_left, .. } = self;
        links.iter_mut().zip(parents).for_each(|(links, parent)| links.assign(parent));
        let nobody = parents[0].len() as City;
        edge_map.clear();
        edge_map.extend((0..nobody).map(|city| {
            // Two sorted pairs, merged.
            let ([a, b], [c, d]) = (links[0].neighbors(city), links[1].neighbors(city));
            let (inner_low, inner_high) = (a.max(c), b.min(d));
            let [a, b, c, d] =
                [a.min(c), inner_low.min(inner_high), inner_low.max(inner_high), b.max(d)];
            let unless_repeated =
                |city: City, before: City| if city == before { nobody } else { city };
            [a, unless_repeated(b, a), unless_repeated(c, b), unless_repeated(d, c)]
        }));
        edges_left.clear();
        edges_left.extend(
            edge_map.iter().map(|list| list.iter().filter(|&&city| city != nobody).count() as u8),
        );
        edges_left.push(VISITED);
    }
}

blind_crossover!(EdgeRecombination, |self, parents, child, random| {
    self.cross_with(parents, |count| random.below(count), child);
});
