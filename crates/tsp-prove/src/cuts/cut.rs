//! A *cut* is an inequality that every tour satisfies.
//!
//! Each edge has a value `x`, which in a tour is 0 or 1. A cut says that a weighted sum of these
//! values is at least its *right side*. The *boundary* of a set of vertices is the edges with
//! exactly one end in it.
//!
//! - **Subtour.** A tour crosses the boundary of a set of vertices, the *handle*, at least twice.
//! - **Domino parity** (Letchford 2000). A *domino* is two sets of vertices, its *halves*. With the
//!   remaining vertices they make three parts, and a tour moves between parts at least three times.
//!   Add those counts up for an odd number `p` of dominoes. Now take the boundary of the handle, and
//!   for each domino the edges between its halves, and count once more each tour edge that is in an
//!   odd number of these sets. A tour crosses every boundary an even number of times, so the sum is
//!   even, and thus at least `3p + 1`.
//!
//! A *comb* is the case in which the dominoes, its *teeth*, do not overlap, and each has one half
//! in the handle. A *blossom* is a comb whose teeth are single edges.
//!
//! The argument holds for any handle and any dominoes, so [`Cut::checked`] has little to check. It
//! is the only way to make a cut.

use crate::graph::Vertex;
use crate::lists::Lists;

pub const MAX_DOMINOES: usize = 63;

/// Which of a cut's sets a vertex belongs to. The default is none of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// A bit for each domino that holds it.
    dominoes: u64,
    /// A bit for each domino whose first half holds it, and the top bit for the handle.
    halves: u64,
}

const HANDLE: u64 = 1 << MAX_DOMINOES;

impl Place {
    /// The coefficient of an edge from here to `other`.
    #[inline]
    pub fn coefficient(self, other: Self) -> i32 {
        if self == other {
            return 0;
        }
        let boundaries = (self.dominoes ^ other.dominoes).count_ones();
        let sides = self.halves ^ other.halves;
        let middles = (sides & self.dominoes & other.dominoes).count_ones();
        let is_odd = (middles + u32::from(sides & HANDLE != 0)) % 2;
        (boundaries + middles + is_odd) as i32
    }

    /// The coefficient of an edge from here to a vertex outside all of the sets. No edge's
    /// coefficient exceeds the sum of its ends' depths.
    #[inline]
    pub fn depth(self) -> i32 {
        self.coefficient(Self::default())
    }
}

/// The two halves of a domino.
pub type Domino = [Vec<Vertex>; 2];

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    /// The vertices that are in any of its sets, in order.
    members: Vec<(Vertex, Place)>,
    domino_count: usize,
}

impl Cut {
    pub fn subtour(set: &[Vertex], vertices: usize) -> Option<Self> {
        Self::new(set, &[], vertices)
    }

    /// Builds a domino parity cut, or a subtour cut if there are no dominoes. Returns `None` if the
    /// sets do not make a valid cut.
    pub fn new(handle: &[Vertex], dominoes: &[Domino], vertices: usize) -> Option<Self> {
        if dominoes.len() > MAX_DOMINOES {
            return None;
        }
        let in_handle = Place { dominoes: 0, halves: HANDLE };
        let mut members: Vec<(Vertex, Place)> =
            smaller_side(handle, vertices).into_iter().map(|vertex| (vertex, in_handle)).collect();
        // The dominoes are sorted, so that equal cuts compare equal.
        let mut dominoes: Vec<&Domino> = dominoes.iter().collect();
        dominoes.sort();
        for (index, [first, second]) in dominoes.iter().enumerate() {
            let bit = 1 << index;
            members.extend(first.iter().map(|&it| (it, Place { dominoes: bit, halves: bit })));
            members.extend(second.iter().map(|&it| (it, Place { dominoes: bit, halves: 0 })));
        }
        members.sort_unstable_by_key(|&(vertex, _)| vertex);
        members.dedup_by(|(vertex, place), (kept_vertex, kept)| {
            if vertex == kept_vertex {
                kept.dominoes |= place.dominoes;
                kept.halves |= place.halves;
            }
            vertex == kept_vertex
        });
        members.shrink_to_fit();
        Self::checked(members, dominoes.len(), vertices)
    }

    /// Returns the cut if it is valid for every tour of this many `vertices`.
    fn checked(
        members: Vec<(Vertex, Place)>,
        domino_count: usize,
        vertices: usize,
    ) -> Option<Self> {
        let is_in_graph = members.is_sorted_by(|a, b| a.0 < b.0)
            && members.last().is_some_and(|last| (last.0 as usize) < vertices);
        let all = (1 << domino_count) - 1;
        let mut has_first = 0;
        let mut has_second = 0;
        let mut has_rest = if members.len() < vertices { all } else { 0 };
        for (_, Place { dominoes, halves }) in &members {
            has_first |= dominoes & halves;
            has_second |= dominoes & !halves;
            has_rest |= all & !dominoes;
        }
        let has_three_parts = [has_first, has_second, has_rest] == [all; 3];
        let is_sound = match domino_count {
            0 => members.len() < vertices && members.iter().all(|it| it.1.halves == HANDLE),
            _ => domino_count % 2 == 1,
        };
        (is_in_graph && has_three_parts && is_sound).then_some(Self { members, domino_count })
    }

