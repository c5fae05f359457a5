//! The crossovers that walk along the parents' directed edges, on adjacency genes.

use tsp_core::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::scratch::Unvisited;
use crate::{Gene, Representation};

/// The number of random edges that compete at a dead end in Jog, Suh and Van Gucht (1989).
const JOG_POOL: usize = 20;

/// Builds a tour from `start`, and calls `next` to pick each city's successor among the unvisited
/// cities.
#[inline]
fn walk(
    unvisited: &mut Unvisited,
    start: City,
    child: &mut [Gene],
    mut next: impl FnMut(City, &Unvisited) -> City,
) {
    unvisited.reset(child.len());
    unvisited.remove(start);
    let mut city = start;
    for _ in 1..child.len() {
        child[city as usize] = next(city, unvisited);
        city = child[city as usize];
        unvisited.remove(city);
    }
    child[city as usize] = start;
}

/// Alternating edges crossover, AEX (Grefenstette et al. 1985). The child takes an edge from each
/// parent in turn, and a random edge where the parent's would close a cycle. It takes O(n).
///
/// ```
/// let (parents, mut child) = ([&[1, 2, 3, 4, 5, 0][..], &[1, 4, 0, 5, 3, 2]], [0; 6]);
/// tsp_operators::crossover::AlternatingEdges::default().cross_from(parents, 0, |_| 0, &mut child);
/// assert_eq!(child, [1, 4, 3, 0, 5, 2]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct AlternatingEdges(Unvisited);

impl AlternatingEdges {
    /// Makes the child that leaves `start` by the first parent's edge. `choose(k)` must pick one of
    /// k cities by returning an index below k.
    pub fn cross_from(
        &mut self,
        mut parents: Parents<'_>,
        start: City,
        mut choose: impl FnMut(usize) -> usize,
        child: &mut [Gene],
    ) {
        walk(&mut self.0, start, child, |city, unvisited| {
            let next = parents[0][city as usize];
            parents.swap(0, 1);
            if unvisited.contains(next) { next } else { unvisited.any(&mut choose) }
        });
    }
}

impl<D: Distance> Crossover<D> for AlternatingEdges {
    fn cross(
        &mut self,
        _: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        let start = random.below(child.len()) as City;
        self.cross_from(parents, start, |count| random.below(count), child);
        None
    }

    fn representation(&self) -> Representation {
        Representation::Adjacency
    }
}

/// Heuristic crossover, HX (Grefenstette et al. 1985; Suh and Van Gucht 1987). The child leaves
/// each city by the shorter of the parents' edges. If that would close a cycle it uses the other
/// edge, and if both would, a random one. It takes O(n).
///
/// ```
/// use tsp_core::{Instance, Problem};
///
/// let table = [0, 8, 4, 9, 9, 8, 0, 6, 7, 10, 4, 6, 0, 5, 6, 9, 7, 5, 0, 4, 9, 10, 6, 4, 0];
/// let problem = Problem::new(Instance::from_matrix(5, &table)?);
/// let (parents, mut child) = ([&[1, 3, 4, 2, 0][..], &[1, 4, 3, 0, 2]], [0; 5]);
/// let mut operator = tsp_operators::crossover::Heuristic::default();
/// operator.cross_from(&problem, parents, 0, |_| 0, &mut child);
/// assert_eq!(child, [1, 3, 4, 2, 0]);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Heuristic {
    has_pool: bool,
    unvisited: Unvisited,
}

impl Heuristic {
    /// Creates the variant of Jog, Suh and Van Gucht (1989), which leaves a dead end by the
    /// shortest of 20 random edges.
    pub fn jog() -> Self {
        Self { has_pool: true, ..Self::default() }
    }

    /// Makes the child that begins at `start`. `choose(k)` must pick one of k cities by returning
    /// an index below k.
    pub fn cross_from<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        start: City,
        mut choose: impl FnMut(usize) -> usize,
        child: &mut [Gene],
    ) {
        let pool = if self.has_pool { JOG_POOL } else { 1 };
        walk(&mut self.unvisited, start, child, |city, unvisited| {
            let [one, other] = [parents[0][city as usize], parents[1][city as usize]];
            match (unvisited.contains(one), unvisited.contains(other)) {
                (true, true)
                    if one != other && problem.cost(city, other) < problem.cost(city, one) =>
                {
                    other
                }
                (true, _) => one,
                (false, true) => other,
                (false, false) => {
                    let drawn = (0..pool).map(|_| unvisited.any(&mut choose));
                    drawn
                        .min_by_key(|&next| problem.cost(city, next))
                        .expect("the pool is not empty")
                }
            }
        });
    }
}

impl<D: Distance> Crossover<D> for Heuristic {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        let start = random.below(child.len()) as City;
        self.cross_from(problem, parents, start, |count| random.below(count), child);
        None
    }

    fn representation(&self) -> Representation {
        Representation::Adjacency
    }
}
