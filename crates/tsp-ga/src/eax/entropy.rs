//! How much of the population's diversity a change costs.
//!
//! An edge that occurs in f of the N tours adds -(f/N) ln(f/N) to the *edge entropy*. A change adds
//! as many edges as it removes, so the entropy that it loses, multiplied by N, equals the increase
//! in the sum of f ln f. Adding an edge that many tours have loses much entropy, and removing such
//! an edge regains some.

use tsp_operators::{Change, EdgeCounts};

/// Logarithms are rounded to multiples of 1 / `GRID`, so that a difference in the last digit
/// between maths libraries cannot change a tour.
const GRID: f64 = (1 << 24) as f64;

/// For each count f of an edge, how much f ln f grows when one more tour has the edge.
#[derive(Debug, Clone, Default)]
pub(super) struct EntropySteps(Vec<f64>);

impl EntropySteps {
    /// Extends the table to cover a population of this many `tours`.
    pub fn extend_to(&mut self, tours: usize) {
        let weight = |count: usize| count as f64 * (count.max(1) as f64).ln();
        let step = |count| ((weight(count + 1) - weight(count)) * GRID).round() / GRID;
        self.0.extend((self.0.len()..=tours).map(step));
    }

    /// Returns the edge entropy that the population loses by `change`, multiplied by the size of
    /// the population.
    #[inline]
    pub fn loss(&self, counts: &EdgeCounts, change: &Change) -> f64 {
        let steps = change.added().iter().zip(change.removed()).map(|(&(a, b), &(c, d))| {
            // An edge that the tour gained in this generation has not been counted yet.
            self.0[counts.count(a, b) as usize]
                - self.0[counts.count(c, d).saturating_sub(1) as usize]
        });
        steps.sum()
    }
}
