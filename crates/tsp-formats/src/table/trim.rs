//! Trimming what surrounds the data of a table, whatever its layout.
//!
//! ```text
//! Deliveries for Tuesday    a title
//! east north                a title too, or the header
//! 2                         a count line
//! 0.5  1.5                  the body
//! 2.5  3.5
//! 5.657                     a footer, such as the optimum
//! EOF                       an end mark
//! ```

use std::borrow::Cow;

use super::footer::{without_footer, without_notes};
use super::grid::{Origin, Row, width_of};
use super::headings::start_of_run;
use super::number::{is_number, is_text, seconds};
use super::places::is_position_or_angle;
use super::remarks::Remarks;
use crate::common::Options;

// These limits are not tuned.
/// A header is within this many rows of the start of the body.
const MAX_HEADER_DISTANCE: usize = 50;
/// The last rows, up to this many and only from the lower half, serve as examples of data.
const LAST_ROWS: usize = 10;
const MAX_COUNTS: usize = 4;

const COUNT_WORDS: [&str; 18] = [
    "n",
    "m",
    "number",
    "num",
    "of",
    "count",
    "size",
    "dimension",
    "cities",
    "towns",
    "nodes",
    "vertices",
    "points",
    "stops",
    "locations",
    "edges",
    "roads",
    "arcs",
];

#[derive(Debug)]
pub(super) struct Trimmed<'a> {
    pub origin: Origin,
    pub options: &'a Options,
    /// Whether these are all the rows, and not only the first of a very wide table.
    pub is_complete: bool,
    /// Whether the row above the body is known to be a header.
    pub has_header: bool,
    pub remarks: Remarks,
    pub all_rows: &'a [Row<'a>],
    /// The titles, any header, and the body.
    rows: Vec<Row<'a>>,
    body_start: usize,
}

