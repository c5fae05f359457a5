//! `auto`, the default algorithm: the EAX genetic algorithm, restarted with growing populations.
//!
//! Each population starts afresh, and takes in the best tour so far only late. So it explores by itself,
//! and still keeps what earlier rounds got right. An instance that is too large for one population is cut
//! into regions.
//!
//! The [`Profile`] of the instance picks the stages and the parameters. One loop, in [`Auto::step`], then
//! runs a *round* of each stage in turn. The [`Budget`] only sizes the rounds, and says when to stop.
//!
//! | instance | once | repeated |
//! | --- | --- | --- |
//! | points | descent | population |
//! | points in clusters | descent, coarse instance | population |
//! | a matrix | descent, beam descent | beam search, population |
//! | a nearly symmetric matrix | descent | population on mean costs, population |
//!
//! If a time limit leaves too little time for a population, kicks fill it. Clusters get their coarse
//! stage before the kicks.

mod line;
mod long_edges;
mod mean_costs;
mod outcome;
mod params;
mod partition;
mod population;
mod profile;
mod regions;
mod round;
mod schedule;
mod set_up;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use tsp_instance::{
    Cost, Interrupt, Problem, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};

pub(crate) use self::params::candidate_rule;
use self::population::Ascent;
use self::profile::Profile;
use self::round::{Round, Stage};
pub(crate) use self::schedule::Budget;
use self::schedule::{History, Schedule};
use crate::ranks::Ranks;

pub(crate) struct Auto {
    problem: Problem,
    /// The ascents on the instance and on its mean costs, once a round has needed them.
    ascent: Option<Ascent>,
    mean_cost_ascent: Option<Ascent>,
    seed: u64,
    ranks: Ranks,
    schedule: Schedule,
    round: Round,
    /// Index of the current round; 0 is the initial descent.
    round_index: u64,
    /// The rounds that the standard budget has left. They are saved, so that retuning cannot change them.
    standard_rounds: VecDeque<Round>,
    /// The search of the current round, from when it has been set up until it ends.
    search: Option<Box<dyn Search>>,
    has_ended: bool,
    /// The time that the descent took, which tells how fast the machine is.
    descent_time: Duration,
    /// The best tour and the statistics of the rounds that have ended.
    best: Tour,
    best_cost: Cost,
    done: Statistics,
}

impl Auto {
    pub fn new(problem: Problem, start: Tour, seed: u64, ranks: Ranks, budget: Budget) -> Self {
        let workers = rayon::current_num_threads() * ranks.count();
        let schedule = Schedule::new(Profile::of(&problem, &start), budget, workers);
        Self {
            schedule,
            standard_rounds: schedule.standard_rounds(),
            best_cost: problem.tour_cost(start.cities()),
            problem,
            ascent: None,
            mean_cost_ascent: None,
            seed,
            ranks,
            round: Round::without_population(Stage::Descent),
            round_index: 0,
            search: None,
            has_ended: false,
            descent_time: Duration::ZERO,
            best: start,
            done: Statistics::default(),
        }
    }

    /// The schedule may read the clock, so all ranks follow the leader's.
    fn next_round(&self) -> Option<Round> {
        let history = History { last: self.round, descent_time: self.descent_time };
        self.ranks.leaders_value(self.schedule.next(history, self.standard_rounds.front().copied()))
    }

    fn begin_round(&mut self, interrupt: &Interrupt) {
        // A set-up cannot pause, and must leave time for its round.
        let mut in_time = interrupt.clone();
        in_time.set_pause(None);
        if let Some(timetable) = self.schedule.timetable() {
            let time = timetable.time_until(self.schedule.params.set_up_share);
            in_time = in_time.with_deadline(Instant::now() + time);
        }
        let search = self.set_up(&in_time);
        if self.ranks.all(search.is_some()) {
            self.search = search;
            // A checkpoint may be resumed with the standard budget, whichever budget sized this round.
            if self.standard_rounds.front().is_some_and(|next| next.stage == self.round.stage) {
                self.standard_rounds.pop_front();
            }
        } else if self.ranks.all(!interrupt.is_due()) {
            // The set-up ran late, and too little time is left for the round.
            self.round = Round::without_population(Stage::Kicks);
        }
    }

    fn end_round(&mut self) {
        let has_improved = self.best_cost() < self.best_cost;
        self.best = self.best_tour();
        self.best_cost = self.best_cost();
        self.done = self.statistics();
        self.search = None;
        self.has_ended = true;
        let is_likely_optimal = match self.round.stage {
            Stage::Descent => line::is_there_and_back(self.problem.instance(), self.best_cost),
            Stage::Evolve => !has_improved && self.is_tight(),
            _ => false,
        };
        if is_likely_optimal {
            self.standard_rounds.clear();
        }
        let length = self.best_cost as f64 / self.problem.instance().cost_per_unit();
        let Round { stage, size } = self.round;
        tracing::info!(?stage, size.population, size.regions, length, "a round has ended");
    }

    /// Whether the instance is a matrix, and the best tour is known to be very near the lower bound.
    fn is_tight(&self) -> bool {
        let is_near = |ascent: &Ascent| ascent.is_tight(self.best_cost, &self.schedule.params);
        self.problem.instance().points().is_none() && self.ascent.as_ref().is_some_and(is_near)
    }

    /// The search of the current round, if its tour is as short as the best of the earlier rounds.
    fn leading_search(&self) -> Option<&dyn Search> {
        self.search.as_deref().filter(|search| search.best_cost() <= self.best_cost)
    }
}

