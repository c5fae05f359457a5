//! Detects latitudes and longitudes that were given as plain x and y.

use crate::{Choice, Warning};

/// Real places are given to 11 m or better, so they are finer than a thousandth of a degree.
const MIN_STEPS_PER_DEGREE: f64 = 1e3;
/// With little other evidence, a region must be this many times its own extent from the origin.
const FAR_FROM_ORIGIN: f64 = 5.0;
/// Fewer points than this often lie far from the origin by chance.
const MIN_POINTS_FOR_EVIDENCE: usize = 8;

/// The values along one axis.
#[derive(Debug, Clone, Copy)]
struct Span {
    low: f64,
    high: f64,
}

impl Span {
    fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        Self {
            low: values.clone().fold(f64::INFINITY, f64::min),
            high: values.fold(f64::NEG_INFINITY, f64::max),
        }
    }

    fn is_within(self, limit: f64) -> bool {
        -limit <= self.low && self.high <= limit
    }

    fn extent(self) -> f64 {
        self.high - self.low
    }

    fn distance_from_origin(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }
}

/// Returns whether the points fit on the globe in either order, and have decimals. That is enough
/// evidence for a notation that is mostly used for maps.
pub(crate) fn could_be_degrees(points: &[[f64; 3]]) -> bool {
    let [x, y] = [0, 1].map(|axis| Span::of(points.iter().map(move |point| point[axis])));
    let fit = x.is_within(180.0) && y.is_within(180.0) && (x.is_within(90.0) || y.is_within(90.0));
    fit && points.iter().any(|point| point[0].fract() != 0.0)
}

/// Returns whether the points are probably degrees. Generated and measured points mostly start near
/// the origin. Places fit on the globe, and are either in a region that is far from the origin, or
/// spread from the Americas to Asia.
pub(crate) fn look_like_degrees(points: &[[f64; 3]]) -> bool {
    let [x, y] = [0, 1].map(|axis| Span::of(points.iter().map(move |point| point[axis])));
    let values = || points.iter().flat_map(|point| [point[0], point[1]]);
    let is_fine =
        |value: &f64| (value * MIN_STEPS_PER_DEGREE).round() / MIN_STEPS_PER_DEGREE != *value;
    let are_most_fine = values().filter(is_fine).count() > points.len();
    let have_most_decimals = values().filter(|value| value.fract() != 0.0).count() > points.len();
    let has_evidence = are_most_fine && points.len() >= MIN_POINTS_FOR_EVIDENCE;

    let is_a_map = |longitudes: Span, latitudes: Span| {
        let offset = longitudes.distance_from_origin().max(latitudes.distance_from_origin());
        let min_offset = |span: Span| span.extent().max(1.0);
        let is_a_country =
            [longitudes, latitudes].iter().any(|&it| it.distance_from_origin() > min_offset(it));
        let is_a_town = offset > FAR_FROM_ORIGIN * min_offset(x).max(min_offset(y));
        let is_the_world =
            longitudes.low < -60.0 && longitudes.high > 100.0 && latitudes.is_within(80.0);
        longitudes.is_within(180.0)
            && latitudes.is_within(90.0)
            && (is_a_town && have_most_decimals || has_evidence && (is_a_country || is_the_world))
    };
    points.len() > 2 && (is_a_map(x, y) || is_a_map(y, x))
}

/// Returns the warning for coordinates that look like degrees. `is_named` says whether the file
/// calls them x and y.
pub(crate) fn degrees_as_plane(is_named: bool) -> Warning {
    let order = if is_named { "x the longitude" } else { "the latitude first" };
    Warning::doubt(format!(
        "the coordinates look like degrees, but are measured as on a plane; choose `haversine` \
         ({order}) or `euclidean`"
    ))
    .asking_for(Choice::Metric)
}
