//! `auto`: a quick local optimum, then *rounds* of whatever suits the instance.
//!
//! ```text
//!   even points        descent -> population -> larger population -> ...
//!   clusters           descent -> outline -> population -> ...
//!   a matrix           descent -> beam search -> population -> beam search -> ...
//!   nearly symmetric   descent -> population on mean costs -> population -> ...
//! ```
//!
//! Each population starts afresh and takes in the best tour so far late, so what any round gets right is
//! kept. An instance that is too large for one is cut into `regions`. Under a time limit, each round fits
//! itself to the time that is left, and kicks fill what is too short for one.
//!
//! | file | what it has |
//! | --- | --- |
//! | `kind`, `plan`, `tuning` | what is measured in an instance, which round comes next, and the numbers |
//! | `round`, `set_up` | the kinds of round, and the search of each |
//! | `evolution`, `searches` | a population with its candidates, compiled for the metric |
//! | `thinning`, `undirected`, `line` | clusters, nearly symmetric costs, and points on a line |
//! | `layout`, `long_edges`, `region`, `regions` | large instances |

mod evolution;
mod kind;
mod layout;
mod line;
mod long_edges;
mod plan;
mod region;
mod regions;
mod round;
mod searches;
mod set_up;
mod thinning;
mod tuning;
mod undirected;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use tsp_instance::{
    Cost, Interrupt, Problem, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};

use tsp_localsearch::LocalSearch;

use self::evolution::Refined;
use self::kind::Kind;
pub(crate) use self::plan::Budget;
use self::plan::{Past, Plan};
use self::round::Round;
pub(crate) use self::searches::{ChainedRun, EaxRun, step_until};
pub(crate) use self::thinning::Thinned;
pub(crate) use self::tuning::candidate_rule;
use crate::ranks::Ranks;

pub(crate) struct Auto {
    problem: Problem,
    /// The problem with candidates by alpha-nearness, once a round has needed it.
    refined: Option<Refined>,
    /// The same, with the mean costs of the two directions.
    undirected: Option<Refined>,
    seed: u64,
    ranks: Ranks,
    plan: Plan,
    round: Round,
    /// Of the round, from 0 for the descent.
    number: u64,
    /// The rounds that the standard effort has left. They are saved, so that retuning cannot change them.
    standard_rounds: VecDeque<Round>,
    /// The round's search, from when it has been set up until it ends.
    search: Option<Box<dyn Search>>,
    has_ended: bool,
    /// The time that the descent has taken, which tells how fast the machine is.
    descent_time: Duration,
    descent_method: LocalSearch,
    /// The best tour and the work of the rounds that have ended.
    best: Tour,
    best_cost: Cost,
    done: Statistics,
}

impl Auto {
    pub fn new(problem: Problem, start: Tour, seed: u64, ranks: Ranks, budget: Budget) -> Self {
        let workers = rayon::current_num_threads() * ranks.count();
        let plan = Plan::new(&problem, Kind::of(&problem, &start), budget, workers);
        Self {
            plan,
            standard_rounds: plan.standard_rounds(),
            best_cost: problem.tour_cost(start.cities()),
            problem,
            refined: None,
            undirected: None,
            seed,
            ranks,
            round: Round::Descent,
            number: 0,
            search: None,
            has_ended: false,
            descent_time: Duration::ZERO,
            descent_method: LocalSearch::None,
            best: start,
            done: Statistics::default(),
        }
    }

    fn begin_round(&mut self, interrupt: &Interrupt) {
        // A set-up cannot pause.
        let mut in_time = interrupt.clone();
        in_time.set_pause(None);
        if let Some(deadline) = self.plan.set_up_deadline() {
            in_time = in_time.with_deadline(deadline);
        }
        let search = self.set_up(&in_time);
        if self.ranks.all(search.is_some()) {
            self.search = search;
            self.strike_off_standard_round();
        } else if self.ranks.all(!interrupt.is_due()) {
            // The set-up ran late, and too little time is left for the round.
            self.round = Round::Kicks;
        }
    }

    /// Whatever sized a round, it counts as the standard effort's next of its kind.
    fn strike_off_standard_round(&mut self) {
        let kind = std::mem::discriminant(&self.round);
        if self.standard_rounds.front().is_some_and(|next| std::mem::discriminant(next) == kind) {
            self.standard_rounds.pop_front();
        }
    }

