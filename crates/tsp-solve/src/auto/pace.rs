//! How large a population there is time for.

use std::time::Duration;

/// The first tours of a larger population are looser, and it takes more generations. So time grows as
/// this power of the members, of which the work that any population needs counts as a few more.
const TIME_POWER: f64 = 1.15;
const OVERHEAD_MEMBERS: f64 = 2.5;

/// Measured on one thread, in units of the time that the neighbours and the first tour take: the
/// candidates, and ten members on a thousand cities. The latter grows as the cube root of the cities.
const CANDIDATES: f64 = 7.0;
const TEN_MEMBERS: f64 = 4.0;
/// The unit itself shrinks with more workers, so these fall by less than the workers' number.
const WORKERS_POWER: f64 = 0.6;
/// A guess may be out by half. Later regions can use the time that the first ones leave, but they
/// cannot make up for time that those have taken from them.
const CAUTION_FOR_REGIONS: f64 = 1.75;

/// A population takes `seconds`, after a `delay` that does not depend on its size.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    population: usize,
    seconds: f64,
    delay: f64,
}

impl Pace {
    pub fn measured(population: usize, time: Duration) -> Self {
        Self { population, seconds: time.as_secs_f64(), delay: 0.0 }
    }

    /// The pace of a first round over `regions`, from the time of the search's `preparation`.
    pub fn guessed(preparation: Duration, cities: usize, regions: usize, workers: usize) -> Self {
        let unit = preparation.as_secs_f64();
        let shared = unit / (workers as f64).powf(WORKERS_POWER);
        let seconds = shared * TEN_MEMBERS * thousands(cities / regions).cbrt();
        if regions == 1 {
            // The ascent that finds the candidates is sequential.
            Self { population: 10, seconds, delay: CANDIDATES * unit }
        } else {
            Self {
                population: 10,
                seconds: seconds * CAUTION_FOR_REGIONS,
                delay: CANDIDATES * shared,
            }
        }
    }

    /// A table's neighbours and candidates take O(n²), but its members do not.
    pub fn for_table(self, cities: usize) -> Self {
        Self { seconds: self.seconds / thousands(cities), ..self }
    }

    pub fn population_in(self, time: Duration) -> usize {
        let times = (time.as_secs_f64() - self.delay).max(0.0) / self.seconds;
        let members = (self.population as f64 + OVERHEAD_MEMBERS) * times.powf(TIME_POWER.recip());
        (members - OVERHEAD_MEMBERS) as usize
    }
}

fn thousands(cities: usize) -> f64 {
    (cities as f64 / 1000.0).max(1.0)
}
