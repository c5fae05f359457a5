//! What one pair of parents does in a generation.

use tsp_instance::{Cost, Distance, Interrupt, Problem, Random, knob};
use tsp_localsearch::ArrayTour;
use tsp_operators::eax::{Brood, CycleSet};
use tsp_operators::{Change, EdgeCounts, Links};

use super::entropy::EntropySteps;

/// Stands for a loss of nothing or less, so that such a child beats all that lose entropy.
const NO_LOSS: f64 = 1e-9;

/// The population as it was when the generation began, and the generation's rules.
pub(super) struct Generation<'a, D> {
    pub problem: &'a Problem<D>,
    pub links: &'a [Links],
    pub costs: &'a [Cost],
    pub counts: &'a EdgeCounts,
    pub entropy: &'a EntropySteps,
    pub stage: Stage,
    pub children: usize,
    pub unit: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Single AB-cycles. Every child that gains more than `price` for each unit of entropy lost
    /// replaces A at once.
    Local { price: f64 },
    /// Block2 sets. The child that gains most for each unit of entropy lost replaces A.
    Global,
}

/// The memory that a mating reuses.
#[derive(Debug, Default)]
pub(super) struct Nursery {
    brood: Brood,
    chosen: Change,
}

impl<D: Distance> Generation<'_, D> {
    /// Changes parent A's `order`, records that in `change`, and returns how many children it had.
    pub fn mate(&self, [a, b]: [usize; 2], order: &mut ArrayTour, change: &mut Change, nursery: &mut Nursery, random: &mut Random, _: &Interrupt) -> u64 {
        let Nursery { brood, chosen } = nursery;
        let (kind, mut bar, limit) = match self.stage {
            Stage::Local { price } => (CycleSet::Single, price, usize::MAX),
            Stage::Global => (CycleSet::Block2, 0.0, self.children),
        };
        brood.pair(order, &self.links[a], &self.links[b], kind, random);
        chosen.clear();
        let distance = brood.parent_distance();
        let slack = (knob!("SLACK", 0) * self.unit) as Cost;
        let mut children = 0;
        while children < limit && let Some(cycles) = brood.begin_child(self.problem, random) {
            children += 1;
            if cycles.gain() + slack <= 0 {
                continue;
            }
            let least_gain = ((bar * (self.entropy.loss(self.counts, cycles) - knob!("ALLOW", 0)).max(NO_LOSS)) as Cost).max(1);
            if cycles.gain() + slack < least_gain {
                continue;
            }
            let is_nearer_b = 2 * cycles.removed().len() >= distance;
            let Some(child) = brood.finish_child(self.problem, order, Some(least_gain - slack)) else { continue };
            let is_b_again = is_nearer_b && self.costs[a] - change.gain() - child.gain() == self.costs[b];
            let score = child.gain() as f64 / self.entropy.loss(self.counts, child).max(NO_LOSS);
            if score <= bar || is_b_again {
                continue;
            }
            chosen.assign(child);
            if self.stage == Stage::Global {
                bar = score;
            } else {
                brood.adopt(order, chosen);
                change.extend(chosen);
            }
        }
        if self.stage == Stage::Global && chosen.gain() > 0 {
            brood.adopt(order, chosen);
            change.assign(chosen);
        }
        children as u64
    }
}
