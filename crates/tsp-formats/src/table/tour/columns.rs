//! Reads a route that is a table with a header, and a row for each stop.

use crate::common::{Stop, route_of};
use crate::table::grid::Row;
use crate::table::headings::{Heading, names};
use crate::table::number::{is_number, parse, whole};
use crate::table::write::OWN_HEADINGS;
use crate::{Column, DecimalMark, Input, ReadError, SavedRoute, memory};

/// Headings for a stop's position in the route.
const ORDER_WORDS: [&str; 7] = ["order", "sequence", "seq", "step", "position", "rank", "visit"];
/// Headings for the cities' numbers, in addition to the usual ones for ids.
const TOUR_WORDS: [&str; 3] = ["tour", "route", "path"];
/// The header is among this many rows at the top.
const MAX_TITLES: usize = 10;

/// Returns the index of the header among the `rows`, or `None` if they are just a list of the
/// `cities`, perhaps under a title.
pub(super) fn find_header(rows: &[Row<'_>], cities: usize) -> Option<usize> {
    let top = || rows.iter().take(MAX_TITLES);
    let is_city = |cell: &str| cell.trim().eq_ignore_ascii_case("city");
    let is_headed = |row: &Row<'_>| row.width() > 1 && row.cells().any(|it| whole(it).is_none());
    if let Some(place) = top().position(|row| is_headed(row) && row.cells().any(is_city))
        && rows.get(place + 1).is_some_and(|row| row.width() > 1)
    {
        return Some(place);
    }
    let header = top().position(is_headed)?;
    let body = rows[header + 1..].iter().filter(|row| row.width() > 1);
    // A list has one cell for each city, and perhaps the first again and an end mark.
    let is_table = body.clone().map(|row| row.width()).sum::<usize>() > cities + 2;
    let means_something = rows[header].cells().any(|cell| Heading::new(cell).has_meaning());
    (is_table || means_something && body.count() == cities).then_some(header)
}

pub(super) fn read(
    input: &Input,
    header: Row<'_>,
    body: &[Row<'_>],
    separator: char,
) -> Result<SavedRoute, ReadError> {
    let table = StopTable { headings: header.cells().map(Heading::new).collect(), body };
    let order = ORDER_WORDS.iter().find_map(|word| table.find(word));
    let axes = table.axes(input);
    let label = table.label();
    let number = table.number(order, &axes, label);
    if number.is_none() && label.is_none() && axes.is_empty() {
        let cause = "it is not clear which column has the cities; give it the heading `city`";
        return Err(ReadError::at(header.line(), cause));
    }
    let mark = table.decimal_mark(&axes, separator);
    let mut stops = Vec::new();
    memory::check_available(2 * body.len() * size_of::<Stop>())?;
    for row in body {
        let coordinate = |axis: usize| parse(row.cell(*axes.get(axis)?), mark);
        let stop = Stop {
            line: row.line(),
            order: order.and_then(|column| row.cell(column).replace(',', ".").parse().ok()),
            number: number.and_then(|column| whole(row.cell(column))),
            label: label.map_or("", |column| row.cell(column)).to_owned(),
            point: coordinate(0).zip(coordinate(1)).map(Into::into),
            z: coordinate(2),
        };
        memory::push(&mut stops, stop)?;
    }
    let mut route = route_of(input, &mut stops)?;

    // The last stop of a path has no leg.
    let last = stops.last().and_then(|stop| body.iter().find(|row| row.line() == stop.line));
    let last_leg = last.zip(table.find("leg")).and_then(|(row, leg)| whole(row.cell(leg)));
    let way_back = route.tour.edges().last().map(|(from, to)| input.instance().leg(from, to));
    let could_round_to_zero = |leg: f64| leg == 0.0 || leg.abs() < 0.5 && table.has_whole_legs();
    route.is_open = last_leg == Some(0)
        && stops.len() == route.tour.city_count()
        && !way_back.flatten().is_some_and(|leg| could_round_to_zero(leg.as_f64()));
    Ok(route)
}

struct StopTable<'a> {
    headings: Vec<Heading>,
    body: &'a [Row<'a>],
}

