//! One round over a large instance, region by region.
//!
//! A [`Partition`] draws the regions and their seams, and a [`Region`] is one of them as a problem of its own.
//!
//! A *batch* is some regions with no city in common, which are solved in parallel against the same
//! tour. Each one's change leaves a tour, but together they may split it into a few subtours, which
//! are merged as in edge assembly crossover.
//!
//! A batch is one step, and can take minutes. So it pauses, with its unfinished regions' searches kept
//! in memory, and its best tour is a *preview* with what every region has gained so far.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use tsp_instance::{
    City, Cost, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics, Status,
    Timetable, Tour,
};
use tsp_localsearch::ArrayTour;
use tsp_operators::Links;
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Brood;

use super::outcome::Outcome;
use super::partition::Partition;
use super::population::PopulationSettings;
use super::round::Size;
use super::schedule::Schedule;
use crate::ranks::Ranks;
use crate::reduce::{Reduction, Region};
use crate::searches::EaxSearch;

/// A batch pauses for a new preview this often, which is enough for a progress bar.
const PREVIEW_INTERVAL: Duration = Duration::from_secs(1);
/// A preview is made on one thread. The work until the next one lasts at least this many times as long,
/// so that previews take at most 1% of the time.
const WORK_PER_PREVIEW: u32 = 100;
/// A region that works past the pause checks this often whether it still should.
const OVERTIME: Duration = Duration::from_millis(50);

struct CostedTour {
    order: ArrayTour,
    cost: Cost,
}

/// A region of the batch that this process has yet to finish.
struct Job {
    /// The index of the region in the batch.
    index: usize,
    /// This is `None` until the work has begun.
    search: Option<(Region, Box<dyn EaxSearch>)>,
}

pub(super) struct Regions {
    problem: Problem,
    /// The settings of the round, from which each region's are derived.
    population: PopulationSettings,
    schedule: Schedule,
    /// The population of each region, and the number of regions in a batch.
    batch: Size,
    /// The timetable of the batch, once it has begun.
    timetable: Option<Timetable>,
    partition: Partition,
    /// There is one for each region of the batch, once it has begun.
    outcomes: Vec<Outcome>,
    /// Between steps, the queue has only the jobs that have been begun.
    jobs: Mutex<VecDeque<Job>>,
    /// How many regions' changes are in `tour`.
    committed: usize,
    tour: CostedTour,
    /// The tour with the changes of an unfinished batch, which goes on from `tour`.
    preview: Option<CostedTour>,
    /// How long to work before the next preview.
    preview_interval: Duration,
    statistics: Statistics,
}

impl Regions {
    pub fn new(
        problem: Problem,
        start: &Tour,
        population: PopulationSettings,
        schedule: Schedule,
        partition: Partition,
    ) -> Self {
        Self {
            partition,
            outcomes: Vec::new(),
            jobs: Mutex::default(),
            tour: CostedTour {
                order: ArrayTour::new(start.cities()),
                cost: problem.tour_cost(start.cities()),
            },
            problem,
            batch: schedule.batch(population.size),
            population,
            schedule,
            timetable: None,
            committed: 0,
            preview: None,
            preview_interval: PREVIEW_INTERVAL,
            statistics: Statistics::default(),
        }
    }

    /// Returns the regions of the batch. Its size may depend on the clock, so all ranks use the leader's.
    fn agree_on_batch(&mut self) -> Range<usize> {
        let (batch, interval) =
            self.population.ranks.leaders_value((self.batch, self.preview_interval));
        self.batch = batch;
        self.preview_interval = interval;
        self.partition.batch(self.committed, batch.regions)
    }

    fn best(&self) -> &CostedTour {
        self.preview.as_ref().unwrap_or(&self.tour)
    }

