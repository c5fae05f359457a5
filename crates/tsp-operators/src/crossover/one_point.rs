//! One-point crossover.

use tsp_core::{Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::{Gene, Representation};

/// One-point crossover, OPX (Holland 1975). The child has the first parent's genes up to a cut, and
/// the second parent's genes after it. It takes O(n).
///
/// On ordinal genes, which are the default, it keeps the start of the first parent's tour. On
/// random keys, it keeps the cities' approximate positions.
///
/// ```
/// let mut child = [0; 5];
/// tsp_operators::crossover::OnePoint::cross_at([&[0, 2, 0, 0, 0], &[0, 0, 2, 1, 0]], 1, &mut child);
/// assert_eq!(child, [0, 2, 2, 1, 0]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct OnePoint {
    on_keys: bool,
}

impl OnePoint {
    /// Creates the operator for random keys.
    pub fn on_random_keys() -> Self {
        Self { on_keys: true }
    }

    /// Makes the child that has the first parent's genes up to and including the place `cut`.
    pub fn cross_at([first, second]: Parents<'_>, cut: usize, child: &mut [Gene]) {
        child[..=cut].copy_from_slice(&first[..=cut]);
        child[cut + 1..].copy_from_slice(&second[cut + 1..]);
    }
}

impl<D: Distance> Crossover<D> for OnePoint {
    fn cross(
        &mut self,
        _: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        Self::cross_at(parents, random.below(child.len() - 1), child);
        None
    }

    fn representation(&self) -> Representation {
        if self.on_keys { Representation::RandomKey } else { Representation::Ordinal }
    }
}
