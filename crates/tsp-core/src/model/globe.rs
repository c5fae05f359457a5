//! The formulas for distances on the globe. Like all the other formulas, they return 0 for a point
//! whose coordinates are NaN.

use std::sync::Arc;

use super::distance::{Distance, euclidean_distance, has_root_within, squared_distance_3d};
use crate::{City, Cost};

/// The mean radius of the Earth (IUGG).
const EARTH_RADIUS_KM: f64 = 6371.0088;
const TSPLIB_EARTH_RADIUS_KM: f64 = 6378.388;

/// TSPLIB's `GEO`, on latitude and longitude in radians.
#[derive(Debug, Clone)]
pub(crate) struct Geo(pub Arc<[[f64; 2]]>);

impl Distance for Geo {
    fn cost(&self, from: City, to: City) -> Cost {
        let (a, b) = (self.0[from as usize], self.0[to as usize]);
        let longitudes = (a[1] - b[1]).abs().cos();
        let difference = (a[0] - b[0]).abs().cos();
        let sum = (a[0] + b[0]).cos();
        let cosine = 0.5 * ((1.0 + longitudes) * difference - (1.0 - longitudes) * sum);
        (TSPLIB_EARTH_RADIUS_KM * cosine.clamp(-1.0, 1.0).acos() + 1.0) as Cost
    }
}

/// Great-circle distance between points on the unit sphere, in fixed point.
#[derive(Debug, Clone)]
pub(crate) struct GreatCircle {
    pub points: Arc<[[f64; 3]]>,
    pub scale: f64,
}

impl GreatCircle {
    pub const MAX_DISTANCE_KM: f64 = std::f64::consts::PI * EARTH_RADIUS_KM;

    /// Returns the distance on the Earth between two points that are given on the unit sphere.
    #[inline]
    pub fn kilometres(a: [f64; 3], b: [f64; 3]) -> f64 {
        let chord = euclidean_distance(a, b);
        2.0 * EARTH_RADIUS_KM * arc_sine((chord / 2.0).clamp(0.0, 1.0))
    }
}

/// Computes the arc sine. Most legs are short, and for those a few terms of the Taylor series are
/// as accurate as `asin` and faster.
#[inline(always)]
fn arc_sine(sine: f64) -> f64 {
    /// This corresponds to a leg of 640 km. The first omitted term is then 10^-17 of the sum.
    const MAX_SINE_FOR_SERIES: f64 = 0.05;
    const TERMS: [f64; 5] = [1.0 / 6.0, 3.0 / 40.0, 5.0 / 112.0, 35.0 / 1152.0, 63.0 / 2816.0];
    if sine > MAX_SINE_FOR_SERIES {
        return sine.asin();
    }
    let square = sine * sine;
    sine + sine * TERMS.iter().rev().fold(0.0, |sum, term| (sum + term) * square)
}

impl Distance for GreatCircle {
    #[inline(never)]
    fn cost(&self, from: City, to: City) -> Cost {
        (Self::kilometres(self.points[from as usize], self.points[to as usize]) * self.scale + 0.5)
            as Cost
    }

    /// Tests the chord, which is never longer than the arc.
    #[inline(always)]
    fn may_cost_under(&self, from: City, to: City, limit: Cost) -> bool {
        let square = squared_distance_3d(self.points[from as usize], self.points[to as usize]);
        let radius = EARTH_RADIUS_KM * self.scale;
        has_root_within(square * (radius * radius), limit)
    }
}

/// The `GEOM` metric of Concorde and LKH, which is in metres on TSPLIB's sphere. The points are
/// stored on the unit sphere.
#[derive(Debug, Clone)]
pub(crate) struct GeoMetres(pub Arc<[[f64; 3]]>);

impl Distance for GeoMetres {
    fn cost(&self, from: City, to: City) -> Cost {
        let (a, b) = (self.0[from as usize], self.0[to as usize]);
        // Unlike an arc sine of the chord alone, this is precise between opposite points too.
        let angle =
            2.0 * euclidean_distance(a, b).atan2(euclidean_distance(a, b.map(|axis| -axis)));
        (1000.0 * TSPLIB_EARTH_RADIUS_KM * angle + 1.0) as Cost
    }
}

/// Andoyer's distance on the flattened Earth (Meeus 1998, chapter 11), rounded to the nearest unit.
#[derive(Debug, Clone)]
pub(crate) struct Ellipsoid {
    /// Latitude and longitude in radians.
    pub points: Arc<[[f64; 2]]>,
    pub units_per_km: f64,
}

impl Distance for Ellipsoid {
    fn cost(&self, from: City, to: City) -> Cost {
        const EQUATORIAL_RADIUS_KM: f64 = 6378.137;
        const FLATTENING: f64 = 1.0 / 298.257;
        let (a, b) = (self.points[from as usize], self.points[to as usize]);
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let middle = haversine(a[0] + b[0]);
        let north = haversine(a[0] - b[0]);
        let east = haversine(a[1] - b[1]);
        // These are the squares of the sine and the cosine of half the angle between the points.
        let sine = north * (1.0 - east) + (1.0 - middle) * east;
        let cosine = ((1.0 - north) * (1.0 - east) + middle * east).max(f64::MIN_POSITIVE);
        if sine == 0.0 {
            return 0;
        }
        let half_angle = sine.sqrt().atan2(cosine.sqrt());
        let ratio = 3.0 * (sine * cosine).sqrt() / half_angle;
        let correction = (ratio - 1.0) * middle * (1.0 - north) / cosine
            - (ratio + 1.0) * (1.0 - middle) * north / sine;
        let kilometres = half_angle * EQUATORIAL_RADIUS_KM * (2.0 + FLATTENING * correction);
        (kilometres * self.units_per_km + 0.5) as Cost
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_series_is_as_exact_as_the_library() {
        for sine in (0..=1000).map(|step| f64::from(step) / 10_000.0) {
            assert!((super::arc_sine(sine) - sine.asin()).abs() <= sine * f64::EPSILON);
        }
    }
}
