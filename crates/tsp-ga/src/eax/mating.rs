//! What one pair of parents does in a generation.
//!
//! A child is one parent with some edges of the other. The edges come in *AB-cycles*, and the
//! cycles that one child takes are its *E-set*: see [`tsp_operators::eax`]. A child is *accepted*
//! if it is not longer than its parent, and its gain exceeds the price of the entropy that the
//! population loses by it.
//!
//! | | Nagata and Kobayashi (2013) | here |
//! | --- | --- | --- |
//! | which parent changes | parent A | whichever parent the E-set shortens |
//! | local stage | an E-set is one AB-cycle, and 30 are tried | the same, and all are tried |
//! | global stage | an E-set is a block of cycles ("block2"), and 30 are tried | the same, but the number tried grows with the number of cycles |
//! | replacement | the child with the best ratio of gain to lost entropy | every accepted child, immediately |
//!
//! The constants here are not tuned, except where a measurement is given.

use tsp_core::{Cost, Distance, Interrupt, Interrupted, Problem, Random};
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Couple;
use tsp_operators::{EdgeCounts, Links};

use super::entropy::EntropySteps;
use super::member::Pair;
use super::scale::LocalScale;
use super::schedule::Stage;

/// The minimum number of blocks that a pair tries. The paper uses 30.
const MIN_BLOCKS: usize = 10;
/// A pair tries one extra block for every this many AB-cycles. With 3, the tours were no shorter.
const CYCLES_PER_EXTRA_BLOCK: usize = 10;
/// With more cities than this, one mating takes so long that it must check for an interrupt.
const MAX_UNINTERRUPTED_CITIES: usize = 100_000;

/// The population as it was when the generation began, and the generation's rules.
pub(super) struct Generation<'a, D> {
    pub problem: &'a Problem<D>,
    pub links: &'a [Links],
    pub costs: &'a [Cost],
    pub counts: &'a EdgeCounts,
    pub entropy: &'a EntropySteps,
    pub scale: &'a LocalScale,
    pub stage: Stage,
    /// The number of blocks that a pair tries, if the caller has set it.
    pub blocks: Option<usize>,
    pub interrupt: &'a Interrupt,
}

impl<D: Distance> Generation<'_, D> {
    /// Mates the `pair`, and best_costs the accepted children in each member's change. If the mating
    /// is interrupted, both members stay as they were.
    pub fn mate(&self, pair: &mut Pair, couple: &mut Couple, random: &mut Random) {
        let Ok(children) = self.make_children(pair.numbers, couple, random) else { return };
        for (parent, member) in pair.members.iter_mut().enumerate() {
            member.change.assign(couple.change(parent));
            member.children = Some(children[parent]);
        }
    }

    /// Makes the pair's children, and returns how many were tried for each parent.
    fn make_children(
        &self,
        numbers: [usize; 2],
        couple: &mut Couple,
        random: &mut Random,
    ) -> Result<[u64; 2], Interrupted> {
        // Split the edges that the parents do not share into AB-cycles.
        let parents = numbers.map(|number| &self.links[number]);
        couple.pair(self.problem, parents, self.stage.cycle_set, random);
        let max_children = match self.stage.cycle_set {
            CycleSet::Single => couple.cycle_count(),
            _ => self.blocks.unwrap_or(MIN_BLOCKS + couple.cycle_count() / CYCLES_PER_EXTRA_BLOCK),
        };
        let differing_edges = couple.parent_distance();
        let mut children = [0; 2];

        for _ in 0..max_children {
            // Apply an E-set to the parent that it shortens. This may split the tour into subtours.
            let Some((parent, cycles)) = couple.begin_child(random) else { break };
            children[parent] += 1;
            self.check_interrupt()?;

            // Merging subtours is expensive and seldom shortens the tour, so the E-set must be
            // acceptable even before the merge.
            let price = self.stage.price * self.scale.of(cycles);
            let min_gain = min_accepted_gain(price * self.entropy.loss(self.counts, cycles));
            if cycles.gain() < min_gain {
                continue;
            }
            let is_nearer_mate = 2 * cycles.removed().len() >= differing_edges;

            // Merge the subtours.
            let Some((child, was_split)) = couple.finish_child(self.problem, min_gain) else {
                continue;
            };
            let gain = child.gain();
            if was_split && gain < min_accepted_gain(price * self.entropy.loss(self.counts, child))
            {
                continue;
            }

            // Replace the parent immediately, so that the next child builds on this one. A child
            // that has most of the mate's edges and exactly its length is assumed to be a copy of
            // the mate. It is dropped, because it would add nothing to the population.
            let cost = |parent: usize| self.costs[numbers[parent]] - couple.change(parent).gain();
            if !is_nearer_mate || cost(parent) - gain != cost(1 - parent) {
                couple.adopt(parents);
            }
        }
        Ok(children)
    }

    #[inline]
    fn check_interrupt(&self) -> Result<(), Interrupted> {
        let is_long = self.problem.city_count() > MAX_UNINTERRUPTED_CITIES;
        if is_long { self.interrupt.check() } else { Ok(()) }
    }
}

/// Returns the smallest acceptable gain for a child whose lost entropy is `worth` this much. A gain
/// of zero is acceptable only if the child adds entropy.
#[inline]
fn min_accepted_gain(worth: f64) -> Cost {
    if worth < 0.0 { 0 } else { (worth.max(0.0) as Cost).saturating_add(1) }
}
