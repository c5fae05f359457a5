//! A matrix with the same names along its top and down its side.

use std::collections::HashSet;

use super::first_row::{Reading, ids_or_distances, matrix_or_points, read_first_row};
use super::shape::{Shape, upper_triangle};
use super::signs::{has_column_of_text, has_text_side, is_diagonal_blank};
use super::{MatrixLayout, WIDEST_POINTS};
use crate::formats::table::grid::Row;
use crate::formats::table::headings::{count_up, start_of_run};
use crate::formats::table::layout::{Evidence, Layout, MOST_ROWS_ABOVE};
use crate::formats::table::names::key;
use crate::formats::table::number::{is_number, is_text};
use crate::formats::table::remarks::Remarks;

/// The matrix whose header names the same cities as the first cells of the rows do, in any order.
pub(crate) fn named_on_both_sides<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Option<Layout<'a>> {
    if evidence.options.has_header == Some(false) {
        return None;
    }
    for (place, &header) in evidence.rows.iter().enumerate().take(MOST_ROWS_ABOVE) {
        let Some(body) = rows_named_in(header, &evidence.rows[place + 1..]) else { continue };
        // The header has a cell for each row, and perhaps a corner.
        let lacks_rows = evidence.is_complete && body.len() + 1 < header.width();
        let fits = body.len() > 1 && body.len() <= header.width() && !lacks_rows;
        if fits
            && !are_last_edges(header, &body, &evidence.rows[..place])
            && !is_first_city(header, body.len(), &evidence.rows[..place])
            && are_names(header, &body, evidence, remarks)
        {
            let shape = upper_triangle(&body, 1).unwrap_or(Shape::Square);
            let layout = MatrixLayout::new(shape, true).under(header, remarks);
            return Some(Layout::Matrix { body, layout });
        }
    }
    None
}

/// The rows `below`, if each begins with a name in the `header`. It stops at one row too many.
fn rows_named_in<'a>(header: Row<'_>, below: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let names: HashSet<String> = header.cells().map(key).collect();
    let mut body = Vec::new();
    for &row in below {
        let is_named = names.contains(&key(row.cell(0)));
        // A name may begin as a comment does.
        if row.is_comment() && (row.cell(0) == "#" || !is_named) {
            continue;
        }
        if !is_named {
            return None;
        }
        body.push(row);
        if body.len() > header.width() {
            break;
        }
    }
    Some(body)
}

/// In a list of edges, the last few may begin with the cities of the edge above them.
fn are_last_edges(row: Row<'_>, below: &[Row<'_>], above: &[Row<'_>]) -> bool {
    let is_like_row = |other: &Row<'_>| other.width() == row.width() && other.number_count() > 0;
    below.iter().all(|row| is_text(row.cell(1)))
        || row.cells().any(is_text) && is_like_row(&row) && above.last().is_some_and(is_like_row)
}

/// Whether a header or a count line `above` says that `row` is one more city than those below it.
fn is_first_city(row: Row<'_>, cities_below: usize, above: &[Row<'_>]) -> bool {
    let Some(&last) = above.iter().rfind(|row| !row.is_comment()) else { return false };
    let says_so = last.width() == cities_below + 1 || last.cell(0).parse() == Ok(cities_below + 1);
    says_so && !row.cells().any(is_text)
}

/// The first row of any symmetric matrix is the same as its first column, and yet they are no names.
fn are_names(
    header: Row<'_>,
    body: &[Row<'_>],
    evidence: Evidence<'_>,
    remarks: &mut Remarks,
) -> bool {
    if has_text_side(body) {
        return true;
    }
    if has_column_of_text(body) {
        return false;
    }
    if evidence.options.has_header == Some(true) {
        return true;
    }
    let side = || body.iter().map(|row| row.cell(0));
    if !side().all(is_number) || side().map(key).collect::<HashSet<_>>().len() < body.len() {
        return false;
    }
    let widest = body.iter().map(|row| row.written_width()).max();
    let has_no_corner = widest == Some(header.written_width() + 1);
    let corner = header.cell(0);
    if is_number(corner) && !has_no_corner {
        return false;
    }
    if body.len() < WIDEST_POINTS && count_up(side()) && !is_diagonal_blank(body, 1) {
        remarks.warn(matrix_or_points(header));
    }
    if has_no_corner {
        return true;
    }
    let is_corner_on_diagonal =
        (1..).zip(body).all(|(column, row)| row.cell(column).eq_ignore_ascii_case(corner));
    if !is_corner_on_diagonal || start_of_run(side()) == Some(0) {
        return true;
    }
    // With the corner like the diagonal, the first row and column can be ids or distances.
    match read_first_row(header, body) {
        Reading::Ids => true,
        Reading::Distances => false,
        Reading::InDoubt { are_ids } => {
            remarks.warn(ids_or_distances(header, are_ids));
            are_ids
        }
    }
}
