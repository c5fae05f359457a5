//! The lines after the data of a table: end marks, and notes such as the length of the best tour.
//!
//! A row that was cut short looks like a note, and its city must not be lost. So a note is trimmed
//! only if it says what it is, or if the rows above it are known to be complete.

use super::grid::{Row, column, sample, width_of};
use super::headings::{Heading, count_up};
use super::number::{is_text, value};
use super::remarks::Remarks;
use crate::Warning;

const MAX_FOOTER_ROWS: usize = 10;
const MAX_NOTE_WORDS: usize = 20;

/// The empty one stands for a line of punctuation, such as `;`.
const END_MARKS: [&str; 7] = ["eof", "end", "endoffile", "endofinput", "enddata", "endofdata", ""];
const NOTE_WORDS: [&str; 9] =
    ["optimum", "optimal", "opt", "best", "solution", "length", "answer", "rows", "row"];

/// Whether `row` is an end mark, or a note that has a telling word and a number.
pub(super) fn is_note(row: Row<'_>) -> bool {
    if row.width() > MAX_NOTE_WORDS || row.number_count() > 1 {
        return false;
    }
    let text = row.cells().collect::<Vec<_>>().join(" ");
    let words = Heading::new(&text);
    let is_end_mark = words.is_one_of(&END_MARKS) && is_text(&text) || text == "-1";
    is_end_mark || words.mentions(&NOTE_WORDS) && text.contains(|c: char| c.is_ascii_digit())
}

/// How many of the `rows` are left without the end marks and the notes that say what they are.
pub(super) fn without_notes(mut rows: &[Row<'_>]) -> usize {
    if let [data @ .., mark, last] = rows
        && mark.width() == 1
        && mark.cell(0) == "EOF"
        && last.width() == 1
    {
        rows = &rows[..=data.len()];
    }
    let notes = rows.iter().rev().take(MAX_FOOTER_ROWS).take_while(|&&row| is_note(row)).count();
    let Some(last) = rows[..rows.len() - notes].last() else { return rows.len() };
    // A city may be called `End`, or `Best Western`.
    let is_like_data = |row: &Row<'_>| {
        row.written_width() == last.written_width()
            && row.written_width() > 1
            && row.cells().zip(last.cells()).all(|(cell, above)| is_text(cell) == is_text(above))
    };
    rows.len() - rows.iter().rev().take(notes).take_while(|row| !is_like_data(row)).count()
}

/// How many of the rows of `body` are left without the notes that do not say what they are.
pub(super) fn without_footer(body: &[Row<'_>], has_header: bool, remarks: &mut Remarks) -> usize {
    let is_counted =
        |rows: &[Row<'_>]| remarks.counts.iter().any(|&(_, count)| count == rows.len());
    for end in (body.len().saturating_sub(MAX_FOOTER_ROWS).max(2)..body.len()).rev() {
        let (data, footer) = body.split_at(end);
        let are_notes = footer.iter().all(|&row| cannot_follow(row, data) || is_end_row(row, data));
        if are_notes && (is_counted(data) || ends_with_corner(data)) {
            return end;
        }
    }
    let [data @ .., last] = body else { return 0 };
    let text = if data.len() < 3 {
        return body.len();
    } else if cannot_follow(*last, data) && last.written_width() == 1 && is_too_large(*last, data) {
        "this number is left out as a note, but may be a row that was cut short"
    } else if is_end_row(*last, data) && !has_header {
        "this row is left out as an end mark; if it is data, move it up"
    } else {
        return body.len();
    };
    remarks.warn(Warning::doubt_at(last.line(), text));
    data.len()
}

/// Whether `row` is too short or too wordy to be the next of the `data`, which has two rows or more.
fn cannot_follow(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let [before, last] = [2, 1].map(|back| data[data.len() - back]);
    let word_count = |row: Row<'_>| row.cells().filter(|cell| is_text(cell)).count();
    let is_prose = word_count(row) > word_count(last) + 1 && row.number_count() < 2
        || row.cell(0).contains(':') && is_text(row.cell(0)) && word_count(last) == 0;
    if before.width() == last.width() + 1 {
        // Each row of an upper triangle is a cell shorter than the last.
        let has_name_and_diagonal = last.cell(1) == before.cell(1);
        is_prose || row.width() == 1 && (last.width() != 2 || has_name_and_diagonal)
    } else {
        // A spreadsheet pads a note with empty cells, but a name with empty cells is a city.
        let is_padded_number =
            row.width() == 1 && !is_text(row.cell(0)) && !count_up(column(data, 0));
        is_prose || row.written_width() < last.width() || is_padded_number
    }
}

/// Whether `row` is an end mark such as `-1 -1` or `0 0 0`, whose number begins no row of the `data`.
fn is_end_row(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let is_all = |mark: &str| row.cells().all(|cell| cell == mark);
    let has_ids = || {
        row.width() > 2 && column(data, 0).all(|cell| cell.parse::<u64>().is_ok_and(|id| id > 0))
    };
    let has_no_negatives =
        || data.iter().flat_map(|row| row.cells()).all(|cell| !cell.starts_with('-'));
    // A matrix may end with a row of zeros.
    row.width() <= data.len().min(4)
        && (is_all("-1") && has_no_negatives() || is_all("0") && has_ids())
}

/// Whether the `rows` are a matrix whose diagonal has reached the last column.
fn ends_with_corner(rows: &[Row<'_>]) -> bool {
    const CELLS_TO_CHECK: usize = 3;
    let width = rows[rows.len() - 1].width();
    let corner = rows[rows.len() - 1].cell(width - 1);
    let diagonal = rows.iter().rev().zip((0..width).rev()).map(|(row, place)| row.cell(place));
    (CELLS_TO_CHECK..=width + 1).contains(&rows.len())
        && width >= width_of(rows).max(CELLS_TO_CHECK)
        && diagonal.take(CELLS_TO_CHECK).all(|cell| cell == corner)
}

/// Whether `row` is one number that is too large to begin another row of the `data`, as the length of
/// a tour is.
fn is_too_large(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let last_rows = &data[data.len() - sample(data).len()..];
    let largest = column(last_rows, 0).filter_map(value).map(f64::abs).fold(0.0, f64::max);
    row.width() == 1 && value(row.cell(0)).is_some_and(|number| number > 2.0 * largest)
}
