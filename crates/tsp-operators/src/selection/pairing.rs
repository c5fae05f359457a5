//! The selections in which every member is the first parent of its own family.

use tsp_core::Random;

use super::Selection;
use crate::Individual;
use crate::measures::EdgeFrequencies;

/// After this many comparisons without a suitable mate, the least similar one so far is taken. This
/// keeps the time of a generation linear in the population size. The paper has no such limit, and
/// the value is not tuned.
const MAX_COMPARISONS: usize = 64;

/// Random pairing, RpS (Nagata and Kobayashi 1997). Each member mates with the next one along a
/// random cycle through the population. It takes O(1) per member.
///
/// ```
/// let mut pairing = tsp_operators::selection::RandomPairing::default();
/// pairing.redraw(3, &mut tsp_core::Random::new(0));
/// let mate = pairing.mate_of(0);
/// assert_ne!(mate, 0);
/// assert_eq!(pairing.mate_of(pairing.mate_of(mate)), 0);
/// ```
#[derive(Debug, Clone, Default)]
pub struct RandomPairing(Vec<usize>);

impl RandomPairing {
    /// Draws a new cycle through this many members. Use it instead of [`Selection::prepare`] if the
    /// population is not stored as [`Individual`]s.
    pub fn redraw(&mut self, members: usize, random: &mut Random) {
        self.0.clear();
        self.0.extend(0..members);
        // This is Sattolo's shuffle, which produces a single cycle.
        for last in (1..members).rev() {
            self.0.swap(last, random.below(last));
        }
    }

    /// Returns the member after `member` along the cycle.
    ///
    /// # Panics
    /// Panics if `member` is not in the cycle that was drawn last.
    pub fn mate_of(&self, member: usize) -> usize {
        self.0[member]
    }
}

impl Selection for RandomPairing {
    fn prepare(&mut self, population: &[Individual], random: &mut Random) {
        self.redraw(population.len(), random);
    }

    fn parents(&self, family: usize, _: &[Individual], _: &mut Random) -> [usize; 2] {
        [family, self.mate_of(family)]
    }
}

/// Heterogeneous pairing, HpS (Tsai, Yang, Tsai and Kao 2003): each member mates with a random other
/// that shares no more edges with it than the others do on average.
///
/// The averages come from the edges' frequencies, so a generation takes O(population × cities).
///
/// ```
/// use tsp_operators::Individual;
/// use tsp_operators::selection::{HeterogeneousPairing, Selection};
///
/// let tours = [[0, 1, 2, 3, 4], [0, 1, 2, 4, 3], [0, 2, 4, 1, 3]];
/// let (population, random) = (tours.map(|t| Individual::new(&t, 0)), &mut tsp_core::Random::new(0));
/// let mut pairing = HeterogeneousPairing::default();
/// pairing.prepare(&population, random);
/// assert_eq!(pairing.parents(0, &population, random), [0, 2]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct HeterogeneousPairing {
    frequencies: EdgeFrequencies,
    /// For each member, the sum over all other members of the edges that the two share.
    totals: Vec<f64>,
}

impl Selection for HeterogeneousPairing {
    fn prepare(&mut self, population: &[Individual], _: &mut Random) {
        self.frequencies.sum_over_edges(population, |tours| f64::from(tours - 1), &mut self.totals);
    }

    fn parents(&self, family: usize, population: &[Individual], random: &mut Random) -> [usize; 2] {
        let links = self.frequencies.links();
        let others = population.len() - 1;
        let first = random.below(others);
        let mates =
            (0..others).map(|step| (family + 1 + (first + step) % others) % population.len());
        // Members with the same total and cost are almost certainly copies, so they are tried last.
        let key = |member: usize| (self.totals[member], population[member].cost());
        let unlike = mates.clone().filter(|&mate| key(mate) != key(family));
        let copies = mates.filter(|&mate| key(mate) == key(family));
        let mut fewest_shared = usize::MAX;
        let mut least_alike = family;
        for mate in unlike.chain(copies).take(MAX_COMPARISONS) {
            let shared = links[family].shared_edges(&links[mate]);
            if (shared, mate) < (fewest_shared, least_alike) {
                fewest_shared = shared;
                least_alike = mate;
            }
            let is_at_most_average = (fewest_shared * others) as f64 <= self.totals[family];
            if is_at_most_average {
                break;
            }
        }
        [family, least_alike]
    }
}
