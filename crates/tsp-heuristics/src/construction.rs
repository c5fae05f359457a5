//! The constructions by name.

use tsp_instance::{City, Distance, Instance, Interrupt, Interrupted, Problem, Random, Tour};

use crate::greedy::{greedy, savings};
use crate::insertion::{Next, insertion};
use crate::nearest_neighbor::{double_nearest_neighbor, nearest_neighbor};
use crate::{HeuristicError, hilbert_order, with_fixed_edges};

tsp_instance::named_enum! {
    /// A way to make a tour from nothing.
    ///
    /// The insertions take O(n²). The others take about O(n log n) with coordinates.
    pub enum Construction as "construction" {
        Random = "random": "the cities in a random order",
        NearestNeighbor = "nearest-neighbor": "from a random city, always on to the nearest one not yet visited",
        DoubleNearestNeighbor = "double-nearest-neighbor": "as nearest-neighbor, growing at whichever end has the nearer city",
        NearestInsertion = "nearest-insertion": "the city nearest to the tour goes in next, where it adds least",
        FarthestInsertion = "farthest-insertion": "the city farthest from the tour goes in next, where it adds least",
        Mixed = "mixed": "one of the four above, at random",
        Savings = "savings": "join trips from a random hub, where that saves most",
        Greedy = "greedy": "the shortest edges first, as long as they can be part of one tour",
        Hilbert = "hilbert": "the order along a space-filling curve; needs coordinates",
    }
}

/// What [`Construction::Mixed`] chooses from.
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
    /// If it will not.
    pub fn check(self, instance: &Instance) -> Result<(), HeuristicError> {
        if self == Self::Hilbert && instance.points().is_none() {
            return Err(HeuristicError::NeedsCoordinates(self));
        }
        Ok(())
    }

    /// Makes a tour, which has the instance's fixed edges.
    ///
    /// # Errors
    /// If the construction does not apply to the instance.
    pub fn build<D: Distance>(
        self,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Result<Tour, HeuristicError> {
        let tour = self.build_unless_interrupted(problem, random, &Interrupt::new())?;
        Ok(tour.expect("nothing interrupts"))
    }

    /// As [`Construction::build`], but gives up soon after `interrupt` is due.
    ///
    /// # Errors
    /// If the construction does not apply to the instance.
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

    /// As [`Construction::build`], from the city `first` and not a random one.
    ///
    /// # Errors
    /// If the construction does not apply to the instance.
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

    /// Makes the tour, once [`Construction::check`] has passed.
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
