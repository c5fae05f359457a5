//! Splits a TSPLIB file into its entries, reading it line by line.

use nom::{Finish, Parser};

use super::grammar::{
    self, KeywordLine, Parsed, SECTION_KEYWORDS, SPECIFICATION_KEYWORDS, without_comment,
};
use crate::common::{Cells, MAX_EDGES, Text, quoted};
use crate::{Instance, ReadError, memory};

/// A keyword's line and the data that follows it.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    /// The keyword, in upper case.
    pub keyword: String,
    pub value: String,
    pub line: usize,
    /// The text between this keyword and the next, without comments. It is empty for the weights.
    body: String,
}

/// The entries of a file, up to `EOF`.
#[derive(Debug)]
pub(super) struct Entries {
    entries: Vec<Entry>,
    /// The weights are parsed at once, because they are too many to keep as text. An error in them
    /// is kept here, so that any error in the keywords is reported first.
    weights: Result<Cells, ReadError>,
    /// How many numbers the `EDGE_DATA_SECTION` has.
    edge_words: usize,
}

/// A value is cut to this length, since all of a section's data may be on its keyword's line.
const MAX_VALUE_CHARS: usize = 10_000;

pub(super) fn too_many_edges(line: usize) -> ReadError {
    ReadError::at(line, format!("there are more than the limit of {MAX_EDGES} edges"))
}

impl Entries {
    pub fn parse(mut text: Text<'_>) -> Result<Self, ReadError> {
        let mut parsed = Self { entries: Vec::new(), weights: Ok(Cells::default()), edge_words: 0 };
        let mut in_section = false;
        while let Some((line, content)) = text.next_line()? {
            match grammar::keyword_line(content).ok().map(|(_, parsed)| parsed) {
                Some(KeywordLine::Eof) => break,
                // A file may have many comments, and nothing reads them.
                Some(KeywordLine::Comment) => in_section = false,
                Some(KeywordLine::Section(keyword, data)) => {
                    in_section = true;
                    parsed.begin_entry(keyword, line, data)?;
                }
                Some(KeywordLine::Specification(keyword, value)) => {
                    in_section = false;
                    parsed.begin_entry(keyword, line, value)?;
                }
                _ if in_section => parsed.add_data(line, content)?,
                Some(KeywordLine::Unknown) => {}
                _ if without_comment(content).trim().is_empty() => {}
                _ => {
                    let found = quoted(content.trim());
                    let cause = format!("expected a TSPLIB keyword or section, found {found}");
                    return Err(ReadError::at(line, cause));
                }
            }
        }
        Ok(parsed)
    }

    fn begin_entry(&mut self, keyword: String, line: usize, rest: &str) -> Result<(), ReadError> {
        check_is_new(&self.entries, &keyword, line)?;
        // A size that is past the limit is refused before its data fills the memory.
        if let Some(size) = self.get("DIMENSION") {
            match &*keyword {
                "EDGE_WEIGHT_SECTION" if self.is_explicit() => {
                    size.dimension(Instance::MAX_MATRIX_CITIES)?;
                }
                "NODE_COORD_SECTION" => drop(size.dimension(Instance::MAX_POINTS)?),
                _ => {}
            }
        }
        let value = rest.trim().chars().take(MAX_VALUE_CHARS).collect();
        self.entries.push(Entry { keyword, value, line, body: String::new() });
        self.add_data(line, rest)
    }

    fn add_data(&mut self, line: usize, content: &str) -> Result<(), ReadError> {
        let entry = self.entries.last_mut().expect("an entry has begun");
        if entry.keyword == "EDGE_DATA_SECTION" {
            self.edge_words += grammar::word_count(without_comment(content));
            // An edge takes at most two numbers, and two more may terminate the list.
            if self.edge_words > 2 * (MAX_EDGES + 1) {
                return Err(too_many_edges(line));
            }
        }
        if entry.keyword != "EDGE_WEIGHT_SECTION" {
            memory::push_str(&mut entry.body, without_comment(content))?;
            memory::push_str(&mut entry.body, "\n")?;
        } else if let Ok(weights) = &mut self.weights
            && let Err(error) = add_weights(weights, line, content)
        {
            self.weights = Err(error);
        }
        Ok(())
    }

    pub fn take_weights(&mut self) -> Result<Cells, ReadError> {
        std::mem::replace(&mut self.weights, Ok(Cells::default()))
    }

    pub fn is_explicit(&self) -> bool {
        self.get("EDGE_WEIGHT_TYPE").is_some_and(|entry| entry.choice() == "EXPLICIT")
    }

