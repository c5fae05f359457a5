//! The subtours of an intermediate solution, found without walking through its cities.
//!
//! Removing the E-set's edges of A cuts A's order into *segments*. Each removed edge leaves two
//! *ends*, and B's edges connect the ends in new pairs. A subtour is found by going *along* a
//! segment to its other end and *across* an edge of B to the next segment, until the first end is
//! reached again.
//!
//! For cycle X in [the module above](super), listed as 0 5 3 2:
//!
//! ```text
//!              .-- B --.       .-- B --.     across
//! A's order  | 0   1   2   |   3   4   5     cut at the edges 5-0 and 2-3
//! ends         0       3       2       1
//!              '-------'       '-------'     along
//! ```
//!
//! An end's number is its index in the list of the cycles' cities. So the two ends of a removed
//! edge are 2i and 2i + 1, and a city that loses both its edges appears as two ends.

use tsp_core::City;
use tsp_localsearch::ArrayTour;

use super::cut::{Cut, position_after_edge};

const UNLABELLED: u32 = u32::MAX;

/// A run of A's order between two removed edges.
#[derive(Debug, Clone, Copy)]
struct Segment {
    start: u32,
    length: u32,
    /// The label of its subtour.
    subtour: u32,
}

/// The segment that an end belongs to, and that segment's other end.
#[derive(Debug, Clone, Copy, Default)]
struct Along {
    other_end: u32,
    segment: u32,
}

/// Subtours are ordered by size, and then by label.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Subtour {
    size: u32,
    /// The number of the segment from which it was found.
    label: u32,
}

/// Records which subtour each city is in. The work depends on the number of edges changed, and not
/// on the number of cities.
#[derive(Debug, Clone, Default)]
pub(super) struct Subtours {
    /// The removed edges in A's order, each tagged with the end that comes before the cut.
    cuts: Vec<Cut>,
    /// For each end, the end that B's edge leads to.
    across: Vec<u32>,
    /// For each end, its segment and that segment's other end.
    along: Vec<Along>,
    /// The segments in the order of their positions. The last may wrap around the end of the array.
    segments: Vec<Segment>,
    subtours: Vec<Subtour>,
}

/// Returns the end that comes after `cut`. The two ends of an edge differ only in their lowest bit.
#[inline(always)]
fn end_after(cut: Cut) -> u32 {
    cut.tag() ^ 1
}

impl Subtours {
    /// Finds the subtours that applying these AB-`cycles` to `tour` leaves.
    pub fn find<'a>(&mut self, tour: &ArrayTour, cycles: impl Iterator<Item = &'a [City]>) {
        self.cuts.clear();
        self.across.clear();
        for cycle in cycles {
            let first = self.across.len();
            for &[a, b] in cycle.as_chunks().0 {
                // City `a` has the number `end`, and `b` the next number. B's edges lead from `a`
                // to the previous end, and from `b` to the following one.
                let end = self.across.len() as u32;
                let (position, a_is_later) = position_after_edge(tour, a, b);
                self.cuts.push(Cut::new(position, end + u32::from(a_is_later)));
                self.across.extend([end.wrapping_sub(1), end + 2]);
            }
            // An edge of B connects the cycle's last end to its first.
            let last = self.across.len() - 1;
            self.across[first] = last as u32;
            self.across[last] = first as u32;
        }
        self.cuts.sort_unstable();
        self.cut_into_segments(tour.cities().len() as u32);
        self.label_segments();
    }

    fn cut_into_segments(&mut self, city_count: u32) {
        self.segments.clear();
        self.along.resize(self.across.len(), Along::default());
        let Some(&first) = self.cuts.first() else { return };
        // The last segment stops at the first cut, one lap later.
        self.cuts.push(Cut::new(first.position() + city_count, first.tag()));
        for (segment, cuts) in (0..).zip(self.cuts.windows(2)) {
            let start = cuts[0].position();
            let length = cuts[1].position() - start;
            let head = end_after(cuts[0]);
            let tail = cuts[1].tag();
            self.along[head as usize] = Along { other_end: tail, segment };
            self.along[tail as usize] = Along { other_end: head, segment };
            self.segments.push(Segment { start, length, subtour: UNLABELLED });
        }
    }

    /// Traverses each subtour once, to label its segments and add up its size.
    fn label_segments(&mut self) {
        self.subtours.clear();
        let mut unlabelled = self.segments.len();
        for first in 0..self.segments.len() {
            if unlabelled == 0 {
                break;
            }
            if self.segments[first].subtour != UNLABELLED {
                continue;
            }
            let label = first as u32;
            let start = end_after(self.cuts[first]);
            let mut end = start;
            let mut size = 0;
            loop {
                let Along { other_end, segment } = self.along[end as usize];
                let segment = &mut self.segments[segment as usize];
                segment.subtour = label;
                size += segment.length;
                unlabelled -= 1;
                end = self.across[other_end as usize];
                if end == start {
                    break;
                }
            }
            self.subtours.push(Subtour { size, label });
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.subtours.len()
    }

    /// Returns the label of the smallest subtour.
    pub fn smallest(&self) -> u32 {
        self.subtours.iter().copied().min().expect("there is a subtour").label
    }

    /// Returns how many cities the subtour with this `label` has.
    #[inline]
    pub fn size(&self, label: u32) -> usize {
        self.subtours[self.index_of(label)].size as usize
    }

    /// Returns whether `city` is in the subtour with this `label`.
    #[inline]
    pub fn contains(&self, tour: &ArrayTour, label: u32, city: City) -> bool {
        self.label_at(tour.position(city)) == label
    }

    /// Appends the cities of the subtour with this `label` to `cities`, until that has `max_len`
    /// entries.
    pub fn list(&self, tour: &ArrayTour, label: u32, max_len: usize, cities: &mut Vec<City>) {
        let order = tour.cities();
        for segment in self.segments.iter().filter(|segment| segment.subtour == label) {
            let start = segment.start as usize;
            let stop = start + (segment.length as usize).min(max_len - cities.len());
            cities.extend_from_slice(&order[start..stop.min(order.len())]);
            if stop > order.len() {
                cities.extend_from_slice(&order[..stop - order.len()]);
            }
        }
    }

    /// Makes the subtour with this `label` part of the one that holds `city`.
    pub fn merge_into(&mut self, tour: &ArrayTour, label: u32, city: City) {
        let target = self.label_at(tour.position(city));
        for segment in &mut self.segments {
            // Writing unconditionally avoids a branch that could not be predicted.
            segment.subtour = if segment.subtour == label { target } else { segment.subtour };
        }
        let merged = self.subtours.swap_remove(self.index_of(label));
        let target = self.index_of(target);
        self.subtours[target].size += merged.size;
    }

    /// Returns the label of the subtour that contains this `position` of A's order.
    #[inline]
    fn label_at(&self, position: u32) -> u32 {
        let after = self.segments.partition_point(|segment| segment.start <= position);
        // Positions before the first cut belong to the last segment.
        let segment = after.checked_sub(1).unwrap_or(self.segments.len() - 1);
        self.segments[segment].subtour
    }

    #[inline]
    fn index_of(&self, label: u32) -> usize {
        self.subtours.iter().position(|subtour| subtour.label == label).expect("the subtour exists")
    }
}
