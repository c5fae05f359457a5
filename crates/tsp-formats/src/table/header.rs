//! The body of a table with a heading for each column, as points and edges have it.

use std::borrow::Cow;

use super::fit::Reading;
use super::grid::{Origin, Row, sample, width_of};
use super::headings::{Heading, are_made_up, column_name, count_up, find_column};
use super::number::{is_number, is_text};
use super::remarks::{Remarks, list};
use super::split::SPACES;
use super::trim::Trimmed;
use crate::common::quoted;
use crate::{Column, ReadError, Warning};

#[derive(Debug)]
pub(super) struct Headed<'a> {
    pub table: &'a Trimmed<'a>,
    pub header: Option<Row<'a>>,
    /// There are none if there is no header.
    pub headings: Vec<Heading>,
    pub body: Cow<'a, [Row<'a>]>,
    pub remarks: Remarks,
}

impl<'a> Headed<'a> {
    pub fn new(table: &'a Trimmed<'a>, header: Option<Row<'a>>, body: &'a [Row<'a>]) -> Self {
        let headings = header.map(|row| align(row, sample(body), table.origin)).unwrap_or_default();
        Self { table, header, headings, body: body.into(), remarks: table.remarks.clone() }
    }

    /// The table under each row that may be its header, from the likeliest.
    pub fn candidates(table: &'a Trimmed<'a>) -> impl Iterator<Item = Self> {
        let under = move |header| Self::new(table, Some(header), table.below(header));
        table.header_candidates().into_iter().map(under).filter(|it| it.headings.len() > 1)
    }

    /// The table under the row just above its body, if that has a heading for each column.
    pub fn nearest(table: &'a Trimmed<'a>) -> Self {
        let body = table.body();
        let above = table.row_above().or(table
            .comment_above()
            .filter(|row| table.may_have_header() && row.number_count() == 0));
        let headed = Self::new(table, above, body);
        let count = headed.headings.len();
        let is_as_wide = body.first().is_some_and(|first| first.width() == count)
            || count == width_of(sample(body))
            || count > width_of(sample(body)) && headed.has_chosen_heading();
        if table.has_header || count > 1 && is_as_wide {
            headed
        } else {
            Self::new(table, None, body)
        }
    }

    pub fn sample(&self) -> &[Row<'a>] {
        sample(&self.body)
    }

    pub fn width(&self) -> usize {
        if self.has_own_headings() {
            self.headings.len()
        } else {
            width_of(self.sample()).max(self.headings.len())
        }
    }

    /// Whether the first column is the index of a data frame, which has an empty heading.
    pub fn has_index(&self) -> bool {
        self.headings.first().is_some_and(|heading| heading.text.is_empty())
    }

    /// Whether a person wrote the headings, so that to pass over them would be a guess.
    pub fn has_own_headings(&self) -> bool {
        let names =
            || self.headings.iter().skip(self.has_index().into()).map(|it| it.text.as_str());
        self.header.is_some_and(|row| !row.is_comment())
            && !are_made_up(names())
            && !names().all(is_number)
    }

    fn has_chosen_heading(&self) -> bool {
        self.header.is_some_and(|row| !row.is_comment()) && !self.table.options.columns.is_empty()
    }

    /// The columns from the first. The keys of JSON objects have no order, so the alphabet gives them one.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.width()).collect();
        if self.table.origin == Origin::Objects {
            order.sort_by_key(|&place| self.headings.get(place).map(|heading| &heading.text));
        }
        order
    }

    /// The column that the user calls `name`: its heading, or its place from 1.
    pub fn find(&self, name: &str) -> Option<usize> {
        find_column(name, &self.headings, &self.in_order())
    }

    /// The place of `column`, if the user has chosen one. It is an error if there is no such column.
    pub fn chosen(&self, column: Column) -> Result<Option<usize>, ReadError> {
        let Some(name) = self.table.options.chosen(column) else { return Ok(None) };
        let hint = if name == "0" { "; places count from 1" } else { "" };
        let absent = || ReadError::new(format!("there is no column {}{hint}", quoted(name)));
        self.find(name).map(Some).ok_or_else(absent)
    }

    /// What a message calls the column at `place`.
    pub fn name(&self, place: usize) -> String {
        column_name(&self.headings, place)
    }

    pub fn names(&self, places: &[usize]) -> String {
        list(&places.iter().map(|&place| self.name(place)).collect::<Vec<_>>(), places.len())
    }

    pub fn note_unused(&mut self, places: &[usize]) {
        if !places.is_empty() {
            self.remarks.notes.push(format!("not used: {}", self.names(places)));
        }
    }

    pub fn into_reading<P>(mut self, plan: P) -> Reading<'a, P> {
        match self.header {
            Some(header) => self.remarks.set_header(header.line()),
            None => self.remarks.warnings.extend(self.doubt_title()),
        }
        Reading { body: self.body, plan, remarks: self.remarks }
    }

    /// Above rows that begin with names, a title may be such a row that has lost its numbers.
    fn doubt_title(&self) -> Option<Warning> {
        let (title, first) = (self.table.titles().last()?, self.body.first()?);
        let is_like_data = title.line() < first.line()
            && title.written_width() >= first.width()
            && is_text(first.cell(0))
            && (title.width() == 1 || is_number(title.cell(title.width() - 1)));
        let text = "this row is taken for a title, but may be data";
        is_like_data.then(|| Warning::doubt_at(title.line(), text))
    }
}

/// The headings in `header`, each at the place of its column in the rows of the `sample`.
fn align(header: Row<'_>, sample: &[Row<'_>], origin: Origin) -> Vec<Heading> {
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
    names.into_iter().map(Heading::new).collect()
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
