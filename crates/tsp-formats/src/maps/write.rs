//! Writing a tour for a navigation app: a named point for each stop, and the route through them.

use std::io::{self, Write};

use crate::City;
use crate::common::{Route, within_date_line, xml_text};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Writes both waypoints and a route, because some apps show only the one and some only the other.
pub(crate) fn write_gpx(route: Route<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let places = places(route)?;
    let point = |element: &str, city: City| {
        let [longitude, latitude] = places[city as usize];
        // GPX allows a longitude of -180, but not 180.
        let longitude = if longitude == 180.0 { -180.0 } else { longitude };
        let name = xml_text(&route.name(city));
        format!(r#"<{element} lat="{latitude}" lon="{longitude}"><name>{name}</name>"#)
    };
    writeln!(sink, "{DECLARATION}")?;
    writeln!(
        sink,
        r#"<gpx version="1.1" creator="tsp" xmlns="http://www.topografix.com/GPX/1/1" xmlns:tsp="urn:tsp">"#
    )?;
    for &city in route.cities() {
        let number = route.instance().number(city);
        let extensions = format!("<extensions><tsp:city>{number}</tsp:city></extensions>");
        writeln!(sink, "{}{extensions}</wpt>", point("wpt", city))?;
    }
    writeln!(sink, "<rte><name>{}</name><desc>{}</desc>", title(route), summary(route))?;
    for city in route.walk() {
        writeln!(sink, "{}</rtept>", point("rtept", city))?;
    }
    writeln!(sink, "</rte>\n</gpx>")
}

pub(crate) fn write_kml(route: Route<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let places = places(route)?;
    let title = title(route);
    writeln!(sink, "{DECLARATION}")?;
    writeln!(
        sink,
        r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{title}</name>"#
    )?;
    let walk = route.walk();
    // A line must have two points.
    if walk.len() > 1 {
        let summary = summary(route);
        writeln!(sink, "<Placemark><name>{title}</name><description>{summary}</description>")?;
        writeln!(sink, "<LineString><tessellate>1</tessellate><coordinates>")?;
        for [longitude, latitude] in walk.into_iter().map(|city| places[city as usize]) {
            writeln!(sink, "{longitude},{latitude}")?;
        }
        writeln!(sink, "</coordinates></LineString></Placemark>")?;
    }
    for (order, &city) in (1u32..).zip(route.cities()) {
        let [longitude, latitude] = places[city as usize];
        write!(sink, "<Placemark><name>{}</name><ExtendedData>", xml_text(&route.name(city)))?;
        for (name, value) in [("order", order.into()), ("city", route.instance().number(city))] {
            write!(sink, r#"<Data name="{name}"><value>{value}</value></Data>"#)?;
        }
        write!(sink, "</ExtendedData>")?;
        writeln!(
            sink,
            "<Point><coordinates>{longitude},{latitude}</coordinates></Point></Placemark>"
        )?;
    }
    writeln!(sink, "</Document></kml>")
}

fn places(route: Route<'_>) -> io::Result<Vec<[f64; 2]>> {
    let places = route.input.longitudes_and_latitudes().ok_or(io::ErrorKind::InvalidInput)?;
    Ok(places.into_iter().map(within_date_line).collect())
}

fn title(route: Route<'_>) -> String {
    match route.instance().name() {
        "" => "Route".to_owned(),
        name => xml_text(name),
    }
}

fn summary(route: Route<'_>) -> String {
    let unit = route.input.unit().map_or(String::new(), |unit| format!(" {unit}"));
    format!("{} stops, length {}{unit}", route.cities().len(), route.length())
}
