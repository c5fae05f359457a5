//! The order of cities along a Hilbert curve.
//!
//! The curve visits the four quarters of a square in turn, and visits each quarter in the same way,
//! one *level* down. It is reflected in the first and last quarters, so that the pieces meet. A
//! cell's *rank* is its position along the curve.
//!
//! ```text
//! one level     two levels
//!
//!               5  6  9 10
//!   1  2        4  7  8 11
//!   0  3        3  2 13 12
//!               0  1 14 15
//! ```

use rayon::prelude::*;
use tsp_core::{City, Instance, Tour};

/// The number of levels that one look-up in [`STEPS`] descends. The ranks of more than four levels
/// would not fit in a byte.
const LEVELS: u32 = 4;
const SIDE: usize = 1 << LEVELS;

/// The two bits of an *orientation*, which says how the curve is turned in a square.
const SWAPS_AXES: usize = 1;
const MIRRORS_AXES: usize = 2;
/// The rank of each quarter, indexed by its x and then its y.
const QUARTERS: [[usize; 2]; 2] = [[0, 1], [3, 2]];
/// The bits of the orientation that flip when the curve enters each quarter.
const TURNS: [usize; 4] = [SWAPS_AXES, 0, 0, SWAPS_AXES | MIRRORS_AXES];

/// A cell's rank in its square, and the curve's orientation inside the cell.
#[derive(Debug, Clone, Copy)]
struct Step {
    rank: u8,
    orientation: u8,
}

/// The result of [`descend`] for each orientation, x and y.
const STEPS: [[[Step; SIDE]; SIDE]; 4] = {
    let mut steps = [[[Step { rank: 0, orientation: 0 }; SIDE]; SIDE]; 4];
    let mut index = 0;
    while index < 4 * SIDE * SIDE {
        let orientation = index / (SIDE * SIDE);
        let x = index / SIDE % SIDE;
        let y = index % SIDE;
        steps[orientation][x][y] = descend(orientation, x, y);
        index += 1;
    }
    steps
};

/// Goes down [`LEVELS`] levels to the cell (x, y). Each bit of x and y, from the highest, picks a
/// half.
const fn descend(mut orientation: usize, x: usize, y: usize) -> Step {
    let mut rank = 0;
    let mut level = LEVELS;
    while level > 0 {
        level -= 1;
        let mut right = (x >> level) & 1;
        let mut up = (y >> level) & 1;
        if orientation & MIRRORS_AXES != 0 {
            right = 1 - right;
            up = 1 - up;
        }
        let quarter =
            if orientation & SWAPS_AXES != 0 { QUARTERS[up][right] } else { QUARTERS[right][up] };
        orientation ^= TURNS[quarter];
        rank = rank * 4 + quarter;
    }
    Step { rank: rank as u8, orientation: orientation as u8 }
}

/// Returns the rank of the cell (x, y). Each look-up consumes the next [`LEVELS`] bits of x and of
/// y, and appends twice as many bits to the rank.
fn rank_on_curve(x: u32, y: u32) -> u64 {
    let mut rank = 0;
    let mut orientation = 0;
    for shift in (0..u32::BITS / LEVELS).rev().map(|step| step * LEVELS) {
        let step = STEPS[orientation][(x >> shift) as usize % SIDE][(y >> shift) as usize % SIDE];
        rank = (rank << (2 * LEVELS)) | u64::from(step.rank);
        orientation = usize::from(step.orientation);
    }
    rank
}

/// The range that the points cover along one axis.
#[derive(Debug, Clone, Copy)]
struct Extent {
    axis: usize,
    low: f64,
    width: f64,
}

impl Extent {
    fn of(points: &[[f64; 3]], axis: usize) -> Self {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        for point in points {
            low = low.min(point[axis]);
            high = high.max(point[axis]);
        }
        Self { axis, low, width: high - low }
    }

    /// Divides a square with sides of length `side` into 2³² cells along this axis, and returns the
    /// cell that holds `point`.
    fn cell(&self, point: &[f64; 3], side: f64) -> u32 {
        ((point[self.axis] - self.low) / side * f64::from(u32::MAX)) as u32
    }
}

/// Orders the cities along a Hilbert curve over the two widest axes. Returns `None` if the instance
/// has no coordinates.
///
/// Cities that are close in this order are close in the plane (Platzman and Bartholdi 1989), so the
/// order is both a rough tour and a cache-friendly numbering. The function takes O(n log n) time,
/// and ignores fixed edges.
pub fn hilbert_order(instance: &Instance) -> Option<Tour> {
    let points = instance.points()?;
    let mut extents = [0, 1, 2].map(|axis| Extent::of(points, axis));
    extents.sort_by(|a, b| b.width.total_cmp(&a.width));
    let [x, y, _] = extents;
    let side = x.width;
    let rank =
        |(city, point)| (rank_on_curve(x.cell(point, side), y.cell(point, side)), city as City);
    let mut ranked: Vec<(u64, City)> = points.par_iter().enumerate().map(rank).collect();
    ranked.par_sort_unstable();
    Tour::new(ranked.into_iter().map(|(_, city)| city).collect()).ok()
}
