//! `clk` on a large instance: a descent, a *head start*, and then the kicks.
//!
//! The head start computes better candidate lists and, for clustered instances, a better tour.
//! Kicks seldom change the order in which a tour visits the clusters. That order is therefore found
//! by running the same search on a coarsened instance, which in turn starts from a coarser one
//! (after Walshaw 2002).

use std::time::{Duration, Instant};

use tsp_heuristics::{alpha_candidates, is_clustered};
use tsp_instance::{Cost, Problem, Search, Snapshot, SnapshotReader, Statistics, Status};
use tsp_localsearch::{LocalSearch, is_large};

use super::greedy_tour;
use crate::reduce::{Coarsened, Reduction};
use crate::searches::{ChainedRun, step_until};
use crate::solution::bound::for_half_of_time;
use crate::{Instance, Interrupt, Tour};

/// With more cities, the subgradient ascent for alpha-nearness would need gigabytes of memory.
const MAX_CITIES: usize = 200_000;
/// The minimum time left for a short head start and for a full one. The unit is the time that
/// building the candidates and the greedy tour took. A full head start needs about 80 units on
/// C10k.0. Either kind is abandoned after half of the remaining time.
const MIN_PREPARATIONS: u32 = 30;
const PREPARATIONS_FOR_FULL: u32 = 200;
/// Instances with fewer cities are not coarsened further. This value and the kick factors are not
/// tuned.
const MIN_CITIES_TO_COARSEN: usize = 500;
/// A coarsened instance of n cities gets √n times this many kicks, in a full head start and in a
/// short one.
const FULL_KICK_FACTOR: u64 = 30;
const SHORT_KICK_FACTOR: u64 = 4;
/// Marks a snapshot that begins with a stage. A snapshot of a plain chained search begins with its
/// kick count instead.
const STAGE_MARK: u64 = u64::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// The first descent, from a tour that the user chose.
    OwnStart,
    /// The first descent, from a tour that may be replaced.
    DefaultStart,
    /// Kicks on the first candidates.
    PlainKicks,
    /// Kicks on candidates by alpha-nearness.
    AlphaKicks,
}

/// A snapshot stores a stage as its index in this array.
const STAGES: [Stage; 4] =
    [Stage::OwnStart, Stage::DefaultStart, Stage::PlainKicks, Stage::AlphaKicks];

pub(super) struct HeadStart {
    problem: Problem,
    run: ChainedRun,
    deadline: Option<Instant>,
    preparation: Duration,
    stage: Stage,
    search: Box<dyn Search>,
}

impl HeadStart {
    pub fn suits(instance: &Instance) -> bool {
        let cities = instance.city_count();
        instance.points().is_some() && is_large(cities) && cities <= MAX_CITIES
    }

    pub fn new(
        problem: Problem,
        run: ChainedRun,
        stage: Stage,
        deadline: Option<Instant>,
        preparation: Duration,
    ) -> Self {
        let search = problem.clone().specialize(run.clone());
        Self { problem, run, deadline, preparation, stage, search }
    }

    fn search_on(&self, problem: Problem, start: Tour) -> Box<dyn Search> {
        problem.specialize(ChainedRun { start, ..self.run.clone() })
    }

    fn with_alpha_candidates(&self, interrupt: &Interrupt) -> Option<Problem> {
        let instance = self.problem.instance();
        Some(Problem::with_candidates(instance.clone(), alpha_candidates(instance, interrupt)?))
    }

    fn has_time_for(&self, preparations: u32) -> bool {
        self.deadline
            .is_none_or(|deadline| deadline > Instant::now() + preparations * self.preparation)
    }

    /// Runs the head start and returns the search that follows it. Returns `None` if there is
    /// nothing to improve, the time is too short, or `interrupt` fires first.
    fn better_search(&self, interrupt: &Interrupt) -> Option<(Stage, Box<dyn Search>)> {
        if !self.has_time_for(MIN_PREPARATIONS) {
            return None;
        }
        let mut interrupt = for_half_of_time(interrupt, self.deadline);
        interrupt.set_pause(None);
        let mut starts = vec![self.search.best_tour()];
        let has_clusters = is_clustered(&self.problem, &starts[0]);
        if has_clusters && self.stage == Stage::OwnStart {
            return None;
        }
        let is_full = self.has_time_for(PREPARATIONS_FOR_FULL);
        if has_clusters {
            let kicks = if is_full { FULL_KICK_FACTOR } else { SHORT_KICK_FACTOR };
            starts.push(multilevel_tour(&self.problem, self.run.seed, kicks, &interrupt)?);
        }
        // Among clusters, alpha-nearness helps only once their order is right.
        let (stage, problem) = if !has_clusters || is_full {
            (Stage::AlphaKicks, self.with_alpha_candidates(&interrupt)?)
        } else {
            (Stage::PlainKicks, self.problem.clone())
        };
        // The multilevel tour is tried first, because it is almost always the shorter one after a
        // descent.
        while let Some(start) = starts.pop() {
            let mut search = self.search_on(problem.clone(), start);
            search.step(&interrupt);
            if has_descended(search.as_ref()) && search.best_cost() <= self.search.best_cost() {
                return Some((stage, search));
            }
        }
        None
    }
}

fn has_descended(search: &dyn Search) -> bool {
    search.statistics().evaluations > 0
}