impl<'a> Trimmed<'a> {
    pub fn new(
        all_rows: &'a [Row<'a>],
        origin: Origin,
        options: &'a Options,
        is_complete: bool,
    ) -> Self {
        let is_kept = |row: &Row<'_>| !(row.is_comment() || origin.is_text() && is_rule(*row));
        let mut rows = all_rows.to_vec();
        rows.retain(is_kept);
        let has_end = is_complete && origin.is_text();
        if has_end {
            rows.truncate(without_notes(&rows));
        }
        let has_keys = origin == Origin::Objects && !rows.is_empty();
        let mut table = Self {
            origin,
            options,
            is_complete,
            has_header: has_keys,
            remarks: Remarks::default(),
            all_rows,
            rows,
            body_start: usize::from(has_keys),
        };
        if !has_keys {
            table.trim_top();
            table.restore_top_of_triangle();
            table.has_header = table.begins_with_header();
            table.body_start += usize::from(table.has_header);
        }
        if has_end {
            let has_header = table.row_above().is_some_and(|row| row.width() > 1);
            let kept =
                without_footer(&table.rows[table.body_start..], has_header, &mut table.remarks);
            table.rows.truncate(table.body_start + kept);
        }
        table
    }

    pub fn body(&self) -> &[Row<'a>] {
        &self.rows[self.body_start..]
    }

    /// The body, if the last `count` titles are data too.
    pub fn body_with_titles(&self, count: usize) -> &[Row<'a>] {
        &self.rows[self.body_start - count..]
    }

    /// The rows above the body, without comments and count lines. The last may be a header.
    pub fn titles(&self) -> &[Row<'a>] {
        &self.rows[..self.body_start]
    }

    /// The last of the titles, unless it cannot be a header.
    pub fn row_above(&self) -> Option<Row<'a>> {
        // Spaces cut a title into cells, which may happen to be as many as the columns.
        let is_prose =
            |row: &Row<'_>| row.cells().any(|cell| ["of", "the", "for", "with"].contains(&cell));
        self.titles().last().copied().filter(|row| self.may_have_header() && !is_prose(row))
    }

    /// The row just above the body, if it is a comment.
    pub fn comment_above(&self) -> Option<Row<'a>> {
        let first = self.body().first()?;
        let above = self.all_rows.iter().take_while(|row| !row.is(*first)).last();
        above.copied().filter(|row| row.is_comment())
    }

    pub fn may_have_header(&self) -> bool {
        self.origin == Origin::Objects || self.options.has_header != Some(false)
    }

    /// The rows that may be a header, from the likeliest: upwards from the body, then within it,
    /// since a title or a header may have numbers, and then the comments.
    pub fn header_candidates(&self) -> Vec<Row<'a>> {
        if self.origin == Origin::Objects || !self.may_have_header() {
            return self.titles().iter().copied().filter(|_| self.has_header).collect();
        }
        let first_line = self.body().first().map_or(usize::MAX, |row| row.line());
        let above = &self.all_rows[..self.all_rows.partition_point(|row| row.line() < first_line)];
        let comments = above.iter().rev().filter(|row| row.is_comment()).take(MAX_HEADER_DISTANCE);
        let titles = self.titles().iter().rev().take(MAX_HEADER_DISTANCE);
        // Where the user has said that there is a header, most of its headings may be years or ids.
        let is_said = self.options.has_header == Some(true);
        let may_be_header =
            |row: &&Row<'_>| 2 * row.number_count() <= row.width() || is_said && !row.is_comment();
        let has_word_above_value = |rows: &[Row<'_>]| {
            rows[0]
                .cells()
                .zip(rows[1].cells())
                .any(|(cell, below)| is_text(cell) && !is_value(cell) && is_value(below))
        };
        let pairs = self.body().windows(2).take(MAX_HEADER_DISTANCE);
        let within = pairs.filter(|rows| has_word_above_value(rows)).map(|rows| &rows[0]);
        titles.chain(within).chain(comments).filter(may_be_header).copied().collect()
    }

    /// The body, if `header` is the header. No row between the two is lost.
    pub fn below(&self, header: Row<'_>) -> &[Row<'a>] {
        let titles = if header.is_comment() { self.body_start } else { 0 };
        let above = self.rows.partition_point(|row| row.line() <= header.line());
        &self.rows[above.max(titles)..]
    }

    /// Like [`Trimmed::below`], but keeps the comments that look like data, since a name may begin with `#`.
    pub fn below_with_comments(
        &self,
        header: Row<'_>,
        is_data: impl Fn(Row<'a>) -> bool,
    ) -> Cow<'_, [Row<'a>]> {
        let mut body = Cow::Borrowed(self.below(header));
        for &row in self.all_rows {
            if row.is_comment() && row.line() > header.line() && is_data(row) {
                body.to_mut().push(row);
            }
        }
        if let Cow::Owned(body) = &mut body {
            body.sort_by_key(|row| row.line());
        }
        body
    }

    fn trim_top(&mut self) {
        let value_count = |row: &Row<'_>| row.cells().filter(|cell| is_value(cell)).count();
        let last_rows =
            self.rows.iter().rev().take(LAST_ROWS.min(self.rows.len().div_ceil(2))).copied();
        let Some(usual) = last_rows.max_by_key(|row| (value_count(row), row.width())) else {
            return;
        };
        let usual = if value_count(&usual) > 0 { usual } else { self.rows[self.rows.len() - 1] };
        while let Some(&row) = self.body().first() {
            let may_count = self.origin.is_text() && self.remarks.counts.len() < MAX_COUNTS;
            let is_full = row.width() == usual.width();
            if may_count && let Some(counts) = counts_above(self.body()) {
                self.remarks.counts.extend(counts.into_iter().map(|count| (row.line(), count)));
                self.rows.remove(self.body_start);
            } else if is_title(row, usual) && (self.may_have_header() || !is_full) {
                self.body_start += 1;
                // In a table of nothing but names, only the first full row can be told from the data.
                if is_full && !usual.cells().any(is_value) {
                    return;
                }
            } else {
                return;
            }
        }
    }

    /// The first rows of a lower triangle have so few numbers that they look like titles.
    fn restore_top_of_triangle(&mut self) {
        while let Some(start) = self.body_start.checked_sub(1)
            && let [title, first, second, ..] = self.rows[start..]
            && title.width() + 1 == first.width()
            && first.width() + 1 == second.width()
        {
            let last_cell = |row: Row<'a>| row.cell(row.width() - 1);
            let has_diagonal = last_cell(first) == last_cell(second);
            let is_first_row = if has_diagonal {
                last_cell(title) == last_cell(first)
            } else {
                is_text(first.cell(0)) && is_number(last_cell(first))
            };
            if !is_first_row {
                return;
            }
            self.body_start = start;
        }
    }

    /// Whether the first row of the body is certainly a header, though it has numbers.
    fn begins_with_header(&self) -> bool {
        let [first, second, ..] = *self.body() else { return false };
        let counts_from = |column| matches!(start_of_run(first.cells().skip(column)), Some(0 | 1));
        // pandas leaves the corner above its index empty, and R quotes what is no number.
        let corner = first.cells().take_while(|cell| cell.is_empty()).count();
        let numbers_the_columns = if corner > 0 {
            first.width() > corner + 1 && counts_from(corner)
        } else {
            first.is_quoted() && !second.is_quoted() && counts_from(0)
        };
        match self.options.has_header {
            None => numbers_the_columns,
            Some(false) => false,
            Some(true) => numbers_the_columns || !self.has_other_header(first),
        }
    }

    /// Whether what the user has called a header may be a row above the `first` of the body.
    fn has_other_header(&self, first: Row<'_>) -> bool {
        let is_as_wide = |row: &Row<'_>| row.width() > 1 && row.width() + 1 >= first.width();
        let names_columns =
            |row: Row<'_>| row.width() - usize::from(row.cell(0) == "#") == first.width();
        let is_count = first.cell(0).parse() == Ok(self.body().len() - 1);
        self.titles().last().is_some_and(is_as_wide)
            || self.comment_above().is_some_and(names_columns) && !is_count
            || !self.remarks.counts.is_empty() && start_of_run(first.cells()).is_none()
    }
}

