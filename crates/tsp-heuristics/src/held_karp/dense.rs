//! The minimum 1-tree over all edges, in exact arithmetic.
//!
//! Prim's algorithm grows the tree one city at a time, in O(n²) time and O(n) memory. Nearly all of
//! that time is spent in [`Scan::scan`], so only that function is compiled for each metric.

use tsp_core::{City, Cost, Distance, Instance, Interrupt, Interrupted, Problem, ProblemVisitor};

use super::one_tree::SPECIAL;

/// Costs are multiplied by up to this factor, so that integer penalties can hold fractions of a
/// cost. This value is not tuned.
const MAX_SCALE: Cost = 1024;
/// The limit on a scaled cost or penalty. A weight is the sum of three of them, so it fits in 63
/// bits.
const MAX_SCALED_COST: Cost = 1 << 59;

pub(super) struct DenseOneTree {
    /// A lower bound on the cost of every tour.
    pub bound: Cost,
    pub edges: Vec<(City, City)>,
}

/// The minimum 1-tree under `penalties`, among those that have the fixed edges.
pub(super) fn dense_one_tree(
    problem: &Problem,
    penalties: &[f32],
    interrupt: &Interrupt,
) -> Result<DenseOneTree, Interrupted> {
    let weights = Weights::new(problem.instance(), penalties);
    let scanner = problem.clone().specialize(Specialize);

    let mut edges = edges_at_special(problem, &weights);
    let mut newest = SPECIAL + 1;
    let others = newest + 1..problem.city_count() as City;
    let mut outside: Vec<Outside> =
        others.map(|city| Outside { rank: Cost::MAX, city, from: city }).collect();
    while !outside.is_empty() {
        let index = scanner.scan(&weights, newest, &mut outside);
        let Outside { city, from, .. } = outside.swap_remove(index);
        edges.push((from, city));
        newest = city;
        interrupt.check()?;
    }
    Ok(DenseOneTree { bound: weights.bound(problem, &edges), edges })
}

/// The special city's two best edges.
fn edges_at_special(problem: &Problem, weights: &Weights) -> Vec<(City, City)> {
    let others = SPECIAL + 1..problem.city_count() as City;
    let mut ranked: Vec<_> =
        others.map(|city| (weights.rank(problem, SPECIAL, city), city)).collect();
    ranked.sort_unstable();
    ranked[..2].iter().map(|&(_, city)| (SPECIAL, city)).collect()
}

/// The edges' weights as integers, with costs and penalties multiplied by `scale`.
struct Weights {
    scale: Cost,
    penalties: Vec<Cost>,
}

impl Weights {
    /// Any penalties give a true bound, so rounding them does no harm.
    fn new(instance: &Instance, penalties: &[f32]) -> Self {
        let scale = (MAX_SCALED_COST / instance.largest_cost().max(1)).clamp(1, MAX_SCALE);
        let scaled = |&penalty: &f32| {
            ((f64::from(penalty) * scale as f64) as Cost).clamp(-MAX_SCALED_COST, MAX_SCALED_COST)
        };
        Self { scale, penalties: penalties.iter().map(scaled).collect() }
    }

    #[inline(always)]
    fn weight<D: Distance>(&self, problem: &Problem<D>, a: City, b: City) -> Cost {
        problem.cost(a, b) * self.scale + self.penalties[a as usize] + self.penalties[b as usize]
    }

    /// Returns the key by which edges are chosen. It is the weight, except that a fixed edge comes
    /// before all others.
    #[inline(always)]
    fn rank<D: Distance>(&self, problem: &Problem<D>, a: City, b: City) -> Cost {
        if problem.is_fixed(a, b) { Cost::MIN } else { self.weight(problem, a, b) }
    }

    /// Returns the weight of the minimum 1-tree `edges` minus what the penalties add to every tour,
    /// converted back to a cost.
    fn bound(&self, problem: &Problem, edges: &[(City, City)]) -> Cost {
        let weight: i128 = edges.iter().map(|&(a, b)| i128::from(self.weight(problem, a, b))).sum();
        let penalties: i128 = self.penalties.iter().map(|&penalty| i128::from(penalty)).sum();
        let scale = i128::from(self.scale);
        // A tour's cost is an integer, so the bound may be rounded up.
        let bound = (weight - 2 * penalties + scale - 1).div_euclid(scale);
        Cost::try_from(bound).unwrap_or(Cost::MIN)
    }
}

/// A city that is not in the tree yet, and its best edge `from` a city that is.
struct Outside {
    rank: Cost,
    city: City,
    from: City,
}

/// The innermost loop of Prim's algorithm. It is a trait so that the rest need not be generic over
/// the metric.
trait Scan {
    /// Updates the best edge of each city `outside` the tree with its edge to the tree's `newest`
    /// city. Returns the index of the city that now has the best edge.
    fn scan(&self, weights: &Weights, newest: City, outside: &mut [Outside]) -> usize;
}

impl<D: Distance> Scan for Problem<D> {
    fn scan(&self, weights: &Weights, newest: City, outside: &mut [Outside]) -> usize {
        let mut best_rank = Cost::MAX;
        let mut best_index = 0;
        for (index, other) in outside.iter_mut().enumerate() {
            let offer = weights.rank(self, newest, other.city);
            if offer < other.rank {
                other.rank = offer;
                other.from = newest;
            }
            if other.rank < best_rank {
                best_rank = other.rank;
                best_index = index;
            }
        }
        best_index
    }
}

/// Picks the copy of [`Scan::scan`] for a problem's metric.
struct Specialize;

impl ProblemVisitor for Specialize {
    type Output = Box<dyn Scan>;

    fn visit<D: Distance>(self, problem: Problem<D>) -> Self::Output {
        Box::new(problem)
    }
}
