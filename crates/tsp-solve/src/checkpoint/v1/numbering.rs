//! The numbering of the cities in the tours of a version 1 state.

use rayon::prelude::*;

use crate::reduce::Numbering;
use crate::{Algorithm, City, Instance, Metric, Tour};

const KEPT_PER_POINT: usize = 2;
const MIN_CITIES_KEPT: usize = 24;

/// How release 0.1.0 numbered the cities of a `closed` problem for `algorithm`.
pub(crate) fn numbering(closed: &Instance, algorithm: Algorithm) -> Numbering {
    if !matches!(algorithm, Algorithm::Auto | Algorithm::Eax | Algorithm::Clk | Algorithm::Local) {
        return Numbering::Unchanged;
    }
    match closed.points() {
        Some(points) => {
            let order = hilbert_order(points);
            let places = places_kept(closed, points, &order);
            Numbering::Renumbered { order: Tour::new(order).expect("it is a reordering"), places }
        }
        None if closed.is_symmetric() => Numbering::Unchanged,
        None => Numbering::Doubled,
    }
}

/// Orders the points along a Hilbert curve over the two widest axes.
fn hilbert_order(points: &[[f64; 3]]) -> Vec<City> {
    let mut extents = [0, 1, 2].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        let low = values().fold(f64::INFINITY, f64::min);
        (axis, low, values().fold(f64::NEG_INFINITY, f64::max) - low)
    });
    extents.sort_by(|a, b| b.2.total_cmp(&a.2));
    let side = extents[0].2;
    let rank = |(city, point): (usize, &[f64; 3])| {
        let cell = [extents[0], extents[1]]
            .map(|(axis, low, _)| ((point[axis] - low) / side * f64::from(u32::MAX)) as u32);
        (rank_on_curve(cell), city as City)
    };
    let mut ranked: Vec<(u64, City)> = points.par_iter().enumerate().map(rank).collect();
    ranked.par_sort_unstable();
    ranked.into_iter().map(|(_, city)| city).collect()
}

/// Each level picks a quarter of the square. Bit 0 of the curve's orientation in that quarter swaps
/// the axes, and bit 1 mirrors both.
fn rank_on_curve(cell: [u32; 2]) -> u64 {
    let (mut rank, mut orientation) = (0, 0);
    for level in (0..u32::BITS).rev() {
        let [a, b] = cell.map(|value| ((value >> level) & 1) as usize ^ (orientation >> 1));
        let (right, up) = if orientation & 1 == 1 { (b, a) } else { (a, b) };
        let quarter = [[0, 1], [3, 2]][right][up];
        orientation ^= [1, 0, 0, 3][quarter];
        rank = rank * 4 + quarter as u64;
    }
    rank
}

/// Returns the positions in `order` that remain after duplicate points have been merged.
fn places_kept(closed: &Instance, points: &[[f64; 3]], order: &[City]) -> Vec<usize> {
    // GEO is the only metric with a non-zero distance between identical points.
    let folds = closed.metric() != Some(Metric::Geo);
    let is_plain = |city: City| {
        (city as usize) + 1 < points.len() && closed.fixed_edges().partners(city).next().is_none()
    };
    let are_duplicates = |a: City, b: City| {
        folds && points[a as usize] == points[b as usize] && is_plain(a) && is_plain(b)
    };
    let mut spare = order.len().saturating_sub(MIN_CITIES_KEPT);
    let mut places = Vec::with_capacity(order.len());
    for (place, &city) in order.iter().enumerate() {
        let is_extra = place >= KEPT_PER_POINT
            && order[place - KEPT_PER_POINT..place].iter().all(|&it| are_duplicates(it, city));
        if is_extra && spare > 0 {
            spare -= 1;
        } else {
            places.push(place);
        }
    }
    places
}
