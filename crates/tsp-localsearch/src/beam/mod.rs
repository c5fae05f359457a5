//! A beam search for k-opt moves that replace many edges at once.
//!
//! In a matrix with no geometric structure, a city's near neighbours are not near each other. So
//! small improving moves are rare, and the next shorter tour differs in tens of edges that form one
//! alternating cycle. Lin-Kernighan follows one alternating path at a time, and only those that
//! could be closed into a tour at every step. This search follows many paths side by side (see
//! `paths`). It checks whether a move leaves a single tour only after it has found one that gains
//! (see `k_opt`).
//!
//! The search needs the penalties of a long Held–Karp ascent, and does well where their bound is
//! close to the optimum. It does badly on points in the plane, where most cycles that gain would
//! split the tour into subtours, and those crowd the useful ones out of the beam.

mod k_opt;
mod paths;
mod tour;

use tsp_core::{
    City, Cost, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics, Status,
    Tour,
};

use self::k_opt::{KOptMove, Subtours};
use self::paths::{Beam, Goal, Paths};
use self::tour::{LinkedTour, Weights};
use crate::tour::ActiveCities;

// These values are not tuned, except where a comment gives a measurement.

/// This limit keeps each step of the first descent to a few milliseconds.
const CITIES_PER_STEP: usize = 64;
/// The lowest gain that a kick's path may reach, in units of [`BeamSearch::unit`]. On asymmetric
/// random costs, -0.05 did worse.
const KICK_FLOOR: f32 = -0.3;
/// How much longer a kick's cycle may make the tour, in the same unit.
const MAX_KICK_LOSS: f32 = 3.0;
/// A kick consists of up to this many moves.
const MAX_MOVES_PER_KICK: usize = 2;
/// The first cycle of a kick's move may leave up to this many subtours.
const MAX_SUBTOURS: usize = 3;
/// The number of edges from which a cycle that joins two subtours is sought.
const JOIN_ATTEMPTS: usize = 4;
/// The maximum path length of the deep beam. On random costs, 15 seldom reached the optimum, and 60
/// was no faster.
const DEEP_STEPS: usize = 30;
/// The maximum path length of the shallow beam, which repairs every other kick. That beam also
/// keeps the paths that are up to one unit behind the best, because the best one may leave
/// subtours. With it, the search reached LKH's length on clustered features three times as often.
const SHALLOW_STEPS: usize = 8;
/// Copying this many cities of the tour for a kick takes about as long as building one path.
const CITIES_PER_PATH: u64 = 16;

/// An iterated local search whose moves are found by beam search. After a first descent, it makes
/// kicks. A kick is the cheapest move that removes a random edge, followed by a descent from the
/// edges that the move added. A kick is undone if the tour is then longer.
///
/// The problem must be symmetric.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct BeamSearch {
    weights: Weights,
    paths: Paths,
    subtours: Subtours,
    tour: LinkedTour,
    cost: Cost,
    active: ActiveCities,
    /// The scale of cost differences, which is the instance's `Candidates::typical_step`.
    unit: f32,
    deep: Beam,
    shallow: Beam,
    seed: u64,
    kicks: u64,
    /// The work done since the tour last got shorter, counted in paths.
    stalled: u64,
    /// The search ends when `stalled` reaches this value.
    patience: u64,
}

impl BeamSearch {
    /// Creates a search from `start` with a beam of `width` paths. It ends when its kicks have
    /// built `patience` paths without finding a shorter tour.
    pub fn new(
        problem: &Problem,
        penalties: &[f32],
        start: &Tour,
        width: usize,
        patience: u64,
        seed: u64,
    ) -> Self {
        let instance = problem.instance();
        let unit = problem.candidates().typical_step(instance) as f32;
        let weights = Weights { instance: instance.clone(), penalties: penalties.to_vec() };
        let mut active = ActiveCities::default();
        active.reset(instance.city_count());
        for city in 0..instance.city_count() as City {
            active.push(city);
        }
        Self {
            paths: Paths::new(problem.candidates(), &weights),
            tour: LinkedTour::new(start.cities(), &weights),
            weights,
            subtours: Subtours::default(),
            cost: problem.tour_cost(start.cities()),
            active,
            unit,
            deep: Beam { width, steps: DEEP_STEPS, tolerance: 0.0 },
            shallow: Beam { width: 2 * width, steps: SHALLOW_STEPS, tolerance: unit },
            seed,
            kicks: 0,
            stalled: 0,
            patience,
        }
    }

    /// Applies a move, which must leave a single tour.
    fn apply(&mut self, k_opt: &KOptMove) {
        self.subtours.find(&self.tour.order, k_opt);
        let cities = self.subtours.smallest(&self.tour.order, k_opt);
        self.tour.assign(&cities, &k_opt.cities, &self.weights);
        self.cost -= k_opt.gain;
        for &city in &k_opt.cities {
            self.active.push(city);
        }
    }

