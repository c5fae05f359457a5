//! `auto`: a quick local optimum, then rounds of the EAX algorithm with growing populations.
//!
//! Each round starts afresh and takes the best tour so far as a guest, so what any round gets right
//! is kept. An instance that is too large for one population is cut into regions for each round.

mod partition;
mod plan;
mod regions;

use std::time::Instant;

use tsp_heuristics::alpha_candidates;
use tsp_instance::{Cost, Interrupt, Problem, Random, Search, Statistics, Status, Tour};
use tsp_localsearch::LocalSearch;

pub(crate) use self::plan::Budget;
use self::plan::{Plan, Round};
use self::regions::Regions;
use crate::strategy::{ChainedRun, EaxRun};

pub(crate) struct Auto {
    problem: Problem,
    /// The problem with candidates by alpha-nearness, once a round has needed it.
    refined: Option<Problem>,
    seed: u64,
    plan: Plan,
    /// The round under way, and when it began.
    current: Option<(Box<dyn Search>, Instant)>,
    /// The round that is to begin next.
    next: Option<Round>,
    best: Tour,
    best_cost: Cost,
    /// The work of the rounds that have ended.
    done: Statistics,
}

impl Auto {
    pub fn new(problem: Problem, start: Tour, seed: u64, budget: Budget) -> Self {
        Self {
            plan: Plan::new(problem.instance(), budget),
            best_cost: problem.tour_cost(start.cities()),
            problem,
            refined: None,
            seed,
            current: None,
            next: Some(Round::Descent),
            best: start,
            done: Statistics::default(),
        }
    }

    fn begin(&mut self, round: Round, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let seed = Random::stream(self.seed, self.plan.rounds_done(), 0).bits();
        let (problem, start) = (self.problem.clone(), self.best.clone());
        Some(match round {
            Round::Descent => problem.specialize(ChainedRun { method: LocalSearch::Lk, start, seed, kicks: 0 }),
            Round::Kicks => problem.specialize(ChainedRun { method: LocalSearch::Lk, start, seed, kicks: u64::MAX }),
            Round::Regions { population, regions } => Box::new(Regions::new(problem, start, seed, population, regions)),
            Round::Whole { population } => {
                if self.refined.is_none() {
                    let candidates = alpha_candidates(problem.instance(), interrupt)?;
                    self.refined = Some(Problem::with_candidates(problem.instance().clone(), candidates));
                }
                let run = EaxRun { seed, population: Some(population), children: None, guest: Some(start) };
                self.refined.clone()?.specialize(run)
            }
        })
    }

    /// The round under way, if it has beaten all before it.
    fn leader(&self) -> Option<&dyn Search> {
        let search = self.current.as_ref().map(|(search, _)| search.as_ref());
        search.filter(|search| search.best_cost() <= self.best_cost)
    }
}

impl Search for Auto {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        let Some(round) = self.next else { return Status::Finished };
        if self.current.is_none() {
            self.current = self.begin(round, interrupt).map(|search| (search, Instant::now()));
        }
        let Some((search, began)) = &mut self.current else { return Status::Running };
        if search.step(interrupt) == Status::Running {
            return Status::Running;
        }
        let elapsed = began.elapsed();
        (self.best_cost, self.best, self.done) = (self.best_cost(), self.best_tour(), self.statistics());
        self.current = None;
        let length = self.best_cost as f64 / self.problem.instance().cost_per_unit();
        tracing::info!(?round, length, "a round has ended");
        self.next = self.plan.after(round, elapsed);
        if self.next.is_some() { Status::Running } else { Status::Finished }
    }

    fn best_cost(&self) -> Cost {
        self.leader().map_or(self.best_cost, Search::best_cost)
    }

    fn best_tour(&self) -> Tour {
        self.leader().map_or_else(|| self.best.clone(), Search::best_tour)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.current.as_ref().map(|(search, _)| search.statistics()).unwrap_or_default();
        statistics.generations += self.done.generations;
        statistics.evaluations += self.done.evaluations;
        statistics
    }

    fn diversity(&self) -> Option<f64> {
        self.current.as_ref()?.0.diversity()
    }
}
