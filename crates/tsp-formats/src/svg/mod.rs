//! Writing a picture of a tour. [`canvas`] places the cities, and this draws them.

mod canvas;

use std::io::{self, Write};

use self::canvas::{Canvas, MARGIN};
use super::common::{Route, xml_text};

// With more cities than these limits, names and dots would hide the tour. These values are not
// tuned.
const MAX_CITIES_WITH_NAMES: usize = 60;
const MAX_CITIES_WITH_DOTS: usize = 5000;
/// A name is cut to this many characters.
const MAX_NAME_CHARS: usize = 28;

const INK: &str = "#1d4e89";
const FILL: &str = "#dbe9f8";
const START: &str = "#d1495b";

pub(super) fn write(route: Route<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let canvas = Canvas::of(route.input).ok_or(io::ErrorKind::InvalidInput)?;
    let Canvas { width, height, .. } = canvas;
    let cities = route.cities();
    // The distance between neighbours shrinks with the square root of the number of cities, so the
    // line width does too.
    let stroke = (40.0 / (cities.len() as f64).sqrt()).clamp(0.25, 2.2);

    writeln!(
        sink,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}" width="{width:.0}" font-family="sans-serif">"#
    )?;
    writeln!(sink, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    write!(sink, r#"<g stroke="{INK}" stroke-linejoin="round" stroke-linecap="round">"#)?;
    draw_legs(route, &canvas, stroke, sink)?;
    if cities.len() <= MAX_CITIES_WITH_DOTS {
        draw_dots(&canvas, 3.2 * stroke, sink)?;
    }
    writeln!(sink, "</g>")?;
    if route.is_open {
        draw_end(canvas.point(cities[cities.len() - 1]), "white", sink)?;
    }
    draw_end(canvas.point(cities[0]), START, sink)?;
    if cities.len() <= MAX_CITIES_WITH_NAMES {
        draw_names(route, &canvas, sink)?;
    }
    draw_caption(route, &canvas, sink)?;
    writeln!(sink, "</svg>")
}

fn draw_legs(
    route: Route<'_>,
    canvas: &Canvas,
    stroke: f64,
    sink: &mut dyn Write,
) -> io::Result<()> {
    let lines = canvas.lines_through(route.walk().into_iter());
    let has_inside = !route.is_open && !route.instance().allows_revisits() && lines.len() == 1;
    let fill = if has_inside { FILL } else { "none" };
    let decimals = if route.cities().len() > MAX_CITIES_WITH_DOTS { 2 } else { 1 };
    write!(sink, r#"<path fill="{fill}" stroke-width="{stroke:.2}" d=""#)?;
    for line in lines {
        write!(sink, "M")?;
        for [x, y] in line {
            write!(sink, "{x:.decimals$} {y:.decimals$} ")?;
        }
    }
    writeln!(sink, r#""/>"#)
}

/// A dot is a very short line with round ends, which takes fewer bytes than a circle.
fn draw_dots(canvas: &Canvas, diameter: f64, sink: &mut dyn Write) -> io::Result<()> {
    write!(sink, r#"<path stroke-width="{diameter:.2}" d=""#)?;
    for [x, y] in &canvas.points {
        write!(sink, "M{x:.1} {y:.1}h.01")?;
    }
    writeln!(sink, r#""/>"#)
}

fn draw_end([x, y]: [f64; 2], fill: &str, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(
        sink,
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{fill}" stroke="{START}" stroke-width="2"/>"#
    )
}

fn draw_names(route: Route<'_>, canvas: &Canvas, sink: &mut dyn Write) -> io::Result<()> {
    // Each name is drawn twice, so that a white outline keeps it readable over the tour.
    const RIM: &str = r#"stroke="white" stroke-width="4" stroke-linejoin="round""#;
    const LETTERS: &str = r##"fill="#222""##;
    for &city in route.cities() {
        let name = short_xml_text(&route.name(city));
        let [x, y] = canvas.point(city);
        // The name extends towards the middle, so that it stays in the picture.
        let (x, anchor) =
            if x < canvas.width / 2.0 { (x + 8.0, "start") } else { (x - 8.0, "end") };
        let y = y - 8.0;
        for paint in [RIM, LETTERS] {
            writeln!(
                sink,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="14" text-anchor="{anchor}" {paint}>{name}</text>"#
            )?;
        }
    }
    Ok(())
}

fn draw_caption(route: Route<'_>, canvas: &Canvas, sink: &mut dyn Write) -> io::Result<()> {
    let y = canvas.height - 22.0;
    write!(sink, r##"<text x="{MARGIN}" y="{y:.0}" font-size="16" fill="#444">"##)?;
    let name = short_xml_text(route.instance().name());
    if !name.is_empty() {
        write!(sink, "{name}: ")?;
    }
    write!(sink, "{} cities, length {}", route.cities().len(), route.length())?;
    if let Some(unit) = route.input.unit() {
        write!(sink, " {unit}")?;
    }
    writeln!(sink, "</text>")
}

/// Shortens `text`, and escapes it for XML.
fn short_xml_text(text: &str) -> String {
    let mut short: String = text.chars().filter(|c| !c.is_control()).take(MAX_NAME_CHARS).collect();
    if text.chars().count() > MAX_NAME_CHARS {
        short.push('\u{2026}');
    }
    xml_text(&short)
}
