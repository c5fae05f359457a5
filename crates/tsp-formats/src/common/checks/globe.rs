//! Detects latitudes and longitudes that are out of range.

use super::city_name;
use crate::{City, Input, Warning};

/// The latitude and the longitude of `city` in degrees, if the cities are places.
pub(super) fn place(input: &Input, city: City) -> Option<[f64; 2]> {
    let Some(points) = input.instance.points() else {
        let [longitude, latitude] = input.places.as_ref()?[city as usize];
        return Some([latitude, longitude]);
    };
    let metric = input.instance.metric().filter(|metric| metric.is_on_globe())?;
    let [latitude, longitude, _] = points[city as usize];
    Some([latitude, longitude].map(|value| metric.degrees(value)))
}

/// Warns of a place that is off the globe. This can only happen with `GEO` and with places that
/// accompany a matrix, because the other metrics refuse such a place.
pub(super) fn check(input: &Input) -> Option<Warning> {
    let cities = 0..input.instance.city_count() as City;
    let places = cities.map_while(|city| Some((city, place(input, city)?)));
    let mut off_globe = places
        .filter(|(_, [latitude, longitude])| latitude.abs() > 90.0 || longitude.abs() > 360.0);
    let (city, degrees) = off_globe.next()?;
    // The user should be able to find the numbers in the file, so minutes are not converted.
    let written = input.instance.points().map(|points| points[city as usize]);
    let [latitude, longitude] = written.map_or(degrees, |[first, second, _]| [first, second]);
    let others = match off_globe.count() {
        0 => String::new(),
        count => format!(", as are {count} more"),
    };
    Some(Warning::doubt(format!(
        "{} has the latitude {latitude} and the longitude {longitude}, so it is off the globe\
         {others}; the two may be swapped, or the coordinates may not be degrees",
        city_name(&input.instance, city),
    )))
}
