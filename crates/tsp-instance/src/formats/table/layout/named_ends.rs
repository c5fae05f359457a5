//! A list of edges below a header that names their two ends.

use std::collections::HashSet;

use super::chosen::find_chosen;
use super::edge_columns::is_a_cost;
use super::edges::{ENDS, layout};
use super::frame::Frame;
use super::header::{align, likely_places, sample_of};
use super::{Evidence, Layout, square};
use crate::formats::table::grid::Row;
use crate::formats::table::headings::{Heading, names};
use crate::formats::table::number::{is_number, is_text, whole};
use crate::formats::table::remarks::Remarks;
use crate::{Choice, Column, ReadError, Warning};

struct Found<'a> {
    /// The header's place among the rows.
    place: usize,
    headings: Vec<Heading>,
    ends: [usize; 2],
    sample: Vec<Row<'a>>,
}

pub(super) fn under_header<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Option<Layout<'a>>, ReadError> {
    let Some(Found { place, headings, ends, .. }) = find(evidence) else { return Ok(None) };
    *remarks = Remarks::default();
    remarks.header_line = Some(evidence.rows[place].line());
    let below = evidence.rows[place + 1..].iter().copied();
    let body = below.filter(|&row| !row.is_comment() && !is_frame(row)).collect();
    layout(ends, &headings, body, evidence, remarks).map(Some)
}

/// For a table of points that has `from` and `to` too. Those may be times, which seldom meet.
pub(super) fn doubt_points(evidence: Evidence<'_>) -> Option<Warning> {
    let Found { ends: [from, to], sample, .. } = find(evidence)?;
    let sources: HashSet<&str> = sample.iter().map(|row| row.cell(from)).collect();
    let meeting = sample.iter().filter(|row| sources.contains(row.cell(to))).count();
    let text = "the rows are taken for points, but may be edges; for edges, name the columns";
    (2 * meeting > sample.len()).then(|| Warning::doubt(text).asking_for(Choice::EdgeColumns))
}

fn find(evidence: Evidence<'_>) -> Option<Found<'_>> {
    let mut places = if evidence.may_be_edges() { likely_places(evidence) } else { Vec::new() };
    // From the top, or else a row such as `Start,End,5` would pass for the header.
    places.sort_by_key(|&place| (evidence.rows[place].is_comment(), place));
    places.into_iter().find_map(|place| {
        let mut sample = sample_of(&evidence.rows[place + 1..]);
        sample.retain(|&row| !is_frame(row));
        let headings = align(evidence.rows[place], &sample, evidence.origin)?;
        let ends = find_ends(&headings, evidence)?;
        Some(Found { place, headings, ends, sample }).filter(|found| found.is_header(evidence))
    })
}

/// Of several pairs, one whose headings are otherwise alike wins, as `from_id` and `to_id` are.
fn find_ends(headings: &[Heading], evidence: Evidence<'_>) -> Option<[usize; 2]> {
    let [sources, targets] = ENDS.map(|end| candidates(end, headings, evidence));
    let pairs = sources.iter().flat_map(|&from| targets.iter().map(move |&to| [from, to]));
    let is_unlike = |[from, to]: [usize; 2]| {
        !headings[from].without(names(Column::From)).eq(headings[to].without(names(Column::To)))
    };
    pairs.filter(|[from, to]| from != to).min_by_key(|&ends| is_unlike(ends))
}

/// The columns that may be `end`, the best fit first.
fn candidates(end: Column, headings: &[Heading], evidence: Evidence<'_>) -> Vec<usize> {
    const MOST: usize = 8;
    if let Some(name) = evidence.options.chosen(end) {
        // A place fits any row, so it is no sign that this one is a header.
        let place = find_chosen(name, headings, headings.len(), evidence);
        return place.filter(|_| name.parse::<usize>().is_err()).into_iter().collect();
    }
    let is_no_city = |it: &Heading| it.may_be_coordinate() || it.mentions(&["time", "date"]);
    let possible = headings.iter().enumerate().filter(|(_, heading)| !is_no_city(heading));
    let mut fits: Vec<_> =
        possible.filter_map(|(place, heading)| Some((heading.fit(names(end))?, place))).collect();
    fits.sort_unstable();
    fits.into_iter().take(MOST).map(|(_, place)| place).collect()
}

impl Found<'_> {
    /// Words such as `from` and `start` are in titles, and in the names of cities, too.
    fn is_header(&self, evidence: Evidence<'_>) -> bool {
        let width = self.headings.len();
        let fits = |row: &Row<'_>| (row.width()..=row.written_width()).contains(&width);
        if evidence.is_text_file() && !self.sample.iter().any(fits)
            || self.headings.iter().any(|heading| is_number(&heading.text))
        {
            return false;
        }
        !self.is_first_edge()
            && (evidence.is_said_to_be_edges()
                || self.has_cities() && !self.is_above_matrix(evidence))
    }

    fn cells(&self, end: usize) -> impl Iterator<Item = &str> {
        self.sample.iter().map(move |row| row.cell(self.ends[end]))
    }

    /// Whether the two columns hold one kind of thing: names, or whole numbers.
    fn has_cities(&self) -> bool {
        let is_real = |cell: &str| is_number(cell) && whole(cell).is_none();
        let is_mismatched =
            |a: usize, b: usize| self.cells(a).all(is_text) && self.cells(b).all(is_number);
        ![0, 1].into_iter().any(|end| self.cells(end).all(is_real) || is_mismatched(end, 1 - end))
    }

    fn is_first_edge(&self) -> bool {
        let is_city = |it: &Heading| self.cells(0).chain(self.cells(1)).any(|cell| cell == it.text);
        self.headings.iter().all(is_city)
    }

    fn is_above_matrix(&self, evidence: Evidence<'_>) -> bool {
        if !evidence.rows[self.place].is_comment() && self.headings.iter().any(is_a_cost) {
            return false;
        }
        let remarks = &mut Remarks::default();
        evidence.may_be_matrix()
            && Frame::find(evidence, remarks).is_ok_and(|frame| {
                matches!(square::by_shape(&frame, evidence, remarks), Ok(Some(_)))
            })
    }
}

/// Whether it is a rule or a count of rows, as SQL's clients print around a table.
fn is_frame(row: Row<'_>) -> bool {
    let is_rule = |cell: &str| cell.chars().all(|c| "-+=:".contains(c));
    let mut words = row.cells().flat_map(str::split_whitespace);
    let is_count = words.next().is_some_and(|word| is_number(word.trim_start_matches('(')))
        && words.next().is_some_and(|word| ["rows)", "row)", "rows"].contains(&word));
    row.cells().all(is_rule) || row.width() == 1 && is_count
}
