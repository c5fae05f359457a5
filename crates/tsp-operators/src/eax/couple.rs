//! The children of both parents, from one set of AB-cycles.
//!
//! A cycle that would make A longer makes B shorter by the same amount. Each cycle is therefore
//! applied to the parent that it shortens, and the work of tracing it is never wasted.

use tsp_core::{Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::CycleSet;
use super::assembly::{Assembly, gain_of};
use super::e_sets::ESets;
use crate::{Change, Links};

/// Two parents, numbered 0 and 1, that both adopt children. Its methods are called in the same
/// sequence as those of a [`Brood`](super::Brood).
#[derive(Debug, Clone, Default)]
pub struct Couple {
    sets: ESets,
    /// For each cycle, how much parent 0 would gain by it.
    gains: Vec<Cost>,
    /// For each cycle, whether either parent has adopted it.
    is_taken: Vec<bool>,
    parents: [Parent; 2],
    /// The parent from which the current child is made.
    current_parent: usize,
}

#[derive(Debug, Clone, Default)]
struct Parent {
    assembly: Assembly,
    order: ArrayTour,
    /// The combined change of all the children that this parent has adopted.
    total: Change,
}

impl Couple {
    /// Splits the edges that the `parents` do not share into AB-cycles, and discards the previous
    /// pair.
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

    /// Returns how many edges of one parent the other lacked when they were paired.
    pub fn parent_distance(&self) -> usize {
        self.sets.cycles.edge_count()
    }

    /// Returns how many AB-cycles the parents have.
    pub fn cycle_count(&self) -> usize {
        self.gains.len()
    }

    /// Chooses the next E-set, if one is left. Returns the parent that it shortens, and the change
    /// from that parent to the intermediate solution.
    #[inline]
    pub fn begin_child(&mut self, random: &mut Random) -> Option<(usize, &Change)> {
        let Self { sets, is_taken, .. } = self;
        while sets.waiting.pop_if(|cycle| is_taken[*cycle as usize]).is_some() {}
        if !sets.choose(random) {
            return None;
        }
        sets.chosen.retain(|&cycle| !is_taken[cycle as usize]);
        let gain: Cost = sets.chosen.iter().map(|&cycle| self.gains[cycle as usize]).sum();
        self.current_parent = usize::from(gain < 0);
        let assembly = &mut self.parents[self.current_parent].assembly;
        assembly.record(sets.for_parent(self.current_parent), gain.abs());
        Some((self.current_parent, &assembly.change))
    }

    /// Finishes the child just begun. Returns its whole change, and whether it had subtours to
    /// merge. Returns `None` if the E-set no longer fits its parent, or if a merge leaves a gain
    /// below `min_gain`.
    pub fn finish_child<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        min_gain: Cost,
    ) -> Option<(&Change, bool)> {
        let Parent { assembly, order, .. } = &mut self.parents[self.current_parent];
        if !assembly.still_fits() {
            return None;
        }
        let is_split = assembly.find_subtours(order, self.sets.for_parent(self.current_parent));
        let is_tour = !is_split || assembly.merge_subtours(problem, order, Some(min_gain));
        is_tour.then_some((&assembly.change, is_split))
    }

    /// Replaces the parent by the child just finished. `parents` must be the links that were passed
    /// to [`Self::pair`].
    pub fn adopt(&mut self, parents: [&Links; 2]) {
        let Parent { assembly, order, total } = &mut self.parents[self.current_parent];
        let change = std::mem::take(&mut assembly.change);
        assembly.adopt(order, &change);
        total.append(&change, parents[self.current_parent]);
        assembly.change = change;
        for &cycle in &self.sets.chosen {
            self.is_taken[cycle as usize] = true;
        }
    }

    /// Returns the combined change of all the children that this `parent` has adopted.
    pub fn change(&self, parent: usize) -> &Change {
        &self.parents[parent].total
    }
}