    pub fn get(&self, keyword: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.keyword == keyword)
    }

    pub fn require(&self, keyword: &str) -> Result<&Entry, ReadError> {
        self.get(keyword).ok_or_else(|| ReadError::new(format!("the file has no {keyword}")))
    }

    /// Refuses any section that is not `understood`, since it may change the problem.
    pub fn allow_sections(&self, understood: &[&str]) -> Result<(), ReadError> {
        let is_foreign = |entry: &&Entry| {
            entry.keyword.ends_with("_SECTION") && !understood.contains(&&*entry.keyword)
        };
        match self.entries.iter().find(is_foreign) {
            Some(entry) => {
                Err(entry.error(format!("{} is not supported here", quoted(&entry.keyword))))
            }
            None => Ok(()),
        }
    }
}

fn add_weights(weights: &mut Cells, line: usize, content: &str) -> Result<(), ReadError> {
    let mut rest = content;
    // A line has fewer numbers than bytes, so the fast path cannot exceed the limit here.
    if let Cells::Whole(cells) = weights
        && cells.len() + rest.len() <= Instance::MAX_MATRIX_CITIES.pow(2)
    {
        rest = add_short_weights(cells, rest)?;
    }
    rest = without_comment(rest);
    while weights.len() < Instance::MAX_MATRIX_CITIES.pow(2) {
        let parsed = grammar::weight(rest).finish().map_err(|error| error.on_line(line))?;
        let (after, Some(weight)) = parsed else { return Ok(()) };
        weights.push(Some(weight))?;
        rest = after;
    }
    if grammar::end(rest).is_ok() {
        return Ok(());
    }
    let limit = Instance::MAX_MATRIX_CITIES;
    Err(ReadError::at(line, format!("the weights are for more than the limit of {limit} cities")))
}

/// Adds the short integers at the start of `row`, and returns the rest of it.
///
/// It is kept out of line, so that the loop has the registers to itself.
#[inline(never)]
fn add_short_weights<'a>(cells: &mut Vec<i64>, row: &'a str) -> Result<&'a str, ReadError> {
    let mut rest = row.as_bytes();
    while let Ok((after, weight)) = grammar::short_weight(rest) {
        memory::push(cells, weight)?;
        rest = after;
    }
    Ok(&row[row.len() - rest.len()..])
}

fn check_is_new(entries: &[Entry], keyword: &str, line: usize) -> Result<(), ReadError> {
    if let Some(first) = entries.iter().find(|entry| entry.keyword == keyword) {
        let cause = format!("{} was already given on line {}", quoted(keyword), first.line);
        return Err(ReadError::at(line, cause));
    }
    if entries.len() > SPECIFICATION_KEYWORDS.len() + SECTION_KEYWORDS.len() {
        return Err(ReadError::at(line, "there are more sections than TSPLIB knows"));
    }
    Ok(())
}

impl Entry {
    /// Returns the first word of the value, in upper case. Some files add a remark after it.
    pub fn choice(&self) -> String {
        self.value.split_whitespace().next().unwrap_or_default().to_ascii_uppercase()
    }

    /// Parses the value as a number of cities, up to `limit`.
    pub fn dimension(&self, limit: usize) -> Result<usize, ReadError> {
        let value = self.data().read(grammar::integer).ok();
        let cities = value.and_then(|value| usize::try_from(value).ok());
        cities.filter(|cities| (1..=limit).contains(cities)).ok_or_else(|| {
            self.error(format!("DIMENSION must be from 1 to {limit}, not {}", quoted(&self.value)))
        })
    }

    /// Returns the lines of data that are not blank, with their line numbers.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let rows = (self.line..).zip(self.body.lines());
        rows.filter(|(_, row)| !row.trim_start().is_empty())
    }

    /// Returns a cursor at the start of the data, for items that may be spread over lines freely.
    pub fn data(&self) -> Cursor<'_> {
        Cursor { rest: &self.body, line: self.line }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

/// A position in an entry's data. It counts lines, so that errors can name them.
#[derive(Debug, Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a str,
    /// The line of the item that was read last.
    pub line: usize,
}

impl<'a> Cursor<'a> {
    /// Applies `parser`, and moves past the text that it consumes.
    pub fn read<T>(
        &mut self,
        mut parser: impl FnMut(&'a str) -> Parsed<'a, T>,
    ) -> Result<T, ReadError> {
        match parser.parse(self.rest).finish() {
            Ok((rest, item)) => {
                self.advance_to(rest);
                Ok(item)
            }
            Err(error) => {
                self.advance_to(error.input.trim_start());
                Err(error.on_line(self.line))
            }
        }
    }

    /// Reads the cities' numbers in a list, each with its line, up to the list's terminator.
    pub fn list(&mut self) -> impl Iterator<Item = Result<(i64, usize), ReadError>> {
        std::iter::from_fn(|| {
            let number = self.read(grammar::list_item).transpose()?;
            Some(number.map(|number| (number, self.line)))
        })
    }

    fn advance_to(&mut self, rest: &'a str) {
        let consumed = &self.rest[..self.rest.len() - rest.len()];
        self.line += consumed.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }
}
