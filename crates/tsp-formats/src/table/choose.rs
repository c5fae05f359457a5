//! Choosing the layout of a table.
//!
//! Each layout says on its own how well the cells fit it, and the one with the most evidence wins.
//! If its cells do not fit, its reason is the error. If another comes close, there is a warning.

use std::cmp::Reverse;

use super::fit::{Evidence, Fit, Reading};
use super::grid::{Origin, width_of};
use super::trim::Trimmed;
use super::{edges, matrix, points};
use crate::{Choice, Column, Layout, ReadError, Warning};

/// In the order in which they win a tie.
const LAYOUTS: [Layout; 3] = [Layout::Matrix, Layout::Points, Layout::Edges];

#[derive(Debug)]
pub(super) enum Plan {
    Points(points::Columns),
    Matrix(matrix::Plan),
    Edges(edges::Columns),
}

pub(super) fn choose<'a>(table: &'a Trimmed<'a>) -> Result<Reading<'a, Plan>, ReadError> {
    if let Some(layout) = stated_layout(table)? {
        return fit(layout, table).reading;
    }
    let mut fits = LAYOUTS.map(|layout| (layout, fit(layout, table)));
    fits.sort_by_key(|(_, fit)| Reverse((fit.evidence, fit.reading.is_ok())));
    let [(layout, best), others @ ..] = fits;
    if best.evidence == Evidence::Nothing {
        return Err(no_layout(table));
    }
    let is_rival =
        |fit: &Fit<'_, Plan>| fit.reading.is_ok() && best.evidence.is_rivalled_by(fit.evidence);
    let Some((rival, _)) = others.iter().find(|(_, fit)| is_rival(fit)) else {
        return best.reading;
    };
    let [taken, other] = [layout, *rival].map(in_words);
    let Ok(mut reading) = best.reading else {
        let cause = format!("the rows may be {taken} or {other}; choose a layout");
        return Err(ReadError::new(cause).asking_for(Choice::Layout));
    };
    let text = format!("the rows are taken for {taken}, but may be {other}; choose a layout");
    reading.remarks.warn(Warning::doubt(text).asking_for(Choice::Layout));
    Ok(reading)
}

fn fit<'a>(layout: Layout, table: &'a Trimmed<'a>) -> Fit<'a, Plan> {
    match layout {
        Layout::Points => points::fit(table).map(Plan::Points),
        Layout::Matrix => matrix::fit(table).map(Plan::Matrix),
        Layout::Edges => edges::fit(table).map(Plan::Edges),
    }
}

fn in_words(layout: Layout) -> &'static str {
    if layout == Layout::Matrix { "a matrix" } else { layout.name() }
}

/// The layout that the user has chosen, by its name or by naming a column that only it has. A JSON
/// key such as `points` states one too.
fn stated_layout(table: &Trimmed<'_>) -> Result<Option<Layout>, ReadError> {
    let of_columns = table.options.columns.iter().filter_map(|(column, _)| match column {
        Column::Label | Column::Id => None,
        Column::From | Column::To => Some(Layout::Edges),
        _ => Some(Layout::Points),
    });
    let mut stated = table.options.layout.into_iter().chain(of_columns);
    let Some(layout) = stated.next() else {
        return Ok((table.origin == Origin::Points).then_some(Layout::Points));
    };
    match stated.find(|&other| other != layout).map(in_words) {
        Some(other) => Err(ReadError::new(format!(
            "the rows cannot be both {} and {other}; name only the columns of one",
            in_words(layout)
        ))),
        None => Ok(Some(layout)),
    }
}

fn no_layout(table: &Trimmed<'_>) -> ReadError {
    let body = table.body();
    let Some(first) = body.iter().find(|row| row.number_count() > 0) else {
        return ReadError::new(
            "found no rows of numbers; expected TSPLIB, JSON, or a table of points or distances",
        );
    };
    let size = format!("{} by {} cells", body.len(), width_of(body));
    let cause = format!(
        "a table of {size} with these contents is not points, a matrix or edges: points need two \
         columns of numbers, a matrix must be square, and edges need two columns of cities"
    );
    ReadError::at(first.line(), cause)
}
