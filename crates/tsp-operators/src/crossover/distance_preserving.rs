//! Distance preserving crossover.
//!
//! Cutting the first parent at each edge that the second lacks leaves *fragments*, which are the
//! paths that both parents have. The child *enters* a fragment at one end and *exits* at the other.
//! It then moves to the nearest end of an unused fragment, avoiding *inherited* edges (those that
//! either parent has).
//!
//! ```text
//! first       5 3 9 | 1 2 | 8 | 0 6 | 7 | 4 |
//! second      1 2 | 5 3 9 | 4 | 8 | 6 0 | 7 |
//! ```
//!
//! For the last few fragments, that greedy choice can leave only inherited edges. The *endgame*
//! therefore orders those fragments by backtracking.

use tsp_core::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::scratch::{Unvisited, find_places};
use crate::{Gene, Links};

/// Backtracking starts when this many fragments are left. A city has at most four inherited edges,
/// so with five or more fragments there is always an end that can be reached without one. The
/// margin above five is not tuned.
const ENDGAME_FRAGMENTS: usize = 6;

/// Distance preserving crossover, DPX (Freisleben and Merz 1996). The child keeps the edges that
/// the parents share, and joins each resulting fragment to the nearest one by an edge that neither
/// parent has. So, wherever possible, the child differs from each parent in as many edges as the
/// parents differ from each other.
///
/// For k fragments it takes O(n + k²) at worst, and much less if the next fragment is usually among
/// a city's candidates.
///
/// ```
/// use tsp_core::{Pattern, Problem};
/// use tsp_operators::Links;
///
/// let problem = Problem::new(Pattern::Uniform.generate(10, 0)?);
/// let parents = [&[5, 3, 9, 1, 2, 8, 0, 6, 7, 4][..], &[1, 2, 5, 3, 9, 4, 8, 6, 0, 7]];
/// let mut child = [0; 10];
/// tsp_operators::crossover::DistancePreserving::default().cross_from(&problem, parents, 6, &mut child);
/// let [a, b, child] = [parents[0], parents[1], &child].map(Links::new);
/// assert_eq!([child.shared_edges(&a), child.shared_edges(&b)], [a.shared_edges(&b); 2]);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct DistancePreserving {
    may_inherit: bool,
    links: [Links; 2],
    /// The first parent, rotated so that no fragment wraps around its end.
    order: Vec<City>,
    places: Vec<u32>,
    /// For each end of a fragment, its other end.
    other_ends: Vec<City>,
    /// The ends of the fragments that the child does not have yet.
    ends: Unvisited,
    /// The end at which the child enters each fragment.
    entries: Vec<City>,
}

struct Fragments {
    count: usize,
    /// The end at which the child enters its first fragment.
    first_entry: City,
}

impl DistancePreserving {
    /// Creates the variant whose results match those of Tsai, Yang, Tsai and Kao (2003). It joins
    /// each fragment to the nearest one, even by a parent's edge.
    pub(super) fn tsai() -> Self {
        Self { may_inherit: true, ..Self::default() }
    }

    /// Makes the child that begins with the fragment that contains the city `start`.
    pub fn cross_from<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        start: City,
        child: &mut [City],
    ) {
        let Some(Fragments { count, first_entry }) = self.cut_into_fragments(parents, start) else {
            child.copy_from_slice(parents[0]);
            return;
        };
        self.entries.clear();
        self.enter(first_entry);
        while self.entries.len() < count {
            let left = count - self.entries.len();
            let is_endgame = !self.may_inherit && left == ENDGAME_FRAGMENTS.min(count - 1);
            if is_endgame && self.finish(problem, count) {
                break;
            }
            self.enter(self.nearest_end(problem));
        }
        self.write_child(child);
    }

    /// Returns the end to enter next. It is reached by a forbidden edge only if every other end is
    /// too.
    #[inline]
    fn nearest_end<D: Distance>(&self, problem: &Problem<D>) -> City {
        let from = self.exit();
        for &end in problem.candidates().cities(from) {
            if self.ends.contains(end) && !self.is_forbidden(from, end) {
                return end;
            }
        }
        let rank = |&end: &City| (self.is_forbidden(from, end), problem.cost(from, end));
        self.ends.cities().iter().copied().min_by_key(rank).expect("a fragment is left")
    }

    /// Copies each fragment, from the end at which it was entered.
    fn write_child(&self, child: &mut [City]) {
        let mut rest = child;
        for &entry in &self.entries {
            let exit = self.other_ends[entry as usize];
            let from = self.places[entry as usize] as usize;
            let to = self.places[exit as usize] as usize;
            let fragment =
                rest.split_off_mut(..=from.abs_diff(to)).expect("the fragments fill the child");
            fragment.copy_from_slice(&self.order[from.min(to)..=from.max(to)]);
            if from > to {
                fragment.reverse();
            }
        }
    }

    /// Finds the fragments and their ends. Returns `None` if the parents are the same tour.
    fn cut_into_fragments(
        &mut self,
        [first, second]: Parents<'_>,
        start: City,
    ) -> Option<Fragments> {
        let Self { links, order, other_ends, ends, .. } = self;
        links[0].assign(first);
        links[1].assign(second);
        let cut = first.windows(2).position(|edge| !links[1].contains(edge[0], edge[1]))?;
        order.clear();
        order.extend(first[cut + 1..].iter().chain(&first[..=cut]));
        find_places(order, &mut self.places);
        other_ends.resize(order.len(), 0);
        ends.reset(order.len());
        let mut fragments = Fragments { count: 0, first_entry: start };
        for fragment in order.chunk_by(|&a, &b| links[1].contains(a, b)) {
            let (head, tail) = (fragment[0], fragment[fragment.len() - 1]);
            other_ends[head as usize] = tail;
            other_ends[tail as usize] = head;
            for &city in fragment {
                if city != head && city != tail {
                    ends.remove(city);
                }
            }
            if fragment.contains(&start) {
                fragments.first_entry = head;
            }
            fragments.count += 1;
        }
        Some(fragments)
    }

    fn is_forbidden(&self, a: City, b: City) -> bool {
        !self.may_inherit && self.links.iter().any(|links| links.contains(a, b))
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

    /// Returns whether the fragment of `end` is among the last ones entered. The endgame leaves
    /// those fragments in `ends`, so that backtracking has to undo only `entries`.
    #[inline]
    fn is_in_endgame(&self, end: City) -> bool {
        let recent = &self.entries[self.entries.len().saturating_sub(ENDGAME_FRAGMENTS)..];
        recent.iter().any(|&entry| entry == end || entry == self.other_ends[end as usize])
    }

    /// Searches for an order of the last fragments that needs no parent's edge, trying the nearest
    /// first. Returns whether it found one.
    fn finish<D: Distance>(&mut self, problem: &Problem<D>, fragments: usize) -> bool {
        let from = self.exit();
        if self.entries.len() == fragments {
            return !self.is_forbidden(from, self.entries[0]);
        }
        let mut tried = None;
        loop {
            // Find the nearest end that comes after the one last tried.
            let ends = self.ends.cities().iter();
            let free =
                ends.filter(|&&end| !self.is_in_endgame(end) && !self.is_forbidden(from, end));
            let by_cost = free.map(|&end| (problem.cost(from, end), end));
            tried = by_cost.filter(|&next| Some(next) > tried).min();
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
