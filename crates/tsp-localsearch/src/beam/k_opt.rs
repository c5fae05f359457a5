//! K-opt moves, which replace any number of edges, and the subtours that they leave.
//!
//! A move consists of one or more *alternating cycles*. Each cycle is a list of cities. The edge
//! from each even index to the next is removed. The edge from each odd index to the next is added,
//! and the last one leads back to the start of the list. An index into the lists is called an
//! *end*. The removed edges cut the tour into segments. Going along a segment and across an added
//! edge, in turn, leads around a subtour.

use tsp_core::{City, Cost};

use crate::tour::ArrayTour;

#[derive(Debug, Clone, Default)]
pub(super) struct KOptMove {
    /// The cycles, one after another.
    pub cities: Vec<City>,
    /// For each end, the end that its added edge leads to.
    across: Vec<usize>,
    pub gain: Cost,
}

impl KOptMove {
    /// Sets this move to `earlier` plus one more `cycle`, whose own gain is `gain`.
    pub fn assign(&mut self, earlier: &Self, cycle: &[City], gain: Cost) {
        self.cities.clone_from(&earlier.cities);
        self.across.clone_from(&earlier.across);
        self.gain = earlier.gain + gain;
        let first = self.cities.len();
        self.cities.extend_from_slice(cycle);
        let last = self.cities.len() - 1;
        for end in (first..last).step_by(2) {
            self.across.extend([end.wrapping_sub(1), end + 2]);
        }
        self.across[first] = last;
        self.across[last] = first;
    }
}

/// A segment of the tour, as seen from one of its ends.
#[derive(Debug, Clone, Copy, Default)]
struct Segment {
    other_end: usize,
    is_forward: bool,
    /// The segment's first position, and how many cities it has.
    start: usize,
    length: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Subtour {
    size: usize,
    /// One of the ends at which the subtour enters a segment.
    entry: usize,
}

/// The subtours that a move leaves. The time to find them depends on the size of the move, and not
/// on the size of the tour.
#[derive(Debug, Clone, Default)]
pub(super) struct Subtours {
    /// For each removed edge, the position of its earlier city and that city's end.
    cuts: Vec<(u32, u32)>,
    /// For each end, the segment that begins there.
    segments: Vec<Segment>,
    is_visited: Vec<bool>,
    subtours: Vec<Subtour>,
}

impl Subtours {
    /// Finds the subtours that `k_opt` leaves, and returns their number. Returns `None` if the
    /// move removes an edge twice.
    pub fn find(&mut self, order: &ArrayTour, k_opt: &KOptMove) -> Option<usize> {
        self.cut(order, &k_opt.cities)?;
        self.subtours.clear();
        self.is_visited.clear();
        self.is_visited.resize(self.segments.len(), false);
        for entry in 0..self.segments.len() {
            let mut end = entry;
            let mut size = 0;
            while !self.is_visited[end] {
                let segment = self.segments[end];
                self.is_visited[end] = true;
                self.is_visited[segment.other_end] = true;
                size += segment.length;
                end = k_opt.across[segment.other_end];
            }
            if size > 0 {
                self.subtours.push(Subtour { size, entry });
            }
        }
        Some(self.subtours.len())
    }

    fn cut(&mut self, order: &ArrayTour, cities: &[City]) -> Option<()> {
        self.cuts.clear();
        for (end, &[a, b]) in (0..).step_by(2).zip(cities.as_chunks().0) {
            let [_, after_a] = order.neighbors(a);
            let cut =
                if after_a == b { (order.position(a), end) } else { (order.position(b), end + 1) };
            self.cuts.push(cut);
        }
        self.cuts.sort_unstable();
        self.segments.resize(cities.len(), Segment::default());
        let count = order.cities().len();
        let mut before = *self.cuts.last()?;
        for &cut in &self.cuts {
            let (from, to) = (before.0 as usize, cut.0 as usize);
            if from == to {
                return None;
            }
            let length = if from < to { to - from } else { to + count - from };
            // The two ends of a removed edge differ only in their lowest bit.
            let (head, tail) = (before.1 as usize ^ 1, cut.1 as usize);
            self.segments[head] =
                Segment { other_end: tail, is_forward: true, start: from + 1, length };
            self.segments[tail] =
                Segment { other_end: head, is_forward: false, ..self.segments[head] };
            before = cut;
        }
        Some(())
    }

    /// The cities of the smallest subtour that was found, in order.
    pub fn smallest(&self, order: &ArrayTour, k_opt: &KOptMove) -> Vec<City> {
        let Subtour { size, entry } = *self.subtours.iter().min().expect("`find` was called first");
        let old = order.cities();
        let mut cities = Vec::with_capacity(size);
        let mut end = entry;
        while cities.len() < size {
            let Segment { other_end, is_forward, start, length } = self.segments[end];
            let first = cities.len();
            cities.extend_from_slice(&old[start..old.len().min(start + length)]);
            cities.extend_from_slice(&old[..(start + length).saturating_sub(old.len())]);
            if !is_forward {
                cities[first..].reverse();
            }
            end = k_opt.across[other_end];
        }
        cities
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn k_opt(cycles: &[&[City]]) -> KOptMove {
        let mut k_opt = KOptMove::default();
        for cycle in cycles {
            k_opt.assign(&k_opt.clone(), cycle, 0);
        }
        k_opt
    }

    #[test]
    fn two_cycles_that_each_cut_the_tour_make_a_double_bridge() {
        let order = ArrayTour::new(&[0, 1, 2, 3, 4, 5, 6, 7, 8]);
        let (one, other) = (&[0, 1, 4, 5][..], &[2, 3, 6, 7][..]);
        let mut subtours = Subtours::default();
        assert_eq!(subtours.find(&order, &k_opt(&[one])), Some(2));
        assert_eq!(subtours.smallest(&order, &k_opt(&[one])), [1, 2, 3, 4]);
        assert_eq!(subtours.find(&order, &k_opt(&[one, other])), Some(1));
        assert_eq!(subtours.smallest(&order, &k_opt(&[one, other])), [0, 8, 7, 2, 1, 4, 3, 6, 5]);
        assert_eq!(subtours.find(&order, &k_opt(&[one, &[1, 0, 6, 7]])), None);
    }
}
