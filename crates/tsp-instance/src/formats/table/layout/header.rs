//! Finding the header, which may be a comment, and lining its headings up with the columns.

use super::axes::{self, has_coordinates};
use super::columns::Columns;
use super::frame::Frame;
use super::{Evidence, Layout, MOST_ROWS_ABOVE, Origin, SAMPLE_ROWS};
use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::headings::{Heading, count_up};
use crate::formats::table::number::{is_number, is_text};
use crate::formats::table::remarks::Remarks;
use crate::formats::table::split::SPACES;
use crate::{ReadError, Warning};

/// The points below a header that names their coordinates, if there is one.
pub(super) fn naming_coordinates<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Option<Layout<'a>>, ReadError> {
    for place in likely_places(evidence) {
        let header = evidence.rows[place];
        let below = &evidence.rows[place + 1..];
        let sample = sample_of(below);
        let Some(headings) = align(header, &sample, evidence.origin) else { continue };
        let Some(axes) = axes::by_name(&headings, header.line(), evidence)? else { continue };
        if header.is_comment() && !fits_comment(&axes.places, headings.len(), &sample) {
            continue;
        }

        remarks.header_line = Some(header.line());
        let mut above = evidence.rows[..place].iter().filter(|row| !row.is_comment());
        if let Some(&row) = above.find(|&&row| has_coordinates(row, &axes.places, headings.len())) {
            remarks.warn(Warning::doubt_at(
                row.line(),
                "this row has coordinates, but is above the header, and so is left out",
            ));
        }
        let mut body = below.to_vec();
        body.retain(|&row| !row.is_comment() || is_city_all_the_same(row, &axes.places));
        if let Some(row) = body.iter().find(|row| row.is_comment()) {
            remarks.warn(Warning::CommentReadAsCity(row.line()));
        }
        let width = headings.len();
        let columns = Columns::new(axes, headings, width, &body, evidence, remarks)?;
        columns.doubt_counting_x(&body, remarks);
        if !header.is_comment() {
            columns.doubt_shifted_cells(&body, evidence.origin, remarks);
        }
        return Ok(Some(Layout::Points { body, columns }));
    }
    Ok(None)
}

/// From the first row of numbers upwards, so that a title that mentions x and y is not the header.
/// Then the rows below that, since a title may be numbers too. Comments come last.
pub(super) fn likely_places(evidence: Evidence<'_>) -> Vec<usize> {
    if evidence.origin == Origin::Objects {
        return vec![0];
    }
    if evidence.options.has_header == Some(false) {
        return Vec::new();
    }
    let is_data = |row: &Row<'_>| {
        !row.is_comment() && row.number_count() >= 2 && 3 * row.number_count() >= row.width()
    };
    let comments = evidence.rows.iter().take_while(|row| row.is_comment()).count();
    let end = evidence.rows.len().min(comments + MOST_ROWS_ABOVE);
    let first_data = evidence.rows[..end].iter().position(is_data).unwrap_or(end);
    let upwards = (0..first_data).rev().take(MOST_ROWS_ABOVE);
    let downwards = (first_data..end).filter(|&place| !is_data(&evidence.rows[place]));
    let mut places: Vec<usize> = upwards.chain(downwards).collect();
    // A header may have numbers among its names, such as years.
    if first_data < end {
        places.push(first_data);
    }
    places.retain(|&place| 2 * evidence.rows[place].number_count() <= evidence.rows[place].width());
    places.retain(|&place| place < first_data || !evidence.rows[place].is_comment());
    places.sort_by_key(|&place| evidence.rows[place].is_comment());
    places
}

/// The headings of a body whose coordinates they do not name. There may be none.
pub(super) fn headings_of(
    frame: &Frame<'_>,
    evidence: Evidence<'_>,
    remarks: &mut Remarks,
) -> Vec<Heading> {
    if evidence.options.has_header == Some(false) && evidence.origin != Origin::Objects {
        return Vec::new();
    }
    let sample = sample_of(&frame.body);
    let Some(row) = frame.above.or(frame.comment_above(evidence)) else { return Vec::new() };
    let headings = align(row, &sample, evidence.origin).unwrap_or_default();
    let is_header = frame.has_header
        || headings.len() == frame.body[0].width()
        || headings.len() > frame.body[0].width()
            && evidence.has_chosen_axes()
            && !row.is_comment();
    if !is_header {
        return Vec::new();
    }
    if !row.is_comment() {
        remarks.header_line = Some(row.line());
    }
    headings
}