impl Search for Auto {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        if self.has_ended {
            let Some(next) = self.next_round() else {
                return Status::Finished;
            };
            self.round = next;
            self.round_index += 1;
            self.has_ended = false;
        }
        let Some(search) = &mut self.search else {
            // The set-up is a step of its own, so that all ranks learn of an interrupt before they share work.
            self.begin_round(interrupt);
            return Status::Running;
        };
        let began = Instant::now();
        let status = search.step(interrupt);
        if self.round.stage == Stage::Descent {
            self.descent_time += began.elapsed();
        }
        // Each rank descends by itself, but they must leave the round together.
        let is_any_paused = match self.round.stage {
            Stage::Descent | Stage::Coarse => !self.ranks.all(status != Status::Paused),
            _ => status == Status::Paused,
        };
        if is_any_paused {
            return Status::Paused;
        }
        if status != Status::Running {
            self.end_round();
        }
        Status::Running
    }

    fn best_cost(&self) -> Cost {
        self.leading_search().map_or(self.best_cost, |search| search.best_cost())
    }

    fn best_tour(&self) -> Tour {
        self.leading_search().map_or_else(|| self.best.clone(), |search| search.best_tour())
    }

    fn statistics(&self) -> Statistics {
        let mut statistics =
            self.search.as_ref().map(|search| search.statistics()).unwrap_or_default();
        statistics.generations += self.done.generations;
        statistics.evaluations += self.done.evaluations;
        statistics
    }

    fn diversity(&self) -> Option<f64> {
        self.search.as_ref()?.diversity()
    }

    fn pauses_freely(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.pauses_freely())
    }

    fn save(&self, snapshot: &mut Snapshot) {
        // Kicks only fill the last of a time limit, so they are saved as having ended.
        let search = self.search.as_ref().filter(|_| self.round.stage != Stage::Kicks);
        let has_ended = self.has_ended || self.round.stage == Stage::Kicks;
        snapshot.push(self.standard_rounds.len() as u64);
        for round in &self.standard_rounds {
            round.save(snapshot);
        }
        self.round.save(snapshot);
        snapshot.push(self.round_index);
        snapshot.push(has_ended.into());
        snapshot.push(self.descent_time.as_micros() as u64);
        self.done.save(snapshot);
        if let Some(search) = search {
            snapshot.push_cities(self.best.cities());
            snapshot.push(true.into());
            search.save(snapshot);
        } else {
            snapshot.push_cities(self.best_tour().cities());
            snapshot.push(false.into());
        }
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        self.restore_unless_interrupted(reader, &Interrupt::new())
    }

    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        interrupt: &Interrupt,
    ) -> Option<()> {
        let instance = self.problem.instance();
        let rounds = (0..reader.number()?).map(|_| Round::restore(reader, instance));
        self.standard_rounds = rounds.collect::<Option<_>>()?;
        self.round = Round::restore(reader, instance)?;
        self.round_index = reader.number()?;
        self.has_ended = reader.number()? != 0;
        self.descent_time = Duration::from_micros(reader.number()?);
        self.done = Statistics::restore(reader)?;
        self.best = reader.tour(instance.city_count())?;
        self.best_cost = self.problem.tour_cost(self.best.cities());
        let has_search = reader.number()? != 0;
        if has_search {
            let mut search = self.set_up_to_restore(interrupt)?;
            search.restore_unless_interrupted(reader, interrupt)?;
            self.search = Some(search);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use tsp_instance::Pattern;

    use super::round::Size;
    use super::*;

    fn evolve(population: usize, regions: usize) -> Round {
        Round { stage: Stage::Evolve, size: Size { population, regions } }
    }

    #[test]
    fn a_restored_search_follows_the_saved_plan_and_not_its_own() {
        let problem = Problem::new(Pattern::Uniform.generate(50, 0).unwrap());
        let new = || {
            Auto::new(problem.clone(), Tour::in_order(50), 0, Ranks::default(), Budget::Standard)
        };
        let (mut saved, mut restored, mut snapshot) = (new(), new(), Snapshot::default());
        let only_round = evolve(7, 1);
        saved.standard_rounds = [only_round].into();
        saved.save(&mut snapshot);
        restored.restore(&mut Snapshot::read(snapshot.as_bytes())).unwrap();
        restored.run_while(|_| true);
        assert_eq!((restored.round, restored.round_index), (only_round, 1));
    }

    #[test]
    fn a_round_over_regions_gives_one_tour_on_any_number_of_ranks() {
        let problem = Problem::new(Pattern::Uniform.generate(900, 0).unwrap());
        let run = |ranks| {
            let mut auto =
                Auto::new(problem.clone(), Tour::in_order(900), 0, ranks, Budget::Standard);
            auto.standard_rounds = [evolve(6, 3)].into();
            while auto.step(&Interrupt::new()) != Status::Finished {}
            (auto.best_tour(), auto.statistics())
        };
        let alone = run(Ranks::default());
        for count in [2, 4] {
            assert_eq!(crate::ranks::mock::on_each(count, run), vec![alone.clone(); count]);
        }
    }

    #[test]
    fn a_set_up_that_runs_late_gives_way_to_kicks_but_an_interrupted_one_is_tried_again() {
        let problem = Problem::new(Pattern::Uniform.generate(300, 0).unwrap());
        let planned = evolve(6, 1);
        let round_after = |budget, interrupt: &Interrupt| {
            let mut auto =
                Auto::new(problem.clone(), Tour::in_order(300), 0, Ranks::default(), budget);
            auto.round = planned;
            auto.step(interrupt);
            auto.round
        };
        let late = Budget::Until { deadline: Instant::now(), preparation: Duration::ZERO };
        let interrupt = Interrupt::new();
        assert_eq!(round_after(late, &interrupt).stage, Stage::Kicks);
        interrupt.request();
        assert_eq!(round_after(Budget::Standard, &interrupt), planned);
    }
}
