//! A picture of the answer.

use std::io::{self, Write};

use super::Answer;

/// The longer side of the drawing, and what is added round it.
const SIDE: f64 = 900.0;
const MARGIN: f64 = 40.0;
const CAPTION: f64 = 34.0;
const NARROWEST: f64 = 440.0;
/// With more cities than these, names and dots would hide the tour.
const MOST_NAMED: usize = 60;
const MOST_DOTTED: usize = 5000;
const LONGEST_NAME: usize = 28;

const INK: &str = "#1d4e89";
const FILL: &str = "#dbe9f8";
const START: &str = "#d1495b";

pub fn write(answer: &Answer<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let drawing = || answer.input.drawing().map(|points| (points, f64::INFINITY));
    let flat = answer.input.longitudes_and_latitudes().map(flatten).or_else(drawing);
    let (points, globe_width) = flat.ok_or(io::ErrorKind::InvalidInput)?;
    let ([width, height], scale, points) = fit(points);
    let (cities, is_path) = (answer.cities(), answer.solution.is_open());
    let at = |city: &u32| points[*city as usize];
    let stroke = (40.0 / (cities.len() as f64).sqrt()).clamp(0.25, 2.2);

    writeln!(
        sink,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}" width="{width:.0}" font-family="sans-serif">"#
    )?;
    writeln!(sink, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let stops = cities.iter().chain(cities.first().filter(|_| !is_path)).map(at);
    let lines = split_at_map_edge(stops, globe_width * scale);
    let fill = if is_path || lines.len() > 1 { "none" } else { FILL };
    write!(
        sink,
        r#"<g stroke="{INK}" stroke-linejoin="round" stroke-linecap="round"><path fill="{fill}" stroke-width="{stroke:.2}" d=""#
    )?;
    let decimals = if cities.len() > MOST_DOTTED { 2 } else { 1 };
    for line in lines {
        write!(sink, "M")?;
        line.iter().try_for_each(|[x, y]| write!(sink, "{x:.decimals$} {y:.decimals$} "))?;
    }
    writeln!(sink, r#""/>"#)?;
    if cities.len() <= MOST_DOTTED {
        write!(sink, r#"<path stroke-width="{:.2}" d=""#, 3.2 * stroke)?;
        points.iter().try_for_each(|[x, y]| write!(sink, "M{x:.1} {y:.1}h.01"))?;
        writeln!(sink, r#""/>"#)?;
    }
    writeln!(sink, "</g>")?;
    for (end, fill) in cities
        .last()
        .filter(|_| is_path)
        .map(|last| (last, "white"))
        .into_iter()
        .chain([(&cities[0], START)])
    {
        let [x, y] = at(end);
        writeln!(
            sink,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{fill}" stroke="{START}" stroke-width="2"/>"#
        )?;
    }
    for city in cities.iter().filter(|_| cities.len() <= MOST_NAMED) {
        let ([x, y], name) = (at(city), escape(&answer.name(*city), LONGEST_NAME));
        let (x, anchor) = if x < width / 2.0 { (x + 8.0, "start") } else { (x - 8.0, "end") };
        // Drawn twice, so that a white rim keeps it readable over the tour.
        for paint in
            [r#"stroke="white" stroke-width="4" stroke-linejoin="round""#, r##"fill="#222""##]
        {
            writeln!(
                sink,
                r#"<text x="{x:.1}" y="{:.1}" font-size="14" text-anchor="{anchor}" {paint}>{name}</text>"#,
                y - 8.0
            )?;
        }
    }
    let name = escape(answer.instance().name(), LONGEST_NAME);
    let (separator, length) =
        (if name.is_empty() { "" } else { ": " }, answer.with_unit(answer.solution.length()));
    let caption = format!("{name}{separator}{} cities, length {length}", cities.len());
    writeln!(
        sink,
        r##"<text x="{MARGIN}" y="{:.0}" font-size="16" fill="#444">{caption}</text>"##,
        height - 22.0
    )?;
    writeln!(sink, "</svg>")
}

/// The lines through `stops`. A leg round the back of the globe leaves the map at one side and
/// comes in at the other.
fn split_at_map_edge(
    stops: impl Iterator<Item = [f64; 2]>,
    globe_width: f64,
) -> Vec<Vec<[f64; 2]>> {
    let (mut lines, mut line) = (Vec::new(), Vec::<[f64; 2]>::new());
    for [x, y] in stops {
        if let Some(&[last_x, last_y]) = line.last()
            && (x - last_x).abs() > globe_width / 2.0
        {
            let turn = globe_width.copysign(x - last_x);
            line.push([x - turn, y]);
            lines.push(std::mem::replace(&mut line, vec![[last_x + turn, last_y]]));
        }
        line.push([x, y]);
    }
    lines.push(line);
    lines
}

/// A map of the places, and the width of the whole globe on it. It is cut where the gap in
/// longitude is widest, and true to scale at its middle.
fn flatten(places: Vec<[f64; 2]>) -> (Vec<[f64; 2]>, f64) {
    let mut longitudes: Vec<f64> = places.iter().map(|place| place[0].rem_euclid(360.0)).collect();
    longitudes.sort_unstable_by(f64::total_cmp);
    longitudes.push(longitudes[0] + 360.0);
    let gap = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let cut = gap.map_or(0.0, |gap| (gap[0] + gap[1]) / 2.0);
    let (south, north) = extent(&places, 1);
    let narrowing = ((south + north) / 2.0).to_radians().cos().max(0.1);
    let project = |place: &[f64; 2]| [(place[0] - cut).rem_euclid(360.0) * narrowing, place[1]];
    (places.iter().map(project).collect(), 360.0 * narrowing)
}

fn extent(points: &[[f64; 2]], axis: usize) -> (f64, f64) {
    points.iter().fold((f64::MAX, f64::MIN), |(low, high), point| {
        (low.min(point[axis]), high.max(point[axis]))
    })
}

/// The size of the picture, its scale, and the points in it, with y upwards.
fn fit(points: Vec<[f64; 2]>) -> ([f64; 2], f64, Vec<[f64; 2]>) {
    let [(left, right), (bottom, top)] = [0, 1].map(|axis| extent(&points, axis));
    let scale = Some(SIDE / (right - left).max(top - bottom))
        .filter(|scale| scale.is_finite())
        .unwrap_or(0.0);
    let width = ((right - left) * scale).max(NARROWEST);
    let indent = MARGIN + (width - (right - left) * scale) / 2.0;
    let placed = points
        .iter()
        .map(|[x, y]| [indent + (x - left) * scale, MARGIN + (top - y) * scale])
        .collect();
    ([width + 2.0 * MARGIN, (top - bottom) * scale + 2.0 * MARGIN + CAPTION], scale, placed)
}

/// The start of `text`, as text that XML allows and takes for nothing else.
fn escape(text: &str, longest: usize) -> String {
    let allowed =
        text.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    let short: String =
        allowed.take(longest).chain(text.chars().nth(longest).map(|_| '\u{2026}')).collect();
    short.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(test)]
mod tests {
    use super::split_at_map_edge;

    #[test]
    fn a_leg_round_the_back_of_the_globe_leaves_the_map() {
        let stops = [[10.0, 0.0], [180.0, 1.0], [350.0, 2.0], [10.0, 0.0]];
        let lines = split_at_map_edge(stops.into_iter(), 360.0);
        assert_eq!(lines[0], [[10.0, 0.0], [180.0, 1.0], [350.0, 2.0], [370.0, 0.0]]);
        assert_eq!(lines[1..], [[[-10.0, 2.0], [10.0, 0.0]]]);
        assert_eq!(split_at_map_edge(stops.into_iter(), f64::INFINITY), [stops]);
    }
}