impl StopTable<'_> {
    fn find(&self, name: &str) -> Option<usize> {
        self.headings.iter().position(|heading| heading.text.trim().eq_ignore_ascii_case(name))
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body.iter().map(move |row| row.cell(column))
    }

    fn has_whole_legs(&self) -> bool {
        self.find("leg").is_some_and(|column| self.is_whole(column))
    }

    fn is_whole(&self, column: usize) -> bool {
        self.cells(column).all(|cell| whole(cell).is_some())
    }

    fn has_words(&self, column: usize) -> bool {
        self.cells(column).any(|cell| cell.contains(char::is_alphabetic) && !is_number(cell))
    }

    /// The columns of the coordinates, if there are any.
    fn axes(&self, input: &Input) -> Vec<usize> {
        let has_numbers = |&column: &usize| self.cells(column).any(is_number);
        // The writer puts `input_` before a heading that clashes with its own, and an apostrophe
        // before one that looks like a formula.
        let as_in_input = |text: &String| {
            ["input_", "'", ""]
                .iter()
                .find_map(|prefix| self.find(&format!("{prefix}{}", text.trim())))
        };
        let own: Vec<usize> = input.coordinate_headings.iter().map_while(as_in_input).collect();
        if own.len() >= 2 && own.iter().all(has_numbers) {
            return own;
        }
        let is_written_here = (0..).zip(OWN_HEADINGS).all(|(at, name)| self.find(name) == Some(at));
        if let Some(points) = input.instance().points()
            && is_written_here
            && input.coordinate_headings.is_empty()
        {
            let first = OWN_HEADINGS.len() + usize::from(self.find("via").is_some());
            let count = if points.iter().any(|point| point[2] != 0.0) { 3 } else { 2 };
            if (first..first + count).all(|column| has_numbers(&column)) {
                return (first..first + count).collect();
            }
        }
        let named = |axes: &[Column]| {
            let best = |&axis: &Column| {
                let fit = |column: usize| Some((self.headings[column].fit(names(axis))?, column));
                Some((0..self.headings.len()).filter(has_numbers).filter_map(fit).min()?.1)
            };
            Some(axes.iter().map_while(best).collect::<Vec<_>>()).filter(|found| found.len() >= 2)
        };
        let place = named(&[Column::Latitude, Column::Longitude]);
        let point = named(&[Column::X, Column::Y, Column::Z]);
        let is_on_globe = input.longitudes_and_latitudes().is_some();
        (if is_on_globe { place.or(point) } else { point.or(place) }).unwrap_or_default()
    }

    fn label(&self) -> Option<usize> {
        let with_words = || (0..self.headings.len()).filter(|&column| self.has_words(column));
        let is_named = |&column: &usize| self.headings[column].mentions(names(Column::Label));
        // If the only other column is an index, a column of words holds the labels whatever its
        // heading.
        let is_beside_index =
            |&column: &usize| self.headings.len() == 2 && self.counts_rows(1 - column);
        (self.find("label").or_else(|| self.find("name")))
            .or_else(|| with_words().find(is_named))
            .or_else(|| with_words().find(is_beside_index))
    }

    fn counts_rows(&self, column: usize) -> bool {
        let counts_from = |first: i64| {
            (first..).zip(self.cells(column)).all(|(it, cell)| whole(cell) == Some(it))
        };
        counts_from(0) || counts_from(1)
    }

    /// Finds the column of the cities' numbers. A column that counts the rows is the route's own
    /// index, unless another column says in which order the rows are visited.
    fn number(&self, order: Option<usize>, axes: &[usize], label: Option<usize>) -> Option<usize> {
        if let Some(city) = self.find("city").filter(|&column| !self.has_words(column)) {
            return Some(city);
        }
        let is_free =
            |column: &usize| ![order, label].contains(&Some(*column)) && !axes.contains(column);
        let columns = (0..self.headings.len()).filter(is_free).filter(|&it| self.is_whole(it));
        let (counting, others): (Vec<usize>, Vec<usize>) =
            columns.partition(|&it| self.counts_rows(it));
        let is_named = |column: &usize| {
            let heading = &self.headings[*column];
            !heading.text.is_empty() && heading.id_sign().is_some() || heading.mentions(&TOUR_WORDS)
        };
        let is_index =
            |it: &usize| !is_named(it) || self.headings[*it].is_one_of(&["index", "unnamed0"]);
        let is_pair = self.headings.len() == 2 && label.is_none();
        let named: Vec<usize> = others.iter().copied().filter(is_named).collect();
        match (&named[..], &others[..]) {
            (&[column], _) => Some(column),
            (_, &[column]) if is_pair && (order.is_some() || counting.iter().any(is_index)) => {
                Some(column)
            }
            (_, []) if order.is_some() || is_pair && counting.len() == 2 => {
                counting.into_iter().rfind(is_named)
            }
            _ => None,
        }
    }

    /// Detects the decimal mark, because in many countries a spreadsheet saves the route with
    /// commas.
    fn decimal_mark(&self, axes: &[usize], separator: char) -> DecimalMark {
        let mut cells = axes.iter().flat_map(|&column| self.cells(column));
        let needs_comma = |cell: &str| {
            parse(cell, DecimalMark::Comma).is_some()
                && (parse(cell, DecimalMark::Point).is_none()
                    || separator == ';' && cell.contains(','))
        };
        if cells.any(needs_comma) { DecimalMark::Comma } else { DecimalMark::Point }
    }
}
