//! Which round comes next, and how large it is.
//!
//! A round's time and memory are close to proportional to its population times the cities, which is
//! called its work here.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use tsp_instance::{Instance, Snapshot, SnapshotReader};
use tsp_localsearch::LocalSearch;

/// The most work that is in memory for one population, at 16 bytes each.
const MOST_IN_MEMORY: usize = 6_000_000;
const POPULATIONS: RangeInclusive<usize> = 6..=1500;
/// Smaller regions freeze too much of the tour's large-scale shape, and larger ones only cost time.
const REGION_CITIES: usize = 20_000;
const REGION_CITIES_FOR_MEMBER: usize = 400;
/// The regions in a batch. It is fixed, so that the threads do not decide the result.
const BATCH: usize = 16;
/// The standard effort: this many members in all, as long as that is no more than this much work.
const STANDARD_MEMBERS: usize = 400;
const STANDARD_WORK: usize = 5_000_000;
const FEWEST_STANDARD_MEMBERS: usize = 24;
/// A population's candidates take as long as this many members do.
const MEMBERS_FOR_CANDIDATES: f64 = 2.5;
/// On one thread, a member takes as long as this many descents do.
const DESCENTS_FOR_MEMBER: f64 = 5.0;
/// The first tours of a larger population are looser, and it takes more generations. So time grows as
/// this power of the members, from the number at which `DESCENTS_FOR_MEMBER` holds.
const TIME_POWER: f64 = 1.15;
const MEASURED_MEMBERS: f64 = 15.0;
/// A population's best tour comes last, so a round is planned for this share of the time left.
const PLANNED_SHARE: f64 = 0.85;
/// Batches can cut it finer, since each corrects the last.
const PACED_SHARE: f64 = 0.92;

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
    /// Down to a local optimum.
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

/// Regions that are solved in parallel, against the same tour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Batch {
    pub population: usize,
    pub regions: usize,
}

impl Batch {
    pub fn save(self, snapshot: &mut Snapshot) {
        snapshot.push(self.population as u64);
        snapshot.push(self.regions as u64);
    }

    pub fn restore(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        let (population, regions) = (reader.count(*POPULATIONS.end())?, reader.count(1 << 24)?);
        (regions > 0).then_some(Self { population, regions })
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    cities: usize,
    has_points: bool,
    budget: Budget,
    /// The threads of all processes.
    workers: usize,
}

impl Plan {
    pub fn new(instance: &Instance, budget: Budget, workers: usize) -> Self {
        let (cities, has_points) = (instance.city_count(), instance.points().is_some());
        Self { cities, has_points, budget, workers }
    }

    /// A target may be one that Lin-Kernighan reaches. Otherwise the descent's tour is soon beaten.
    pub fn descent(&self) -> LocalSearch {
        if matches!(self.budget, Budget::Open) { LocalSearch::Lk } else { LocalSearch::ThreeOpt }
    }

    /// The first population when there is time for many, and the percentage that each has of the last.
    ///
    /// On a small instance, a target is likely to be the optimum, which many middling rounds reach
    /// soonest. On a large one, it is likely to be some way above, which one large enough round does.
    fn growth(&self) -> (usize, usize) {
        match self.cities {
            ..=8000 => (55, 130),
            8001..=200_000 => (20, 200),
            _ => (12, 200),
        }
    }

    /// The round to follow `last`, which was round number `number` and took `elapsed`.
    pub fn after(&self, last: Round, number: u64, elapsed: Duration) -> Option<Round> {
        let previous =
            if let Round::Evolve { population, .. } = last { Some(population) } else { None };
        let (first, growth) = self.growth();
        let population = match self.budget {
            Budget::Standard => *self.standard_populations().get(number as usize)?,
            Budget::Open => previous.map_or(first, |population| population * growth / 100),
            Budget::Until(deadline) => {
                let (members, taken) = match previous {
                    Some(population) => (population as f64 + MEMBERS_FOR_CANDIDATES, elapsed),
                    None => {
                        let descents = MEASURED_MEMBERS * DESCENTS_FOR_MEMBER;
                        (
                            MEASURED_MEMBERS,
                            elapsed.mul_f64(descents / (self.workers as f64).powf(0.8)),
                        )
                    }
                };
                let growth =
                    (PLANNED_SHARE * times_until(deadline, taken)).powf(TIME_POWER.recip());
                match (members * growth - MEMBERS_FOR_CANDIDATES) as usize {
                    population if population < *POPULATIONS.start() => return Some(Round::Kicks),
                    // With time for several, a small round first shows how fast the machine is.
                    population if previous.is_none() && population > 6 * first => first,
                    population => population,
                }
            }
        };
        let regions = self.regions(population.min(*POPULATIONS.end()));
        let most = (MOST_IN_MEMORY * regions / self.cities).min(*POPULATIONS.end());
        Some(Round::Evolve { population: population.min(most).max(*POPULATIONS.start()), regions })
    }

