//! Which round comes next, and how large it is.
//!
//! A round's time and memory are close to proportional to its population times the cities, which is
//! called its work here.

use std::time::{Duration, Instant};

use tsp_instance::{Instance, Snapshot, SnapshotReader};

/// The most work that is in memory for one population, at 16 bytes each.
const MOST_IN_MEMORY: usize = 6_000_000;
const POPULATIONS: std::ops::RangeInclusive<usize> = 6..=1500;
/// Up to here a target is likely to be the optimum, which many middling rounds reach soonest. Beyond
/// it is likely to be some way above, which one large enough round does.
const LARGEST_SMALL: usize = 8000;
/// The first population, and the percentage that each has of the one before.
const SMALL_GROWTH: (usize, usize) = (55, 130);
const LARGE_GROWTH: (usize, usize) = (20, 200);
/// Smaller regions freeze too much of the tour's large-scale shape, and larger ones only cost time.
const REGION_CITIES: usize = 20_000;
/// The standard effort: this many members in all, as long as that is no more than this much work.
const STANDARD_MEMBERS: usize = 400;
const STANDARD_WORK: usize = 5_000_000;
const FEWEST_STANDARD_MEMBERS: usize = 24;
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
    /// Chained Lin-Kernighan, for time that is too short for a population.
    Kicks,
    /// A population for each region. One region is the whole instance.
    Evolve { population: usize, regions: usize },
}

impl Round {
    pub fn save(self, snapshot: &mut Snapshot) {
        let (population, regions) = match self {
            Self::Descent => (0, 0),
            Self::Kicks => (0, 1),
            Self::Evolve { population, regions } => (population, regions),
        };
        snapshot.push(population as u64);
        snapshot.push(regions as u64);
    }

    pub fn restore(reader: &mut SnapshotReader<'_>, instance: &Instance) -> Option<Self> {
        let most_regions =
            if instance.points().is_some() { instance.city_count().div_ceil(1000) } else { 1 };
        Some(match (reader.count(*POPULATIONS.end())?, reader.count(most_regions)?) {
            (_, 0) => Self::Descent,
            (0, _) => Self::Kicks,
            (population, regions) => Self::Evolve { population, regions },
        })
    }
}

#[derive(Debug)]
pub(super) struct Plan {
    cities: usize,
    has_points: bool,
    budget: Budget,
}

impl Plan {
    pub fn new(instance: &Instance, budget: Budget) -> Self {
        Self { cities: instance.city_count(), has_points: instance.points().is_some(), budget }
    }

    /// The round to follow `last`, which was round number `number` and took `elapsed`.
    pub fn after(&self, last: Round, number: u64, elapsed: Duration) -> Option<Round> {
        let previous =
            if let Round::Evolve { population, .. } = last { Some(population) } else { None };
        let (first, growth) =
            if self.cities <= LARGEST_SMALL { SMALL_GROWTH } else { LARGE_GROWTH };
        let population = match self.budget {
            Budget::Standard => *self.standard_populations().get(number as usize)?,
            Budget::Open => previous.map_or(first, |population| population * growth / 100),
            Budget::Until(deadline) => {
                let left = deadline.saturating_duration_since(Instant::now());
                let multiple = PLANNED_SHARE * left.as_secs_f64() / elapsed.as_secs_f64().max(1e-6);
                // On one thread, the descent takes about as long as one member does.
                let affordable = (multiple
                    * previous.unwrap_or(rayon::current_num_threads().min(2)) as f64)
                    as usize;
                match previous {
                    _ if affordable < 2 * POPULATIONS.start() && self.regions(affordable) < 4 => {
                        return Some(Round::Kicks);
                    }
                    // With time for several, a small round first shows how fast the machine is.
                    None if affordable > 4 * first => first,
                    _ => affordable,
                }
            }
        };
        let population = population.clamp(*POPULATIONS.start(), *POPULATIONS.end());
        let regions = self.regions(population);
        Some(Round::Evolve {
            population: population.min(MOST_IN_MEMORY * regions / self.cities),
            regions,
        })
    }

    fn standard_populations(&self) -> Vec<usize> {
        let members =
            (STANDARD_WORK / self.cities).clamp(FEWEST_STANDARD_MEMBERS, STANDARD_MEMBERS);
        if members >= STANDARD_MEMBERS / 2 {
            vec![members / 5, members * 3 / 10, members / 2]
        } else {
            vec![members]
        }
    }

    /// Regions grow with the population, so that their borders do not become the limit.
    fn regions(&self, population: usize) -> usize {
        let wanted = REGION_CITIES
            .max(1000 * population)
            .min(MOST_IN_MEMORY / population.max(1))
            .max(REGION_CITIES);
        if self.has_points { (self.cities / wanted).max(1) } else { 1 }
    }
}
