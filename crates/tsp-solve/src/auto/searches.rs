//! The two searches that rounds are made of, each compiled for the instance's metric. `eax`, `clk`
//! and `local` run the same ones alone.

use tsp_ga::{CoarseTours, EaxGa, InitialTourCache};
use tsp_instance::{Distance, Interrupt, Problem, ProblemVisitor, Search, Status, Timetable, Tour};
use tsp_localsearch::{ChainedSearch, LocalSearch};
use tsp_operators::Links;

use crate::ranks::Ranks;

/// Steps `search` to its end or through this many `generations`, unless `interrupt` comes first.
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
    fn best_links(&self) -> Links;
    fn tours(&self) -> Vec<Tour>;
}

impl<D: Distance> EaxSearch for EaxGa<D> {
    fn best_links(&self) -> Links {
        EaxGa::best_links(self)
    }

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
    pub outlines: Option<CoarseTours>,
    pub stock: Option<InitialTourCache>,
    pub timetable: Option<Timetable>,
}

impl ProblemVisitor for EaxRun {
    type Output = Box<dyn EaxSearch>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let mut search = EaxGa::new(problem, self.seed).expect("it has been reduced to suit");
        search = search
            .population(self.population)
            .coarse_tours(self.outlines)
            .initial_tour_cache(self.stock)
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
    /// If not, `start` is taken for a local optimum.
    pub descends: bool,
}

impl ProblemVisitor for ChainedRun {
    type Output = Box<dyn Search>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        let search =
            ChainedSearch::new(problem, self.method, &self.start, self.seed).kicks(self.kicks);
        Box::new(if self.descends { search } else { search.without_descent() })
    }
}
