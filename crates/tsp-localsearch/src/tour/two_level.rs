//! A tour as a list of segments that can each be reversed by one bit.

use tsp_instance::City;

use super::{NEXT, PREVIOUS, Reversible, wrap};

/// A two-level list (Fredman, Johnson, McGeoch and Ostheimer 1995): queries take O(1), and a
/// reversal takes O(√n), amortised.
///
/// A segment is a range of one array. A reversal splits at most two, and relinks the segments
/// between them. When there are too many, the list is laid out afresh.
#[derive(Debug, Clone, Default)]
pub(crate) struct TwoLevelTour {
    slots: Vec<City>,
    places: Vec<Place>,
    segments: Vec<Segment>,
    segment_size: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Place {
    slot: u32,
    segment: u32,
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
    fn length(&self) -> u32 {
        self.ends[0].abs_diff(self.ends[1]) + 1
    }

    fn slots(&self) -> std::ops::RangeInclusive<usize> {
        self.ends[0].min(self.ends[1]) as usize..=self.ends[0].max(self.ends[1]) as usize
    }
}

impl TwoLevelTour {
    #[inline(always)]
    fn add_positions(&self, a: u32, b: u32) -> u32 {
        let count = self.slots.len() as u32;
        wrap((a + b).wrapping_sub(count), count)
    }

    /// Makes `city` the first of its segment, by moving the shorter part to a new segment.
    fn split_before(&mut self, city: City) {
        let Place { slot, segment: old } = self.places[city as usize];
        let whole = self.segments[old as usize];
        let head_length = slot.abs_diff(whole.ends[0]);
        if head_length == 0 {
            return;
        }
        let new = self.segments.len() as u32;
        let [head_id, tail_id] =
            if 2 * head_length < whole.length() { [new, old] } else { [old, new] };
        self.segments.push(whole);
        let tail_position = self.add_positions(whole.position, head_length);
        let head = &mut self.segments[head_id as usize];
        head.ends[1] = slot.wrapping_add_signed(-whole.stride);
        let tail = &mut self.segments[tail_id as usize];
        (tail.ends[0], tail.position) = (slot, tail_position);
        self.link(head_id, tail_id);
        if whole.links[NEXT] == old {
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

    /// Reverses a short path by swapping its cities, which leaves the segments as they are.
    fn swap_inwards(&mut self, mut first: City, mut last: City, length: usize) {
        for _ in 0..length / 2 {
            let inner = (self.neighbors(first)[NEXT], self.neighbors(last)[PREVIOUS]);
            self.places.swap(first as usize, last as usize);
            for city in [first, last] {
                self.slots[self.places[city as usize].slot as usize] = city;
            }
            (first, last) = inner;
        }
    }

    /// Reverses the run of segments from `first` to `last`, which is not the whole tour.
    fn reverse_segments(&mut self, first: u32, last: u32) {
        let Segment { links: [before, _], mut position, .. } = self.segments[first as usize];
        let after = self.segments[last as usize].links[NEXT];
        let mut current = last;
        while current != before {
            let segment = &mut self.segments[current as usize];
            segment.ends.swap(0, 1);
            segment.links.swap(0, 1);
            (segment.stride, segment.position) = (-segment.stride, position);
            current = segment.links[NEXT];
            let length = segment.length();
            position = self.add_positions(position, length);
        }
        self.link(before, last);
        self.link(first, after);
    }
}

impl Reversible for TwoLevelTour {
    fn load(&mut self, cities: &[City]) {
        let (count, size) = (cities.len() as u32, 2 * cities.len().isqrt().max(1) as u32);
        self.segment_size = size as usize;
        self.slots.clear();
        self.slots.extend_from_slice(cities);
        self.places.resize(cities.len(), Place::default());
        self.segments.clear();
        let segments = count.div_ceil(size);
        for segment in 0..segments {
            let (start, end) = (segment * size, count.min((segment + 1) * size));
            for slot in start..end {
                self.places[cities[slot as usize] as usize] = Place { slot, segment };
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
        let Place { slot, segment } = self.places[city as usize];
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

    #[inline(always)]
    fn position(&self, city: City) -> u32 {
        let Place { slot, segment } = self.places[city as usize];
        let segment = &self.segments[segment as usize];
        self.add_positions(segment.position, slot.abs_diff(segment.ends[0]))
    }

    fn reverse(&mut self, mut first: City, mut last: City) {
        let count = self.slots.len();
        let mut length = self.steps(first, last) as usize + 1;
        if 2 * length > count {
            (first, last) = (self.neighbors(last)[NEXT], self.neighbors(first)[PREVIOUS]);
            length = count - length;
        }
        if length <= 1 + self.segment_size / 4 {
            return self.swap_inwards(first, last, length);
        }
        if self.segments.len() > self.segment_size {
            let mut cities = vec![0; count];
            self.store(&mut cities);
            self.load(&cities);
        }
        self.split_before(first);
        self.split_before(self.neighbors(last)[NEXT]);
        self.reverse_segments(
            self.places[first as usize].segment,
            self.places[last as usize].segment,
        );
    }
}
