//! Single attempts at local improvement, as used by Jog, Suh and Van Gucht (1989) and Tsai et al.
//! (2003).

use tsp_core::{City, Cost, Distance, Problem};

use super::impl_mutation;
use super::splice::reversal_gain;
use crate::scratch::distinct;

/// Or-opt moves strings of three cities, then two, then one (Jog, Suh and Van Gucht 1989).
const MAX_STRING_LENGTH: usize = 3;

/// Makes one attempt at 2-opt: two random edges are replaced if that shortens the tour. A failed
/// attempt takes O(1).
///
/// ```
/// use tsp_core::{Pattern, Problem};
/// use tsp_operators::mutation::SampledTwoOpt;
///
/// let (square, mut tour) = (Problem::new(Pattern::Lattice.generate(4, 0)?), [0, 1, 2, 3]);
/// assert_eq!(SampledTwoOpt::at(&square, &mut tour, [1, 3]), 828);
/// assert_eq!(SampledTwoOpt::at(&square, &mut tour, [1, 3]), 0);
/// assert_eq!(tour, [0, 1, 3, 2]);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct SampledTwoOpt;

impl SampledTwoOpt {
    /// Tries to replace the edges after two places, given in ascending order, and returns the gain.
    pub fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        [one, other]: [usize; 2],
    ) -> Cost {
        let gain = reversal_gain(problem, tour, one + 1, other).max(0);
        if gain > 0 {
            tour[one + 1..=other].reverse();
        }
        gain
    }
}

impl_mutation!(SampledTwoOpt, |problem, tour, random| {
    let places = distinct(tour.len(), random);
    Self::at(problem, tour, places)
});

/// Makes one attempt at Or-opt. The string of three cities at a random place is moved into the
/// first edge where that shortens the tour. If there is no such edge, two cities are tried, and
/// then one. It takes O(n).
///
/// ```
/// use tsp_core::{Pattern, Problem};
/// use tsp_operators::mutation::SampledOrOpt;
///
/// let (grid, mut tour) = (Problem::new(Pattern::Lattice.generate(6, 0)?), [1, 2, 5, 0, 4, 3]);
/// assert!(SampledOrOpt::at(&grid, &mut tour, 0) > 0);
/// assert_eq!(grid.tour_cost(&tour), 6000);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct SampledOrOpt;

impl SampledOrOpt {
    /// Tries the strings that begin at `place`, and returns the gain.
    pub fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], place: usize) -> Cost {
        tour.rotate_left(place);
        let longest = MAX_STRING_LENGTH.min(tour.len().saturating_sub(2));
        let gain = (1..=longest).rev().find_map(|length| move_first_string(problem, tour, length));
        tour.rotate_right(place);
        gain.unwrap_or(0)
    }
}

impl_mutation!(SampledOrOpt, |problem, tour, random| {
    let place = random.below(tour.len());
    Self::at(problem, tour, place)
});

/// Moves the first `length` cities into the first edge where that shortens the tour, and returns
/// the gain.
fn move_first_string<D: Distance>(
    problem: &Problem<D>,
    tour: &mut [City],
    length: usize,
) -> Option<Cost> {
    let (head, tail) = (tour[0], tour[length - 1]);
    let (before, after) = (tour[tour.len() - 1], tour[length]);
    let saved =
        problem.cost(before, head) + problem.cost(tail, after) - problem.cost(before, after);
    let may_reverse = length > 1 && problem.instance().is_symmetric();
    for place in length..tour.len() - 1 {
        let (from, to) = (tour[place], tour[place + 1]);
        let gain = |first: City, last: City| {
            saved + problem.cost(from, to) - problem.cost(from, first) - problem.cost(last, to)
        };
        let forward = gain(head, tail);
        let reversed = if may_reverse { gain(tail, head) } else { 0 };
        if forward.max(reversed) > 0 {
            if reversed > forward {
                tour[..length].reverse();
            }
            tour[..=place].rotate_left(length);
            return Some(forward.max(reversed));
        }
    }
    None
}
