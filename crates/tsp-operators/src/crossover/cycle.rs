//! Cycle crossover.

use tsp_core::City;

use super::{Parents, blind_crossover};
use crate::scratch::{Marks, find_places};

/// Cycle crossover, CX (Oliver, Smith and Holland 1987). Every city keeps the position that it has
/// in one of the parents. It takes O(n), and makes no random choice.
///
/// The default takes the first cycle of positions from the first parent, and the rest from the second.
///
/// ```
/// let mut child = [0; 7];
/// let mut operator = tsp_operators::crossover::Cycle::default();
/// operator.cross_cycles([&[0, 5, 4, 3, 1, 6, 2], &[0, 4, 3, 5, 2, 1, 6]], &mut child);
/// assert_eq!(child, [0, 5, 4, 3, 2, 1, 6]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Cycle {
    alternates: bool,
    places: Vec<u32>,
    done: Marks,
}

impl Cycle {
    /// Creates the variant that takes the cycles from the two parents alternately.
    pub fn alternating() -> Self {
        Self { alternates: true, ..Self::default() }
    }

    /// Makes the child. A position at which the parents agree does not count as a cycle.
    pub fn cross_cycles(&mut self, [first, second]: Parents<'_>, child: &mut [City]) {
        child.copy_from_slice(second);
        find_places(first, &mut self.places);
        self.done.reset(child.len(), []);
        let mut is_firsts_turn = true;
        for start in 0..child.len() {
            if first[start] == second[start] || self.done.contains(first[start]) {
                continue;
            }
            let mut place = start;
            while self.done.insert(first[place]) {
                if is_firsts_turn {
                    child[place] = first[place];
                }
                place = self.places[second[place] as usize] as usize;
            }
            if !self.alternates {
                return;
            }
            is_firsts_turn = !is_firsts_turn;
        }
    }
}

blind_crossover!(Cycle, |self, parents, child, _random| self.cross_cycles(parents, child));
