//! The order of cities along a Hilbert curve.

use rayon::prelude::*;
use tsp_instance::{City, Instance, Tour};

/// Levels of the curve that one look-up in [`STEPS`] descends.
const LEVELS: u32 = 4;
const SIDE: usize = 1 << LEVELS;

/// For an orientation of the curve and a cell of a square: the cell's rank along the curve, and
/// the orientation inside it. Bit 0 of an orientation swaps the axes, and bit 1 mirrors both.
const STEPS: [[[(u8, u8); SIDE]; SIDE]; 4] = {
    let mut steps = [[[(0, 0); SIDE]; SIDE]; 4];
    let mut index = 0;
    while index < 4 * SIDE * SIDE {
        let (start, x, y) = (index / (SIDE * SIDE), index / SIDE % SIDE, index % SIDE);
        let (mut orientation, mut rank, mut level) = (start, 0, LEVELS);
        while level > 0 {
            level -= 1;
            let mirrored = orientation >> 1;
            let (a, b) = ((x >> level) & 1 ^ mirrored, (y >> level) & 1 ^ mirrored);
            let (right, up) = if orientation & 1 == 1 { (b, a) } else { (a, b) };
            let quarter = [[0, 1], [3, 2]][right][up];
            orientation ^= [1, 0, 0, 3][quarter];
            rank = rank * 4 + quarter;
        }
        steps[start][x][y] = (rank as u8, orientation as u8);
        index += 1;
    }
    steps
};

fn rank_on_curve([x, y]: [u32; 2]) -> u64 {
    let (mut rank, mut orientation) = (0, 0);
    for shift in (0..u32::BITS / LEVELS).rev().map(|step| step * LEVELS) {
        let [x, y] = [x, y].map(|value| (value >> shift) as usize % SIDE);
        let (cell, inside) = STEPS[orientation][x][y];
        (rank, orientation) = (rank << (2 * LEVELS) | u64::from(cell), usize::from(inside));
    }
    rank
}

/// The cities along a Hilbert curve over the two widest axes, unless there are no coordinates.
///
/// Cities that are close in this order are close in the plane (Platzman and Bartholdi 1989), so it
/// is both a rough tour and a numbering that suits the processor's cache. It takes O(n log n), and
/// ignores fixed edges.
pub fn hilbert_order(instance: &Instance) -> Option<Tour> {
    let points = instance.points()?;
    let mut extents = [0, 1, 2].map(|axis| {
        let values = points.iter().map(|point| point[axis]);
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        (axis, low, high - low)
    });
    extents.sort_by(|a, b| b.2.total_cmp(&a.2));
    let side = extents[0].2;
    let cell = |point: &[f64; 3]| {
        [extents[0], extents[1]]
            .map(|(axis, low, _)| ((point[axis] - low) / side * f64::from(u32::MAX)) as u32)
    };
    let rank = |(city, point)| (rank_on_curve(cell(point)), city as City);
    let mut ranked: Vec<(u64, City)> = points.par_iter().enumerate().map(rank).collect();
    ranked.par_sort_unstable();
    Tour::new(ranked.into_iter().map(|(_, city)| city).collect()).ok()
}
