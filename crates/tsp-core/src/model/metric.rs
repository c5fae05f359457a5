//! The metrics, which compute a distance from two points.

crate::named_enum! {
    /// How the distance between two points is found.
    ///
    /// The metrics with upper-case names give integers. Those up to `GEO` are defined by TSPLIB
    /// (Reinelt 1995), and those from `GEOM` on were added by Concorde and LKH.
    pub enum Metric as "metric" {
        Euclidean = "euclidean": "straight line, not rounded",
        Haversine = "haversine": "great-circle kilometres from latitude and longitude in degrees",
        Euc2d = "EUC_2D": "straight line in the plane, rounded to the nearest integer",
        Euc3d = "EUC_3D": "straight line in space, rounded to the nearest integer",
        Man2d = "MAN_2D": "sum of the two axes' differences, rounded",
        Man3d = "MAN_3D": "sum of the three axes' differences, rounded",
        Max2d = "MAX_2D": "larger of the two axes' differences, rounded",
        Max3d = "MAX_3D": "largest of the three axes' differences, rounded",
        Ceil2d = "CEIL_2D": "straight line in the plane, rounded up",
        Att = "ATT": "straight line over the square root of 10, rounded up",
        Geo = "GEO": "whole kilometres from latitude and longitude written as degrees.minutes",
        Geom = "GEOM": "whole metres from latitude and longitude in degrees",
        GeoMeeus = "GEO_MEEUS": "as GEO, on the flattened Earth",
        GeomMeeus = "GEOM_MEEUS": "as GEOM, on the flattened Earth",
        Ceil3d = "CEIL_3D": "straight line in space, rounded up",
        Floor2d = "FLOOR_2D": "straight line in the plane, rounded down",
        Floor3d = "FLOOR_3D": "straight line in space, rounded down",
    }
}

impl Metric {
    /// Returns whether distances are real numbers and not integers.
    pub fn is_real(self) -> bool {
        matches!(self, Self::Euclidean | Self::Haversine)
    }

    /// Returns whether the metric uses a third coordinate.
    pub fn allows_three_dimensions(self) -> bool {
        matches!(
            self,
            Self::Euclidean
                | Self::Euc3d
                | Self::Man3d
                | Self::Max3d
                | Self::Ceil3d
                | Self::Floor3d
        )
    }

    /// Returns whether a point is a latitude and a longitude.
    #[doc(hidden)]
    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Haversine | Self::Geom | Self::GeomMeeus) || self.has_minutes()
    }

    /// Returns whether angles are written as degrees.minutes.
    #[doc(hidden)]
    pub fn has_minutes(self) -> bool {
        matches!(self, Self::Geo | Self::GeoMeeus)
    }

    /// Converts a latitude or a longitude to decimal degrees.
    #[doc(hidden)]
    pub fn degrees(self, value: f64) -> f64 {
        if self.has_minutes() { geo_degrees(value) } else { value }
    }

    /// Returns the number of length units in a kilometre, for a metric on the globe.
    #[doc(hidden)]
    pub fn units_per_km(self) -> f64 {
        if matches!(self, Self::Geom | Self::GeomMeeus) { 1000.0 } else { 1.0 }
    }

    pub(crate) fn norm(self) -> Norm {
        match self {
            Self::Man2d | Self::Man3d => Norm::Manhattan,
            Self::Max2d | Self::Max3d => Norm::Chebyshev,
            _ => Norm::Euclidean,
        }
    }

    /// Maps a point into three dimensions, so that points that are nearer under [`Self::norm`] are
    /// also nearer under this metric.
    pub(crate) fn embed(self, point: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Geo => on_unit_sphere(geo_radians(point[0]), geo_radians(point[1])),
            _ if self.is_on_globe() => {
                let [latitude, longitude, _] = point.map(|value| self.degrees(value).to_radians());
                on_unit_sphere(latitude, longitude)
            }
            _ => point,
        }
    }
}

/// The way in which differences along the axes combine into a distance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Norm {
    Euclidean,
    Manhattan,
    Chebyshev,
}

/// Converts TSPLIB's degrees.minutes to decimal degrees. The degrees are truncated and not rounded.
fn geo_degrees(value: f64) -> f64 {
    let degrees = value.trunc();
    degrees + 5.0 * (value - degrees) / 3.0
}

#[expect(clippy::approx_constant, reason = "TSPLIB's published lengths need this short pi")]
pub(crate) fn geo_radians(value: f64) -> f64 {
    3.141592 * geo_degrees(value) / 180.0
}

fn on_unit_sphere(latitude: f64, longitude: f64) -> [f64; 3] {
    let ring = latitude.cos();
    [ring * longitude.cos(), ring * longitude.sin(), latitude.sin()]
}