    fn jobs(&self) -> MutexGuard<'_, VecDeque<Job>> {
        self.jobs.lock().expect("queueing a job cannot panic")
    }

    fn cities_of(&self, index: usize) -> &[City] {
        &self.partition.regions[self.committed + index]
    }

    /// Works on this process's regions of the batch until they are solved, or it is time to `pause`.
    fn work(&mut self, interrupt: &Interrupt, pause: Instant) {
        // Those that have been begun go first, so that there are no more populations than threads.
        let mut jobs = self.jobs();
        for (index, outcome) in self.outcomes.iter().enumerate() {
            let is_new = !outcome.is_final() && jobs.iter().all(|job| job.index != index);
            if is_new && self.population.ranks.owns(index) {
                jobs.push_back(Job { index, search: None });
            }
        }
        let workers = jobs.len().min(rayon::current_num_threads());
        drop(jobs);
        let setting_up = AtomicUsize::new(0);
        let next_job = || self.jobs().pop_front();
        let worker = |_| {
            let mut worked_on = Vec::new();
            while let Some(mut job) = next_job() {
                let outcome = self.advance(&mut job, interrupt, pause, &setting_up);
                worked_on.push((job, outcome));
            }
            worked_on
        };
        let worked_on: Vec<_> = (0..workers).into_par_iter().with_max_len(1).map(worker).collect();
        for (job, outcome) in worked_on.into_iter().flatten() {
            if let Some(outcome) = outcome {
                self.outcomes[job.index] = outcome;
            }
            if job.search.is_some() {
                self.jobs().push_back(job);
            }
        }
    }

    /// Takes `job` as far as there is time for, and returns its outcome if it has been begun.
    ///
    /// A region's set-up cannot pause, so the others work on while any thread is `setting_up`.
    fn advance(
        &self,
        job: &mut Job,
        interrupt: &Interrupt,
        pause: Instant,
        setting_up: &AtomicUsize,
    ) -> Option<Outcome> {
        if job.search.is_none() && Instant::now() < pause && !interrupt.is_due() {
            setting_up.fetch_add(1, Ordering::Relaxed);
            job.search = self.set_up(job.index, interrupt);
            setting_up.fetch_sub(1, Ordering::Relaxed);
        }
        let (region, search) = job.search.as_mut()?;
        let has_time = || Instant::now() < pause || setting_up.load(Ordering::Relaxed) > 0;
        let mut interrupt = interrupt.clone();
        let mut has_finished = false;
        while !has_finished && has_time() && !interrupt.is_due() {
            interrupt.set_pause(Some(pause.max(Instant::now() + OVERTIME)));
            has_finished = search.step(&interrupt) == Status::Finished;
        }
        let change = region.lift(search.best_tour());
        let evaluations = has_finished.then(|| search.statistics().evaluations);
        if has_finished {
            job.search = None;
        }
        Some(Outcome { change, evaluations })
    }

    /// Reduces the problem to the region at `index` in the batch, and starts a population on it.
    fn set_up(&self, index: usize, interrupt: &Interrupt) -> Option<(Region, Box<dyn EaxSearch>)> {
        // The workers take the regions in waves, which share the batch's time equally.
        let workers = self.schedule.workers;
        let waves_left = self.outcomes.len().div_ceil(workers) - index / workers;
        let population = PopulationSettings {
            seed: Random::stream(self.population.seed, 0, (self.committed + index) as u64).bits(),
            size: self.batch.population,
            timetable: self.timetable.map(|it| it.share_of_rest(1.0 / waves_left as f64)),
            ranks: Ranks::default(),
            params: self.population.params,
        };
        let region = Region::new(&self.problem, &self.tour.order, self.cities_of(index));
        let purpose = self.schedule.purpose(population.size);
        let ascent = population.ascend(region.instance(), purpose, interrupt)?;
        let search = population.start(&ascent, Some(region.reduce(&self.tour.order)), interrupt)?;
        Some((region, search))
    }

    /// Under a time limit, a `batch` gets a share of the remaining time in proportion to its cities.
    fn plan_batch(&self, batch: &Range<usize>) -> Option<Timetable> {
        let cities = |regions: &[Vec<City>]| regions.iter().map(Vec::len).sum::<usize>() as f64;
        let left = &self.partition.regions[batch.start..];
        let share = cities(&left[..batch.len()]) / cities(left).max(1.0);
        Some(self.schedule.timetable()?.share_of_rest(share))
    }

    /// The tour with the changes of the batch, if that is shorter.
    ///
    /// It is a child by edge assembly. Parent A is the tour, and parent B has all the changes, even
    /// if they split it. The child takes all of B's edges, and has its subtours merged.
    fn combine(&self) -> Option<CostedTour> {
        let CostedTour { order, cost } = &self.tour;
        let old = Links::new(order.cities());
        let mut new = old.clone();
        for outcome in &self.outcomes {
            new.apply(&outcome.change);
        }
        let mut brood = Brood::new();
        let random = &mut Random::new(self.population.seed);
        brood.pair(order, &old, &new, CycleSet::All, random);
        drop((old, new));
        brood.begin_child(&self.problem, random)?;
        let change = brood.finish_child(&self.problem, order, Some(1))?.clone();
        let mut order = order.clone();
        brood.adopt(&mut order, &change);
        Some(CostedTour { order, cost: cost - change.gain() })
    }

    /// Makes the finished `batch` part of the tour, which it has made `shorter` or left as it was.
    fn commit(&mut self, batch: Range<usize>, shorter: Option<CostedTour>) {
        if let Some(shorter) = shorter {
            self.tour = shorter;
        }
        self.preview = None;
        for outcome in self.outcomes.drain(..) {
            self.statistics.evaluations += outcome.evaluations.unwrap_or(0);
        }
        self.statistics.generations += 1;
        self.committed = batch.end;
        self.timetable = None;
    }
}

