//! The profile of an instance: all that `auto` measures before it chooses its stages and parameters.

use tsp_heuristics::{is_clustered, is_small};
use tsp_instance::{City, Problem, Tour};

use crate::reduce::{Coarsened, is_doubled};

/// Costs are nearly symmetric if the two directions of the short edges differ by less than this share
/// of their sum. With distances that are off by up to 2%, a population on mean costs ends 0.2% ahead of
/// one on doubled cities. At 10%, which is near this share, it is 0.15% behind but four times as quick.
const MAX_ASYMMETRY: f64 = 0.06;
/// Points have many ties if this share of them have two nearest neighbours at the same distance. This
/// value is not tuned.
const MIN_SHARE_OF_TIES: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Points with no wide gaps among them.
    Even,
    /// Points in clusters, or with some far from the rest.
    Clustered,
    /// A matrix of costs.
    Matrix,
    /// An asymmetric matrix whose costs are nearly the same in both directions.
    NearlySymmetric,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Profile {
    pub kind: Kind,
    pub cities: usize,
    /// Whether there are few edges to choose, not counting the fixed ones.
    pub is_small: bool,
    /// Whether many edges are equally long, as on a grid or a chip.
    pub has_many_ties: bool,
    /// Whether there are clusters, and few enough fixed edges for coarsening to shrink the instance.
    pub can_coarsen: bool,
}

impl Profile {
    /// Measures `problem` in O(n log n) time. `tour` may be any tour of it.
    pub fn of(problem: &Problem, tour: &Tour) -> Self {
        let instance = problem.instance();
        let kind = match instance.points() {
            Some(_) if is_clustered(problem, tour) => Kind::Clustered,
            Some(_) => Kind::Even,
            None if is_nearly_symmetric(problem) => Kind::NearlySymmetric,
            None => Kind::Matrix,
        };
        Self {
            kind,
            cities: instance.city_count(),
            is_small: is_small(instance),
            has_many_ties: has_many_ties(problem),
            can_coarsen: kind == Kind::Clustered && Coarsened::suits(instance, 0),
        }
    }

    pub fn has_points(&self) -> bool {
        matches!(self.kind, Kind::Even | Kind::Clustered)
    }
}

fn has_many_ties(problem: &Problem) -> bool {
    let free_city = problem.instance().free_city();
    let has_tie = |&city: &City| {
        let neighbors = problem.candidates().of(city);
        let mut costs = neighbors.filter(|it| Some(it.0) != free_city).map(|(_, cost)| cost);
        costs.next() == costs.next()
    };
    let cities = problem.city_count();
    (0..cities as City).filter(has_tie).count() as f64 >= MIN_SHARE_OF_TIES * cities as f64
}

/// Whether `problem` has doubled cities, and its short edges cost nearly the same in both directions.
fn is_nearly_symmetric(problem: &Problem) -> bool {
    if !is_doubled(problem) {
        return false;
    }
    let base = problem.instance().base_cost();
    let mut differences = 0.0;
    let mut sums = 0.0;
    for exit in (1..problem.city_count() as City).step_by(2) {
        for (entry, there) in problem.candidates().of(exit) {
            let back = problem.cost(entry ^ 1, exit ^ 1);
            // The edges to a city's own entry and to a path's free city cost nothing, and are left out.
            if there != 0 || back != 0 {
                differences += (there - back).abs() as f64;
                sums += (there - base).abs() as f64 + (back - base).abs() as f64;
            }
        }
    }
    differences < MAX_ASYMMETRY * sums
}

#[cfg(test)]
mod tests {
    use tsp_instance::{Instance, Pattern};

    use super::*;

    #[test]
    fn a_lattice_has_many_ties_even_as_a_path_and_uniform_points_do_not() {
        let has_ties = |instance: Instance| has_many_ties(&Problem::new(instance));
        let [uniform, lattice] =
            [Pattern::Uniform, Pattern::Lattice].map(|it| it.generate(400, 0).unwrap());
        assert!(has_ties(lattice.with_free_city()) && has_ties(lattice) && !has_ties(uniform));
    }
}
