//! How many tours of a population have each edge.

use std::collections::BTreeMap;

use tsp_instance::City;

use crate::{Change, Edge};

const SLOTS: usize = 8;

/// The edges from one city to higher ones, in one cache line. A slot whose count is 0 is free.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Row {
    others: [City; SLOTS],
    counts: [u32; SLOTS],
}

/// How many tours of a population have each edge, in memory that is linear in the cities.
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
    /// The edges that found their row full, and for each row how many of them there are.
    spilled: BTreeMap<Edge, u32>,
    spill_counts: Vec<u32>,
    tours: u32,
}

impl EdgeCounts {
    /// The counts for no tours of this many cities.
    pub fn new(cities: usize) -> Self {
        let (rows, spill_counts) = (vec![Row::default(); cities], vec![0; cities]);
        Self { rows, spilled: BTreeMap::new(), spill_counts, tours: 0 }
    }

    /// Counts the edges of the tour that visits `cities`.
    pub fn add_tour(&mut self, cities: &[City]) {
        let following = cities.iter().skip(1).chain(cities.first());
        cities.iter().zip(following).for_each(|(&a, &b)| self.adjust((a, b), 1));
        self.tours += 1;
    }

    /// Follows a change to one of the tours.
    #[doc(hidden)]
    pub fn apply(&mut self, change: &Change) {
        change.removed().iter().for_each(|&edge| self.adjust(edge, -1));
        change.added().iter().for_each(|&edge| self.adjust(edge, 1));
    }

    /// How many tours have the edge between `a` and `b`.
    #[inline(always)]
    pub fn count(&self, a: City, b: City) -> u32 {
        let (low, high) = (a.min(b), a.max(b));
        let row = &self.rows[low as usize];
        let count = (0..SLOTS).map(|i| if row.others[i] == high { row.counts[i] } else { 0 }).sum();
        if self.spill_counts[low as usize] > 0 && count == 0 {
            return self.spilled_count((low, high));
        }
        count
    }

    #[cold]
    fn spilled_count(&self, edge: Edge) -> u32 {
        self.spilled.get(&edge).copied().unwrap_or(0)
    }

    /// Each edge that some tour has, with its count.
    pub fn edges(&self) -> impl Iterator<Item = (Edge, u32)> + '_ {
        let in_rows = (0..).zip(&self.rows).flat_map(|(low, row)| {
            row.others.into_iter().zip(row.counts).map(move |(high, count)| ((low, high), count))
        });
        in_rows.filter(|&(_, count)| count > 0).chain(self.spilled.iter().map(|(&e, &c)| (e, c)))
    }

    /// The sum of -p ln p over the edges, where p is the share of the tours that have the edge.
    pub fn entropy(&self) -> f64 {
        // Summing by count makes the result independent of where each edge is stored.
        let mut edges_by_count = BTreeMap::new();
        self.edges().for_each(|(_, count)| *edges_by_count.entry(count).or_insert(0.0) += 1.0);
        edges_by_count.into_iter().fold(0.0, |sum, (count, edges): (u32, f64)| {
            let share = f64::from(count) / f64::from(self.tours);
            sum - edges * share * share.ln()
        })
    }

    fn adjust(&mut self, (a, b): Edge, step: i32) {
        let (low, high) = (a.min(b), a.max(b));
        let (row, spills) = (&mut self.rows[low as usize], &mut self.spill_counts[low as usize]);
        let slot = (0..SLOTS).find(|&i| row.others[i] == high && row.counts[i] > 0).or_else(|| {
            let is_spilled = *spills > 0 && self.spilled.contains_key(&(low, high));
            row.counts.iter().position(|&count| count == 0 && !is_spilled)
        });
        let count = match slot {
            Some(slot) => {
                row.others[slot] = high;
                &mut row.counts[slot]
            }
            None => self.spilled.entry((low, high)).or_insert_with(|| {
                *spills += 1;
                0
            }),
        };
        *count = count.checked_add_signed(step).expect("a removed edge had been counted");
        if *count == 0 && slot.is_none() {
            self.spilled.remove(&(low, high));
            *spills -= 1;
        }
    }
}
