//! Bringing a tour's order up to date with its links.

use tsp_instance::City;
use tsp_localsearch::ArrayTour;

use super::subtours::position_after_edge;
use crate::{Change, Links};

/// The memory that reordering reuses.
#[derive(Debug, Clone, Default)]
pub(super) struct Reorder {
    /// The first position of each segment that the change leaves whole, in rising order.
    starts: Vec<u32>,
    moved: Vec<City>,
    /// The runs of `moved` that are not yet in place: their new position, and their length.
    runs: Vec<(usize, usize)>,
}

impl Reorder {
    /// Makes `change` in `tour`, given the `links` after it. The longest segment stays where it is,
    /// as does any other that lands on its own place.
    pub fn apply(&mut self, tour: &mut ArrayTour, links: &Links, change: &Change) {
        self.starts.clear();
        self.starts
            .extend(change.removed().iter().map(|&(a, b)| position_after_edge(tour, a, b).0));
        self.starts.sort_unstable();
        let (order, count) = (tour.cities(), tour.cities().len());
        let wrap = |position: usize| if position >= count { position - count } else { position };
        let span = |segment: usize| {
            let stop = self
                .starts
                .get(segment + 1)
                .map_or(self.starts[0] as usize + count, |&s| s as usize);
            self.starts[segment] as usize..stop
        };
        let Some(longest) = (0..self.starts.len()).map(span).max_by_key(|span| span.len()) else {
            return;
        };
        self.moved.clear();
        self.runs.clear();
        let mut position = wrap(longest.end);
        let mut last = order[wrap(longest.end - 1)];
        let mut before_last =
            if longest.len() > 1 { order[wrap(longest.end - 2)] } else { links.neighbors(last)[0] };
        for _ in 1..self.starts.len() {
            let [one, other] = links.neighbors(last);
            let entry = tour.position(if one == before_last { other } else { one });
            let after = self.starts.partition_point(|&start| start <= entry);
            let span = span(after.checked_sub(1).unwrap_or(self.starts.len() - 1));
            let (length, is_forward) = (span.len(), entry as usize == span.start);
            let from_exit = |steps: usize| {
                order[wrap(if is_forward { span.end - 1 - steps } else { span.start + steps })]
            };
            (before_last, last) = (if length > 1 { from_exit(1) } else { last }, from_exit(0));
            if !is_forward || span.start != position {
                let first = self.moved.len();
                self.moved.extend_from_slice(&order[span.start..span.end.min(count)]);
                self.moved.extend_from_slice(&order[..span.end.saturating_sub(count)]);
                if !is_forward {
                    self.moved[first..].reverse();
                }
                self.runs.push((position, length));
            }
            position = wrap(position + length);
        }
        let mut moved = &self.moved[..];
        for &(position, length) in &self.runs {
            tour.overwrite(position, &moved[..length]);
            moved = &moved[length..];
        }
    }
}
