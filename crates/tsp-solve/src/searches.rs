//! The two fast searches, each compiled for the metric of its instance. `auto` runs them in rounds, and
//! `eax`, `clk` and `local` run one of them alone.

use tsp_ga::{CoarseTours, EaxGa, InitialTourCache};
use tsp_instance::{Distance, Interrupt, Problem, ProblemVisitor, Search, Status, Timetable, Tour};
use tsp_localsearch::{ChainedSearch, LocalSearch};

use crate::ranks::Ranks;

/// Steps `search` to its end or through this many `generations`. Returns `None` if it is interrupted.
pub(crate) fn step_until(
    search: &mut dyn Search,
    generations: u64,
    interrupt: &Interrupt,
) -> Option<()> {
    while search.step(interrupt) != Status::Finished
        && search.statistics().generations < generations
    {
        if interrupt.is_due() {
            return None;
        }
    }
    Some(())
}

/// An [`EaxGa`] for any metric.
pub(crate) trait EaxSearch: Search {
    fn tours(&self) -> Vec<Tour>;
}

impl<D: Distance> EaxSearch for EaxGa<D> {
    fn tours(&self) -> Vec<Tour> {
        EaxGa::tours(self)
    }
}

pub(crate) struct EaxRun {
    pub seed: u64,
    pub population: usize,
    pub children: Option<usize>,
    pub initial_tour: Option<Tour>,
    pub ranks: Ranks,
    pub coarse_tours: Option<CoarseTours>,
    pub initial_tour_cache: Option<InitialTourCache>,
    pub timetable: Option<Timetable>,
}

impl ProblemVisitor for EaxRun {
    type Output = Box<dyn EaxSearch>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let mut search = EaxGa::new(problem, self.seed).expect("it has been reduced to suit");
        search = search
            .population(self.population)
            .coarse_tours(self.coarse_tours)
            .initial_tour_cache(self.initial_tour_cache)
            .timetable(self.timetable);
        if let Some(children) = self.children {
            search = search.children(children);
        }
        if let Some(tour) = self.initial_tour {
            search = search.initial_tour(tour);
        }
        Box::new(self.ranks.share(search))
    }
}

/// A descent to a local optimum, and then `kicks` of chained local search.
#[derive(Clone)]
pub(crate) struct ChainedRun {
    pub method: LocalSearch,
    pub start: Tour,
    pub seed: u64,
    pub kicks: u64,
    /// If this is false, `start` must be a local optimum already.
    pub descends: bool,
}

impl ChainedRun {
    pub fn descent(method: LocalSearch, start: Tour) -> Self {
        Self { method, start, seed: 0, kicks: 0, descends: true }
    }
}

impl ProblemVisitor for ChainedRun {
    type Output = Box<dyn Search>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let search =
            ChainedSearch::new(problem, self.method, &self.start, self.seed).kicks(self.kicks);
        Box::new(if self.descends { search } else { search.without_descent() })
    }
}
