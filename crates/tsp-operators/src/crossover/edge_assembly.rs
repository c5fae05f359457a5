//! Edge assembly crossover, as one operator among the others.

use tsp_core::{Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::{Crossover, Parents};
use crate::eax::{Brood, CycleSet};
use crate::{Gene, Links};

/// Edge assembly crossover, EAX (Nagata and Kobayashi 1997). It keeps edges of both parents, and
/// adds a few short ones to merge subtours. It takes about O(n log n).
///
/// The edges that parents A and B do not share form AB-cycles, which alternate between an edge of A
/// and an edge of B. A child is A with its edges in some of the cycles replaced by B's. The
/// [`eax`](crate::eax) module has drawings, and offers each step as a separate method.
///
/// ```
/// use tsp_core::{Pattern, Problem, Random};
/// use tsp_operators::crossover::{Crossover, CycleSet, EdgeAssembly};
///
/// let problem = Problem::new(Pattern::Uniform.generate(6, 0)?);
/// let (parents, mut child) = ([&[0, 1, 2, 3, 4, 5][..], &[0, 2, 4, 1, 5, 3]], [0; 6]);
/// let mut operator = EdgeAssembly::new(CycleSet::Random);
/// let gain = operator.cross(&problem, parents, &mut child, &mut Random::new(0));
/// assert_eq!(gain, Some(problem.tour_cost(parents[0]) - problem.tour_cost(&child)));
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct EdgeAssembly {
    kind: CycleSet,
    order: ArrayTour,
    a: Links,
    b: Links,
    brood: Brood,
}

impl EdgeAssembly {
    /// Creates the operator. `kind` says how each child's AB-cycles are chosen.
    pub fn new(kind: CycleSet) -> Self {
        Self {
            kind,
            order: ArrayTour::default(),
            a: Links::default(),
            b: Links::default(),
            brood: Brood::new(),
        }
    }

    fn pair(&mut self, [first, second]: Parents<'_>, random: &mut Random) {
        self.order.assign(first);
        self.a.assign(first);
        self.b.assign(second);
        self.brood.pair(&self.order, &self.a, &self.b, self.kind, random);
    }
}

impl<D: Distance> Crossover<D> for EdgeAssembly {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.pair(parents, random);
        self.cross_again(problem, parents, child, random)
    }

    /// Once there are no more cycles to try, the child is the first parent.
    fn cross_again(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        if self.brood.begin_child(problem, random).is_some()
            && let Some(change) = self.brood.finish_child(problem, &self.order, None)
        {
            self.a.apply(change);
            self.a.store(parents[0][0], child);
            self.a.undo(change);
            return Some(change.gain());
        }
        child.copy_from_slice(parents[0]);
        Some(0)
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}
