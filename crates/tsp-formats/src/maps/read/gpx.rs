//! Reads the waypoints and route points of GPX. Tracks are ignored, because they record a journey
//! and have no stops.

use std::collections::{HashMap, HashSet};

use super::{Place, Places, degrees};
use crate::common::{Tag, Xml};
use crate::{Instance, ReadError, Warning, memory};
use tsp_core::internal::check_size;

pub(super) fn read(mut xml: Xml<'_>) -> Result<Places, ReadError> {
    let mut places = Places::default();
    let mut tracks = 0;
    let mut place = Place::default();
    while let Some(tag) = xml.next_tag()? {
        match (tag, xml.ancestor(1), xml.name()) {
            (Tag::Start, "gpx", "wpt") | (Tag::Start, "rte", "rtept") => place = begin(&xml)?,
            (Tag::End, "wpt" | "rtept", "name") => xml.text().clone_into(&mut place.name),
            (Tag::End, "wpt" | "rtept", "desc") => xml.text().clone_into(&mut place.description),
            (Tag::End, "extensions", "city") => place.city = xml.text().parse().ok(),
            (Tag::End, "gpx", "wpt") => places.push(std::mem::take(&mut place))?,
            (Tag::End, "rte", "rtept") => {
                places.make_room(&place, places.route.len())?;
                memory::push(&mut places.route, std::mem::take(&mut place))?;
            }
            (Tag::End, "gpx", "trk") => tracks += 1,
            _ => {}
        }
    }
    let [first, last] = [places.route.first(), places.route.last()].map(|it| it.map(position));
    places.is_open = first != last;
    if places.route.is_empty() {
        places.notes.push(count_of_points(places.places.len(), 0));
    }
    if places.places.is_empty() && places.route.is_empty() {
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

/// Adds the route points that are at new positions. A route mostly repeats the waypoints, and may
/// end where it began.
pub(super) fn add_route_points(places: &mut Places) -> Result<(), ReadError> {
    if places.route.is_empty() {
        return Ok(());
    }
    let waypoints = places.places.len();
    let mut known: HashSet<[u64; 2]> = places.places.iter().map(position).collect();
    let mut repeats = 0;
    for place in std::mem::take(&mut places.route) {
        if known.insert(position(&place)) {
            check_size(places.places.len() + 1, Instance::MAX_POINTS)?;
            memory::push(&mut places.places, place)?;
        } else {
            repeats += 1;
        }
    }
    let added = places.places.len() - waypoints;
    places.notes.push(count_of_points(waypoints, added));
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

fn count_of_points(waypoints: usize, route_points: usize) -> String {
    format!("GPX waypoints: {waypoints}; route points: {route_points}")
}

/// Puts the places in the order of a tour of this many `cities`. An app may have sorted the
/// waypoints by name, so the order is taken from the route.
pub(super) fn follow_route(places: &mut Places, cities: usize) {
    let Places { places: waypoints, route, .. } = places;
    let are_landmarks = waypoints.len() < cities && waypoints.iter().all(|it| it.city.is_none());
    if are_landmarks && !route.is_empty() {
        *waypoints = std::mem::take(route);
        return;
    }
    // With revisits, the route also passes cities between its stops.
    let mut ahead = route.iter().map(position);
    if waypoints.iter().all(|waypoint| ahead.any(|it| it == position(waypoint))) {
        return;
    }
    let mut visits: HashMap<[u64; 2], Vec<usize>> = HashMap::new();
    for (visit, place) in route.iter().enumerate().rev() {
        visits.entry(position(place)).or_default().push(visit);
    }
    let next_visit = |waypoint: &Place| visits.get_mut(&position(waypoint))?.pop();
    let Some(visits) = waypoints.iter().map(next_visit).collect::<Option<Vec<_>>>() else { return };
    let mut visited: Vec<(usize, Place)> = visits.into_iter().zip(waypoints.drain(..)).collect();
    visited.sort_by_key(|&(visit, _)| visit);
    waypoints.extend(visited.into_iter().map(|(_, place)| place));
}

fn position(place: &Place) -> [u64; 2] {
    place.point.map(f64::to_bits)
}