    /// The first batch of a round. Against the clock it is small, to show how fast the machine is.
    pub fn first_batch(&self, population: usize) -> Batch {
        let is_timed = matches!(self.budget, Budget::Until(_));
        Batch { population, regions: if is_timed { self.workers } else { BATCH } }
    }

    /// The batch to follow `last`, at whose pace the `left` regions would take `expected`.
    pub fn next_batch(&self, last: Batch, expected: Duration, left: usize) -> Batch {
        let Budget::Until(deadline) = self.budget else { return last };
        let members = last.population as f64 + MEMBERS_FOR_CANDIDATES;
        let wanted =
            members * PACED_SHARE * times_until(deadline, expected) - MEMBERS_FOR_CANDIDATES;
        let most = (MOST_IN_MEMORY / REGION_CITIES).min(2 * last.population);
        Batch {
            population: (wanted as usize).min(most).max(*POPULATIONS.start()),
            regions: left.div_ceil(3).max(1).next_multiple_of(self.workers),
        }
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

    /// Regions grow with the population, so that their borders do not become the limit, as far as
    /// memory allows.
    fn regions(&self, population: usize) -> usize {
        let wanted = self.cities / REGION_CITIES.max(REGION_CITIES_FOR_MEMBER * population);
        let needed = (self.cities * population).div_ceil(MOST_IN_MEMORY);
        if self.has_points { wanted.max(needed).min(self.cities / REGION_CITIES).max(1) } else { 1 }
    }
}

/// How many times `duration` fits into the time until `deadline`.
fn times_until(deadline: Instant, duration: Duration) -> f64 {
    deadline.saturating_duration_since(Instant::now()).div_duration_f64(duration)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(cities: usize, budget: Budget) -> Plan {
        Plan { cities, has_points: true, budget, workers: 2 }
    }

    #[test]
    fn rounds_grow_and_stay_within_memory() {
        for cities in [100, 13_000, 39_999, 100_000, 1_000_000, 10_000_000] {
            let (mut round, mut last) = (Round::Descent, 0);
            for number in 0..30 {
                round = plan(cities, Budget::Open).after(round, number, Duration::ZERO).unwrap();
                let Round::Evolve { population, regions } = round else { panic!("{round:?}") };
                assert!(population >= last && population * cities / regions <= MOST_IN_MEMORY);
                last = population;
            }
            assert!(last >= 150, "{cities}");
        }
    }

    #[test]
    fn a_far_larger_round_is_planned_with_time_to_spare() {
        let timed = plan(10_000, Budget::Until(Instant::now() + Duration::from_secs(20_000)));
        let pilot = Round::Evolve { population: 20, regions: 1 };
        let next = timed.after(pilot, 1, Duration::from_secs(1000));
        assert_eq!(next, Some(Round::Evolve { population: 261, regions: 1 }));
    }

    #[test]
    fn a_batch_is_sized_to_end_the_round_at_the_deadline() {
        let hours = |hours: u64| Duration::from_secs(3600 * hours);
        let (timed, last) = (
            plan(1_000_000, Budget::Until(Instant::now() + hours(100))),
            Batch { population: 20, regions: 2 },
        );
        let next = |expected| timed.next_batch(last, hours(expected), 30);
        assert_eq!([10, 100, 200, 9000].map(|expected| next(expected).population), [40, 18, 7, 6]);
        assert_eq!(plan(1_000_000, Budget::Open).next_batch(last, hours(9000), 30), last);
    }
}
