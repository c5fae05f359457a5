//! Each distance formula has its own small type, so that a hot loop can be compiled for its metric.
//!
//! Every formula returns 0 for a point whose coordinates are NaN, because NaN converts to the
//! integer 0. The free city of a path, which costs nothing to reach or leave, is given such
//! coordinates. So no formula needs to test for it.

use std::fmt::Debug;
use std::sync::Arc;

use super::roads::Roads;
use crate::{City, Cost};

/// A function that returns the cost of going from one city to another.
///
/// Searches are generic over this trait: see [`Problem::specialize`](crate::Problem::specialize).
/// To use your own implementation, see [`Problem::from_distance`](crate::Problem::from_distance).
pub trait Distance: Clone + Debug + Send + Sync + 'static {
    /// Returns the cost of going from `from` to `to`.
    fn cost(&self, from: City, to: City) -> Cost;

    /// Returns false only if the cost is `limit` or more. This test rules out most moves, and a
    /// formula can often answer it without a square root.
    #[doc(hidden)]
    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        self.cost(from, to) < limit
    }
}

/// Returns whether the square root of `square` is at most `limit`, or is NaN.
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

/// Euclidean distance in the plane, rounded to the nearest integer.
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

/// Euclidean distance in the plane, divided by the square root of `divisor` and rounded up.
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
        // This avoids `ceil`, which is a library call on baseline x86-64.
        let whole = exact as Cost;
        whole + Cost::from((whole as f64) < exact)
    }

    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        let square = squared_distance_2d(self.points[from as usize], self.points[to as usize]);
        has_root_within(square / self.divisor, limit)
    }
}

/// Manhattan or Chebyshev distance in three dimensions, rounded to the nearest integer.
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
        // `max` ignores a NaN, so the sum is used to detect the free city.
        let exact = if self.takes_largest && !sum.is_nan() { x.max(y).max(z) } else { sum };
        (exact + 0.5) as Cost
    }
}

/// Euclidean distance in three dimensions, converted to an integer by `round`.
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

/// A square table of costs, stored row by row.
#[derive(Debug, Clone)]
pub(crate) struct Table<T> {
    pub cities: usize,
    pub cells: Arc<[T]>,
}

impl<T: Default> Table<T> {
    /// Tabulates `cost`, with zeros on the diagonal.
    pub fn new(cities: usize, cost: impl Fn(City, City) -> T) -> Self {
        // Mapping a single range lets `collect` write the cells in place, without a copy.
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

/// The costs of a sparse graph. Each road has its own cost, and all other pairs cost `no_road`.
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

/// Asymmetric costs, converted to symmetric costs on twice as many cities (Jonker and Volgenant
/// 1983). City `c` is entered at `2c` and left from `2c + 1`.
#[derive(Debug, Clone)]
pub(crate) struct Doubled<D> {
    pub asymmetric: D,
    /// The cost between two entries or two exits. It is more than any tour could save by using such
    /// an edge.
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
