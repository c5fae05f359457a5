//! Edge assembly crossover, as one operator among the others.

use tsp_instance::{Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::{Crossover, Parents};
use crate::eax::Brood;
use crate::{Gene, Links};

/// Which AB-cycles make a child.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, Default, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CycleSet {
    /// One cycle, another for each child: small changes to parent A.
    #[default]
    Single,
    /// Each cycle with a chance of one half: children far from both parents.
    Random,
    /// A large cycle, and those around it that leave the fewest subtours.
    Block2,
    /// Every cycle, for one child: parent B itself, with its subtours merged if it has any.
    All,
}

/// Edge assembly crossover, EAX (Nagata and Kobayashi 1997). It keeps edges of both parents, and
/// adds a few short ones to merge subtours. It takes about O(n log n).
///
/// The edges that parents A and B do not share fall into AB-cycles, which take an edge from each in
/// turn. A child is A with the edges of some cycles exchanged for B's.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Random};
/// use tsp_operators::crossover::{Crossover, CycleSet, EdgeAssembly};
///
/// let problem = Problem::new(Pattern::Uniform.generate(6, 0)?);
/// let (parents, mut child) = ([&[0, 1, 2, 3, 4, 5][..], &[0, 2, 4, 1, 5, 3]], [0; 6]);
/// let mut operator = EdgeAssembly::new(CycleSet::Random);
/// let gain = operator.cross(&problem, parents, &mut child, &mut Random::new(0));
/// assert_eq!(gain, Some(problem.tour_cost(parents[0]) - problem.tour_cost(&child)));
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug, Clone)]
pub struct EdgeAssembly {
    kind: CycleSet,
    order: ArrayTour,
    links: [Links; 2],
    brood: Brood,
}

impl EdgeAssembly {
    /// The operator whose children take this `kind` of set of AB-cycles.
    pub fn new(kind: CycleSet) -> Self {
        Self { kind, order: ArrayTour::default(), links: Default::default(), brood: Brood::new() }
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
        self.order.assign(parents[0]);
        self.links.iter_mut().zip(parents).for_each(|(links, parent)| links.assign(parent));
        self.brood.pair(&self.order, &self.links[0], &self.links[1], self.kind, random);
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
        let has_begun = self.brood.begin_child(problem, random).is_some();
        let finished =
            has_begun.then(|| self.brood.finish_child(problem, &self.order, None)).flatten();
        let Some(change) = finished else {
            child.copy_from_slice(parents[0]);
            return Some(0);
        };
        self.links[0].apply(change);
        self.links[0].store(parents[0][0], child);
        self.links[0].undo(change);
        Some(change.gain())
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}
