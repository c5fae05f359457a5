//! The two-level list (Fredman, Johnson, McGeoch and Ostheimer 1995), for large tours.
//!
//! The cities lie in the *slots* of one array. A *segment* is a range of slots, which is read
//! forwards or backwards, and the tour is a ring of linked segments. A long path is reversed
//! without moving a city: split the segments at its two ends, then reverse and relink the segments
//! between.
//!
//! ```text
//! slots         a b c d e f g h i
//!
//! at first      [a b c] [d e f] [g h i]      the tour is a b c d e f g h i
//!                 1 ->    2 ->    3 ->       the ring is 1 2 3
//!
//! after         [a b] [c] [d e f] [g h i]    the tour is a b f e d c g h i
//! reversing      1 -> <- 4  <- 2    3 ->     the ring is 1 2 4 3
//! c .. f
//! ```
//!
//! With about √n segments of about √n cities, both the splitting and the relinking take O(√n).
//! Segments are never merged. When there are too many, the list is rebuilt.

use std::hint::select_unpredictable;

use tsp_core::City;

use super::{NEXT, PREVIOUS, Reversible, wrap};

/// A newly built segment has this many times √n cities. The square root balances splitting against
/// relinking. The factor is not tuned.
const SEGMENT_SIZE_FACTOR: u32 = 2;
/// A path no longer than about the segment size divided by this is reversed city by city, which
/// makes no new segments. This value is not tuned.
const SHORT_PATH_DIVISOR: usize = 4;

/// Indexes into [`Segment::ends`]. Each is the end on that side.
const FIRST: usize = PREVIOUS;
const LAST: usize = NEXT;

/// A two-level list. Queries take O(1), and a reversal takes O(√n), amortised.
#[derive(Debug, Clone, Default)]
pub(crate) struct TwoLevelTour {
    slots: Vec<City>,
    /// Where each city is.
    places: Vec<Place>,
    segments: Vec<Segment>,
    /// The size of a newly built segment. The list is rebuilt when it has more than this many
    /// segments.
    segment_size: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Place {
    slot: u32,
    segment: u32,
    /// Its neighbours in the tour, as they would be if its segment were not reversed. They could be
    /// found through the slots, but a search asks for them far more often than they change.
    beside: [City; 2],
}

#[derive(Debug, Clone, Copy)]
struct Segment {
    /// Its first and last slot along the tour. The first is the higher if it is reversed.
    ends: [u32; 2],
    /// The step from a slot to the next along the tour: 1, or -1 if it is reversed.
    stride: i32,
    /// The segments before and after it.
    links: [u32; 2],
    /// The position of its first city.
    position: u32,
}

impl Segment {
    /// A pair of neighbours, swapped if the segment is reversed.
    #[inline(always)]
    fn orient(&self, [one, other]: [City; 2]) -> [City; 2] {
        let is_forward = self.stride > 0;
        [select_unpredictable(is_forward, one, other), select_unpredictable(is_forward, other, one)]
    }

    fn length(&self) -> u32 {
        self.ends[FIRST].abs_diff(self.ends[LAST]) + 1
    }

    fn slots(&self) -> std::ops::RangeInclusive<usize> {
        self.ends[FIRST].min(self.ends[LAST]) as usize
            ..=self.ends[FIRST].max(self.ends[LAST]) as usize
    }
}

impl TwoLevelTour {
    /// `a + b`, wrapping around at the end of the tour.
    #[inline(always)]
    fn add_positions(&self, a: u32, b: u32) -> u32 {
        let count = self.slots.len() as u32;
        wrap((a + b).wrapping_sub(count), count)
    }

    /// Makes `city` the first of its segment, by moving the shorter part to a new segment.
    fn split_before(&mut self, city: City) {
        let Place { slot, segment: old, .. } = self.places[city as usize];
        let whole = self.segments[old as usize];
        let head_length = slot.abs_diff(whole.ends[FIRST]);
        if head_length == 0 {
            return;
        }
        let new = self.segments.len() as u32;
        let [head_id, tail_id] =
            if 2 * head_length < whole.length() { [new, old] } else { [old, new] };
        self.segments.push(whole);
        let tail_position = self.add_positions(whole.position, head_length);
        let head = &mut self.segments[head_id as usize];
        head.ends[LAST] = slot.wrapping_add_signed(-whole.stride);
        let tail = &mut self.segments[tail_id as usize];
        tail.ends[FIRST] = slot;
        tail.position = tail_position;
        self.link(head_id, tail_id);
        if whole.links[NEXT] == old {
            // It was the only segment.
            self.link(tail_id, head_id);
        } else {
            self.link(whole.links[PREVIOUS], head_id);
            self.link(tail_id, whole.links[NEXT]);
        }
        for &moved in &self.slots[self.segments[new as usize].slots()] {
            self.places[moved as usize].segment = new;
        }
    }

    fn link(&mut self, from: u32, to: u32) {
        self.segments[from as usize].links[NEXT] = to;
        self.segments[to as usize].links[PREVIOUS] = from;
    }