/// Whether it is a number, a duration or a coordinate, in any spelling.
pub(super) fn is_value(cell: &str) -> bool {
    // A name such as `S1` or `E10` would pass for an angle.
    let is_name = cell.len() < 5 && cell.chars().all(char::is_alphanumeric);
    is_number(cell) || seconds(cell).is_some() || !is_name && is_position_or_angle(cell)
}

/// Whether it is a line such as `----+----`, as Markdown and the clients of databases draw.
fn is_rule(row: Row<'_>) -> bool {
    row.cells().all(|cell| cell.chars().all(|c| "-+=:".contains(c)))
        && row.cells().any(|cell| cell.len() > 2)
}

/// Whether `row` is a title or a header, above rows like the `usual` one.
fn is_title(row: Row<'_>, usual: Row<'_>) -> bool {
    let beside_values = || row.cells().zip(usual.cells()).filter(|(_, below)| is_value(below));
    if beside_values().any(|(cell, below)| is_value(cell) && !is_number(cell) && !is_number(below))
    {
        return false;
    }
    if row.number_count() == 0 {
        // `Depot,NA,NA` and `Depot,unknown,unknown` are cities. No two columns have one heading.
        let is_repeated = beside_values().count() > 1
            && row.width() == usual.width()
            && beside_values().all(|(cell, _)| cell == row.cell(row.width() - 1));
        return !is_repeated && row.cells().skip(usize::from(row.width() > 1)).any(is_text);
    }
    let is_word = |cell: &&str| cell.starts_with(char::is_alphabetic) && is_text(cell);
    let is_mostly_words = row.cells().filter(is_word).count() > row.width() / 2;
    // A numbered name, as in a list above a matrix, is far shorter than a row of data.
    let word_columns = if row.width() + 1 < usual.width() { 2 } else { 1 };
    let is_word_above_number =
        (0..word_columns).any(|at| is_word(&row.cell(at)) && is_number(usual.cell(at)));
    let has_two_numbers_together = (1..row.width())
        .any(|column| is_number(row.cell(column - 1)) && is_number(row.cell(column)));
    (is_mostly_words || is_word_above_number)
        && row.width() != usual.width()
        && !has_two_numbers_together
}

/// The numbers in the first of the `rows`, if it is a count line such as `9`, `9 36` or `n = 9`.
fn counts_above(rows: &[Row<'_>]) -> Option<Vec<usize>> {
    let [first, next, ..] = *rows else { return None };
    let tokens = first.cells().flat_map(|cell| cell.split([' ', '=', ':', '_']));
    let (numbers, words): (Vec<&str>, Vec<&str>) =
        tokens.filter(|token| !token.is_empty()).partition(|token| is_number(token));
    let counts: Vec<usize> = numbers.iter().map(|it| it.parse().ok()).collect::<Option<_>>()?;
    let is_count_word = |word: &&str| COUNT_WORDS.iter().any(|it| word.eq_ignore_ascii_case(it));
    if *counts.first()? == 0 || counts.len() > MAX_COUNTS || !words.iter().all(is_count_word) {
        return None;
    }
    let is_too_narrow_for_data = match first.width() {
        1 if words.is_empty() => width_of(rows) > 1 && !is_top_of_triangle(rows),
        _ if !words.is_empty() => {
            let is_like_next =
                first.width() > 1 && is_text(next.cell(0)) && is_number(next.cell(1));
            counts.len() <= words.len()
                && (words[0].len() > 1 || !is_like_next || first.cell(1) == "=")
        }
        width => {
            let needed = if is_text(next.cell(0)) { next.width() } else { next.number_count() };
            let widens = rows.get(2).is_some_and(|third| next.width() < third.width());
            let has_id_for_each_row = width > 2 && width + 1 == rows.len();
            first.written_width() < needed && !widens && !has_id_for_each_row
        }
    };
    is_too_narrow_for_data.then_some(counts)
}

/// Whether the first of the `rows`, which is one number, belongs to a lower triangle.
fn is_top_of_triangle(rows: &[Row<'_>]) -> bool {
    let widen = rows.len() > 2
        && width_of(rows) == rows.len()
        && rows.iter().zip(1..).all(|(row, most)| row.width() <= most);
    // A count above a triangle with names widens too, but each row then ends with the diagonal.
    let is_above_names = rows[0].cell(0).parse() == Ok(rows.len() - 1)
        && (1..).zip(&rows[1..]).all(|(column, row)| row.cell(column) == rows[1].cell(1));
    widen && !is_above_names
}