    /// A plan may read the clock, so the leader's holds for all.
    fn next_round(&self) -> Option<Round> {
        let past = Past { last: self.round, descent: self.descent_time, is_tight: self.is_tight() };
        self.ranks.leaders_value(self.plan.after(past, self.standard_rounds.front().copied()))
    }

    /// Whether the instance is a matrix, and the best tour is known to be near its bound.
    fn is_tight(&self) -> bool {
        let is_near = |refined: &Refined| refined.gap(self.best_cost) < tuning::TIGHT_GAP;
        self.problem.instance().points().is_none() && self.refined.as_ref().is_some_and(is_near)
    }

    /// The round's search, if it has a tour that is as short as those of the earlier rounds.
    fn leading_search(&self) -> Option<&dyn Search> {
        self.search.as_deref().filter(|search| search.best_cost() <= self.best_cost)
    }

    fn end_round(&mut self) {
        let is_confirmed =
            matches!(self.round, Round::Evolve { .. }) && self.best_cost() == self.best_cost;
        self.best = self.best_tour();
        self.best_cost = self.best_cost();
        self.done = self.statistics();
        self.search = None;
        self.has_ended = true;
        let is_line = self.round == Round::Descent
            && line::is_there_and_back(self.problem.instance(), self.best_cost);
        if is_line || is_confirmed && self.is_tight() {
            self.standard_rounds.clear();
        }
        let length = self.best_cost as f64 / self.problem.instance().cost_per_unit();
        tracing::info!(round = ?self.round, length, "a round has ended");
    }
}

impl Search for Auto {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        if self.has_ended {
            let Some(next) = self.next_round() else {
                return Status::Finished;
            };
            self.round = next;
            self.number += 1;
            self.has_ended = false;
        }
        let Some(search) = &mut self.search else {
            // A step of its own, so that all ranks learn of an interrupt before they share any work.
            self.begin_round(interrupt);
            return Status::Running;
        };
        let began = Instant::now();
        let status = search.step(interrupt);
        if self.round == Round::Descent {
            self.descent_time += began.elapsed();
        }
        // Each rank descends by itself, but they must leave the round together.
        let is_any_paused = match self.round {
            Round::Descent | Round::Outline { .. } => !self.ranks.all(status != Status::Paused),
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
        let search = self.search.as_ref().filter(|_| self.round != Round::Kicks);
        let has_ended = self.has_ended || self.round == Round::Kicks;
        snapshot.push(self.standard_rounds.len() as u64);
        for round in &self.standard_rounds {
            round.save(snapshot);
        }
        self.round.save(snapshot);
        snapshot.push(self.number);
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
        self.number = reader.number()?;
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

    use super::*;

    #[test]
    fn a_restored_search_follows_the_saved_plan_and_not_its_own() {
        let problem = Problem::new(Pattern::Uniform.generate(50, 0).unwrap());
        let new = || {
            Auto::new(problem.clone(), Tour::in_order(50), 0, Ranks::default(), Budget::Standard)
        };
        let (mut saved, mut restored, mut snapshot) = (new(), new(), Snapshot::default());
        let only_round = Round::Evolve { population: 7, regions: 1 };
        saved.standard_rounds = [only_round].into();
        saved.save(&mut snapshot);
        restored.restore(&mut Snapshot::read(snapshot.as_bytes())).unwrap();
        restored.run_while(|_| true);
        assert_eq!((restored.round, restored.number), (only_round, 1));
    }

    #[test]
    fn a_round_over_regions_gives_one_tour_on_any_number_of_ranks() {
        let problem = Problem::new(Pattern::Uniform.generate(900, 0).unwrap());
        let run = |ranks| {
            let mut auto =
                Auto::new(problem.clone(), Tour::in_order(900), 0, ranks, Budget::Standard);
            auto.standard_rounds = [Round::Evolve { population: 6, regions: 3 }].into();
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
        let evolve = Round::Evolve { population: 6, regions: 1 };
        let round_after = |budget, interrupt: &Interrupt| {
            let mut auto =
                Auto::new(problem.clone(), Tour::in_order(300), 0, Ranks::default(), budget);
            auto.round = evolve;
            auto.step(interrupt);
            auto.round
        };
        let late = Budget::Until { deadline: Instant::now(), preparation: Duration::ZERO };
        let interrupt = Interrupt::new();
        assert_eq!(round_after(late, &interrupt), Round::Kicks);
        interrupt.request();
        assert_eq!(round_after(Budget::Standard, &interrupt), evolve);
    }
}
