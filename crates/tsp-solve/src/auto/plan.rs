//! Which round comes next, and how large it is.
//!
//! A round's time and memory are close to proportional to its population times the cities, which is
//! called its work here.

use std::time::{Duration, Instant};

use tsp_instance::{Instance, knob};

/// The most work that is in memory at once, at 16 bytes each.
const MOST_IN_MEMORY: usize = 7_000_000;
const LARGEST_POPULATION: usize = 1500;
const SMALLEST_POPULATION: usize = 8;
/// Up to this many cities, one population holds whole tours, whatever the budget.
const LARGEST_WHOLE: usize = 8000;
/// Regions grow with the population, so that their borders cost no more than their insides.
const REGION_CITIES_FOR_EACH_MEMBER: usize = 250;
/// The standard effort: this many members in all, as long as that is no more than this much work.
const STANDARD_MEMBERS: usize = 300;
const STANDARD_WORK: usize = 5_000_000;
const FEWEST_STANDARD_MEMBERS: usize = 28;
/// A round that is cut short is mostly lost, so it is planned for this share of the time left.
const PLANNED_SHARE: f64 = 0.75;

/// How much `auto` may do.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Budget {
    /// An effort that depends on the instance alone.
    Standard,
    /// Until something else stops it, most likely a target: small rounds first.
    Open,
    /// All the time until then. Only this plan reads the clock.
    Until(Instant),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Round {
    /// Lin-Kernighan down to a local optimum.
    Descent,
    /// One population of whole tours.
    Whole { population: usize },
    /// A population for each region.
    Regions { population: usize, regions: usize },
    /// Chained Lin-Kernighan, for time that is too short for a population.
    Kicks,
}

#[derive(Debug)]
pub(super) struct Plan {
    cities: usize,
    has_points: bool,
    budget: Budget,
    rounds_done: u64,
}

impl Plan {
    pub fn new(instance: &Instance, budget: Budget) -> Self {
        Self { cities: instance.city_count(), has_points: instance.points().is_some(), budget, rounds_done: 0 }
    }

    pub fn rounds_done(&self) -> u64 {
        self.rounds_done
    }

    /// The round to follow `last`, which took `elapsed`.
    pub fn after(&mut self, last: Round, elapsed: Duration) -> Option<Round> {
        self.rounds_done += 1;
        let previous = match last {
            Round::Whole { population } | Round::Regions { population, .. } => Some(population),
            Round::Descent | Round::Kicks => None,
        };
        let population = match self.budget {
            Budget::Standard => {
                let members = (STANDARD_WORK / self.cities).clamp(FEWEST_STANDARD_MEMBERS, STANDARD_MEMBERS);
                *[members * 3 / 10, members * 7 / 10].get(self.rounds_done as usize - 1)?
            }
            Budget::Open => previous.map_or(self.first_population(), |population| (population as f64 * knob!("GROW", 1.5)) as usize),
            Budget::Until(deadline) => {
                let left = deadline.saturating_duration_since(Instant::now());
                let multiple = PLANNED_SHARE * left.as_secs_f64() / elapsed.as_secs_f64().max(1e-6);
                // The descent takes about as long as one member does.
                let affordable = (multiple * previous.unwrap_or(1) as f64) as usize;
                match previous {
                    _ if affordable < SMALLEST_POPULATION && self.cities <= LARGEST_WHOLE => return Some(Round::Kicks),
                    None => (affordable / 4).min(self.first_population()),
                    Some(_) => affordable,
                }
            }
        };
        Some(self.round_of(population.clamp(SMALLEST_POPULATION, LARGEST_POPULATION)))
    }

    fn first_population(&self) -> usize {
        if self.cities <= LARGEST_WHOLE { knob!("POP", 45) as usize } else { knob!("RPOP", 8) as usize }
    }

    fn round_of(&self, population: usize) -> Round {
        let wanted = self.cities.min(knob!("RSIZE", REGION_CITIES_FOR_EACH_MEMBER) as usize * population);
        let regions = self.cities / wanted;
        if self.cities <= LARGEST_WHOLE || !self.has_points || regions == 1 && self.cities * population <= MOST_IN_MEMORY {
            return Round::Whole { population: population.min(MOST_IN_MEMORY / self.cities) };
        }
        let regions = regions.max((2 * self.cities * population).div_ceil(MOST_IN_MEMORY));
        Round::Regions { population, regions }
    }
}
