//! Bringing a tour's order up to date with its links.
//!
//! The edges that a change removes cut the order into segments. The longest segment stays where it
//! is. The others are laid out after it by following the new links, each forwards or backwards:
//!
//! ```text
//! before   0 1 2 3 | 4 5 | 6 7 |     3-4, 5-6 and 7-0 are replaced by 3-7, 6-4 and 5-0
//! after    0 1 2 3 | 7 6 | 4 5 |
//! ```

use std::ops::Range;

use tsp_core::City;
use tsp_localsearch::ArrayTour;

use super::cut::position_after_edge;
use crate::{Change, Links};

/// The memory that reordering reuses.
#[derive(Debug, Clone, Default)]
pub(super) struct Reorder {
    /// The first position of each segment that the change leaves whole, in ascending order.
    starts: Vec<u32>,
    /// The cities of the segments that move, in their new order.
    moved: Vec<City>,
    /// Where each segment in `moved` goes.
    destinations: Vec<Destination>,
}

#[derive(Debug, Clone, Copy)]
struct Destination {
    position: usize,
    length: usize,
}

impl Reorder {
    /// Applies `change` to `tour`, given the `links` after the change. The longest segment is not
    /// moved, and neither is any other segment that ends up where it was.
    pub fn apply(&mut self, tour: &mut ArrayTour, links: &Links, change: &Change) {
        self.starts.clear();
        self.starts
            .extend(change.removed().iter().map(|&(a, b)| position_after_edge(tour, a, b).0));
        self.starts.sort_unstable();
        let count = tour.cities().len();
        let spans = (0..self.starts.len()).map(|segment| self.span(segment, count));
        let Some(longest) = spans.max_by_key(|span| span.len()) else { return };
        self.lay_out_after(longest, tour, links);
        let mut moved = &self.moved[..];
        for &Destination { position, length } in &self.destinations {
            tour.overwrite(position, &moved[..length]);
            moved = &moved[length..];
        }
    }

    /// Follows the `links` from the end of the segment that `stays`, and records each segment that
    /// must move.
    #[inline]
    fn lay_out_after(&mut self, stays: Range<usize>, tour: &ArrayTour, links: &Links) {
        let order = tour.cities();
        let count = order.len();
        let wrap = |position: usize| if position >= count { position - count } else { position };
        self.moved.clear();
        self.destinations.clear();
        let mut position = wrap(stays.end);
        // The last city has two links. The next city is the one that is not `before_last`.
        let mut last = order[wrap(stays.end - 1)];
        let mut before_last =
            if stays.len() > 1 { order[wrap(stays.end - 2)] } else { links.neighbors(last)[0] };
        for _ in 1..self.starts.len() {
            let [one, other] = links.neighbors(last);
            let entry = tour.position(if one == before_last { other } else { one });
            let span = self.span(self.segment_at(entry), count);
            let length = span.len();
            let is_forward = entry as usize == span.start;
            let from_exit = |steps: usize| {
                order[wrap(if is_forward { span.end - 1 - steps } else { span.start + steps })]
            };
            before_last = if length > 1 { from_exit(1) } else { last };
            last = from_exit(0);
            if !is_forward || span.start != position {
                let first = self.moved.len();
                self.moved.extend_from_slice(&order[span.start..span.end.min(count)]);
                self.moved.extend_from_slice(&order[..span.end.saturating_sub(count)]);
                if !is_forward {
                    self.moved[first..].reverse();
                }
                self.destinations.push(Destination { position, length });
            }
            position = wrap(position + length);
        }
    }

    /// Returns the positions of a `segment`. The last segment's range may extend past `count`, the
    /// number of cities, where it wraps around.
    #[inline(always)]
    fn span(&self, segment: usize, count: usize) -> Range<usize> {
        let stop = match self.starts.get(segment + 1) {
            Some(&next) => next as usize,
            None => self.starts[0] as usize + count,
        };
        self.starts[segment] as usize..stop
    }

    /// Returns the segment that contains `position`. Positions before the first start belong to the
    /// last segment.
    #[inline(always)]
    fn segment_at(&self, position: u32) -> usize {
        let after = self.starts.partition_point(|&start| start <= position);
        after.checked_sub(1).unwrap_or(self.starts.len() - 1)
    }
}
