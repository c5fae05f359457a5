//! One round over a large instance, region by region.
//!
//! A region is a problem of its own, in which each of the tour's trips outside is one fixed edge.
//! The regions of a batch are solved in parallel against the same tour. Their changes together may
//! split it into a few subtours, which are merged as in edge assembly crossover.

use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use tsp_heuristics::alpha_candidates;
use tsp_instance::{
    City, Cost, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics, Status,
    Team, Tour,
};
use tsp_localsearch::ArrayTour;
use tsp_operators::eax::{Brood, CycleSet};
use tsp_operators::{Change, Links};

use super::layout::Layout;
use super::plan::{Batch, Plan};
use crate::strategy::EaxRun;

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
    plan: Plan,
    batch: Batch,
    /// The time that the batch has taken so far.
    elapsed: Duration,
    layout: Layout,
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
        plan: Plan,
        population: usize,
        count: usize,
    ) -> Self {
        let layout = Layout::new(&problem, count, &mut Random::new(seed));
        Self {
            outcomes: vec![None; layout.regions.len()],
            layout,
            cost: problem.tour_cost(start.cities()),
            problem,
            seed,
            batch: Self::leaders(&team, plan.first_batch(population)),
            team,
            plan,
            elapsed: Duration::ZERO,
            committed: 0,
            tour: ArrayTour::new(start.cities()),
            preview: None,
            statistics: Statistics::default(),
        }
    }

    /// A plan may read the clock, so the leader's batch holds for the whole team.
    fn leaders(team: &Team, own: Batch) -> Batch {
        let batches = team.gather(|message| own.save(message));
        Batch::restore(&mut Snapshot::read(&batches[0])).expect("it has just been saved")
    }

    fn solve(&self, region: usize, interrupt: &Interrupt) -> Option<Outcome> {
        let cities = &self.layout.regions[region];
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
            population: Some(self.batch.population),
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

    fn plan_next_batch(&mut self, done: Range<usize>) {
        let (elapsed, left) =
            (std::mem::take(&mut self.elapsed), done.end..self.layout.regions.len());
        tracing::debug!(batch = ?self.batch, ?elapsed, "a batch of regions has ended");
        let share =
            self.layout.cities_in(left.clone()) as f64 / self.layout.cities_in(done).max(1) as f64;
        let next = self.plan.next_batch(self.batch, elapsed.mul_f64(share), left.len());
        self.batch = Self::leaders(&self.team, next);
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
        let batch = self.layout.batch(self.committed, self.batch.regions);
        let began = Instant::now();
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
        self.elapsed += began.elapsed();
        if outcomes[batch.clone()].iter().all(Option::is_some) {
            if let Some(shorter) = self.preview.take() {
                (self.tour, self.cost) = shorter;
            }
            let spent = outcomes[batch.clone()].iter_mut().filter_map(Option::take);
            self.statistics.evaluations += spent.map(|outcome| outcome.evaluations).sum::<u64>();
            self.statistics.generations += 1;
            self.committed = batch.end;
            self.plan_next_batch(batch);
        }
        self.outcomes = outcomes;
        if self.committed == self.outcomes.len() { Status::Finished } else { Status::Running }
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
        self.batch.save(snapshot);
        snapshot.push(self.committed as u64);
        snapshot.push_cities(self.tour.cities());
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        (self.statistics, self.batch) = (Statistics::restore(reader)?, Batch::restore(reader)?);
        self.committed = reader.count(self.outcomes.len())?;
        self.tour.assign(reader.tour(self.problem.city_count())?.cities());
        self.cost = self.problem.tour_cost(self.tour.cities());
        Some(())
    }
}