pub(super) fn sample_of<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    rows.iter().copied().filter(|row| !row.is_comment()).take(SAMPLE_ROWS).collect()
}

/// The headings in `header`, each at the place of its column in the rows of the `sample`.
pub(super) fn align(header: Row<'_>, sample: &[Row<'_>], origin: Origin) -> Option<Vec<Heading>> {
    let mut names: Vec<&str> = header.cells().collect();
    let is_spaced = origin == Origin::Text { separator: SPACES };
    let width = width_of(sample);
    if header.is_comment() {
        names = names_in_comment(names, is_spaced, width);
    } else if is_spaced && names.len() != width {
        names.retain(|name| !is_unit(name));
    }
    let begins_with_ids = count_up(sample.iter().map(|row| row.cell(0)));
    let is_first_a_coordinate =
        names.first().is_some_and(|it| Heading::new(it).may_be_coordinate());
    // R's `write.table` gives its column of row names no heading.
    let is_one_short = sample.len() > 1
        && sample.iter().all(|row| row.written_width() == names.len() + 1)
        && width > names.len();
    let is_all_quoted = header.is_quoted() && sample.iter().all(|row| row.is_quoted());
    let has_text_under_coordinate =
        is_first_a_coordinate && sample.iter().all(|row| is_text(row.cell(0)));
    let has_row_names =
        is_one_short && (is_all_quoted || begins_with_ids || has_text_under_coordinate);
    // Prose such as `# lat lon of the stops` leaves the ids out too.
    let is_prose = header.is_comment() && names.len() > width && width > 2;
    let omits_ids = is_prose && is_first_a_coordinate && begins_with_ids && sample.len() > 2;
    if has_row_names || omits_ids {
        names.insert(0, "");
    }
    (names.len() > 1).then(|| names.into_iter().map(Heading::new).collect())
}

/// A comment need not be separated as the rows are, and may begin with a word such as `columns:`.
fn names_in_comment(mut cells: Vec<&str>, is_spaced: bool, width: usize) -> Vec<&str> {
    cells[0] = cells[0].trim_start_matches(['#', '/']).trim_start();
    if !is_spaced && cells.len() > 1 {
        cells[0] = cells[0].rsplit(':').next().unwrap_or_default().trim_start();
        return cells;
    }
    let is_mark_alone = cells[0].is_empty();
    let separates = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let mut names: Vec<&str> = cells.iter().flat_map(|cell| cell.split(separates)).collect();
    if let Some(lead_in) = names.iter().rposition(|name| name.ends_with(':')) {
        names.drain(..=lead_in);
    }
    names.retain(|name| !name.is_empty() && !is_unit(name) && *name != "and");
    if is_mark_alone && names.len() + 1 == width {
        // As in `# x y` above `1 0.5 0.7`, the mark is the heading of the ids.
        names.insert(0, "#");
    }
    names
}

fn is_unit(word: &str) -> bool {
    word.starts_with(['(', '[']) && word.ends_with([')', ']'])
}

/// Whether a comment that mentions x and y is a header, and not prose that happens to.
fn fits_comment(axes: &[usize], headings: usize, sample: &[Row<'_>]) -> bool {
    let cells = |column: usize| sample.iter().map(move |row| row.cell(column));
    let is_numeric =
        |column: usize| 2 * cells(column).filter(|it| is_number(it)).count() > sample.len();
    let are_axes_sound = axes[..2].iter().all(|&axis| is_numeric(axis));
    sample.is_empty() || headings >= width_of(sample) && are_axes_sound
}

/// A label such as `#12 High St` begins as a comment does, and its city must not be lost.
fn is_city_all_the_same(row: Row<'_>, axes: &[usize]) -> bool {
    let first = row.cell(0);
    let is_plainly_comment = first == "#" || first.starts_with("# ") || first.starts_with("//");
    !is_plainly_comment && has_coordinates(row, axes, usize::MAX)
}
