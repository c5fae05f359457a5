//! Generates instances from a seed.

use crate::{Instance, InstanceError, Metric, Random};

const SIDE: usize = 1_000_000;
const CITIES_PER_CLUSTER: usize = 100;
const LATTICE_SPACING: usize = 1000;

crate::named_enum! {
    /// A way to spread generated cities over the plane.
    ///
    /// The two random patterns are those of the DIMACS TSP challenge (Johnson and McGeoch 2002).
    pub enum Pattern as "pattern" {
        Uniform = "uniform": "evenly at random in a square of side 1,000,000",
        Clustered = "clustered": "in bell-shaped clusters of about 100 cities",
        Lattice = "lattice": "on a square grid with spacing 1,000",
    }
}

impl Pattern {
    /// Generates an `EUC_2D` instance with integer coordinates. The same `seed` gives the same
    /// instance on every machine.
    ///
    /// ```
    /// let instance = tsp_core::Pattern::Lattice.generate(100, 0)?;
    /// assert_eq!(instance.cost(0, 1), 1000);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// Fails if `cities` is 0 or above [`Instance::MAX_POINTS`].
    pub fn generate(self, cities: usize, seed: u64) -> Result<Instance, InstanceError> {
        crate::model::instance::check_size(cities, Instance::MAX_POINTS)?;
        let random = &mut Random::new(seed);
        let points = match self {
            Self::Uniform => uniform(cities, random),
            Self::Clustered => clustered(cities, random),
            Self::Lattice => lattice(cities),
        };
        Ok(Instance::from_points(points, Metric::Euc2d)?.with_name(&format!("{self}{cities}")))
    }
}

fn uniform(cities: usize, random: &mut Random) -> Vec<[f64; 2]> {
    (0..cities).map(|_| [(); 2].map(|()| random.below(SIDE) as f64)).collect()
}

fn clustered(cities: usize, random: &mut Random) -> Vec<[f64; 2]> {
    let centres = uniform(cities.div_ceil(CITIES_PER_CLUSTER), random);
    let spread = SIDE as f64 / (cities as f64).sqrt();
    let near_a_centre = |_| {
        // The sum of twelve uniform numbers is nearly normal. This method needs no logarithm, whose
        // result could vary between machines.
        centres[random.below(centres.len())].map(|centre| {
            let normal = (0..12).map(|_| random.unit()).sum::<f64>() - 6.0;
            // Adding zero turns -0 into 0, so that a written file is the same on every machine.
            (centre + spread * normal).round() + 0.0
        })
    };
    (0..cities).map(near_a_centre).collect()
}

fn lattice(cities: usize) -> Vec<[f64; 2]> {
    let width = (cities - 1).isqrt() + 1;
    let place = |city: usize| [city % width, city / width].map(|i| (i * LATTICE_SPACING) as f64);
    (0..cities).map(place).collect()
}
