//! Lin and Kernighan's gain rule, by which every kind of move prunes its search.
//!
//! A move removes and adds edges in turn, and its *gain* so far is the cost removed minus the cost
//! added. If the whole move gains, there is an edge to start from such that the gain stays positive
//! after every step. So only the candidates that cost less than the gain so far need to be tried.
//!
//! The same holds when each edge's cost includes the [penalties](Candidates::with_penalties) of its
//! two cities. Each city along the move loses one edge and gets one, so its penalty cancels. That
//! leaves the penalties of the first city, the *anchor*, and of the last, the candidate.

use tsp_core::{Candidates, City, Cost};

/// Returns the candidates of `city`, with their costs, that keep the gain positive for a move that
/// began at `anchor` and has gained `gain`. The list is sorted by cost plus penalty, so the scan
/// stops at the first candidate that fails.
#[inline(always)]
pub(super) fn affordable(
    candidates: &Candidates,
    city: City,
    gain: Cost,
    anchor: City,
) -> impl Iterator<Item = (City, Cost)> + '_ {
    let budget = gain + candidates.penalty(anchor);
    candidates.of(city).take_while(move |&(other, cost)| cost + candidates.penalty(other) < budget)
}

#[cfg(test)]
mod tests {
    use tsp_core::{CandidateRule, Instance, Metric};

    use super::*;

    #[test]
    fn the_gain_must_stay_positive_under_the_penalties() {
        let points = [[0.0, 0.0], [10.0, 0.0], [20.0, 0.0], [30.0, 0.0]];
        let instance = Instance::from_points(points, Metric::Euc2d).unwrap();
        let plain = Candidates::new(&instance, CandidateRule::Nearest(3));
        assert_eq!(affordable(&plain, 0, 20, 3).collect::<Vec<_>>(), [(1, 10)]);

        // The budget is 20 + 5. City 2 takes 20 + 0 of it, and city 1 would take 10 + 15.
        let penalised = plain.with_penalties(vec![0, 15, 0, 5]);
        assert_eq!(affordable(&penalised, 0, 20, 3).collect::<Vec<_>>(), [(2, 20)]);
    }
}
