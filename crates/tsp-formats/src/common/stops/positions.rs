//! Compares a route's coordinates with the cities', allowing for a spreadsheet having rounded
//! either.

use super::Stop;
use crate::common::within_date_line;
use crate::{City, Input};

/// The precision of a coordinate is judged by this many of its values.
const MAX_SAMPLE: usize = 1000;
/// The relative tolerance for floating-point error, such as from converting degrees and minutes.
const RELATIVE_ERROR: f64 = 1e-14;

pub(super) type Point = [f64; 3];

/// The cities' positions, in one of the ways in which a route may have written them.
#[derive(Debug)]
pub(super) struct Positions {
    cities: Vec<Point>,
    /// Whether the positions are latitudes and longitudes, with longitudes wrapped to within 180
    /// degrees.
    is_on_globe: bool,
    is_swapped: bool,
    has_z: bool,
    /// For each axis, the precision of the cities and the precision of the stops.
    precisions: [[Precision; 2]; 3],
}

impl Positions {
    /// Returns the positions in each way that a route may have written them, the likeliest first.
    /// Both orders of the axes are tried, because the order depends on the format and on the
    /// metric.
    pub fn all<'a>(input: &'a Input, stops: &'a [Stop]) -> impl Iterator<Item = Self> + 'a {
        let own = move |is_swapped| {
            let points = match (input.instance().points(), &input.drawing) {
                (Some(points), _) => points.to_vec(),
                (None, drawing) => drawing.as_ref()?.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            };
            Some(Self::new(points, false, is_swapped, stops))
        };
        let on_globe = move |is_swapped| {
            let places = input.longitudes_and_latitudes()?.into_iter();
            let points = places.map(|[east, north]| on_map([north, east, 0.0])).collect();
            Some(Self::new(points, true, is_swapped, stops))
        };
        let ways = [(false, false), (true, false), (false, true), (true, true)].into_iter();
        ways.filter_map(
            move |(is_on_globe, is_swapped)| {
                if is_on_globe { on_globe(is_swapped) } else { own(is_swapped) }
            },
        )
    }

    fn new(mut cities: Vec<Point>, is_on_globe: bool, is_swapped: bool, stops: &[Stop]) -> Self {
        let has_z =
            stops.iter().all(|stop| stop.z.is_some()) && cities.iter().any(|it| it[2] != 0.0);
        for city in &mut cities {
            // Adding zero turns -0 into 0, so that the two sort as equal.
            *city = [city[0], city[1], if has_z { city[2] } else { 0.0 }].map(|it| it + 0.0);
        }
        let mut positions =
            Self { cities, is_on_globe, is_swapped, has_z, precisions: Default::default() };
        positions.precisions = [0, 1, 2].map(|axis| {
            [
                Precision::of(positions.cities.iter().map(|city| city[axis])),
                Precision::of(stops.iter().map(|stop| positions.of_stop(stop)[axis])),
            ]
        });
        positions
    }

    pub fn of_city(&self, city: City) -> Point {
        self.cities[city as usize]
    }

    pub fn of_stop(&self, stop: &Stop) -> Point {
        let [first, second] = stop.point.unwrap_or_default();
        let z = stop.z.filter(|_| self.has_z).unwrap_or(0.0);
        let point = if self.is_swapped { [second, first, z] } else { [first, second, z] };
        if self.is_on_globe { on_map(point) } else { point }
    }

    /// Returns how far rounding may have moved a city from `point`, along each axis.
    pub fn tolerance(&self, point: Point) -> Point {
        [0, 1, 2].map(|axis| {
            let [cities, stops] = self.precisions[axis].map(|it| it.half_step(point[axis]));
            cities.max(stops) + RELATIVE_ERROR * point[axis].abs()
        })
    }
}

pub(super) fn is_near(a: Point, b: Point, tolerance: Point) -> bool {
    (0..3).all(|axis| (a[axis] - b[axis]).abs() <= tolerance[axis])
}

fn on_map([north, east, z]: Point) -> Point {
    let [east, north] = within_date_line([east, north]);
    [north, if east == 180.0 { -180.0 } else { east }, z]
}

/// The largest numbers of decimals and of significant digits in a set of values. A spreadsheet
/// rounds to a fixed number of one or the other. A single value cannot show which, since trailing
/// zeros are not written.
#[derive(Debug, Clone, Copy, Default)]
struct Precision {
    decimals: i32,
    digits: i32,
}

impl Precision {
    fn of(values: impl ExactSizeIterator<Item = f64>) -> Self {
        let mut most = Self::default();
        let step = values.len() / MAX_SAMPLE + 1;
        for value in values.step_by(step).filter(|&value| value != 0.0) {
            let decimals = value.to_string().split_once('.').map_or(0, |(_, it)| it.len() as i32);
            most.decimals = most.decimals.max(decimals);
            most.digits = most.digits.max(decimals + digits_before_point(value));
        }
        most
    }

    /// Returns the largest change that rounding can have made to `value`.
    fn half_step(self, value: f64) -> f64 {
        let by_digits =
            if value == 0.0 { i32::MAX } else { self.digits - digits_before_point(value) };
        0.5 * 10f64.powi(-self.decimals.min(by_digits).max(0))
    }
}

/// Counts the digits before the decimal point. The count is negative if zeros follow the point.
fn digits_before_point(value: f64) -> i32 {
    value.abs().log10().floor() as i32 + 1
}
