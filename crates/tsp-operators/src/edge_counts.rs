//! How many tours of a population have each edge.
//!
//! An edge is counted in the *row* of its lower-numbered city. Good tours use only a few different
//! edges at each city, so a row has only a few slots. When they are all taken, further edges are
//! *spilled* into a sorted list.

use std::collections::BTreeMap;

use rayon::prelude::*;
use tsp_core::City;

use crate::{Change, Edge, Links};

/// A slot holds a city and a count of four bytes each, so this many slots fill a 64-byte cache
/// line.
const SLOTS: usize = 8;

/// The minimum number of rows that one thread updates. This value is not tuned.
const MIN_ROWS_PER_THREAD: usize = 1000;

/// The edges from one city to higher-numbered cities, stored in one cache line. A slot whose count
/// is 0 is free, and no city occupies two slots.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Row {
    others: [City; SLOTS],
    counts: [u32; SLOTS],
}

impl Row {
    /// Returns the slot that holds `high`, or `SLOTS` if there is none. It takes one vector
    /// comparison.
    #[inline(always)]
    fn slot_of(&self, high: City) -> usize {
        let bit = |slot: usize| u8::from(self.others[slot] == high) << slot;
        (0..SLOTS).fold(0, |bits, slot| bits | bit(slot)).trailing_zeros() as usize
    }

    /// Adds `step` to the count of the edge to `high`, which may be among the `spilled`.
    #[inline]
    fn adjust(&mut self, spilled: &mut Spilled, high: City, step: i32) {
        let slot = self.slot_of(high);
        match self.counts.get_mut(slot) {
            Some(count) => *count = add_step(*count, step),
            None => self.adjust_elsewhere(spilled, high, step),
        }
    }

    fn adjust_elsewhere(&mut self, spilled: &mut Spilled, high: City, step: i32) {
        // A spilled edge stays in the list, even if a slot has come free since.
        match spilled.binary_search_by_key(&high, |&(other, _)| other) {
            Ok(place) => {
                spilled[place].1 = add_step(spilled[place].1, step);
                if spilled[place].1 == 0 {
                    spilled.remove(place);
                }
            }
            Err(place) => match self.counts.iter().position(|&count| count == 0) {
                Some(slot) => {
                    self.others[slot] = high;
                    self.counts[slot] = add_step(0, step);
                }
                None => spilled.insert(place, (high, add_step(0, step))),
            },
        }
    }
}

/// The edges that did not fit in their row, as pairs of the higher city and the count, sorted by
/// city.
type Spilled = Vec<(City, u32)>;

#[inline]
fn add_step(count: u32, step: i32) -> u32 {
    count.checked_add_signed(step).expect("a removed edge had been counted")
}

/// The rows of consecutive cities, starting at `first`, which one thread may change.
struct Chunk<'a> {
    first: City,
    rows: &'a mut [Row],
    spilled: &'a mut [Spilled],
}

impl Chunk<'_> {
    /// Adds `step` to the count of an edge, unless the edge belongs to another chunk.
    #[inline]
    fn adjust(&mut self, (a, b): Edge, step: i32) {
        let low = a.min(b).wrapping_sub(self.first) as usize;
        if let Some(row) = self.rows.get_mut(low) {
            row.adjust(&mut self.spilled[low], a.max(b), step);
        }
    }

    fn apply(&mut self, change: &Change) {
        for &edge in change.removed() {
            self.adjust(edge, -1);
        }
        for &edge in change.added() {
            self.adjust(edge, 1);
        }
    }
}

/// Counts how many tours of a population have each edge, using memory linear in the number of
/// cities.
///
/// ```
/// use tsp_operators::EdgeCounts;
///
/// let mut counts = EdgeCounts::new(4);
/// counts.add_tour(&[0, 1, 2, 3]);
/// assert_eq!(counts.entropy(), 0.0);
/// counts.add_tour(&[0, 2, 1, 3]);
/// assert_eq!([counts.count(1, 2), counts.count(0, 1)], [2, 1]);
/// assert_eq!(counts.entropy(), 2.0 * 2f64.ln());
/// ```
#[derive(Debug, Clone)]
pub struct EdgeCounts {
    rows: Vec<Row>,
    spilled: Vec<Spilled>,
    tours: u32,
}

