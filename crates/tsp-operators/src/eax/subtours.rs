//! The subtours that AB-cycles leave, as segments of parent A's order.

use tsp_instance::City;
use tsp_localsearch::ArrayTour;

const UNSEEN: u32 = u32::MAX;

/// A run of A's order between two removed edges.
#[derive(Debug, Clone, Copy)]
struct Segment {
    start: u32,
    length: u32,
    subtour: u32,
}

/// Which subtour each city is in. The work depends on the edges changed, not on the cities.
#[derive(Debug, Clone, Default)]
pub(super) struct Subtours {
    /// For each removed edge: the position after it, and the end that stands before it.
    /// An end is a place in the list of all the cycles' cities.
    cuts: Vec<u64>,
    /// For each end, the end that B's edge leads to.
    across: Vec<u32>,
    /// For each end, the other end of its segment, and that segment.
    along: Vec<(u32, u32)>,
    /// In the order of their positions. The last may go round the end of the array.
    segments: Vec<Segment>,
    /// The size of each subtour, and its label.
    sizes: Vec<(u32, u32)>,
}

/// The position of the later of two cities that are neighbours in `tour`, and whether that is `a`.
#[inline(always)]
pub(super) fn position_after_edge(tour: &ArrayTour, a: City, b: City) -> (u32, bool) {
    let (at_a, at_b) = (tour.position(a), tour.position(b));
    let is_a = (at_a > at_b) == (at_a.abs_diff(at_b) == 1);
    (if is_a { at_a } else { at_b }, is_a)
}

impl Subtours {
    pub fn find<'a>(&mut self, tour: &ArrayTour, cycles: impl Iterator<Item = &'a [City]>) {
        self.cuts.clear();
        self.across.clear();
        for cycle in cycles {
            let first = self.across.len() as u32;
            for &[a, b] in cycle.as_chunks().0 {
                let end = self.across.len() as u32;
                let (position, a_is_later) = position_after_edge(tour, a, b);
                self.cuts.push(u64::from(position) << 32 | u64::from(end + u32::from(a_is_later)));
                self.across.extend([end.wrapping_sub(1), end + 2]);
            }
            let last = self.across.len() - 1;
            (self.across[first as usize], self.across[last]) = (last as u32, first);
        }
        self.cuts.sort_unstable();
        self.cut_into_segments(tour.cities().len() as u32);
        self.label_segments();
    }

    fn cut_into_segments(&mut self, city_count: u32) {
        self.segments.clear();
        self.along.resize(self.across.len(), (0, 0));
        let Some(&first) = self.cuts.first() else { return };
        self.cuts.push(first + (u64::from(city_count) << 32));
        for (segment, cuts) in (0..).zip(self.cuts.windows(2)) {
            let (start, stop) = ((cuts[0] >> 32) as u32, (cuts[1] >> 32) as u32);
            let (head, tail) = (cuts[0] as u32 ^ 1, cuts[1] as u32);
            self.along[head as usize] = (tail, segment);
            self.along[tail as usize] = (head, segment);
            self.segments.push(Segment { start, length: stop - start, subtour: UNSEEN });
        }
    }

    fn label_segments(&mut self) {
        self.sizes.clear();
        let mut unlabelled = self.segments.len();
        for first in 0..self.segments.len() {
            if unlabelled == 0 {
                break;
            }
            if self.segments[first].subtour != UNSEEN {
                continue;
            }
            let (start, label) = (self.cuts[first] as u32 ^ 1, first as u32);
            let (mut end, mut size) = (start, 0);
            loop {
                let (other_end, segment) = self.along[end as usize];
                let segment = &mut self.segments[segment as usize];
                segment.subtour = label;
                size += segment.length;
                unlabelled -= 1;
                end = self.across[other_end as usize];
                if end == start {
                    break;
                }
            }
            self.sizes.push((size, label));
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The size and the label of the smallest subtour.
    pub fn smallest(&self) -> (u32, u32) {
        self.sizes.iter().copied().min().expect("there is a subtour")
    }

    /// Appends the cities of the subtour with this `label` to `cities`.
    pub fn list(&self, tour: &ArrayTour, label: u32, cities: &mut Vec<City>) {
        let order = tour.cities();
        for segment in self.segments.iter().filter(|segment| segment.subtour == label) {
            let (start, stop) = (segment.start as usize, (segment.start + segment.length) as usize);
            cities.extend_from_slice(&order[start..stop.min(order.len())]);
            if stop > order.len() {
                cities.extend_from_slice(&order[..stop - order.len()]);
            }
        }
    }

    /// Makes the subtour with this `label` part of the one that holds `city`.
    pub fn merge_into(&mut self, tour: &ArrayTour, label: u32, city: City) {
        let position = tour.position(city);
        let after = self.segments.partition_point(|segment| segment.start <= position);
        let target = self.segments[after.checked_sub(1).unwrap_or(self.segments.len() - 1)].subtour;
        for segment in &mut self.segments {
            segment.subtour = if segment.subtour == label { target } else { segment.subtour };
        }
        let index_of = |sizes: &[(u32, u32)], label: u32| {
            sizes.iter().position(|&(_, other)| other == label).expect("the subtour exists")
        };
        let (size, _) = self.sizes.swap_remove(index_of(&self.sizes, label));
        let target = index_of(&self.sizes, target);
        self.sizes[target].0 += size;
    }
}
