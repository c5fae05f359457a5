//! Writing a tour for a map (RFC 7946): the route, and then a point for each stop.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::common::{Route, within_date_line};

/// Longitude and latitude, or x and y in the input's own coordinate system.
type Position = [f64; 2];

pub(crate) fn write(route: Route<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let (positions, lines) = match route.input.longitudes_and_latitudes() {
        Some(places) => {
            let places: Vec<Position> = places.into_iter().map(within_date_line).collect();
            let lines =
                cut_at_date_line(route.walk().into_iter().map(|city| places[city as usize]));
            (places, lines)
        }
        None => {
            let points = route.input.drawing().ok_or(io::ErrorKind::InvalidInput)?;
            let line = route.walk().into_iter().map(|city| points[city as usize]).collect();
            (points, vec![line])
        }
    };

    write!(sink, r#"{{"type":"FeatureCollection","#)?;
    if let Some(crs) = &route.input.crs {
        write!(sink, r#""crs":{crs},"#)?;
    }
    writeln!(sink, r#""tour":{},"features":["#, json!(route.numbers()))?;
    let properties = json!({ "length": route.length(), "unit": route.input.unit() });
    write!(sink, "{}", feature(geometry_of(&lines), properties))?;
    for (order, &city) in (1u32..).zip(route.cities()) {
        let point = json!({ "type": "Point", "coordinates": positions[city as usize] });
        let number = route.instance().number(city);
        let properties = json!({ "order": order, "label": route.name(city), "city": number });
        write!(sink, ",\n{}", feature(point, properties))?;
    }
    writeln!(sink, "\n]}}")
}

fn feature(geometry: Value, properties: Value) -> Value {
    json!({ "type": "Feature", "geometry": geometry, "properties": properties })
}

fn geometry_of(lines: &[Vec<Position>]) -> Value {
    match lines {
        // A LineString must have two positions.
        [line] if line.len() == 1 => Value::Null,
        [line] => json!({ "type": "LineString", "coordinates": line }),
        lines => json!({ "type": "MultiLineString", "coordinates": lines }),
    }
}

/// Splits the route at the date line. A map would otherwise draw a leg that crosses it the long way
/// round.
fn cut_at_date_line(stops: impl Iterator<Item = Position>) -> Vec<Vec<Position>> {
    let mut lines = Vec::new();
    let mut line: Vec<Position> = Vec::new();
    for to in stops {
        if let Some(&from) = line.last()
            && (to[0] - from[0]).abs() > 180.0
        {
            let [edge, latitude] = crossing(from, to);
            line.push([edge, latitude]);
            lines.push(line);
            line = vec![[-edge, latitude]];
        }
        line.push(to);
    }
    lines.push(line);
    lines
}

/// Where a leg meets the date line, on the side of `from`.
fn crossing(from: Position, to: Position) -> Position {
    let edge = 180f64.copysign(from[0]);
    let width = 360.0 - (to[0] - from[0]).abs();
    let share = if width > 0.0 { (edge - from[0]).abs() / width } else { 0.0 };
    [edge, from[1] + share * (to[1] - from[1])]
}