    /// The cut's right side: the coefficients of every tour's edges add up to at least this.
    pub fn right_side(&self) -> i32 {
        if self.domino_count == 0 { 2 } else { 3 * self.domino_count as i32 + 1 }
    }

    pub fn members(&self) -> &[(Vertex, Place)] {
        &self.members
    }
}

/// Returns `set` or its complement, whichever is smaller. Both have the same boundary.
fn smaller_side(set: &[Vertex], vertices: usize) -> Vec<Vertex> {
    if 2 * set.len() <= vertices {
        return set.to_vec();
    }
    let mut is_inside = vec![false; vertices];
    for &vertex in set {
        is_inside[vertex as usize] = true;
    }
    (0..vertices as Vertex).filter(|&vertex| !is_inside[vertex as usize]).collect()
}

/// Scratch space that holds every vertex's place in one cut at a time.
#[derive(Debug)]
pub struct Places(Vec<Place>);

impl Places {
    pub fn new(vertices: usize) -> Self {
        Self(vec![Place::default(); vertices])
    }

    /// Calls `work` with the place of every vertex in `cut`.
    #[inline]
    pub fn with<R>(&mut self, cut: &Cut, work: impl FnOnce(&[Place]) -> R) -> R {
        for &(vertex, place) in &cut.members {
            self.0[vertex as usize] = place;
        }
        let result = work(&self.0);
        for &(vertex, _) in &cut.members {
            self.0[vertex as usize] = Place::default();
        }
        result
    }

    /// Calls `visit` once for each edge at a member of `cut`, with the edge's ends, its payload in
    /// `neighbors`, and its coefficient.
    #[inline]
    pub fn for_each_edge<T: Copy>(
        &mut self,
        cut: &Cut,
        neighbors: &Lists<(Vertex, T)>,
        mut visit: impl FnMut([Vertex; 2], T, i32),
    ) {
        self.with(cut, |places| {
            for &(vertex, place) in &cut.members {
                for &(other, payload) in &neighbors[vertex as usize] {
                    let other_place = places[other as usize];
                    if other > vertex || other_place == Place::default() {
                        visit([vertex, other], payload, place.coefficient(other_place));
                    }
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use tsp_core::Random;

    use super::*;

    const VERTICES: usize = 7;

    fn sum(cut: &Cut, order: &[Vertex]) -> i32 {
        Places::new(VERTICES).with(cut, |places| {
            let place = |index: usize| places[order[index % VERTICES] as usize];
            (0..VERTICES).map(|index| place(index).coefficient(place(index + 1))).sum()
        })
    }

    fn min_over_tours(cut: &Cut, order: &mut [Vertex], settled: usize) -> i32 {
        let mut least = sum(cut, order);
        for next in settled..VERTICES {
            order.swap(settled, next);
            least = least.min(min_over_tours(cut, order, settled + 1));
            order.swap(settled, next);
        }
        least
    }

    #[test]
    fn every_tour_keeps_every_cut_that_passes_the_check() {
        let mut tight = 0;
        for seed in 0..1500 {
            let random = &mut Random::new(seed);
            let count = random.below(6);
            let mut set =
                |share| (0..VERTICES as Vertex).filter(|_| random.chance(share)).collect();
            let handle: Vec<Vertex> = set(0.5);
            let dominoes: Vec<Domino> = (0..count).map(|_| [set(0.2), set(0.3)]).collect();
            let Some(cut) = Cut::new(&handle, &dominoes, VERTICES) else { continue };
            let least = min_over_tours(&cut, &mut [0, 1, 2, 3, 4, 5, 6], 1);
            assert!(least >= cut.right_side(), "{cut:?}");
            tight += usize::from(least == cut.right_side() && count > 0);
            for (_, a) in cut.members() {
                assert!(
                    cut.members().iter().all(|(_, b)| a.coefficient(*b) <= a.depth() + b.depth())
                );
            }
        }
        assert!(tight > 20, "{tight}");
    }

    #[test]
    fn sets_that_a_tour_need_not_cross_are_refused() {
        let tooth = |a, b| [vec![a], vec![b]];
        assert!(Cut::new(&[0, 1, 2], &[tooth(0, 3), tooth(1, 4), tooth(2, 5)], 6).is_some());
        assert!(Cut::new(&[0, 1, 2], &[tooth(0, 3), tooth(1, 4)], 6).is_none());
        assert!(Cut::new(&[0], &[[vec![0], vec![]]], 6).is_none());
        assert!(Cut::new(&[0], &[[vec![0], vec![1, 2]]], 3).is_none());
        assert!(Cut::new(&[0], &[tooth(0, 6)], 6).is_none());
        assert!(Cut::subtour(&[], 3).is_none() && Cut::subtour(&[0, 1, 2], 3).is_none());
    }
}
