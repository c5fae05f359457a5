//! What the user is told of how a table was understood.

use std::ops::RangeInclusive;

use super::grid::{Origin, Row};
use super::number::is_number;
use crate::{Input, ReadError, Warning};

/// A list in a message has this many items at most.
const MAX_LISTED: usize = 6;

const YEARS: RangeInclusive<usize> = 1950..=2100;

#[derive(Debug, Clone, Default)]
pub(super) struct Remarks {
    pub warnings: Vec<Warning>,
    pub notes: Vec<String>,
    /// The header has several lines only if it is a list of names, one to a line.
    pub header_lines: Option<RangeInclusive<usize>>,
    /// Each number on a count line, after the number of its line.
    pub counts: Vec<(usize, usize)>,
    /// The number of rows in a list of edges, which a count line may give too.
    pub edge_count: Option<usize>,
    /// The first lines of the titles and comments, and how many there are.
    passed_over: Vec<String>,
    passed_over_count: usize,
}

impl Remarks {
    pub fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning);
    }

    pub fn set_header(&mut self, line: usize) {
        self.header_lines = Some(line..=line);
    }

    pub fn pass_over(&mut self, line: usize) {
        let is_header = self.header_lines.as_ref().is_some_and(|lines| lines.contains(&line));
        if is_header || self.counts.iter().any(|&(count_line, _)| count_line == line) {
            return;
        }
        self.passed_over_count += 1;
        if self.passed_over.len() < MAX_LISTED {
            self.passed_over.push(line.to_string());
        }
    }

    /// Passes over each of the `rows` that is not in the `body`, and warns of the first that looks
    /// like data.
    pub fn pass_over_others(&mut self, rows: &[Row<'_>], body: &[Row<'_>]) {
        let mut data = body.iter().peekable();
        let mut doubt = None;
        for &row in rows {
            if data.next_if(|data| data.is(row)).is_none() {
                self.pass_over(row.line());
                doubt = doubt.or_else(|| self.doubt_left_out(row, *body.first()?));
            }
        }
        self.warnings.extend(doubt);
    }

    fn doubt_left_out(&self, row: Row<'_>, first: Row<'_>) -> Option<Warning> {
        let header_line = self.header_lines.as_ref().map(|lines| *lines.end());
        let has_same_numbers = || {
            let mut beside_numbers = (0..first.width()).filter(|&at| is_number(first.cell(at)));
            first.number_count() > 0 && beside_numbers.all(|at| is_number(row.cell(at)))
        };
        let is_below_header = header_line.is_none_or(|line| row.line() > line);
        let text = if !row.is_comment() || !is_below_header {
            return None;
        } else if row.is_quoted() && row.line() > header_line.unwrap_or(first.line()) {
            "this row is taken for a comment, but may be a city with no numbers"
        } else if row.width() <= first.written_width() && has_same_numbers() {
            "this row has numbers as the others do, but is left out as a comment; if it is data, \
             put its first name in quotation marks"
        } else {
            return None;
        };
        Some(Warning::doubt_at(row.line(), text))
    }

    /// One of the counts must be the number of cities, unless the only one is the number of edges.
    fn check_counts(&mut self, cities: usize) -> Result<(), ReadError> {
        let Some(&(line, first)) = self.counts.first() else { return Ok(()) };
        let is_stated = |wanted: usize| self.counts.iter().any(|&(_, count)| count == wanted);
        let are_edges_stated = self.edge_count.is_some_and(is_stated);
        if !(is_stated(cities) || are_edges_stated && self.counts.len() == 1) {
            let cause = format!("this row seems to count {first} cities, but {cities} follow");
            // A number in a title is often a year. Above a header, it may be any other title too.
            if YEARS.contains(&first) && cities < first / 2 {
                self.counts.clear();
                self.pass_over(line);
            } else if self.header_lines.is_some() {
                self.warn(Warning::doubt_at(line, cause));
            } else {
                return Err(ReadError::at(
                    line,
                    format!("{cause}; correct the count, or remove it"),
                ));
            }
            return Ok(());
        }
        if let Some(edges) = self.edge_count.filter(|_| !are_edges_stated)
            && let Some(&(line, count)) = self.counts.iter().find(|&&(_, count)| count > cities)
        {
            let text = format!("this row seems to count {count} edges, but {edges} follow");
            self.warn(Warning::doubt_at(line, text));
        }
        Ok(())
    }

    /// Checks the counts, and gives the remarks to `input`, after those that it has.
    pub fn add_to(mut self, mut input: Input, origin: Origin) -> Result<Input, ReadError> {
        self.check_counts(input.instance.city_count())?;
        let unit = if origin.is_text() { "line" } else { "item" };
        let mut rows = Vec::new();
        match self.header_lines.map(RangeInclusive::into_inner) {
            _ if origin == Origin::Objects => {}
            Some((first, last)) if first < last => {
                rows.push(format!("the names are {unit}s {first} to {last}"));
            }
            Some((line, _)) => rows.push(format!("the header is {unit} {line}")),
            None if origin.is_text() => rows.push("there is no header".to_owned()),
            None => {}
        }
        self.counts.dedup_by_key(|&mut (line, _)| line);
        rows.extend(self.counts.iter().map(|(line, _)| format!("line {line} is a count")));
        if self.passed_over_count > 0 {
            let plural = if self.passed_over_count > 1 { "s" } else { "" };
            let lines = list(&self.passed_over, self.passed_over_count);
            rows.push(format!("passed over as titles or comments: {unit}{plural} {lines}"));
        }
        if !rows.is_empty() {
            self.notes.push(rows.join("; "));
        }
        input.notes.append(&mut self.notes);
        input.warnings.splice(..0, self.warnings);
        Ok(input)
    }
}

/// The first few of `count` items, with commas between them.
pub(crate) fn list(items: &[String], count: usize) -> String {
    let shown = &items[..items.len().min(MAX_LISTED)];
    match count - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
