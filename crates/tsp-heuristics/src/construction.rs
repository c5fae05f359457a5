//! Builds a tour with the chosen [`Construction`].

use tsp_core::{City, Distance, Instance, Interrupt, Interrupted, Problem, Random, Tour};

use crate::greedy::{greedy, savings};
use crate::insertion::{Next, insertion};
use crate::nearest_neighbor::{double_nearest_neighbor, nearest_neighbor};
use crate::{Construction, HeuristicError, hilbert_order, with_fixed_edges};

/// The constructions that [`Construction::Mixed`] chooses from.
const MIXED: [Construction; 4] = [
    Construction::NearestNeighbor,
    Construction::DoubleNearestNeighbor,
    Construction::NearestInsertion,
    Construction::FarthestInsertion,
];

impl Construction {
    /// Checks that [`Construction::build`] will work on `instance`.
    ///
    /// # Errors
    /// Returns an error if the construction needs coordinates and the instance has none.
    pub fn check(self, instance: &Instance) -> Result<(), HeuristicError> {
        if self == Self::Hilbert && instance.points().is_none() {
            return Err(HeuristicError::NeedsCoordinates(self));
        }
        Ok(())
    }

    /// Builds a tour that contains all of the instance's fixed edges.
    ///
    /// # Errors
    /// Returns an error if the construction does not apply to the instance.
    pub fn build<D: Distance>(
        self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Result<Tour, HeuristicError> {
        let tour = self.build_unless_interrupted(problem, random, &Interrupt::new())?;
        Ok(tour.expect("nothing interrupts"))
    }

    /// Like [`Construction::build`], but returns `Ok(None)` soon after `interrupt` is due.
    ///
    /// # Errors
    /// Returns an error if the construction does not apply to the instance.
    pub fn build_unless_interrupted<D: Distance>(
        self,
        problem: &Problem<D>,
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Result<Option<Tour>, HeuristicError> {
        self.check(problem.instance())?;
        let first = random.below(problem.city_count()) as City;
        Ok(self.run(problem, first, random, interrupt).ok())
    }

    /// Like [`Construction::build`], but starts from the city `first` instead of a random one.
    ///
    /// # Errors
    /// Returns an error if the construction does not apply to the instance.
    pub fn build_from<D: Distance>(
        self,
        problem: &Problem<D>,
        first: City,
    ) -> Result<Tour, HeuristicError> {
        self.check(problem.instance())?;
        let tour = self.run(problem, first, &mut Random::new(first.into()), &Interrupt::new());
        let mut tour = tour.expect("nothing interrupts");
        tour.rotate_to(first);
        Ok(tour)
    }

    /// Builds the tour. [`Construction::check`] must have passed.
    fn run<D: Distance>(
        self,
        problem: &Problem<D>,
        first: City,
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Result<Tour, Interrupted> {
        let instance = problem.instance();
        let tour = match self {
            Self::Random => shuffled(instance.city_count(), random),
            Self::NearestNeighbor => nearest_neighbor(instance, first, interrupt)?,
            Self::DoubleNearestNeighbor => double_nearest_neighbor(instance, first, interrupt)?,
            Self::NearestInsertion => insertion(problem, first, Next::Nearest, interrupt)?,
            Self::FarthestInsertion => insertion(problem, first, Next::Farthest, interrupt)?,
            Self::Mixed => {
                let chosen = MIXED[random.below(MIXED.len())];
                return chosen.run(problem, first, random, interrupt);
            }
            Self::Savings => savings(instance, problem.candidates(), first, interrupt)?,
            Self::Greedy => greedy(instance, problem.candidates(), interrupt)?,
            Self::Hilbert => hilbert_order(instance).expect("the coordinates were checked"),
        };
        Ok(with_fixed_edges(instance, tour))
    }
}

fn shuffled(city_count: usize, random: &mut Random) -> Tour {
    let mut cities = Vec::from(Tour::in_order(city_count));
    random.shuffle(&mut cities);
    Tour::new(cities).expect("a shuffle keeps every city")
}
