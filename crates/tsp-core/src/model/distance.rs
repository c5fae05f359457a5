//! One small type for each distance formula, so that a hot loop is compiled for its metric.
//!
//! Every formula gives 0 for a point whose coordinates are NaN, because that is what NaN converts
//! to. This is how a path's free city costs no test for each distance.

use std::fmt::Debug;
use std::sync::Arc;

use super::roads::Roads;
use crate::{City, Cost};

/// A way to get the cost of going from one city to another.
///
/// Searches are generic over it. See [`Problem::specialize`](crate::Problem::specialize), and for one of
/// your own, [`Problem::from_distance`](crate::Problem::from_distance).
pub trait Distance: Clone + Debug + Send + Sync + 'static {
    /// The cost of going from `from` to `to`.
    fn cost(&self, from: City, to: City) -> Cost;

    /// False only if that cost is `limit` or more. Most moves are ruled out by such a test, and a
    /// formula can often make it with no square root.
    #[doc(hidden)]
    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        self.cost(from, to) < limit
    }
}

/// Whether the root of `square` is `limit` at most, or else is NaN.
#[inline(always)]
pub(super) fn has_root_within(square: f64, limit: Cost) -> bool {
    let limit = limit as f64;
    let is_beyond = square > limit * limit.abs();
    !is_beyond
}

#[inline(always)]
fn squared_distance_2d(a: [f64; 2], b: [f64; 2]) -> f64 {
    let x = a[0] - b[0];
    let y = a[1] - b[1];
    x * x + y * y
}

/// Straight lines in the plane, rounded to the nearest integer.
#[derive(Debug, Clone)]
pub(crate) struct Rounded(pub Arc<[[f64; 2]]>);

impl Distance for Rounded {
    #[inline(always)]
    fn cost(&self, from: City, to: City) -> Cost {
        (squared_distance_2d(self.0[from as usize], self.0[to as usize]).sqrt() + 0.5) as Cost
    }

    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        has_root_within(squared_distance_2d(self.0[from as usize], self.0[to as usize]), limit)
    }
}

/// Straight lines in the plane, with their squares divided, rounded up.
#[derive(Debug, Clone)]
pub(crate) struct RoundedUp {
    pub points: Arc<[[f64; 2]]>,
    pub divisor: f64,
}

impl Distance for RoundedUp {
    #[inline(always)]
    fn cost(&self, from: City, to: City) -> Cost {
        let square = squared_distance_2d(self.points[from as usize], self.points[to as usize]);
        let exact = (square / self.divisor).sqrt();
        // `ceil` is a library call on baseline x86-64.
        let whole = exact as Cost;
        whole + Cost::from((whole as f64) < exact)
    }

    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        let square = squared_distance_2d(self.points[from as usize], self.points[to as usize]);
        has_root_within(square / self.divisor, limit)
    }
}

/// The sum or the largest of the differences along three axes, rounded to the nearest integer.
#[derive(Debug, Clone)]
pub(crate) struct AlongAxes {
    pub points: Arc<[[f64; 3]]>,
    pub takes_largest: bool,
}

impl Distance for AlongAxes {
    fn cost(&self, from: City, to: City) -> Cost {
        let (a, b) = (self.points[from as usize], self.points[to as usize]);
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let sum = x + y + z;
        // `max` passes over a NaN, and the sum does not.
        let exact = if self.takes_largest && !sum.is_nan() { x.max(y).max(z) } else { sum };
        (exact + 0.5) as Cost
    }
}

/// Straight lines in space, made whole by `round`.
#[derive(Debug, Clone)]
pub(crate) struct RoundedBy {
    pub points: Arc<[[f64; 3]]>,
    pub round: fn(f64) -> f64,
}

impl Distance for RoundedBy {
    fn cost(&self, from: City, to: City) -> Cost {
        (self.round)(euclidean_distance(self.points[from as usize], self.points[to as usize]))
            as Cost
    }
}

#[inline(always)]
pub(super) fn squared_distance_3d(a: [f64; 3], b: [f64; 3]) -> f64 {
    let z = a[2] - b[2];
    squared_distance_2d([a[0], a[1]], [b[0], b[1]]) + z * z
}

#[inline(always)]
pub(crate) fn euclidean_distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    squared_distance_3d(a, b).sqrt()
}

/// A square table, row by row.
#[derive(Debug, Clone)]
pub(crate) struct Table<T> {
    pub cities: usize,
    pub cells: Arc<[T]>,
}

impl<T: Default> Table<T> {
    /// A table of `cost`, with zeros on its diagonal.
    pub fn new(cities: usize, cost: impl Fn(City, City) -> T) -> Self {
        // From one range, so that the cells are written in place and not copied.
        let mut from = 0;
        let mut to = 0;
        let cells = (0..cities * cities).map(|_| {
            let cell = if from == to { T::default() } else { cost(from, to) };
            to += 1;
            if to as usize == cities {
                from += 1;
                to = 0;
            }
            cell
        });
        Self { cities, cells: cells.collect() }
    }
}

impl<T> Table<T> {
    pub fn row(&self, from: City) -> &[T] {
        &self.cells[from as usize * self.cities..][..self.cities]
    }

    pub fn column(&self, to: City) -> impl Iterator<Item = &T> {
        self.cells[to as usize..].iter().step_by(self.cities)
    }
}

impl<T: Copy + Debug + Into<Cost> + Send + Sync + 'static> Distance for Table<T> {
    #[inline(always)]
    fn cost(&self, from: City, to: City) -> Cost {
        self.cells[from as usize * self.cities + to as usize].into()
    }
}

/// A cost for each of the few roads that there are, and one for all the other pairs.
#[derive(Debug, Clone)]
pub(crate) struct SparseTable {
    pub roads: Arc<Roads>,
    pub costs: Arc<[Cost]>,
    pub no_road: Cost,
}

impl Distance for SparseTable {
    #[inline]
    fn cost(&self, from: City, to: City) -> Cost {
        match self.roads.index(from, to) {
            Some(index) => self.costs[index],
            None if from == to => 0,
            None => self.no_road,
        }
    }
}

/// Asymmetric (one-way) costs made symmetric (Jonker and Volgenant 1983): city `c` is entered at `2c`
/// and left from `2c + 1`.
#[derive(Debug, Clone)]
pub(crate) struct Doubled<D> {
    pub asymmetric: D,
    /// The cost between two entries or two exits: more than any tour could save by it.
    pub forbidden: Cost,
}

impl<D: Distance> Distance for Doubled<D> {
    #[inline(always)]
    fn cost(&self, a: City, b: City) -> Cost {
        // Exits are odd and entries even, so an edge between the two differs in its lowest bit.
        let (exit, entry) = if a & 1 == 1 { (a, b) } else { (b, a) };
        if (a ^ b) & 1 == 1 { self.asymmetric.cost(exit / 2, entry / 2) } else { self.forbidden }
    }
}