impl EdgeCounts {
    /// Creates empty counts for tours of this many cities.
    pub fn new(cities: usize) -> Self {
        Self { rows: vec![Row::default(); cities], spilled: vec![Spilled::new(); cities], tours: 0 }
    }

    /// Counts the edges of the tour that visits `cities`.
    pub fn add_tour(&mut self, cities: &[City]) {
        let following = cities.iter().skip(1).chain(cities.first());
        for (&a, &b) in cities.iter().zip(following) {
            let low = a.min(b) as usize;
            self.rows[low].adjust(&mut self.spilled[low], a.max(b), 1);
        }
        self.tours += 1;
    }

    /// Counts the edges of many `tours`, in parallel.
    #[doc(hidden)]
    pub fn add_all(&mut self, tours: &[Links]) {
        self.chunks().for_each(|Chunk { first, rows, spilled }| {
            for tour in tours {
                let links = &tour.as_slice()[first as usize..];
                for (((low, row), spilled), links) in
                    (first..).zip(&mut *rows).zip(&mut *spilled).zip(links)
                {
                    for &high in links.iter().filter(|&&other| other > low) {
                        row.adjust(spilled, high, 1);
                    }
                }
            }
        });
        self.tours += tours.len() as u32;
    }

    /// Applies `changes`, each of which is to a different tour, in parallel.
    #[doc(hidden)]
    pub fn apply_all(&mut self, changes: &[&Change]) {
        self.chunks().for_each(|mut chunk| changes.iter().for_each(|change| chunk.apply(change)));
    }

    /// Splits the rows into one chunk per thread.
    fn chunks(&mut self) -> impl ParallelIterator<Item = Chunk<'_>> {
        let size = self.rows.len().div_ceil(rayon::current_num_threads()).max(MIN_ROWS_PER_THREAD);
        let chunks = self.rows.par_chunks_mut(size).zip(self.spilled.par_chunks_mut(size));
        chunks.enumerate().map(move |(index, (rows, spilled))| Chunk {
            first: (index * size) as City,
            rows,
            spilled,
        })
    }

    /// Updates the counts for a change to one of the tours. The time depends only on the number of
    /// edges changed. [`Change`] has an example.
    ///
    /// # Panics
    /// Panics if the change removes an edge that no tour has.
    pub fn apply(&mut self, change: &Change) {
        Chunk { first: 0, rows: &mut self.rows, spilled: &mut self.spilled }.apply(change);
    }

    /// Returns how many tours have the edge between `a` and `b`.
    #[inline(always)]
    pub fn count(&self, a: City, b: City) -> u32 {
        let (low, high) = (a.min(b), a.max(b));
        let row = &self.rows[low as usize];
        match row.counts.get(row.slot_of(high)) {
            Some(&count) => count,
            None => self.spilled_count(low, high),
        }
    }

    #[cold]
    fn spilled_count(&self, low: City, high: City) -> u32 {
        let spilled = &self.spilled[low as usize];
        spilled.binary_search_by_key(&high, |&(other, _)| other).map_or(0, |place| spilled[place].1)
    }

    /// Returns each edge that some tour has, with its count.
    pub fn edges(&self) -> impl Iterator<Item = (Edge, u32)> + '_ {
        let in_rows = (0..).zip(&self.rows).flat_map(|(low, row)| {
            row.others.into_iter().zip(row.counts).map(move |(high, count)| ((low, high), count))
        });
        let spilled = (0..).zip(&self.spilled).flat_map(|(low, spilled)| {
            spilled.iter().map(move |&(high, count)| ((low, high), count))
        });
        in_rows.filter(|&(_, count)| count > 0).chain(spilled)
    }

    /// Returns the edge entropy: the sum of -p ln p over all edges, where p is the share of the
    /// tours that have the edge.
    pub fn entropy(&self) -> f64 {
        // Summing by count makes the result independent of where each edge is stored.
        let mut edges_by_count = BTreeMap::<u32, f64>::new();
        for (_, count) in self.edges() {
            *edges_by_count.entry(count).or_insert(0.0) += 1.0;
        }
        let mut entropy = 0.0;
        for (count, edges) in edges_by_count {
            let share = f64::from(count) / f64::from(self.tours);
            entropy -= edges * share * share.ln();
        }
        entropy
    }
}
