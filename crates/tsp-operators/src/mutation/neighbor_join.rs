//! Neighbour-join mutation.

use tsp_instance::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;

use super::Mutation;
use crate::eax::Brood;
use crate::{Change, Individual};

const NEAREST: usize = 3;

/// Neighbour-join, NJ (Tsai, Yang, Tsai and Kao 2003), which that paper uses but does not define.
///
/// Our reading: a random city is to be joined, with equal chance, to a neighbour of it in a random
/// member of the population or to one of its three nearest cities. Four moves do that. Two are
/// inversions, and two leave two subtours, which are merged as in edge assembly crossover. The best
/// is made if it shortens the tour. It takes O(n).
///
/// ```
/// use tsp_instance::{Pattern, Problem};
///
/// let (grid, mut tour) = (Problem::new(Pattern::Lattice.generate(6, 0)?), [0, 2, 5, 1, 4, 3]);
/// tsp_operators::mutation::NeighborJoin::default().at(&grid, &mut tour, [0, 1]);
/// assert_eq!(grid.tour_cost(&tour), 6000);
/// # Ok::<(), tsp_instance::InstanceError>(())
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
        self.brood.begin_alone(tour);
        let gain = pairs.map(|pair| self.join(problem, pair)).sum();
        tour.copy_from_slice(self.order.cities());
        gain
    }

    fn join<D: Distance>(&mut self, problem: &Problem<D>, [city, target]: [City; 2]) -> Cost {
        if city == target || self.order.neighbors(city).contains(&target) {
            return 0;
        }
        self.best.clear();
        for freed in self.order.neighbors(city) {
            for other in self.order.neighbors(target) {
                let cycle = [city, freed, other, target];
                if let Some(change) =
                    self.brood.try_cycle(problem, &self.order, cycle, self.best.gain() + 1)
                {
                    self.best.assign(change);
                }
            }
        }
        self.brood.adopt(&mut self.order, &self.best);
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
        let draw = |_| {
            let city = random.below(problem.city_count()) as City;
            if random.below(2) == 0
                && let Some(member) = population.get(random.below(population.len()))
            {
                return [city, member.neighbors(city)[random.below(2)]];
            }
            let near = problem.candidates().cities(city);
            [city, *near.get(random.below(NEAREST.min(near.len()))).unwrap_or(&city)]
        };
        self.join_all(problem, tour, (0..times).map(draw))
    }

    fn needs_symmetry(&self) -> bool {
        true
    }
}
