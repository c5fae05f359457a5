//! A GeoJSON's coordinate reference system, as the 2008 specification has it and GDAL and QGIS write it.

use serde_json::Value;

use crate::json::values::{member, text};

/// EPSG numbers its geographic systems, which are in degrees, from 4001 to 4999. These are later
/// ones outside that range.
const LATER_GEOGRAPHIC: [u32; 23] = [
    6319, 7912, 104_199, 3819, 3821, 3824, 3889, 3906, 5013, 5340, 5360, 5365, 5381, 6318, 6365,
    6668, 6706, 6783, 7683, 7844, 8694, 9057, 9755,
];
const WEB_MERCATOR: [u32; 5] = [3857, 3395, 3785, 102_100, 900_913];
const WGS_84: u32 = 4326;

#[derive(Debug, Clone)]
pub(super) struct Crs {
    pub member: Value,
    pub name: String,
}

impl Crs {
    pub fn new(crs: Value) -> Self {
        let properties = member(&crs, "properties").unwrap_or(&crs);
        let name = ["name", "code", "href"].into_iter().find_map(|key| member(properties, key));
        Self { name: text(name.unwrap_or(&crs).clone()), member: crs }
    }

    /// Returns the EPSG code, which is the last number in every usual form of the name. A compound
    /// system has a second code for its heights, which is ignored.
    fn code(&self) -> Option<u32> {
        let mut systems = self.name.split([',', '+']);
        systems.find_map(|name| {
            let mut numbers = name.rsplit(|c: char| !c.is_ascii_digit());
            numbers.find(|digits| !digits.is_empty())?.parse().ok()
        })
    }

    fn is_called(&self, names: &[&str]) -> bool {
        let name = self.name.to_uppercase().replace([':', ' ', '_'], "");
        names.iter().any(|known| name.ends_with(known))
    }

    /// Returns whether this system certainly has its coordinates in degrees.
    pub fn is_surely_geographic(&self) -> bool {
        self.is_called(&["CRS84", "CRS84H", "CRS83", "CRS27", "WGS84"])
            || self.code() == Some(WGS_84)
    }

    /// Returns whether the code is among those for degrees. A few projected systems have such codes
    /// too, but their coordinates are too large for degrees.
    pub fn may_be_geographic(&self) -> bool {
        self.code()
            .is_some_and(|code| (4001..=4999).contains(&code) || LATER_GEOGRAPHIC.contains(&code))
    }

    /// Returns whether the code is in a range that EPSG reserves for projections.
    pub fn is_known_projection(&self) -> bool {
        self.code().is_some_and(|code| matches!(code, 2000..=3799 | 20_000..=32_999))
    }

    pub fn is_mercator(&self) -> bool {
        self.code().is_some_and(|code| WEB_MERCATOR.contains(&code))
    }
}
