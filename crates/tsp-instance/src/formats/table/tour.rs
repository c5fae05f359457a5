//! A tour from a table's column `city`, from nothing but city numbers, or from Concorde or linkern.

use super::grid::{Grid, Row};
use super::number::whole;
use super::split::Splitter;
use crate::formats::common::{Text, quoted, tour_by_places, tour_of};
use crate::{Instance, ReadError, Tour};

pub(crate) fn read_tour(instance: &Instance, mut text: Text<'_>) -> Result<Tour, ReadError> {
    // All of a tour may be on one line.
    let mut grid = Grid::with_most_columns(Instance::MAX_POINTS + 2);
    let mut splitter = Splitter::for_text(&mut text)?;
    while let Some((line, content)) = text.next_line()? {
        splitter.split(line, content, &mut grid)?;
    }
    splitter.finish()?;

    let rows: Vec<Row<'_>> = grid.rows().filter(|row| !row.is_comment()).collect();
    let Some((first, rest)) = rows.split_first() else {
        return tour_of(instance, visits(&[], None));
    };
    let is_city = |heading: &str| heading.trim().eq_ignore_ascii_case("city");
    if let Some(column) = first.cells().position(is_city) {
        return tour_of(instance, visits(rest, Some(column)));
    }
    let cities = instance.city_count();
    let is_count = first.cells().all(|cell| whole(cell) == Some(cities as i64));
    match first.width() {
        2 if is_count => from_linkern(instance, rest),
        // Concorde's has the count, and then places from 0.
        1 if is_count && visits(rest, None).any(|visit| matches!(visit, Ok((0, _)))) => {
            tour_of(instance, visits(&rows, None))
                .or_else(|_| tour_by_places(instance, visits(rest, None)))
        }
        _ => tour_of(instance, visits(&rows, None)),
    }
}

/// After the counts of cities and edges, it has each edge in turn: two places from 0, and a length.
fn from_linkern(instance: &Instance, edges: &[Row<'_>]) -> Result<Tour, ReadError> {
    let following = edges.iter().cycle().skip(1);
    let is_broken = |(edge, next): &(&Row<'_>, &Row<'_>)| edge.cell(1) != next.cell(0);
    if let Some((edge, _)) = edges.iter().zip(following).find(is_broken) {
        return Err(ReadError::at(edge.line(), "the edge does not end where the next begins"));
    }
    tour_by_places(instance, visits(edges, Some(0)))
}

/// The number and the line of each cell in `column`, or else of every cell.
fn visits(
    rows: &[Row<'_>],
    column: Option<usize>,
) -> impl Iterator<Item = Result<(i64, usize), ReadError>> {
    let cells = rows.iter().flat_map(move |row| {
        let columns = column.map_or(0..row.width(), |column| column..column + 1);
        columns.map(move |column| (row.cell(column), row.line()))
    });
    cells.map(|(cell, line)| match whole(cell) {
        Some(number) => Ok((number, line)),
        None => {
            Err(ReadError::at(line, format!("expected a city's number, found {}", quoted(cell))))
        }
    })
}
