//! What one pair of parents does in a generation.
//!
//! A child is one parent with some edges of the other. The edges come in *AB-cycles*, and the cycles
//! that one child takes are its *E-set*: see [`tsp_operators::eax`]. A child *pays* if it is no longer
//! than its parent, and gains more than the price of the entropy that the population loses by it.
//!
//! | | Nagata and Kobayashi (2013) | here |
//! | --- | --- | --- |
//! | who changes | parent A | whichever parent an E-set shortens |
//! | local stage | an E-set is one AB-cycle, and 30 are tried | the same, and all are tried |
//! | global stage | an E-set is a block of cycles ("block2"), and 30 are tried | the same, with more for more cycles |
//! | replacement | the child that gains most for its entropy | every child that pays, at once |

use tsp_instance::{Cost, Distance, Interrupt, Interrupted, Problem, Random};
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Couple;
use tsp_operators::{EdgeCounts, Links};

use super::entropy::EntropySteps;
use super::member::Pair;
use super::scale::LocalScale;
use super::schedule::Stage;

/// The fewest blocks that a pair tries. The paper has 30, and this is a judgement.
const FEWEST_BLOCKS: usize = 10;
/// A pair tries one more block for so many of its cycles. With 3, the tours were no shorter.
const CYCLES_FOR_BLOCK: usize = 10;
/// Above this, one mating takes long enough that it must listen for an interrupt. It is a judgement.
const LARGEST_UNINTERRUPTED: usize = 100_000;

/// The population as it was when the generation began, and the generation's rules.
pub(super) struct Generation<'a, D> {
    pub problem: &'a Problem<D>,
    pub links: &'a [Links],
    pub costs: &'a [Cost],
    pub counts: &'a EdgeCounts,
    pub entropy: &'a EntropySteps,
    pub scale: &'a LocalScale,
    pub stage: Stage,
    /// The blocks that a pair tries, if the caller has chosen.
    pub blocks: Option<usize>,
    pub interrupt: &'a Interrupt,
}

impl<D: Distance> Generation<'_, D> {
    /// Gives each member of the `pair` the children that pay. An interrupt leaves them as they were.
    pub fn mate(&self, pair: &mut Pair, couple: &mut Couple, random: &mut Random) {
        let Ok(children) = self.exchange(pair.numbers, couple, random) else { return };
        for (parent, member) in pair.members.iter_mut().enumerate() {
            member.change.assign(couple.change(parent));
            member.children = Some(children[parent]);
        }
    }

    /// Returns how many children each of the two has had.
    fn exchange(
        &self,
        numbers: [usize; 2],
        couple: &mut Couple,
        random: &mut Random,
    ) -> Result<[u64; 2], Interrupted> {
        // Split the edges that the parents do not share into AB-cycles.
        let parents = numbers.map(|number| &self.links[number]);
        couple.pair(self.problem, parents, self.stage.cycle_set, random);
        let most = match self.stage.cycle_set {
            CycleSet::Single => couple.cycle_count(),
            _ => self.blocks.unwrap_or(FEWEST_BLOCKS + couple.cycle_count() / CYCLES_FOR_BLOCK),
        };
        let differing_edges = couple.parent_distance();
        let mut children = [0; 2];

        for _ in 0..most {
            // Apply an E-set to the parent that it shortens, which may break that into subtours.
            let Some((parent, cycles)) = couple.begin_child(random) else { break };
            children[parent] += 1;
            self.check_interrupt()?;

            // Merging subtours is expensive, and seldom gains, so the E-set must pay by itself.
            let price = self.stage.price * self.scale.of(cycles);
            let least_gain = gain_to_pay(price * self.entropy.loss(self.counts, cycles));
            if cycles.gain() < least_gain {
                continue;
            }
            let is_nearer_mate = 2 * cycles.removed().len() >= differing_edges;

            // Merge the subtours.
            let Some((child, was_split)) = couple.finish_child(self.problem, least_gain) else {
                continue;
            };
            let gain = child.gain();
            if was_split && gain < gain_to_pay(price * self.entropy.loss(self.counts, child)) {
                continue;
            }

            // Replace the parent at once, so that the next child builds on this one. A child with most of
            // the mate's edges and its length is taken for a copy of it, which would add nothing.
            let cost = |parent: usize| self.costs[numbers[parent]] - couple.change(parent).gain();
            if !is_nearer_mate || cost(parent) - gain != cost(1 - parent) {
                couple.adopt(parents);
            }
        }
        Ok(children)
    }

    #[inline]
    fn check_interrupt(&self) -> Result<(), Interrupted> {
        let is_long = self.problem.city_count() > LARGEST_UNINTERRUPTED;
        if is_long { self.interrupt.check() } else { Ok(()) }
    }
}

/// The least gain that pays for entropy that is `worth` this much. A tie pays if it adds entropy.
#[inline]
fn gain_to_pay(worth: f64) -> Cost {
    if worth < 0.0 { 0 } else { (worth.max(0.0) as Cost).saturating_add(1) }
}
