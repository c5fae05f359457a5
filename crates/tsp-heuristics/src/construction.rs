//! The constructions by name.

use tsp_instance::{Distance, Instance, Interrupt, Problem, Random, Tour};

use crate::nearest_neighbor::nearest_neighbor;
use crate::{NotApplicable, greedy_unless_interrupted, hilbert_order, with_fixed_edges};

tsp_instance::named_enum! {
    /// A way to make a tour from nothing.
    pub enum Construction as "construction" {
        Random = "random": "the cities in a random order",
        NearestNeighbor = "nearest-neighbor": "from a random city, always on to the nearest one not yet visited",
        Greedy = "greedy": "the shortest edges first, as long as they can be part of one tour",
        Hilbert = "hilbert": "the order along a space-filling curve; needs coordinates",
    }
}

impl Construction {
    /// Checks that [`Construction::build`] will work on `instance`.
    ///
    /// # Errors
    /// If it will not.
    pub fn check(self, instance: &Instance) -> Result<(), NotApplicable> {
        if self == Self::Hilbert && instance.points().is_none() {
            return Err(NotApplicable::NeedsCoordinates(self));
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
    ) -> Result<Tour, NotApplicable> {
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
    ) -> Result<Option<Tour>, NotApplicable> {
        let instance = problem.instance();
        self.check(instance)?;
        let mut any_city = || random.below(instance.city_count()) as u32;
        let tour = match self {
            Self::Random => {
                let mut cities = Vec::from(Tour::in_order(instance.city_count()));
                random.shuffle(&mut cities);
                Tour::new(cities).ok()
            }
            Self::NearestNeighbor => nearest_neighbor(instance, any_city(), interrupt),
            Self::Greedy => greedy_unless_interrupted(instance, problem.candidates(), interrupt),
            Self::Hilbert => hilbert_order(instance),
        };
        Ok(tour.map(|tour| with_fixed_edges(instance, tour)))
    }
}
