//! Neighbour-join mutation.

use tsp_core::{Candidates, City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::Mutation;
use crate::eax::Brood;
use crate::{Change, Individual};

/// The number of nearest cities among which a target is drawn. The paper gives no number, and this
/// one is not tuned.
const NEAREST_TARGETS: usize = 3;

/// Neighbour-join, NJ (Tsai, Yang, Tsai and Kao 2003), which that paper uses but does not define.
///
/// This implementation picks a random city and a target to join it to. With equal probability, the
/// target is the city's neighbour in a random member of the population, or one of its three nearest
/// cities. Four moves create that edge. Two are inversions, and the other two leave two subtours,
/// which are merged as in edge assembly crossover. The best move is made if it shortens the tour.
/// It takes O(n).
///
/// ```
/// use tsp_core::{Pattern, Problem};
///
/// let (grid, mut tour) = (Problem::new(Pattern::Lattice.generate(6, 0)?), [0, 2, 5, 1, 4, 3]);
/// tsp_operators::mutation::NeighborJoin::default().at(&grid, &mut tour, [0, 1]);
/// assert_eq!(grid.tour_cost(&tour), 6000);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct NeighborJoin {
    order: ArrayTour,
    brood: Brood,
    best: Change,
}

impl NeighborJoin {
    /// Tries to join two cities, and returns the gain.
    pub fn at<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        cities: [City; 2],
    ) -> Cost {
        self.join_all(problem, tour, std::iter::once(cities))
    }

    fn join_all<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        pairs: impl Iterator<Item = [City; 2]>,
    ) -> Cost {
        self.order.assign(tour);
        self.brood.begin_alone(problem, tour);
        let gain = pairs.map(|pair| self.join(problem, pair)).sum();
        tour.copy_from_slice(self.order.cities());
        gain
    }

    fn join<D: Distance>(&mut self, problem: &Problem<D>, [city, target]: [City; 2]) -> Cost {
        if city == target || self.order.neighbors(city).contains(&target) {
            return 0;
        }
        self.best.clear();
        // Each of the two cities gives up one of its edges, and the two freed neighbours are
        // joined.
        for freed in self.order.neighbors(city) {
            for other in self.order.neighbors(target) {
                let cycle = [city, freed, other, target];
                let min_gain = self.best.gain() + 1;
                if let Some(change) = self.brood.try_cycle(problem, &self.order, cycle, min_gain) {
                    self.best.assign(change);
                }
            }
        }
        self.brood.adopt_alone(problem, &mut self.order, &self.best);
        self.best.gain()
    }
}

impl<D: Distance> Mutation<D> for NeighborJoin {
    fn mutate(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        random: &mut Random,
    ) -> Cost {
        self.mutate_repeatedly(problem, tour, population, 1, random)
    }

    fn mutate_repeatedly(
        &mut self,
        problem: &Problem<D>,
        tour: &mut [City],
        population: &[Individual],
        times: usize,
        random: &mut Random,
    ) -> Cost {
        let cities = problem.city_count();
        let pairs = (0..times).map(|_| draw_pair(problem.candidates(), cities, population, random));
        self.join_all(problem, tour, pairs)
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}

/// Draws a random city and the target to join it to. If the city has no candidate, the target is
/// the city itself.
#[inline]
fn draw_pair(
    candidates: &Candidates,
    cities: usize,
    population: &[Individual],
    random: &mut Random,
) -> [City; 2] {
    let city = random.below(cities) as City;
    if random.below(2) == 0
        && let Some(member) = population.get(random.below(population.len()))
    {
        return [city, member.neighbors(city)[random.below(2)]];
    }
    let near = candidates.cities(city);
    let rank = random.below(NEAREST_TARGETS.min(near.len()));
    [city, near.get(rank).copied().unwrap_or(city)]
}
