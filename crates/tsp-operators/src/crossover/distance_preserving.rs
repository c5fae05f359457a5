//! Distance preserving crossover.
//!
//! Cutting the first parent at each edge that the second lacks leaves *fragments*: the paths that both
//! have. The child *enters* a fragment at one end, *exits* at the other, and goes on to the nearest end
//! of a new fragment by an edge that is not *inherited*, that is, which neither parent has.
//!
//! ```text
//! first       5 3 9 | 1 2 | 8 | 0 6 | 7 | 4 |
//! second      1 2 | 5 3 9 | 4 | 8 | 6 0 | 7 |
//! ```
//!
//! Near the end that greedy choice can leave only inherited edges, so the *endgame* backtracks.

use tsp_instance::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::scratch::{Unvisited, find_places};
use crate::{Gene, Links};

/// With this many fragments left, the choices are searched with backtracking. A city has four
/// inherited edges at most, so with five fragments or more there is always an end that is free.
/// The margin above that is a judgement, with no measurement on record.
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
    may_inherit: bool,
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

struct Fragments {
    count: usize,
    /// An end of the one that the child begins with.
    first_entry: City,
}

impl DistancePreserving {
    /// The form whose results match those of Tsai, Yang, Tsai and Kao (2003): it joins each fragment to
    /// the nearest, even by a parent's edge.
    pub(super) fn tsai() -> Self {
        Self { may_inherit: true, ..Self::default() }
    }

    /// The child that begins with the fragment of the city `start`.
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
            let is_endgame = !self.may_inherit && left == ENDGAME.min(count - 1);
            if is_endgame && self.finish(problem, count) {
                break;
            }
            self.enter(self.nearest_end(problem));
        }
        self.write_child(child);
    }

    /// The end to enter next. Its edge is barred only if every other's is too.
    #[inline]
    fn nearest_end<D: Distance>(&self, problem: &Problem<D>) -> City {
        let from = self.exit();
        for &end in problem.candidates().cities(from) {
            if self.ends.contains(end) && !self.is_barred(from, end) {
                return end;
            }
        }
        let rank = |&end: &City| (self.is_barred(from, end), problem.cost(from, end));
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

    /// Finds the fragments and their ends. There are none if the parents are the same tour.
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

    fn is_barred(&self, a: City, b: City) -> bool {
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

    /// Whether the fragment of `end` is among the last entered. The endgame leaves those in `ends`,
    /// so that it has only `entries` to take back.
    #[inline]
    fn is_in_endgame(&self, end: City) -> bool {
        let recent = &self.entries[self.entries.len().saturating_sub(ENDGAME)..];
        recent.iter().any(|&entry| entry == end || entry == self.other_ends[end as usize])
    }

    /// Adds the last fragments, nearest first, in a way that needs no parent's edge, if there is one.
    fn finish<D: Distance>(&mut self, problem: &Problem<D>, fragments: usize) -> bool {
        let from = self.exit();
        if self.entries.len() == fragments {
            return !self.is_barred(from, self.entries[0]);
        }
        let mut tried = None;
        loop {
            // The nearest end beyond the one last tried.
            let ends = self.ends.cities().iter();
            let free = ends.filter(|&&end| !self.is_in_endgame(end) && !self.is_barred(from, end));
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