    /// Looks for an improving move that removes an edge at `city`, and applies it. It skips the
    /// edges that the `settled` tour also has.
    fn improve_at(&mut self, city: City, beam: Beam, settled: Option<&LinkedTour>) {
        let earlier = &KOptMove::default();
        let goal = Goal { earlier, max_subtours: 1, min_gain: 1, floor: 0.0, beam };
        for link in self.tour.links[city as usize] {
            if settled.is_some_and(|settled| settled.contains(city, link.city)) {
                continue;
            }
            if let Some(k_opt) = self.paths.search(&self.tour, &self.weights, (city, link), goal) {
                return self.apply(&k_opt);
            }
        }
    }

    /// Returns the best cycle that meets `goal`, among those that start from `attempts` random
    /// edges at `cities`.
    fn best_cycle(
        &mut self,
        cities: &[City],
        attempts: usize,
        mut goal: Goal<'_>,
        random: &mut Random,
    ) -> Option<KOptMove> {
        let mut best = None;
        for _ in 0..attempts {
            let anchor = cities[random.below(cities.len())];
            let links = self.tour.links[anchor as usize];
            let side = random.below(2);
            let free = if links[side].weight.is_finite() { links[side] } else { links[1 - side] };
            if let Some(found) = self.paths.search(&self.tour, &self.weights, (anchor, free), goal)
            {
                goal.min_gain = found.gain - goal.earlier.gain + 1;
                best = Some(found);
            }
        }
        best
    }

    /// Finds the cheapest cycle through a random edge, and adds more cycles to join any subtours
    /// that it leaves.
    fn cheap_move(&mut self, random: &mut Random) -> Option<KOptMove> {
        let goal = Goal {
            earlier: &KOptMove::default(),
            max_subtours: 1 + random.below(MAX_SUBTOURS),
            min_gain: -(MAX_KICK_LOSS * self.unit) as Cost,
            floor: KICK_FLOOR * self.unit,
            beam: self.deep,
        };
        let anchor = random.below(self.tour.links.len()) as City;
        let mut k_opt = self.best_cycle(&[anchor], 1, goal, random)?;
        loop {
            let count = self.subtours.find(&self.tour.order, &k_opt)?;
            if count == 1 {
                return Some(k_opt);
            }
            let smallest = self.subtours.smallest(&self.tour.order, &k_opt);
            let spare = k_opt.gain.max(0);
            let goal = Goal {
                earlier: &k_opt,
                max_subtours: count - 1,
                min_gain: goal.min_gain - spare,
                floor: goal.floor - spare as f32,
                ..goal
            };
            k_opt = self.best_cycle(&smallest, JOIN_ATTEMPTS, goal, random)?;
        }
    }

    fn kick(&mut self) {
        let before = self.tour.clone();
        let cost_before = self.cost;
        let paths_before = self.paths.paths_built;
        let random = &mut Random::stream(self.seed, self.kicks, 0);
        for _ in 0..=random.below(MAX_MOVES_PER_KICK) {
            if let Some(k_opt) = self.cheap_move(random) {
                self.apply(&k_opt);
            }
        }
        let beam = if self.kicks.is_multiple_of(2) { self.deep } else { self.shallow };
        while let Some(city) = self.active.pop() {
            // The same cost nearly always means the same tour, in which there is nothing more to
            // find.
            if self.cost != cost_before {
                self.improve_at(city, beam, Some(&before));
            }
        }
        self.kicks += 1;
        let work = self.paths.paths_built - paths_before
            + (self.tour.links.len() as u64).div_ceil(CITIES_PER_PATH);
        self.stalled = if self.cost < cost_before { 0 } else { self.stalled + work };
        if self.cost > cost_before {
            self.tour = before;
            self.cost = cost_before;
        }
    }
}

impl Search for BeamSearch {
    fn step(&mut self, _: &Interrupt) -> Status {
        if !self.active.is_empty() {
            for _ in 0..CITIES_PER_STEP {
                let Some(city) = self.active.pop() else { break };
                self.improve_at(city, self.deep, None);
            }
        } else if self.stalled < self.patience {
            self.kick();
        }
        let is_done = self.active.is_empty() && self.stalled >= self.patience;
        if is_done { Status::Finished } else { Status::Running }
    }

    fn best_cost(&self) -> Cost {
        self.cost
    }

    fn best_tour(&self) -> Tour {
        Tour::new(self.tour.order.cities().to_vec()).expect("a move leaves one tour")
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(0, self.kicks)
    }

    fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.kicks);
        snapshot.push(self.stalled);
        snapshot.push_cities(self.tour.order.cities());
        snapshot.push_cities(&self.active.to_vec());
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let instance = &self.weights.instance;
        let cities = instance.city_count();
        self.kicks = reader.number()?;
        self.stalled = reader.number()?;
        let tour = reader.tour(cities)?;
        self.cost = tour.edges().map(|(a, b)| instance.cost(a, b)).sum();
        self.tour = LinkedTour::new(tour.cities(), &self.weights);
        self.active.clear();
        for city in reader.cities(cities)? {
            self.active.push(city);
        }
        Some(())
    }
}
