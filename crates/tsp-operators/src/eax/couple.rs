//! The children of both parents, from one set of AB-cycles.
//!
//! A cycle that would make A longer makes B shorter by as much. So each is offered to the parent that
//! it shortens, and none is traced in vain.

use tsp_instance::{Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::CycleSet;
use super::assembly::{Assembly, gain_of};
use super::e_sets::ESets;
use crate::{Change, Links};

/// Two parents, 0 and 1, which adopt children one after another. It is used as a [`Brood`](super::Brood) is.
#[derive(Debug, Clone, Default)]
pub struct Couple {
    sets: ESets,
    /// For each cycle, how much parent 0 would gain by it.
    gains: Vec<Cost>,
    /// For each cycle, whether either has adopted it.
    is_taken: Vec<bool>,
    parents: [Parent; 2],
    /// The parent of the present child.
    taker: usize,
}

#[derive(Debug, Clone, Default)]
struct Parent {
    assembly: Assembly,
    order: ArrayTour,
    /// All that it has adopted.
    total: Change,
}

impl Couple {
    /// Splits the edges that the `parents` do not share into AB-cycles, and forgets the last two.
    pub fn pair<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        parents: [&Links; 2],
        kind: CycleSet,
        random: &mut Random,
    ) {
        let cycles = &mut self.sets.cycles;
        cycles.trace(parents[0], parents[1], random);
        self.gains.clear();
        self.gains.extend((0..cycles.count()).map(|cycle| gain_of(problem, cycles.get(cycle))));
        self.is_taken.clear();
        self.is_taken.resize(cycles.count(), false);
        for (parent, links) in self.parents.iter_mut().zip(parents) {
            parent.assembly.begin(links);
            parent.assembly.joins.is_narrow = true;
            parent.total.clear();
        }
        if cycles.count() > 0 {
            let [one, other] = &mut self.parents;
            ArrayTour::follow_both(
                [&mut one.order, &mut other.order],
                parents.map(Links::as_slice),
            );
        }
        self.sets.begin(kind, &self.parents[0].order, random);
    }

    /// How many edges of one parent the other lacked when they were paired.
    pub fn parent_distance(&self) -> usize {
        self.sets.cycles.edge_count()
    }

    /// How many AB-cycles they have.
    pub fn cycle_count(&self) -> usize {
        self.gains.len()
    }

    /// Chooses the next E-set, if one is left. Returns the parent that it shortens, and the change from
    /// that to its intermediate solution.
    #[inline]
    pub fn begin_child(&mut self, random: &mut Random) -> Option<(usize, &Change)> {
        let Self { sets, is_taken, .. } = self;
        while sets.waiting.pop_if(|cycle| is_taken[*cycle as usize]).is_some() {}
        if !sets.choose(random) {
            return None;
        }
        sets.chosen.retain(|&cycle| !is_taken[cycle as usize]);
        let gain: Cost = sets.chosen.iter().map(|&cycle| self.gains[cycle as usize]).sum();
        self.taker = usize::from(gain < 0);
        let assembly = &mut self.parents[self.taker].assembly;
        assembly.record(sets.seen_by(self.taker), gain.abs());
        Some((self.taker, &assembly.change))
    }

    /// The whole change to the child just begun, and whether it had subtours to merge. There is none if
    /// the E-set no longer fits its parent, or a merge leaves it short of the `least_gain`.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        least_gain: Cost,
    ) -> Option<(&Change, bool)> {
        let Parent { assembly, order, .. } = &mut self.parents[self.taker];
        if !assembly.still_fits() {
            return None;
        }
        let is_split = assembly.open(order, self.sets.seen_by(self.taker));
        let is_tour = !is_split || assembly.close(problem, order, Some(least_gain));
        is_tour.then_some((&assembly.change, is_split))
    }

    /// Turns the parent into the child just finished. `parents` are the two as they were paired.
    pub fn adopt(&mut self, parents: [&Links; 2]) {
        let Parent { assembly, order, total } = &mut self.parents[self.taker];
        let change = std::mem::take(&mut assembly.change);
        assembly.adopt(order, &change);
        total.append(&change, parents[self.taker]);
        assembly.change = change;
        for &cycle in &self.sets.chosen {
            self.is_taken[cycle as usize] = true;
        }
    }

    /// All that this `parent` has adopted.
    pub fn change(&self, parent: usize) -> &Change {
        &self.parents[parent].total
    }
}
