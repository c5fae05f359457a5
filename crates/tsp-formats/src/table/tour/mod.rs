//! Reads a tour from a table of stops, from a list of numbers or labels, or from the output of
//! Concorde or linkern.

mod columns;

use super::grid::{Grid, Row};
use super::number::whole;
use super::split::{MAX_ROW_BYTES, Splitter};
use crate::common::{Labels, Stop, Text, quoted, route_of, tour_by_indices, tour_of};
use crate::{City, Input, Instance, ReadError, SavedRoute, Tour, memory};
use tsp_core::internal::check_size;

const END_MARKS: [&str; 3] = ["-1", "eof", "end"];
/// A list has a label on each line if one of this many lines at its top is a label.
const MAX_LINES_BEFORE_LABEL: usize = 10;

/// The text of a cell, and its line.
type Cell<'a> = (&'a str, usize);

pub(crate) fn read_tour(input: &Input, mut text: Text<'_>) -> Result<SavedRoute, ReadError> {
    let instance = input.instance();
    let labels = &Labels::of(instance);
    let is_label = |line: &str| whole(line).is_none() && labels.contains(&unquoted(line));
    let lines = text.head().lines().filter(|line| !line.trim().is_empty());
    if lines.take(MAX_LINES_BEFORE_LABEL).any(is_label) {
        return from_lines(input, labels, text);
    }

    // All of a tour may be on one line.
    let mut grid = Grid::with_max_columns(Instance::MAX_POINTS + 2);
    let mut splitter = Splitter::for_text(&mut text)?;
    let separator = splitter.separator();
    while let Some((line, content)) = text.next_line()? {
        splitter.split(line, content, &mut grid)?;
    }
    splitter.finish()?;
    let mut rows: Vec<Row<'_>> = grid.rows().filter(|row| !row.is_comment()).collect();
    while rows.last().is_some_and(|row| row.cells().all(|it| is_end_mark(instance, labels, it))) {
        rows.pop();
    }
    match columns::find_header(&rows, instance.city_count()) {
        Some(header) => columns::read(input, rows[header], &rows[header + 1..], separator),
        None => from_list(input, labels, &rows),
    }
}

fn is_end_mark(instance: &Instance, labels: &Labels, cell: &str) -> bool {
    let mut numbers = (0..instance.city_count() as City).map(|city| instance.number(city));
    END_MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
        && !labels.contains(cell)
        && !numbers.any(|number| Some(number) == whole(cell))
}

fn unquoted(line: &str) -> String {
    let line = line.trim();
    let inside = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or(line.to_owned(), |inside| inside.replace("\"\"", "\""))
}

/// Reads each line as one label, even if it contains separators.
fn from_lines(input: &Input, labels: &Labels, mut text: Text<'_>) -> Result<SavedRoute, ReadError> {
    text.limit_lines(MAX_ROW_BYTES);
    let mut stops = Vec::new();
    while let Some((line, content)) = text.next_line()? {
        let label = if labels.contains(content) { content.to_owned() } else { unquoted(content) };
        let is_comment = label.starts_with('#') && !labels.contains(&label);
        if !content.trim().is_empty() && !is_comment {
            check_size(stops.len() + 1, Instance::MAX_POINTS + MAX_LINES_BEFORE_LABEL)?;
            memory::push(&mut stops, Stop { line, label, ..Stop::default() })?;
        }
    }
    from_labels(input, labels, stops)
}

fn from_labels(
    input: &Input,
    labels: &Labels,
    mut stops: Vec<Stop>,
) -> Result<SavedRoute, ReadError> {
    let instance = input.instance();
    while stops.last().is_some_and(|stop| is_end_mark(instance, labels, &stop.label)) {
        stops.pop();
    }
    let spare = stops.len().saturating_sub(instance.city_count());
    let headings = stops[..spare].iter().take_while(|stop| !labels.contains(&stop.label)).count();
    route_of(input, &mut stops[headings..])
}

