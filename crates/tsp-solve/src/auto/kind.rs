//! What the plan needs to know of an instance. All of it is measured, in O(n log n).

use tsp_heuristics::is_clustered;
use tsp_instance::{City, Problem, Tour};

use super::tuning::CITIES_FOR_TIE;
use super::undirected::is_nearly_symmetric;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Points with no wide gaps among them.
    Even,
    /// Points in clusters, or with some far from the rest.
    Clustered,
    /// A matrix of costs.
    Matrix,
    /// An asymmetric matrix whose costs are nearly the same both ways.
    NearlySymmetric,
}

impl Kind {
    /// `tour` is any tour of the `problem`.
    pub fn of(problem: &Problem, tour: &Tour) -> Self {
        if problem.instance().points().is_some() {
            if is_clustered(problem, tour) { Self::Clustered } else { Self::Even }
        } else if is_nearly_symmetric(problem) {
            Self::NearlySymmetric
        } else {
            Self::Matrix
        }
    }

    pub fn has_points(self) -> bool {
        matches!(self, Self::Even | Self::Clustered)
    }
}

/// Whether many edges are equally long, as on a grid.
pub(super) fn has_many_ties(problem: &Problem) -> bool {
    let free_city = problem.instance().free_city();
    let has_tie = |&city: &City| {
        let neighbors = problem.candidates().of(city);
        let mut costs = neighbors.filter(|it| Some(it.0) != free_city).map(|(_, cost)| cost);
        costs.next() == costs.next()
    };
    let cities = problem.city_count();
    (0..cities as City).filter(has_tie).count() * CITIES_FOR_TIE >= cities
}