impl Search for Regions {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        // Solve the regions of the batch, until it is time to pause.
        let batch = self.agree_on_batch();
        let began = Instant::now();
        self.timetable = self.timetable.or_else(|| self.plan_batch(&batch));
        self.outcomes.resize_with(batch.len(), Outcome::default);
        let preview_at = began + self.preview_interval;
        let pause = interrupt.pause().map_or(preview_at, |pause| pause.min(preview_at));
        self.work(interrupt, pause);
        let stopped = Instant::now();

        // Combine their changes.
        let cities = self.problem.city_count();
        self.population
            .ranks
            .complete(&mut self.outcomes, Outcome::save, |reader| Outcome::restore(reader, cities));
        let combined = self.combine();

        // Commit them, if every region is solved.
        if self.outcomes.iter().all(Outcome::is_final) {
            self.commit(batch, combined);
            let is_last = self.committed == self.partition.regions.len();
            return if is_last { Status::Finished } else { Status::Running };
        }

        // Or else preview them. Merging may make the new preview the longer one.
        if let Some(combined) = combined
            && combined.cost < self.best().cost
        {
            self.preview = Some(combined);
        }
        // The interval adapts only if this rank worked until the pause. Otherwise the elapsed time
        // includes waiting for the other ranks.
        if stopped >= pause {
            self.preview_interval = PREVIEW_INTERVAL.max(stopped.elapsed() * WORK_PER_PREVIEW);
        }
        Status::Paused
    }

    fn best_cost(&self) -> Cost {
        self.best().cost
    }

    fn best_tour(&self) -> Tour {
        Tour::new(self.best().order.cities().to_vec()).expect("merging leaves one tour")
    }

    fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The unfinished regions are left out: their populations are large, and solving them again gives the same.
    fn save(&self, snapshot: &mut Snapshot) {
        self.statistics.save(snapshot);
        self.batch.save(snapshot);
        snapshot.push(self.committed as u64);
        snapshot.push_cities(self.tour.order.cities());
        self.partition.save(snapshot);
        snapshot.push(self.outcomes.len() as u64);
        for outcome in &self.outcomes {
            if outcome.is_final() {
                outcome.save(snapshot);
            } else {
                Outcome::default().save(snapshot);
            }
        }
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let cities = self.problem.city_count();
        self.statistics = Statistics::restore(reader)?;
        self.batch = Size::restore(reader).filter(|batch| batch.regions > 0)?;
        self.committed = reader.count(usize::MAX)?;
        self.tour.order.assign(reader.tour(cities)?.cities());
        self.tour.cost = self.problem.tour_cost(self.tour.order.cities());
        self.partition = Partition::restore(reader, cities)?;
        if self.committed > self.partition.regions.len() {
            return None;
        }
        let batch = self.partition.batch(self.committed, self.batch.regions);
        for index in 0..reader.count(batch.len())? {
            let outcome = Outcome::restore(reader, cities)?;
            if !outcome.is_valid(&self.problem, &self.tour.order, self.cities_of(index)) {
                return None;
            }
            self.outcomes.push(outcome);
        }
        self.preview = self.combine();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use tsp_instance::Pattern;

    use super::super::{Budget, Profile};
    use super::*;

    fn problem() -> Problem {
        Problem::new(Pattern::Uniform.generate(900, 0).unwrap())
    }

    fn round(partition: Partition) -> Regions {
        let start = Tour::in_order(900);
        let schedule = Schedule::new(Profile::of(&problem(), &start), Budget::Standard, 2);
        let params = schedule.params;
        let population = PopulationSettings {
            seed: 0,
            size: 6,
            timetable: None,
            ranks: Ranks::default(),
            params,
        };
        Regions::new(problem(), &start, population, schedule, partition)
    }

    fn new_round() -> Regions {
        round(Partition::new(&problem(), 3, 3, &mut Random::new(0)))
    }

    fn restored(saved: &Regions) -> Option<Regions> {
        let (mut snapshot, mut restored) = (Snapshot::default(), round(Partition::default()));
        saved.save(&mut snapshot);
        restored.restore(&mut Snapshot::read(snapshot.as_bytes()))?;
        Some(restored)
    }

    fn ending(mut round: Regions) -> (Tour, Statistics) {
        while round.step(&Interrupt::new()) != Status::Finished {}
        (round.best_tour(), round.statistics())
    }

    /// The round in its second batch, of which only the first region is finished.
    fn half_done() -> Regions {
        let mut round = new_round();
        while round.step(&Interrupt::new()) == Status::Paused {}
        round.outcomes = vec![Outcome::default()];
        while !round.outcomes[0].is_final() {
            round.work(&Interrupt::new(), Instant::now() + PREVIEW_INTERVAL);
        }
        round.outcomes.resize_with(3, Outcome::default);
        round
    }

    /// Where the clock cuts in varies from run to run, and the result must not.
    #[test]
    fn an_interrupted_or_paused_round_has_a_true_answer_and_ends_as_the_unbroken_one() {
        for pauses in [false, true] {
            let (mut cut, mut slice) = (new_round(), Duration::from_millis(1));
            loop {
                let (mut interrupt, end) = (Interrupt::new(), Instant::now() + slice);
                if pauses {
                    interrupt.set_pause(Some(end));
                } else {
                    interrupt = interrupt.with_deadline(end);
                }
                if cut.step(&interrupt) == Status::Finished {
                    break;
                }
                assert_eq!(cut.problem.tour_cost(cut.best_tour().cities()), cut.best_cost());
                slice = slice * 3 / 2;
            }
            assert_eq!((cut.best_tour(), cut.statistics()), ending(new_round()));
        }
    }

    #[test]
    fn a_snapshot_keeps_the_partition_and_the_finished_regions() {
        let saved = half_done();
        let restored = restored(&saved).unwrap();
        assert_eq!((&restored.partition, &restored.outcomes), (&saved.partition, &saved.outcomes));
        assert!(restored.best_cost() < saved.tour.cost);
        assert_eq!(ending(restored), ending(new_round()));
    }

    #[test]
    fn a_change_that_is_not_its_regions_is_not_restored() {
        let mut saved = half_done();
        saved.outcomes.swap(0, 1);
        assert!(restored(&saved).is_none());
    }
}
