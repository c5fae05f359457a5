//! First tours that are short and unlike each other.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tsp_heuristics::{is_small, with_fixed_edges};
use tsp_instance::{City, Distance, Interrupt, Interrupted, Problem, Random, Tour};
use tsp_localsearch::{LocalSearch, Optimizer};

use super::EaxGa;

/// Each thread makes first tours of about this many cities in all before they are taken in. It is a
/// judgement, and bounds the time between pauses.
const CITIES_IN_BATCH: usize = 100_000;

/// On the clock, a batch adds no more than one in this many to the population. A judgement.
const BATCHES_ON_THE_CLOCK: usize = 10;

/// The chance of passing a neighbour by: for the first member, more for each next one, and at most.
/// Tight tours are cheap, but only loose ones bring the rare edges that a large population is there for:
/// with tight ones alone, large populations on usa13509 all missed the same few edges. The numbers
/// themselves are judgements.
const FIRST_SKIP: f64 = 0.08;
const SKIP_STEP: f64 = 0.002;
const MOST_SKIP: f64 = 0.5;
/// The tight tours of a small instance are too much alike. With 50 to 90 members on 79 instances of 30
/// to 200 cities, this missed the best tour in 5 runs of 395, and `SKIP_STEP` in 9.
const SMALL_SKIP_STEP: f64 = 0.008;

/// First tours that several runs on one problem share, so that each makes only those that it adds.
///
/// A run mostly fails by losing good edges that its first tours had, and another may keep them. The
/// initial_tour_cache only saves time: each tour follows from the `seed` and its member's number.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct InitialTourCache {
    seed: u64,
    tours: Arc<Mutex<BTreeMap<usize, Tour>>>,
}

impl InitialTourCache {
    pub fn new(seed: u64) -> Self {
        Self { seed, tours: Arc::default() }
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    fn tours(&self) -> MutexGuard<'_, BTreeMap<usize, Tour>> {
        self.tours.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<D: Distance> EaxGa<D> {
    /// Makes the first tours, or as many as there is time for.
    pub(super) fn populate(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let threads = self.workers.count(interrupt.pause().is_some() || self.clock.is_some());
        let full_batch = threads * CITIES_IN_BATCH.div_ceil(self.problem.city_count());
        loop {
            let first = self.members.len();
            let mut size = full_batch.min(self.population - first);
            if self.clock.is_some() {
                size = size.min((first / BATCHES_ON_THE_CLOCK + 1).next_multiple_of(threads));
            }
            let tours =
                self.workers.make_tours(size, &|index| self.first_tour(first + index, interrupt));
            self.admit(&tours);
            self.evaluations += tours.len() as u64;
            if let Some(clock) = &mut self.clock {
                let is_late = self.workers.any(clock.has_enough(self.members.len()));
                clock.end_batch(is_late);
                if is_late {
                    self.population = self.members.len();
                }
            }
            if self.members.len() == self.population {
                return Ok(());
            }
            if tours.len() < size || self.workers.any(interrupt.is_pause_due()) {
                return Err(Interrupted);
            }
        }
    }

    /// The `member`'s tour from the initial_tour_cache, or else a new one.
    fn first_tour(&self, member: usize, interrupt: &Interrupt) -> Option<Tour> {
        let Some(initial_tour_cache) = &self.initial_tour_cache else {
            return self.new_tour(member, interrupt);
        };
        if let Some(tour) = initial_tour_cache.tours().get(&member) {
            return Some(tour.clone());
        }
        let tour = self.new_tour(member, interrupt)?;
        initial_tour_cache.tours().insert(member, tour.clone());
        Some(tour)
    }

    /// A 3-opt local optimum, unless `interrupt` comes first.
    fn new_tour(&self, member: usize, interrupt: &Interrupt) -> Option<Tour> {
        if interrupt.is_due() {
            return None;
        }
        let seed = self
            .initial_tour_cache
            .as_ref()
            .map_or(self.seed, |initial_tour_cache| initial_tour_cache.seed);
        let random = &mut Random::stream(seed, 0, member as u64);
        let step = if is_small(self.problem.instance()) { SMALL_SKIP_STEP } else { SKIP_STEP };
        let skip = MOST_SKIP.min(FIRST_SKIP + step * member as f64);
        let start = match &self.coarse_tours {
            Some(coarse_tours) => coarse_tours.expand(&self.problem, member, skip, random),
            None => wandering_tour(&self.problem, skip, random),
        };
        let mut optimizer = Optimizer::new(LocalSearch::ThreeOpt);
        optimizer.load_around(start.cities(), start.cities().iter().copied());
        optimizer.descend(&self.problem, interrupt);
        optimizer.is_local_optimum().then(|| optimizer.tour())
    }
}

/// A nearest-neighbour tour over the candidates that passes some of them by at random.
///
/// From a dead end it jumps to a city with a near number, which is near in space if the cities are
/// numbered along a curve. That takes O(1), and the local search mends the jumps.
fn wandering_tour<D: Distance>(problem: &Problem<D>, skip: f64, random: &mut Random) -> Tour {
    let count = problem.city_count();
    let mut unvisited = Ring::new(count as City);
    let mut is_visited = vec![false; count];
    let mut cities = Vec::with_capacity(count);
    let mut city = random.below(count) as City;
    for _ in 0..count {
        cities.push(city);
        is_visited[city as usize] = true;
        let Beside { lower, higher } = unvisited.remove(city);
        let is_open = |city: City| !is_visited[city as usize];
        city = if let Some(next) = next_city(problem, city, is_open, skip, random) {
            next
        } else if problem.cost(city, lower) < problem.cost(city, higher) {
            lower
        } else {
            higher
        };
    }
    with_fixed_edges(problem.instance(), Tour::new(cities).expect("no city is visited twice"))
}

/// An open city at the end of a fixed edge from `city`, or else an open candidate. Each of those is
/// passed by with the chance `skip`.
#[inline]
pub(super) fn next_city<D: Distance>(
    problem: &Problem<D>,
    city: City,
    is_open: impl Fn(City) -> bool,
    skip: f64,
    random: &mut Random,
) -> Option<City> {
    let partner = problem.instance().fixed_edges().partners(city).find(|&other| is_open(other));
    if partner.is_some() {
        return partner;
    }
    let mut open =
        problem.candidates().cities(city).iter().copied().filter(|&other| is_open(other));
    let mut choice = open.next()?;
    while random.chance(skip) {
        choice = open.next().unwrap_or(choice);
    }
    Some(choice)
}

/// Cities in the order of their numbers, as a circular list with links both ways.
struct Ring(Vec<Beside>);

#[derive(Clone, Copy)]
struct Beside {
    lower: City,
    higher: City,
}

impl Ring {
    fn new(count: City) -> Self {
        let beside = |city: City| Beside {
            lower: if city == 0 { count - 1 } else { city - 1 },
            higher: if city + 1 == count { 0 } else { city + 1 },
        };
        Self((0..count).map(beside).collect())
    }

    /// Takes `city` out, and returns the two that were beside it.
    #[inline]
    fn remove(&mut self, city: City) -> Beside {
        let beside = self.0[city as usize];
        self.0[beside.lower as usize].higher = beside.higher;
        self.0[beside.higher as usize].lower = beside.lower;
        beside
    }
}
