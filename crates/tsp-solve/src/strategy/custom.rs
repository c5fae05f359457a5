//! A search that the user has written. See [`Solver::custom_search`](crate::Solver::custom_search).

use std::cell::Cell;
use std::error::Error;

use crate::{Cost, Instance, Problem, Search, SolveError};

type Started = Result<Box<dyn Search>, Box<dyn Error>>;

/// The user's function that creates their search.
pub(crate) struct CustomSearch<'a>(Box<dyn Fn(Problem, u64) -> Started + Send + 'a>);

impl<'a> CustomSearch<'a> {
    pub fn new(start: impl FnOnce(Problem, u64) -> Started + Send + 'a) -> Self {
        // Only a resumed run makes its search twice, and a custom search cannot be resumed.
        let start = Cell::new(Some(start));
        Self(Box::new(move |problem, seed| start.take().expect("it starts once")(problem, seed)))
    }

    pub fn start(&self, problem: Problem, seed: u64) -> Result<Box<dyn Search>, SolveError> {
        let instance = problem.instance().clone();
        let search = (self.0)(problem, seed)
            .map_err(|error| SolveError::CustomSearch(format!("cannot start: {error}")))?;
        check(search.as_ref(), &instance)?;
        Ok(search)
    }
}

/// Checks that the search's best tour is valid for `instance` and has the cost that the search
/// reports.
pub(super) fn check(search: &dyn Search, instance: &Instance) -> Result<(), SolveError> {
    let fault = |reason: String| Err(SolveError::CustomSearch(reason));
    let tour = search.best_tour();
    if tour.city_count() != instance.city_count() {
        return fault(format!(
            "has a tour of {} cities, but the problem that it was given has {}",
            tour.city_count(),
            instance.city_count()
        ));
    }
    if let Some((a, b)) = instance.missing_fixed_edge(&tour) {
        return fault(format!("has a tour that lacks its problem's fixed edge from {a} to {b}"));
    }
    let cost: Cost = tour.edges().map(|(from, to)| instance.cost(from, to)).sum();
    if cost != search.best_cost() {
        return fault(format!(
            "says that its tour costs {}, but it costs {cost}",
            search.best_cost()
        ));
    }
    Ok(())
}
