//! The lines after the data of a table: end marks, and notes such as the length of the best tour.
//!
//! A row that was cut short looks like a note, and its city must not be lost. So a note is trimmed
//! only if it says what it is, or if the rows above it are known to be complete.

use super::grid::{Row, sample, width_of};
use super::headings::Heading;
use super::number::{is_text, value};
use super::remarks::Remarks;
use crate::Warning;

const MAX_FOOTER_ROWS: usize = 10;

const END_MARKS: [&str; 6] = ["eof", "end", "endoffile", "enddata", "endofdata", ""];
const NOTE_WORDS: [&str; 9] =
    ["optimum", "optimal", "opt", "best", "solution", "length", "answer", "rows", "row"];

/// How many of the rows of `body` are data.
pub(super) fn trim_footer(mut body: &[Row<'_>], remarks: &mut Remarks) -> usize {
    let is_counted =
        |rows: &[Row<'_>]| remarks.counts.iter().any(|&(_, count)| count == rows.len());
    for end in (body.len().saturating_sub(MAX_FOOTER_ROWS).max(2)..body.len()).rev() {
        let (data, footer) = body.split_at(end);
        let are_notes = footer.iter().all(|&row| is_unlike(row, data));
        if are_notes && (is_counted(data) || ends_with_corner(data)) {
            return end;
        }
    }
    while let [data @ .., last] = body
        && !data.is_empty()
        && is_unlike(*last, &data[..data.iter().rposition(|&row| !is_note(row)).unwrap_or(0) + 1])
    {
        if is_length_of_tour(*last, data) {
            let text = "this number is left out as a note, but may be a row that was cut short";
            remarks.warn(Warning::doubt_at(last.line(), text));
        } else if !is_note(*last) {
            break;
        }
        body = data;
    }
    body.len()
}

/// Whether `row` is an end mark, or a note that has a telling word and one number at most.
pub(super) fn is_note(row: Row<'_>) -> bool {
    let text = row.cells().collect::<Vec<_>>().join(" ");
    let words = Heading::new(&text);
    let is_end_mark = words.is_one_of(&END_MARKS) && is_text(&text) || text == "-1";
    let has_number = text.contains(|c: char| c.is_ascii_digit());
    is_end_mark || words.mentions(&NOTE_WORDS) && has_number && row.number_count() < 2
}

/// Whether `row` could not be the next of the `data`, even of a triangle whose rows get shorter.
fn is_unlike(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let last = data[data.len() - 1];
    let shrinks = |above: Row<'_>, below: Row<'_>| above.width() == below.width() + 1;
    let ends_triangle = data.len() > 1 && shrinks(data[data.len() - 2], last) && shrinks(last, row);
    let is_prose = row.cells().filter(|cell| is_text(cell)).count()
        > last.cells().filter(|cell| is_text(cell)).count() + 1;
    let is_lone_mark = row.written_width() == 1 && is_note(row);
    (row.written_width() < last.width() && !ends_triangle)
        || is_prose && row.number_count() < 2
        || is_lone_mark && last.width() == 1
}

/// Whether the `rows` are a matrix whose diagonal has reached the last column.
fn ends_with_corner(rows: &[Row<'_>]) -> bool {
    const CELLS_TO_CHECK: usize = 3;
    let width = rows[rows.len() - 1].written_width();
    let diagonal = || rows.iter().rev().zip((0..width).rev()).map(|(row, column)| row.cell(column));
    let corner = rows[rows.len() - 1].cell(width - 1);
    (CELLS_TO_CHECK..=width + 1).contains(&rows.len())
        && width >= width_of(rows).max(CELLS_TO_CHECK)
        && !corner.is_empty()
        && diagonal().take(CELLS_TO_CHECK).all(|cell| cell == corner)
}

/// Whether `row` is one number that is too large to begin another row of the `data`.
fn is_length_of_tour(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let Some(number) = value(row.cell(0)).filter(|_| row.width() == 1) else { return false };
    let last_rows = &data[data.len() - sample(data).len()..];
    let column = || last_rows.iter().filter_map(|row| value(row.cell(0)));
    let high = column().fold(0.0, f64::max);
    data.len() > 2 && number > 2.0 * high - column().fold(high, f64::min).min(0.0)
}
