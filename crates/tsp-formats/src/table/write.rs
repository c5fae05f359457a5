//! Writing a tour for a spreadsheet: a row for each stop, with the leg that leaves it, and then what
//! the input said of that city.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

use super::number::is_number;
use crate::common::Route;
use crate::{City, Input, Length};

pub(super) const OWN_HEADINGS: [&str; 5] = ["order", "label", "leg", "total", "city"];
/// A spreadsheet would run a cell that begins with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(crate) fn write(route: Route<'_>, separator: u8, sink: &mut dyn Write) -> io::Result<()> {
    let instance = route.instance();
    let others = &route.input.other_columns;
    let coordinates = Coordinates::of(route.input);
    let mut passed = instance.allows_revisits().then(|| passed_on_each_leg(route).into_iter());
    let mut headings = OWN_HEADINGS.map(String::from).to_vec();
    headings.extend(passed.is_some().then(|| "via".to_owned()));
    add_headings(&mut headings, coordinates.headings.iter().chain(&others.headings));

    let texts_of = |&city: &City| instance.label(city).into_iter().chain(others.cells_of(city));
    let mut texts = route.cities().iter().flat_map(texts_of).chain(headings.iter().map(|it| &**it));
    if texts.any(|text| !text.is_ascii()) {
        // Without a byte order mark, Excel reads UTF-8 as a code page.
        write!(sink, "\u{feff}")?;
    }
    let mut table = csv::WriterBuilder::new().delimiter(separator).from_writer(sink);
    table.write_record(&headings).map_err(cause)?;
    let mut next_stops = route.stops().skip(1);
    let mut total = Length::Integer(0);
    for (order, &city) in (1u32..).zip(route.cities()) {
        let leg = match next_stops.next() {
            Some(next) => instance.leg(city, next).unwrap_or(Length::Real(f64::INFINITY)),
            None => Length::Integer(0),
        };
        total = total + leg;
        let label = match instance.label(city) {
            Some(label) if !label.is_empty() => as_text(label).into_owned(),
            _ => route.name(city),
        };
        let number = instance.number(city).to_string();
        let mut row = vec![order.to_string(), label, leg.to_string(), total.to_string(), number];
        if let Some(passed) = &mut passed {
            row.push(as_text(&passed.next().unwrap_or_default()).into_owned());
        }
        row.extend(coordinates.of_city(city).map(|value| value.to_string()));
        let as_cell = |cell| if is_number(cell) { Cow::Borrowed(cell) } else { as_text(cell) };
        row.extend(others.cells_of(city).map(|cell| as_cell(cell).into_owned()));
        table.write_record(row).map_err(cause)?;
    }
    table.flush()
}

/// Adds the input's headings. A heading that is already taken gets the prefix `input_`.
fn add_headings<'a>(headings: &mut Vec<String>, inputs: impl Iterator<Item = &'a String>) {
    let mut taken: HashSet<String> = headings.iter().cloned().collect();
    for heading in inputs {
        let mut heading = as_text(heading).into_owned();
        if taken.contains(&heading.to_lowercase()) {
            heading = format!("input_{heading}");
        }
        if !taken.insert(heading.to_lowercase()) {
            heading = format!("{heading}_{}", headings.len() + 1);
        }
        headings.push(heading);
    }
}

/// For each leg, the names of the cities between its ends.
fn passed_on_each_leg(route: Route<'_>) -> Vec<String> {
    let mut walk = route.walk().into_iter().skip(1);
    let passed_before = |stop: City| {
        let passed = walk.by_ref().take_while(|&city| city != stop);
        passed.map(|city| route.name(city)).collect::<Vec<_>>().join(" > ")
    };
    route.stops().skip(1).map(passed_before).collect()
}

struct Coordinates<'a> {
    /// This is empty for a matrix that has no coordinates.
    headings: Vec<String>,
    points: Cow<'a, [[f64; 3]]>,
}

impl<'a> Coordinates<'a> {
    fn of(input: &'a Input) -> Self {
        let own = input.instance.points().unwrap_or_default();
        let with = |headings: &[&str], points: Cow<'a, [[f64; 3]]>| Self {
            headings: headings.iter().map(|&heading| heading.to_owned()).collect(),
            points,
        };
        if !input.coordinate_headings.is_empty() {
            Self { headings: input.coordinate_headings.clone(), points: own.into() }
        } else if let Some(places) = input.longitudes_and_latitudes() {
            with(&["lat", "lon"], places.iter().map(|&[east, north]| [north, east, 0.0]).collect())
        } else if let Some(drawing) = &input.drawing {
            with(&["x", "y"], drawing.iter().map(|&[x, y]| [x, y, 0.0]).collect())
        } else if own.is_empty() {
            with(&[], own.into())
        } else if own.iter().all(|point| point[2] == 0.0) {
            with(if input.is_latitude_first { &["y", "x"] } else { &["x", "y"] }, own.into())
        } else {
            with(&["x", "y", "z"], own.into())
        }
    }

    fn of_city(&self, city: City) -> impl Iterator<Item = f64> {
        (0..self.headings.len()).map(move |axis| self.points[city as usize][axis])
    }
}

/// Escapes `text` so that a spreadsheet shows it, and does not run it as a formula.
fn as_text(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches(' ').starts_with(FORMULA_STARTS) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Converts the error and keeps its kind. The default conversion would lose that, and callers could
/// not recognise a broken pipe.
fn cause(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}
