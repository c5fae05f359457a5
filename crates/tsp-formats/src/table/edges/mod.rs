//! A list of edges: a row for each road, with the cities at its two ends and its cost.
//!
//! The ends are known by their headings ([`named`]), or as two columns that draw on one set of
//! cities ([`unnamed`]).

mod columns;
mod named;
mod read;
mod unnamed;

pub(super) use self::columns::Columns;
pub(super) use self::read::read;
use super::fit::{Evidence, Fit, Reading};
use super::grid::Row;
use super::header::Headed;
use super::trim::Trimmed;
use crate::{Choice, Column, ReadError};

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Fit<'a, Columns> {
    if let Some((headed, ends, evidence)) = named::find(table) {
        return Fit { evidence, reading: reading(headed, ends) };
    }
    let headed = with_first_edges(Headed::nearest(table));
    let (evidence, ends) = match [Column::From, Column::To].map(|end| headed.chosen(end)) {
        [Ok(None), Ok(None)] => unnamed::find(&headed),
        [Ok(Some(from)), Ok(Some(to))] if from != to => (Evidence::Strong, Ok([from, to])),
        [Err(reason), _] | [_, Err(reason)] => (Evidence::Strong, Err(reason)),
        _ => {
            let reason = ReadError::new("an edge has two ends; name a column for each");
            (Evidence::Strong, Err(reason.asking_for(Choice::EdgeColumns)))
        }
    };
    Fit { evidence, reading: ends.and_then(|ends| reading(headed, ends)) }
}

/// Corrects the trimming. It restores edges without a cost that were taken for titles, and drops a
/// count line that was taken for an edge.
fn with_first_edges(mut headed: Headed<'_>) -> Headed<'_> {
    let ends = [0, 1];
    let table = headed.table;
    let is_city = |name: &str, rows: &[Row<'_>]| {
        rows.iter().any(|row| ends.iter().any(|&end| row.cell(end) == name))
    };
    let is_edge = |row: &&Row<'_>| {
        let names = ends.map(|end| row.cell(end));
        !names.contains(&"") && names.iter().any(|name| is_city(name, headed.sample()))
    };
    let edges_above = table.titles().iter().rev().take_while(is_edge).count();
    if edges_above > 0 && !table.has_header && table.options.has_header != Some(true) {
        return Headed::new(table, None, table.body_with_titles(edges_above));
    }
    if let [first, ref rest @ ..] = *table.body()
        && headed.header.is_none()
        && let Ok(cities) = first.cell(0).parse::<usize>()
        // Matrix Market's form has the number of cities twice.
        && let Ok(edges) = first.cell(1 + usize::from(first.width() > 2 && first.cell(1) == first.cell(0))).parse::<usize>()
        && edges == rest.len()
        && (cities < edges || cities == edges && first.width() == 2)
        && !is_city(&edges.to_string(), rest)
    {
        headed.body = rest.into();
        headed.remarks.counts.extend([cities, edges].map(|count| (first.line(), count)));
    }
    headed
}

fn reading(mut headed: Headed<'_>, ends: [usize; 2]) -> Result<Reading<'_, Columns>, ReadError> {
    let options = headed.table.options;
    if options.chosen(Column::Label).or(options.chosen(Column::Id)).is_some() {
        let cause = "a list of edges names its cities in the columns of its two ends";
        return Err(ReadError::new(cause));
    }
    let columns = Columns::new(ends, &mut headed)?;
    Ok(headed.into_reading(columns))
}
