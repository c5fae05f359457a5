//! The ways to get a distance from two points.

crate::named_enum! {
    /// How the distance between two points is found.
    ///
    /// The upper-case names give whole numbers. They are TSPLIB's (Reinelt 1995), and from `GEOM` on,
    /// those that Concorde and LKH add.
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
    /// Whether distances are real numbers, not whole ones.
    pub fn is_real(self) -> bool {
        matches!(self, Self::Euclidean | Self::Haversine)
    }

    /// Whether a third coordinate counts.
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

    /// Whether a point is a latitude and a longitude.
    #[doc(hidden)]
    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Haversine | Self::Geom | Self::GeomMeeus) || self.has_minutes()
    }

    /// Whether angles are written as degrees.minutes.
    #[doc(hidden)]
    pub fn has_minutes(self) -> bool {
        matches!(self, Self::Geo | Self::GeoMeeus)
    }

    /// A latitude or a longitude in decimal degrees.
    #[doc(hidden)]
    pub fn degrees(self, value: f64) -> f64 {
        if self.has_minutes() { geo_degrees(value) } else { value }
    }

    /// For a metric on the globe.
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

    /// A point in space such that nearer under [`Self::norm`] means nearer under this metric.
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

/// How differences along the axes add up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Norm {
    Euclidean,
    Manhattan,
    Chebyshev,
}

/// Decimal degrees from TSPLIB's degrees.minutes, in which the degrees are truncated.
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
