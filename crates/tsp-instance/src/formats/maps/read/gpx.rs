//! GPX: waypoints and the points of routes. A track records a journey, and has no stops.

use std::collections::HashSet;

use super::{Place, Places, degrees};
use crate::formats::common::{Tag, Xml};
use crate::{ReadError, Warning};

pub(super) fn read(mut xml: Xml<'_>) -> Result<Places, ReadError> {
    let mut places = Places::default();
    let mut route_points = Places::default();
    let mut tracks = 0;
    let mut place = Place::default();
    while let Some(tag) = xml.next_tag()? {
        match (tag, xml.ancestor(1), xml.name()) {
            (Tag::Start, "gpx", "wpt") | (Tag::Start, "rte", "rtept") => place = begin(&xml)?,
            (Tag::End, "wpt" | "rtept", "name") => xml.text().clone_into(&mut place.name),
            (Tag::End, "wpt" | "rtept", "desc") => xml.text().clone_into(&mut place.description),
            (Tag::End, "extensions", "city") => place.city = xml.text().parse().ok(),
            (Tag::End, "gpx", "wpt") => places.push(std::mem::take(&mut place))?,
            (Tag::End, "rte", "rtept") => route_points.push(std::mem::take(&mut place))?,
            (Tag::End, "gpx", "trk") => tracks += 1,
            _ => {}
        }
    }
    add_route_points(&mut places, route_points)?;
    if places.places.is_empty() {
        let hint =
            if tracks > 0 { ", but only a track, which is a recording of a journey" } else { "" };
        return Err(ReadError::new(format!("the GPX has no waypoints or route points{hint}")));
    }
    if tracks > 0 {
        places.warnings.push(Warning::IgnoredShapes(tracks));
    }
    Ok(places)
}

fn begin(xml: &Xml<'_>) -> Result<Place, ReadError> {
    let angle = |name: &str| {
        let text = xml.attribute(name)?;
        degrees(&text.ok_or_else(|| xml.error(format!("the point has no `{name}`")))?, name, xml)
    };
    Ok(Place { point: [angle("lat")?, angle("lon")?], line: xml.line(), ..Place::default() })
}

/// A route mostly repeats the waypoints, and may end where it began. So only new places count.
fn add_route_points(places: &mut Places, route_points: Places) -> Result<(), ReadError> {
    let key = |place: &Place| place.point.map(f64::to_bits);
    let waypoints = places.places.len();
    let mut known: HashSet<[u64; 2]> = places.places.iter().map(key).collect();
    let mut repeats = 0;
    for place in route_points.places {
        if known.insert(key(&place)) {
            places.push(place)?;
        } else {
            repeats += 1;
        }
    }
    let added = places.places.len() - waypoints;
    places.notes.push(format!("GPX waypoints: {waypoints}; route points: {added}"));
    if repeats > 0 {
        places.notes.push(format!("passed over as repeats: route points ({repeats})"));
    }
    if waypoints > 0 && added > 0 {
        places.warnings.push(Warning::doubt(format!(
            "the tour visits the waypoints ({waypoints}), and the route points that are elsewhere \
             ({added}); if those only shape a route, remove it"
        )));
    }
    Ok(())
}
