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
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Brood;
use tsp_operators::{Change, Links};

use super::layout::Layout;
use super::plan::{Batch, Plan};
use crate::strategy::EaxRun;

/// What the work on a region has given.
#[derive(Debug, Clone, Default)]
struct Outcome {
    change: Change,
    /// Nothing, unless the region has been solved to the end.
    evaluations: Option<u64>,
}

impl Outcome {
    fn save(&self, message: &mut Snapshot) {
        message.push_optional(self.evaluations);
        self.change.save(message);
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>, cities: usize) -> Option<()> {
        (self.evaluations, self.change) = (reader.optional()?, Change::restore(reader, cities)?);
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
    /// One for each region of the batch, or none before it has begun.
    outcomes: Vec<Outcome>,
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
        Self {
            layout: Layout::new(&problem, count, &mut Random::new(seed)),
            outcomes: Vec::new(),
            cost: problem.tour_cost(start.cities()),
            problem,
            seed,
            batch: plan.first_batch(population),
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
    fn agree_on_batch(&mut self) -> Range<usize> {
        let leaders = self.team.leaders(|message| self.batch.save(message));
        self.batch = Batch::restore(&mut Snapshot::read(&leaders)).expect("it has just been saved");
        self.layout.batch(self.committed, self.batch.regions)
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
            initial_tour: Some(visits.clone()),
            team: Team::default(),
        };
        let mut search = Problem::with_candidates(instance, candidates).specialize(run);
        let mut status = Status::Running;
        while status == Status::Running && !interrupt.is_due() {
            status = search.step(interrupt);
        }
        let [old, new] = [visits, search.best_tour()].map(|tour| Links::new(tour.cities()));
        let change = Change::between(&old, &new, global, &self.problem);
        let evaluations = (status != Status::Running).then(|| search.statistics().evaluations);
        Some(Outcome { change, evaluations })
    }

    /// Seams take far less time for each city than whole regions do, so they say nothing of the pace.
    fn plan_next_batch(&mut self, done: Range<usize>) {
        let (elapsed, left) =
            (std::mem::take(&mut self.elapsed), done.end..self.layout.regions.len());
        tracing::debug!(batch = ?self.batch, ?elapsed, "a batch of regions has ended");
        let cover = self.layout.cover();
        if cover.contains(&done.start) && !left.is_empty() {
            let expected = elapsed.mul_f64(left.len() as f64 / done.len() as f64);
            self.batch = self.plan.next_batch(self.batch, expected, left.len(), cover.len());
        }
    }

    /// The tour with the changes of `outcomes`, if that is shorter.
    fn combine(&self, outcomes: &[Outcome]) -> Option<(ArrayTour, Cost)> {
        let old = Links::new(self.tour.cities());
        let mut new = old.clone();
        outcomes.iter().for_each(|outcome| new.apply(&outcome.change));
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
        let (batch, began) = (self.agree_on_batch(), Instant::now());
        let mut outcomes = std::mem::take(&mut self.outcomes);
        outcomes.resize_with(batch.len(), Outcome::default);
        outcomes.par_iter_mut().enumerate().with_max_len(1).for_each(|(index, outcome)| {
            if self.team.owns(index) && outcome.evaluations.is_none() && !interrupt.is_due() {
                *outcome = self.solve(batch.start + index, interrupt).unwrap_or_default();
            }
        });
        let cities = self.problem.city_count();
        self.team.complete(&mut outcomes, Outcome::save, |outcome, reader| {
            outcome.restore(reader, cities)
        });
        self.preview = self.combine(&outcomes);
        self.elapsed += began.elapsed();
        let Some(spent) = outcomes.iter().map(|outcome| outcome.evaluations).sum::<Option<u64>>()
        else {
            self.outcomes = outcomes;
            return Status::Running;
        };
        if let Some(shorter) = self.preview.take() {
            (self.tour, self.cost) = shorter;
        }
        self.statistics.evaluations += spent;
        self.statistics.generations += 1;
        self.committed = batch.end;
        self.plan_next_batch(batch);
        if self.committed == self.layout.regions.len() { Status::Finished } else { Status::Running }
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
        self.committed = reader.count(self.layout.regions.len())?;
        self.tour.assign(reader.tour(self.problem.city_count())?.cities());
        self.cost = self.problem.tour_cost(self.tour.cities());
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use tsp_instance::Pattern;

    use super::super::Budget;
    use super::*;

    /// Where the clock cuts in varies from run to run, and the result must not.
    #[test]
    fn an_interrupted_round_has_a_true_answer_and_ends_as_the_unbroken_one() {
        let problem = Problem::new(Pattern::Uniform.generate(900, 0).unwrap());
        let plan = Plan::new(problem.instance(), Budget::Standard, 2);
        let round =
            || Regions::new(problem.clone(), Tour::in_order(900), 0, Team::default(), plan, 6, 3);
        let (mut whole, mut cut, mut slice) = (round(), round(), Duration::from_millis(1));
        whole.run_while(|_| true);
        while cut.step(&Interrupt::new().with_deadline(Instant::now() + slice)) == Status::Running {
            assert_eq!(problem.tour_cost(cut.best_tour().cities()), cut.best_cost());
            slice = slice * 3 / 2;
        }
        assert_eq!((cut.best_tour(), cut.statistics()), (whole.best_tour(), whole.statistics()));
    }
}