impl Search for HeadStart {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        let is_first = matches!(self.stage, Stage::OwnStart | Stage::DefaultStart);
        if !is_first || !has_descended(self.search.as_ref()) {
            return self.search.step(interrupt);
        }
        match self.better_search(interrupt) {
            Some((stage, search)) => {
                self.search = search;
                self.stage = stage;
            }
            // A resumed search tries again.
            None if interrupt.is_due() => {}
            None => self.stage = Stage::PlainKicks,
        }
        Status::Running
    }

    fn best_cost(&self) -> Cost {
        self.search.best_cost()
    }

    fn best_tour(&self) -> Tour {
        self.search.best_tour()
    }

    fn statistics(&self) -> Statistics {
        self.search.statistics()
    }

    fn pauses_freely(&self) -> bool {
        true
    }

    fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(STAGE_MARK);
        snapshot
            .push(STAGES.iter().position(|&stage| stage == self.stage).expect("all are listed")
                as u64);
        self.search.save(snapshot);
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        self.restore_unless_interrupted(reader, &Interrupt::new())
    }

    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        interrupt: &Interrupt,
    ) -> Option<()> {
        self.stage = Stage::PlainKicks;
        if reader.clone().number()? == STAGE_MARK {
            reader.number()?;
            self.stage = STAGES[reader.count(STAGES.len() - 1)?];
        }
        if self.stage == Stage::AlphaKicks {
            self.search = self.search_on(self.with_alpha_candidates(interrupt)?, self.best_tour());
        }
        self.search.restore(reader)
    }
}

/// Solves a coarsened instance recursively and expands its tour. Returns `None` if `interrupt`
/// fires first.
fn multilevel_tour(
    problem: &Problem,
    seed: u64,
    kick_factor: u64,
    interrupt: &Interrupt,
) -> Option<Tour> {
    if !Coarsened::suits(problem.instance(), MIN_CITIES_TO_COARSEN) {
        return greedy_tour(problem, interrupt);
    }
    let coarsened = Coarsened::new(problem, seed);
    let coarse = Problem::new(coarsened.instance().clone());
    let start = multilevel_tour(&coarse, seed, kick_factor, interrupt)?;
    let kicks = kick_factor * coarse.city_count().isqrt() as u64;
    let run = ChainedRun { method: LocalSearch::Lk, start, seed, kicks, descends: true };
    let mut search = coarse.specialize(run);
    step_until(search.as_mut(), u64::MAX, interrupt)?;
    Some(coarsened.lift(search.best_tour()))
}

#[cfg(test)]
mod tests {
    use tsp_heuristics::hilbert_order;
    use tsp_instance::Pattern;

    use super::*;

    #[test]
    fn among_clusters_a_multilevel_tour_descends_further_than_the_greedy_one() {
        let instance = Pattern::Clustered.generate(6000, 0).unwrap();
        let instance = instance.select(hilbert_order(&instance).unwrap().cities());
        let problem = Problem::new(instance.with_fixed_edges(&[(10, 11)]).unwrap());
        let descended = |mut tour: Tour| {
            assert_eq!(problem.instance().missing_fixed_edge(&tour), None);
            LocalSearch::Lk.improve(&problem, &mut tour);
            problem.tour_cost(tour.cities())
        };
        let never = &Interrupt::new();
        let greedy = greedy_tour(&problem, never).unwrap();
        let multilevel = multilevel_tour(&problem, 0, FULL_KICK_FACTOR, never).unwrap();
        assert!(descended(multilevel) < descended(greedy));
    }

    #[test]
    fn a_search_that_is_saved_at_any_stage_ends_as_the_unbroken_one() {
        let instance = Pattern::Clustered.generate(1200, 0).unwrap();
        let problem = Problem::new(instance.select(hilbert_order(&instance).unwrap().cities()));
        let start = Tour::in_order(1200);
        let run = ChainedRun { method: LocalSearch::Lk, start, seed: 3, kicks: 20, descends: true };
        let new = |deadline| {
            HeadStart::new(
                problem.clone(),
                run.clone(),
                Stage::DefaultStart,
                deadline,
                Duration::from_secs(1),
            )
        };
        let finished = |mut search: HeadStart| {
            search.run_while(|_| true);
            (search.stage, search.best_tour())
        };
        let resumed = |saved: &dyn Search, deadline| {
            let (mut snapshot, mut restored) = (Snapshot::default(), new(deadline));
            saved.save(&mut snapshot);
            restored.restore(&mut Snapshot::read(snapshot.as_bytes())).unwrap();
            finished(restored)
        };
        let expected = finished(new(None));
        assert_eq!(expected.0, Stage::AlphaKicks);

        let (never, interrupt) = (Interrupt::new(), Interrupt::new());
        interrupt.request();
        let mut search = new(None);
        search.step(&never);
        let descended = search.best_cost();
        search.step(&interrupt);
        assert_eq!(search.best_cost(), descended);
        assert_eq!(resumed(&search, None), expected);
        search.step(&never);
        search.step(&never);
        assert_eq!(resumed(&search, Some(Instant::now())), expected);

        // With no time for a head start, or from a snapshot that has no stage, the kicks are plain.
        let plain = finished(new(Some(Instant::now())));
        assert_eq!(plain.0, Stage::PlainKicks);
        assert_eq!(resumed(problem.clone().specialize(run.clone()).as_ref(), None), plain);
    }
}
