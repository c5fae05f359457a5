//! The lines after the data of a table: end marks, and notes such as the length of the best tour.
//!
//! A row that was cut short looks like a note, and its city must not be lost. So a note is trimmed
//! only if it says what it is, or if the rows above it are known to be complete.

use super::grid::{Row, column, sample, width_of};
use super::headings::Heading;
use super::number::{is_text, value};
use super::remarks::Remarks;
use crate::Warning;

const MAX_FOOTER_ROWS: usize = 10;
const MAX_NOTE_WORDS: usize = 20;

/// The empty one stands for a line of punctuation, such as `;`.
const END_MARKS: [&str; 6] = ["eof", "end", "endoffile", "enddata", "endofdata", ""];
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
pub(super) fn without_notes(rows: &[Row<'_>]) -> usize {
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
pub(super) fn without_footer(body: &[Row<'_>], remarks: &mut Remarks) -> usize {
    let is_counted =
        |rows: &[Row<'_>]| remarks.counts.iter().any(|&(_, count)| count == rows.len());
    for end in (body.len().saturating_sub(MAX_FOOTER_ROWS).max(2)..body.len()).rev() {
        let (data, footer) = body.split_at(end);
        let are_notes = footer.iter().all(|&row| cannot_follow(row, data));
        if are_notes && (is_counted(data) || ends_with_corner(data)) {
            return end;
        }
    }
    if let [data @ .., last] = body
        && data.len() > 2
        && cannot_follow(*last, data)
        && is_too_large(*last, data)
    {
        let text = "this number is left out as a note, but may be a row that was cut short";
        remarks.warn(Warning::doubt_at(last.line(), text));
        return data.len();
    }
    body.len()
}

/// Whether `row` is too short or too wordy to be the next of the `data`, which has two rows or more.
fn cannot_follow(row: Row<'_>, data: &[Row<'_>]) -> bool {
    let [before, last] = [2, 1].map(|back| data[data.len() - back]);
    let word_count = |row: Row<'_>| row.cells().filter(|cell| is_text(cell)).count();
    let is_prose = word_count(row) > word_count(last) + 1 && row.number_count() < 2;
    if before.width() == last.width() + 1 {
        // Each row of an upper triangle is a cell shorter than the last.
        let has_name_and_diagonal = last.cell(1) == before.cell(1);
        is_prose || row.width() == 1 && (last.width() != 2 || has_name_and_diagonal)
    } else {
        is_prose || row.written_width() < last.width()
    }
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
