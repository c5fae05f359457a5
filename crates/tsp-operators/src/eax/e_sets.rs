//! Choosing the AB-cycles (the E-set) of each child.

use tsp_core::{City, Random};
use tsp_localsearch::ArrayTour;

use super::CycleSet;
use super::blocks::Blocks;
use super::cycles::AbCycles;

/// The AB-cycles of two parents, and the E-set of the current child.
#[derive(Debug, Clone, Default)]
pub(super) struct ESets {
    pub cycles: AbCycles,
    pub kind: CycleSet,
    /// The cycles that have not been the start of a child yet. The next one is at the end.
    pub waiting: Vec<u32>,
    blocks: Blocks,
    /// The cycles of the current child.
    pub chosen: Vec<u32>,
}

impl ESets {
    /// Prepares to choose E-sets of this `kind` from the cycles just traced. `order` is parent A.
    pub fn begin(&mut self, kind: CycleSet, order: &ArrayTour, random: &mut Random) {
        self.kind = kind;
        self.waiting.clear();
        self.waiting.extend(0..self.cycles.count() as u32);
        random.shuffle(&mut self.waiting);
        if kind == CycleSet::Block2 {
            // The largest cycle is the centre of the first block.
            self.waiting.sort_by_key(|&cycle| self.cycles.get(cycle as usize).len());
            self.blocks.prepare(&self.cycles, order);
        }
    }

    /// Chooses the next E-set, and returns whether there was one left.
    pub fn choose(&mut self, random: &mut Random) -> bool {
        self.chosen.clear();
        match self.kind {
            CycleSet::Single => {
                let Some(cycle) = self.waiting.pop() else { return false };
                self.chosen.push(cycle);
            }
            CycleSet::Block2 => {
                let Some(centre) = self.waiting.pop() else { return false };
                self.blocks.grow(&self.cycles, centre as usize, random, &mut self.chosen);
            }
            CycleSet::All => self.chosen.append(&mut self.waiting),
            CycleSet::Random => {
                let drawn = random.below(self.waiting.len());
                let Some(&fallback) = self.waiting.get(drawn) else { return false };
                self.chosen.extend(self.waiting.iter().filter(|_| random.below(2) == 0));
                if self.chosen.is_empty() {
                    self.chosen.push(fallback);
                }
            }
        }
        !self.chosen.is_empty()
    }

    /// Returns the chosen cycles, each starting from an edge of this `parent`: 0 for A and 1 for B.
    #[inline(always)]
    pub fn for_parent(&self, parent: usize) -> impl Iterator<Item = &[City]> {
        self.chosen.iter().map(move |&cycle| self.cycles.for_parent(parent, cycle as usize))
    }
}
