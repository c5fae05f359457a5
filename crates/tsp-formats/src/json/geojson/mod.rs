//! GeoJSON (RFC 7946): reading the points of an object, and writing a tour.

mod crs;
mod properties;
mod shapes;
mod write;

use self::crs::Crs;
use self::properties::Names;
use self::shapes::Shapes;
pub(crate) use self::write::write;
use super::stream::Source;
use crate::common::checks::{degrees_as_plane, look_like_degrees};
use crate::common::{Options, quoted};
use crate::{Input, Instance, Metric, ReadError, Warning};

const KINDS: [&str; 9] = [
    "featurecollection",
    "feature",
    "geometrycollection",
    "point",
    "multipoint",
    "linestring",
    "multilinestring",
    "polygon",
    "multipolygon",
];

/// Whether `kind` is a value that GeoJSON has for `type`.
pub(super) fn is_kind(kind: &str) -> bool {
    KINDS.iter().any(|known| kind.trim().eq_ignore_ascii_case(known))
}

pub(super) fn read(
    source: Source<'_>,
    is_lines: bool,
    options: &Options,
) -> Result<Input, ReadError> {
    let mut shapes = Shapes {
        points: Vec::new(),
        names: Names::new(options),
        ignored: 0,
        features: 0,
        empty_points: 0,
        first_empty: 0,
        paging: None,
        systems: Vec::new(),
        error: None,
    };
    if is_lines {
        source.read_lines(&mut shapes)?;
    } else {
        source.read_value(&mut shapes)?;
    }
    if shapes.points.is_empty() && shapes.empty_points > 0 {
        return Err(ReadError::new("point 1: expected a longitude and a latitude, found none"));
    }
    if shapes.points.is_empty() {
        return Err(ReadError::new("the GeoJSON has no Point or MultiPoint"));
    }
    let mut systems = shapes.systems.into_iter().map(Crs::new);
    let crs = systems.next();
    if let Some((one, other)) = crs.as_ref().zip(systems.next()) {
        let [one, other] = [&one.name, &other.name].map(|name| quoted(name));
        return Err(ReadError::new(format!("the points are in two systems, {one} and {other}")));
    }

    let mut input = measure(shapes.points, crs, options.metric)?;
    shapes.names.give_to(&mut input)?;
    input.warnings.extend(shapes.paging.and_then(|paging| paging.warning(shapes.features)));
    if shapes.empty_points > 0 {
        input.warnings.push(Warning::doubt(format!(
            "points with empty coordinates are left out: {}, of which the first is feature {}",
            shapes.empty_points, shapes.first_empty
        )));
    }
    if shapes.ignored > 0 {
        input.warnings.push(Warning::IgnoredShapes(shapes.ignored));
    }
    Ok(input)
}

/// Builds an instance of places on the globe, or of points on a plane if `crs` is a projection.
fn measure(
    points: Vec<[f64; 2]>,
    crs: Option<Crs>,
    chosen: Option<Metric>,
) -> Result<Input, ReadError> {
    let fit_globe = points.iter().all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0);
    let is_said_to_be_places = chosen.is_some_and(Metric::is_on_globe);
    let projection = crs.as_ref().filter(|crs| {
        !(is_said_to_be_places
            || crs.is_surely_geographic()
            || crs.may_be_geographic() && fit_globe)
    });
    let north_first = points.iter().map(|&[x, y]| [y, x]);
    let Some(projection) = projection else {
        let instance = Instance::from_points(north_first, chosen.unwrap_or(Metric::Haversine))?;
        let mut input = Input { is_latitude_first: true, ..Input::new(instance) };
        input.notes.push("GeoJSON points, as longitude and latitude".to_owned());
        input.crs = crs.filter(|crs| crs.may_be_geographic()).map(|crs| crs.member.to_string());
        return Ok(input);
    };

    // With a chosen metric, the points are the same whatever the `crs`, so that a checkpoint fits
    // the file with or without it.
    let instance = match chosen {
        Some(metric) => Instance::from_points(north_first, metric)?,
        None => Instance::from_points(points.iter().copied(), Metric::Euclidean)?,
    };
    let mut input = Input::new(instance);
    let name = quoted(&projection.name);
    input.notes.push(format!("GeoJSON points, as x and y in the units of {name}"));
    if chosen.is_none() && projection.is_mercator() {
        input.warnings.push(Warning::doubt(format!(
            "{name} stretches distances away from the equator, so lengths are not true metres; for \
             those, save the points in degrees (EPSG:4326)"
        )));
    } else if chosen.is_none()
        && (fit_globe && !projection.is_known_projection()
            || look_like_degrees(input.instance.points().unwrap_or_default()))
    {
        input.warnings.push(degrees_as_plane(true));
    }
    input.crs = Some(projection.member.to_string());
    input.drawing = Some(points);
    Ok(input)
}