    /// Finds the neighbours of `city` from the slots and the segments' links, without the cache in
    /// [`Place::beside`].
    #[inline]
    fn find_neighbors(&self, city: City) -> [City; 2] {
        let Place { slot, segment, .. } = self.places[city as usize];
        let segment = &self.segments[segment as usize];
        let beside = |side: usize, stride: i32| {
            let slot = if slot == segment.ends[side] {
                self.segments[segment.links[side] as usize].ends[1 - side]
            } else {
                slot.wrapping_add_signed(stride)
            };
            self.slots[slot as usize]
        };
        [beside(PREVIOUS, -segment.stride), beside(NEXT, segment.stride)]
    }

    /// Caches the current `neighbors` of `city`.
    #[inline]
    fn set_neighbors(&mut self, city: City, neighbors: [City; 2]) {
        let place = &mut self.places[city as usize];
        place.beside = self.segments[place.segment as usize].orient(neighbors);
    }

    /// Reverses a short path by swapping its cities, which leaves the segments as they are.
    fn swap_inwards(&mut self, mut first: City, mut last: City, length: usize) {
        for _ in 0..length / 2 {
            let [before_first, after_first] = self.neighbors(first);
            let [before_last, after_last] = self.neighbors(last);
            self.places.swap(first as usize, last as usize);
            for city in [first, last] {
                self.slots[self.places[city as usize].slot as usize] = city;
            }
            self.set_neighbors(first, [after_first, before_first]);
            self.set_neighbors(last, [after_last, before_last]);
            first = after_first;
            last = before_last;
        }
        if length % 2 == 1 {
            self.places[first as usize].beside.reverse();
        }
    }

    /// Reverses the run of segments from `first` to `last`, which is not the whole tour.
    fn reverse_segments(&mut self, first: u32, last: u32) {
        let mut position = self.segments[first as usize].position;
        let before = self.segments[first as usize].links[PREVIOUS];
        let after = self.segments[last as usize].links[NEXT];
        let mut current = last;
        while current != before {
            let segment = &mut self.segments[current as usize];
            segment.ends.swap(FIRST, LAST);
            segment.links.swap(PREVIOUS, NEXT);
            segment.stride = -segment.stride;
            segment.position = position;
            current = segment.links[NEXT];
            let length = segment.length();
            position = self.add_positions(position, length);
        }
        self.link(before, last);
        self.link(first, after);
    }

    /// Rebuilds the list with full-size segments. Every city keeps its position.
    fn rebuild(&mut self) {
        let mut cities = vec![0; self.slots.len()];
        self.store(&mut cities);
        self.load(&cities);
    }
}

impl Reversible for TwoLevelTour {
    fn load(&mut self, cities: &[City]) {
        let count = cities.len() as u32;
        let size = SEGMENT_SIZE_FACTOR * count.isqrt().max(1);
        self.segment_size = size as usize;
        self.slots.clear();
        self.slots.extend_from_slice(cities);
        self.places.resize(cities.len(), Place::default());
        self.segments.clear();
        let segments = count.div_ceil(size);
        for segment in 0..segments {
            let start = segment * size;
            let end = count.min(start + size);
            for slot in start..end {
                let beside = [self.add_positions(slot, count - 1), self.add_positions(slot, 1)]
                    .map(|slot| cities[slot as usize]);
                self.places[cities[slot as usize] as usize] = Place { slot, segment, beside };
            }
            let links = [(segment + segments - 1) % segments, (segment + 1) % segments];
            self.segments.push(Segment {
                ends: [start, end - 1],
                stride: 1,
                links,
                position: start,
            });
        }
    }

    fn store(&self, cities: &mut [City]) {
        for segment in &self.segments {
            let run = &self.slots[segment.slots()];
            let start = segment.position as usize;
            // A segment may wrap around the end of the positions.
            let (early, late) = cities.split_at_mut(start);
            let places = late.iter_mut().chain(early);
            if segment.stride > 0 {
                places.zip(run).for_each(|(place, &city)| *place = city);
            } else {
                places.zip(run.iter().rev()).for_each(|(place, &city)| *place = city);
            }
        }
    }

    #[inline(always)]
    fn city_count(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    fn neighbors(&self, city: City) -> [City; 2] {
        let Place { segment, beside, .. } = self.places[city as usize];
        self.segments[segment as usize].orient(beside)
    }

    #[inline(always)]
    fn position(&self, city: City) -> u32 {
        let Place { slot, segment, .. } = self.places[city as usize];
        let segment = &self.segments[segment as usize];
        self.add_positions(segment.position, slot.abs_diff(segment.ends[FIRST]))
    }

    fn reverse(&mut self, mut first: City, mut last: City) {
        let count = self.slots.len();
        let mut length = self.steps(first, last) as usize + 1;
        if 2 * length > count {
            // The rest of the tour is shorter.
            let before = self.neighbors(first)[PREVIOUS];
            first = self.neighbors(last)[NEXT];
            last = before;
            length = count - length;
        }
        if length <= 1 {
            return;
        }
        let before = self.neighbors(first)[PREVIOUS];
        let after = self.neighbors(last)[NEXT];
        if length <= 1 + self.segment_size / SHORT_PATH_DIVISOR {
            self.swap_inwards(first, last, length);
        } else {
            if self.segments.len() > self.segment_size {
                self.rebuild();
            }
            self.split_before(first);
            self.split_before(after);
            self.reverse_segments(
                self.places[first as usize].segment,
                self.places[last as usize].segment,
            );
        }
        for city in [before, first, last, after] {
            self.set_neighbors(city, self.find_neighbors(city));
        }
    }
}
