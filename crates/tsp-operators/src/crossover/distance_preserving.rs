//! Distance preserving crossover.

use tsp_instance::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::scratch::{Unvisited, index};
use crate::{Gene, Links};

/// With this many fragments left, the choices are searched with backtracking. Before that, there is
/// always an end that neither parent joins to.
const ENDGAME: usize = 6;

/// Distance preserving crossover, DPX (Freisleben and Merz 1996). It keeps the edges that the
/// parents share, and joins each fragment to the nearest that neither parent joins it to. So the
/// child is as far from each parent as they are from each other, wherever that is possible.
///
/// It takes O(n + k²) for k fragments at worst, and much less while the candidates lead somewhere.
///
/// ```
/// use tsp_instance::{Pattern, Problem};
/// use tsp_operators::Links;
///
/// let problem = Problem::new(Pattern::Uniform.generate(10, 0)?);
/// let parents = [&[5, 3, 9, 1, 2, 8, 0, 6, 7, 4][..], &[1, 2, 5, 3, 9, 4, 8, 6, 0, 7]];
/// let mut child = [0; 10];
/// tsp_operators::crossover::DistancePreserving::default().cross_from(&problem, parents, 6, &mut child);
/// let [a, b, child] = [parents[0], parents[1], &child].map(Links::new);
/// assert_eq!([child.shared_edges(&a), child.shared_edges(&b)], [a.shared_edges(&b); 2]);
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct DistancePreserving {
    links: [Links; 2],
    /// The first parent, turned so that no fragment goes round its end.
    order: Vec<City>,
    places: Vec<u32>,
    /// For each end of a fragment, its other end.
    other_ends: Vec<City>,
    /// The ends of the fragments that the child does not have yet.
    ends: Unvisited,
    /// The end at which the child enters each fragment.
    entries: Vec<City>,
}

impl DistancePreserving {
    /// The child that begins with the fragment of the city `start`.
    pub fn cross_from<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        start: City,
        child: &mut [City],
    ) {
        let Some((fragments, first_entry)) = self.cut_into_fragments(parents, start) else {
            return child.copy_from_slice(parents[0]);
        };
        self.entries.clear();
        self.enter(first_entry);
        while self.entries.len() < fragments {
            let left = fragments - self.entries.len();
            if left == ENDGAME.min(fragments - 1) && self.finish(problem, fragments) {
                break;
            }
            let from = self.exit();
            let is_free = |&end: &City| self.ends.contains(end) && !self.is_inherited(from, end);
            let near = problem.candidates().cities(from).iter().copied().find(is_free);
            let rank = |&end: &City| (self.is_inherited(from, end), problem.cost(from, end));
            let nearest = near.or_else(|| self.ends.cities().iter().copied().min_by_key(rank));
            self.enter(nearest.expect("a fragment is left"));
        }
        let mut rest = child;
        for &entry in &self.entries {
            let [from, to] = [entry, self.other_ends[entry as usize]]
                .map(|end| self.places[end as usize] as usize);
            let fragment =
                rest.split_off_mut(..=from.abs_diff(to)).expect("the fragments fill the child");
            fragment.copy_from_slice(&self.order[from.min(to)..=from.max(to)]);
            if from > to {
                fragment.reverse();
            }
        }
    }

    /// Returns how many there are and an end of the one with `start`, unless the parents are alike.
    fn cut_into_fragments(&mut self, parents: Parents<'_>, start: City) -> Option<(usize, City)> {
        let Self { links, order, other_ends, ends, .. } = self;
        links.iter_mut().zip(parents).for_each(|(links, parent)| links.assign(parent));
        let cut = parents[0].windows(2).position(|edge| !links[1].contains(edge[0], edge[1]))?;
        order.clear();
        order.extend(parents[0][cut + 1..].iter().chain(&parents[0][..=cut]));
        index(order, &mut self.places);
        other_ends.resize(order.len(), 0);
        ends.reset(order.len());
        let (mut count, mut entry) = (0, start);
        for fragment in order.chunk_by(|&a, &b| links[1].contains(a, b)) {
            let (head, tail) = (fragment[0], fragment[fragment.len() - 1]);
            (other_ends[head as usize], other_ends[tail as usize]) = (tail, head);
            fragment
                .iter()
                .filter(|&&city| city != head && city != tail)
                .for_each(|&city| ends.remove(city));
            entry = if fragment.contains(&start) { head } else { entry };
            count += 1;
        }
        Some((count, entry))
    }

    fn is_inherited(&self, a: City, b: City) -> bool {
        self.links.iter().any(|links| links.contains(a, b))
    }

    fn exit(&self) -> City {
        self.other_ends[self.entries[self.entries.len() - 1] as usize]
    }

    fn enter(&mut self, entry: City) {
        self.entries.push(entry);
        self.ends.remove(entry);
        if self.exit() != entry {
            self.ends.remove(self.exit());
        }
    }

    /// Adds the last fragments, nearest first, in a way that needs no parent's edge, if there is one.
    fn finish<D: Distance>(&mut self, problem: &Problem<D>, fragments: usize) -> bool {
        let from = self.exit();
        if self.entries.len() == fragments {
            return !self.is_inherited(from, self.entries[0]);
        }
        let recent = self.entries.len().saturating_sub(ENDGAME);
        let mut tried = None;
        loop {
            let is_used = |end: City| {
                self.entries[recent..]
                    .iter()
                    .any(|&e| e == end || e == self.other_ends[end as usize])
            };
            let free = self
                .ends
                .cities()
                .iter()
                .filter(|&&end| !is_used(end) && !self.is_inherited(from, end));
            tried = free
                .map(|&end| (problem.cost(from, end), end))
                .filter(|&next| Some(next) > tried)
                .min();
            let Some((_, entry)) = tried else { return false };
            self.entries.push(entry);
            if self.finish(problem, fragments) {
                return true;
            }
            self.entries.pop();
        }
    }
}

impl<D: Distance> Crossover<D> for DistancePreserving {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.cross_from(problem, parents, random.below(child.len()) as City, child);
        None
    }
}
