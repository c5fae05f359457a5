//! One round over a large instance, region by region.
//!
//! A region is a problem of its own, in which each of the tour's trips outside is one fixed edge.
//! The regions of a batch are solved in parallel against the same tour. Their changes together may
//! split it into a few subtours, which are merged as in edge assembly crossover.

use rayon::prelude::*;
use tsp_heuristics::alpha_candidates;
use tsp_instance::{
    City, Cost, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics, Status,
    Team, Tour,
};
use tsp_localsearch::ArrayTour;
use tsp_operators::eax::{Brood, CycleSet};
use tsp_operators::{Change, Links};

use super::partition::partition;
use crate::strategy::EaxRun;

/// The regions that see the same tour. It is fixed, so that the threads do not decide the result.
const BATCH: usize = 16;

/// What solving a region gave.
#[derive(Debug, Clone)]
struct Outcome {
    change: Change,
    evaluations: u64,
}

impl Outcome {
    fn save(outcome: &Option<Self>, message: &mut Snapshot) {
        message.push(outcome.as_ref().map_or(0, |outcome| outcome.evaluations + 1));
        outcome.iter().for_each(|outcome| outcome.change.save(message));
    }

    fn restore(
        outcome: &mut Option<Self>,
        reader: &mut SnapshotReader<'_>,
        cities: usize,
    ) -> Option<()> {
        if let Some(evaluations) = reader.number()?.checked_sub(1) {
            *outcome = Some(Self { change: Change::restore(reader, cities)?, evaluations });
        }
        Some(())
    }
}

pub(super) struct Regions {
    problem: Problem,
    seed: u64,
    team: Team,
    population: usize,
    regions: Vec<Vec<City>>,
    /// For each region so far, its outcome if it has one.
    outcomes: Vec<Option<Outcome>>,
    /// How many regions' changes are in `tour`.
    committed: usize,
    tour: ArrayTour,
    cost: Cost,
    /// The tour with the changes of an interrupted batch, which goes on from `tour` if resumed.
    preview: Option<(ArrayTour, Cost)>,
    statistics: Statistics,
}

impl Regions {
    pub fn new(
        problem: Problem,
        start: Tour,
        seed: u64,
        team: Team,
        population: usize,
        count: usize,
    ) -> Self {
        let points = problem.instance().points().expect("only points are cut into regions");
        Self {
            regions: partition(points, count, &mut Random::new(seed)),
            cost: problem.tour_cost(start.cities()),
            problem,
            seed,
            team,
            population,
            outcomes: vec![None; count],
            committed: 0,
            tour: ArrayTour::new(start.cities()),
            preview: None,
            statistics: Statistics::default(),
        }
    }

    fn solve(&self, region: usize, interrupt: &Interrupt) -> Option<Outcome> {
        let cities = &self.regions[region];
        let global = |city: City| cities[city as usize];
        let mut visits: Vec<City> = (0..cities.len() as City).collect();
        visits.sort_unstable_by_key(|&city| self.tour.position(global(city)));
        let visits = Tour::new(visits).expect("it is a reordering");
        let is_fixed = |&(a, b): &(City, City)| {
            self.tour.neighbors(global(a))[1] != global(b)
                || self.problem.is_fixed(global(a), global(b))
        };
        let fixed: Vec<_> = visits.edges().filter(is_fixed).collect();
        let instance = self.problem.instance().select(cities).with_fixed_edges(&fixed);
        let instance = instance.expect("they are edges of one tour");

        let candidates = alpha_candidates(&instance, interrupt)?;
        let seed = Random::stream(self.seed, 0, region as u64).bits();
        let run = EaxRun {
            seed,
            population: Some(self.population),
            children: None,
            guest: Some(visits.clone()),
            team: Team::default(),
        };
        let mut search = Problem::with_candidates(instance, candidates).specialize(run);
        while search.step(interrupt) == Status::Running {
            if interrupt.is_due() {
                return None;
            }
        }
        let [old, new] = [visits, search.best_tour()].map(|tour| Links::new(tour.cities()));
        let change = Change::between(&old, &new, global, &self.problem);
        Some(Outcome { change, evaluations: search.statistics().evaluations })
    }

    /// The tour with the changes of `outcomes`, if that is shorter.
    fn combine(&self, outcomes: &[Option<Outcome>]) -> Option<(ArrayTour, Cost)> {
        let old = Links::new(self.tour.cities());
        let mut new = old.clone();
        outcomes.iter().flatten().for_each(|outcome| new.apply(&outcome.change));
        let (mut brood, random) = (Brood::new(), &mut Random::new(self.seed));
        brood.pair(&self.tour, &old, &new, CycleSet::All, random);
        brood.begin_child(&self.problem, random)?;
        let change = brood.finish_child(&self.problem, &self.tour, Some(1))?.clone();
        let mut tour = self.tour.clone();
        brood.adopt(&mut tour, &change);
        Some((tour, self.cost - change.gain()))
    }
}

impl Search for Regions {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        let batch = self.committed..self.regions.len().min(self.committed + BATCH);
        let mut outcomes = std::mem::take(&mut self.outcomes);
        let numbered = outcomes[batch.clone()].par_iter_mut().zip(batch.clone()).with_max_len(1);
        numbered.for_each(|(outcome, region)| {
            if self.team.owns(region - batch.start) && outcome.is_none() && !interrupt.is_due() {
                *outcome = self.solve(region, interrupt);
            }
        });
        let cities = self.problem.city_count();
        self.team.complete(&mut outcomes[batch.clone()], Outcome::save, |outcome, reader| {
            Outcome::restore(outcome, reader, cities)
        });
        self.preview = self.combine(&outcomes[batch.clone()]);
        if outcomes[batch.clone()].iter().all(Option::is_some) {
            if let Some(shorter) = self.preview.take() {
                (self.tour, self.cost) = shorter;
            }
            let spent = outcomes[batch.clone()].iter_mut().filter_map(Option::take);
            self.statistics.evaluations += spent.map(|outcome| outcome.evaluations).sum::<u64>();
            self.statistics.generations += 1;
            self.committed = batch.end;
        }
        self.outcomes = outcomes;
        if self.committed == self.regions.len() { Status::Finished } else { Status::Running }
    }

    fn best_cost(&self) -> Cost {
        self.preview.as_ref().map_or(self.cost, |&(_, cost)| cost)
    }

    fn best_tour(&self) -> Tour {
        let tour = self.preview.as_ref().map_or(&self.tour, |(tour, _)| tour);
        Tour::new(tour.cities().to_vec()).expect("merging leaves one tour")
    }

    fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The regions of an interrupted batch are left out, since solving them again gives the same.
    fn save(&self, snapshot: &mut Snapshot) {
        self.statistics.save(snapshot);
        snapshot.push(self.committed as u64);
        snapshot.push_cities(self.tour.cities());
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        (self.statistics, self.committed) =
            (Statistics::restore(reader)?, reader.count(self.regions.len())?);
        self.tour.assign(reader.tour(self.problem.city_count())?.cities());
        self.cost = self.problem.tour_cost(self.tour.cities());
        Some(())
    }
}
