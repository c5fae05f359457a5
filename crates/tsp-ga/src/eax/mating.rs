//! What one pair of parents does in a generation.

use tsp_instance::{City, Cost, Distance, Interrupt, Problem, Random};
use tsp_localsearch::ArrayTour;
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Brood;
use tsp_operators::{Change, EdgeCounts, Links};

use super::entropy::EntropySteps;
use super::scale::LocalScale;
use super::schedule::Stage;

/// Stands for a loss of nothing or less, so that such a child beats all that lose entropy.
const NO_LOSS: f64 = 1e-9;
/// Above this, one mating takes long enough that it must listen for an interrupt.
const LARGEST_UNINTERRUPTED: usize = 20_000;

/// The population as it was when the generation began, and the generation's rules.
pub(super) struct Generation<'a, D> {
    pub problem: &'a Problem<D>,
    pub links: &'a [Links],
    pub costs: &'a [Cost],
    pub counts: &'a EdgeCounts,
    pub entropy: &'a EntropySteps,
    pub scale: &'a LocalScale,
    pub stage: Stage,
    pub children: usize,
    pub interrupt: &'a Interrupt,
}

/// The memory that a mating reuses.
#[derive(Debug, Default)]
pub(super) struct Nursery {
    brood: Brood,
    chosen: Change,
    backup: Vec<City>,
}

impl<D: Distance> Generation<'_, D> {
    /// Replaces parent A, whose `order` this is, by its chosen children, and records that in `change`.
    ///
    /// Returns how many children it had, or nothing if it was interrupted and A is as it was.
    pub fn mate(
        &self,
        [a, b]: [usize; 2],
        order: &mut ArrayTour,
        change: &mut Change,
        nursery: &mut Nursery,
        random: &mut Random,
    ) -> Option<u64> {
        let Nursery { brood, chosen, backup } = nursery;
        let (kind, limit) = match self.stage {
            Stage::Local { .. } => (CycleSet::Single, usize::MAX),
            Stage::Global => (CycleSet::Block2, self.children),
        };
        let listens = self.problem.city_count() > LARGEST_UNINTERRUPTED;
        if listens {
            order.cities().clone_into(backup);
        }
        brood.pair(order, &self.links[a], &self.links[b], kind, random);
        chosen.clear();
        let (distance, mut cost, mut children) = (brood.parent_distance(), self.costs[a], 0);
        let mut best_score = 0.0;
        while children < limit
            && let Some(cycles) = brood.begin_child(self.problem, random)
        {
            children += 1;
            if listens && self.interrupt.is_due() {
                order.assign(backup);
                return None;
            }
            // Merging subtours is the dear part, and seldom gains, so the cycles must pay by themselves.
            if cycles.gain() <= 0 {
                continue;
            }
            // The gain that a child must bring for each unit of entropy that it loses.
            let bar = match self.stage {
                Stage::Local { price } => price * self.scale.of(cycles),
                Stage::Global => best_score,
            };
            let Some(least_gain) = self.least_gain(cycles, bar) else { continue };
            let is_nearer_b = 2 * cycles.removed().len() >= distance;
            let Some(child) = brood.finish_child(self.problem, order, Some(least_gain)) else {
                continue;
            };
            let score = child.gain() as f64 / self.entropy.loss(self.counts, child).max(NO_LOSS);
            if score <= bar || is_nearer_b && cost - child.gain() == self.costs[b] {
                continue;
            }
            chosen.assign(child);
            if self.stage == Stage::Global {
                best_score = score;
            } else {
                brood.adopt(order, chosen);
                cost -= chosen.gain();
                chosen.clear();
            }
        }
        brood.adopt(order, chosen);
        if cost - chosen.gain() < self.costs[a] {
            change.assign_between(&self.links[a], brood.parent(), |city| city, self.problem);
        }
        Some(children as u64)
    }

    /// The gain with which `cycles` would clear the `bar`, if they have it.
    #[inline]
    fn least_gain(&self, cycles: &Change, bar: f64) -> Option<Cost> {
        let needed = bar * self.entropy.loss(self.counts, cycles).max(NO_LOSS);
        Some((needed as Cost).max(1)).filter(|&needed| cycles.gain() >= needed)
    }
}