fn from_list(input: &Input, labels: &Labels, rows: &[Row<'_>]) -> Result<SavedRoute, ReadError> {
    let instance = input.instance();
    let is_count = |cell: &str| whole(cell) == Some(instance.city_count() as i64);
    if let [first, edges @ ..] = rows
        && first.width() == 2
        && first.cells().all(is_count)
    {
        return from_linkern(instance, edges).map(SavedRoute::new);
    }
    let mut cells: Vec<Cell<'_>> = Vec::new();
    for row in rows {
        row.cells().try_for_each(|cell| memory::push(&mut cells, (cell, row.line())))?;
    }
    while cells.last().is_some_and(|(cell, _)| is_end_mark(instance, labels, cell)) {
        cells.pop();
    }
    let is_word = |(cell, _): &&Cell<'_>| whole(cell).is_none();
    let as_labels = || {
        let stop = |&(cell, line): &Cell<'_>| Stop { line, label: cell.into(), ..Stop::default() };
        memory::check_available(2 * cells.len() * size_of::<Stop>())?;
        from_labels(input, labels, cells.iter().map(stop).collect())
    };
    if cells.iter().filter(is_word).any(|(cell, _)| !cell.is_empty() && labels.contains(cell)) {
        return as_labels();
    }
    let headings = cells.iter().take_while(is_word).count();
    let numbers = if headings < cells.len() { &cells[headings..] } else { &cells[..] };
    let is_first_alone = matches!(numbers, [first, second, ..] if first.1 != second.1);
    match from_numbers(instance, numbers, is_first_alone) {
        Ok(tour) => Ok(SavedRoute::new(tour)),
        // Labels may be numbers too, such as postcodes.
        Err(_) if numbers.iter().all(|(cell, _)| labels.contains(cell)) => as_labels(),
        Err(fault) => Err(fault),
    }
}

/// Reads a list of numbers. A first number on a line of its own may not be a city. Concorde puts
/// the count there, followed by indices from 0, and pandas gives a column the heading `0`.
fn from_numbers(
    instance: &Instance,
    cells: &[Cell<'_>],
    is_first_alone: bool,
) -> Result<Tour, ReadError> {
    let cities = instance.city_count();
    tour_of(instance, visits(cells)).or_else(|fault| {
        let [(first, _), rest @ ..] = cells else { return Err(fault) };
        if !is_first_alone || rest.len() < cities {
            return Err(fault);
        }
        match whole(first) {
            Some(0) => tour_of(instance, visits(rest)),
            Some(count) if count == cities as i64 => {
                tour_by_indices(instance, visits(rest)).or_else(|_| tour_of(instance, visits(rest)))
            }
            _ => Err(fault),
        }
    })
}

/// Reads linkern's edges, which follow the counts of cities and edges. Each has two indices from 0
/// and a length.
fn from_linkern(instance: &Instance, edges: &[Row<'_>]) -> Result<Tour, ReadError> {
    let following = edges.iter().cycle().skip(1);
    let is_broken = |(edge, next): &(&Row<'_>, &Row<'_>)| edge.cell(1) != next.cell(0);
    if let Some((edge, _)) = edges.iter().zip(following).find(is_broken) {
        return Err(ReadError::at(edge.line(), "the edge does not end where the next begins"));
    }
    tour_by_indices(instance, edges.iter().map(|edge| visit((edge.cell(0), edge.line()))))
}

fn visits(cells: &[Cell<'_>]) -> impl Iterator<Item = Result<(i64, usize), ReadError>> {
    cells.iter().copied().map(visit)
}

fn visit((cell, line): Cell<'_>) -> Result<(i64, usize), ReadError> {
    let fault = || ReadError::at(line, format!("expected a city's number, found {}", quoted(cell)));
    Ok((whole(cell).ok_or_else(fault)?, line))
}
