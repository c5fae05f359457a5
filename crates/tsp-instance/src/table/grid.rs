//! From text to rows of cells, whatever separates them.

use super::number::is_number;
use crate::ReadError;

/// Lines looked at to find the separator.
const SAMPLE: usize = 100;
/// In the order in which they win a tie. A space stands for any run of white space.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// The rows that are not blank. Cells are trimmed, and empty ones at the end of a row are left out.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub separator: u8,
    /// Whether the rows are known to be points, however much they look like a chart.
    pub are_points: bool,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<usize>,
    /// Each row's line, and where its cells end in `ends`.
    rows: Vec<(usize, usize)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Row<'a> {
    pub line: usize,
    text: &'a str,
    start: usize,
    ends: &'a [usize],
}

impl<'a> Row<'a> {
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Past the end of the row, a cell is empty.
    pub fn cell(&self, column: usize) -> &'a str {
        let start = |_| column.checked_sub(1).map_or(self.start, |before| self.ends[before]);
        self.ends.get(column).map_or("", |&end| &self.text[start(())..end])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        (first.starts_with('#') || first.starts_with("//")) && !SPREADSHEET_ERRORS.contains(&first)
    }
}

impl Grid {
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let first = text.lines().next().unwrap_or_default().trim_matches('"');
        if let Some(&[separator]) = first.strip_prefix("sep=").map(str::as_bytes) {
            return Self::split(&text[text.find('\n').unwrap_or(text.len())..], separator);
        }
        // The right separator is the one that makes numbers of the most text.
        let sample = &text[..text.split_inclusive('\n').take(SAMPLE).map(str::len).sum()];
        let score = |&separator: &u8| {
            let grid = Self::split_leniently(sample, separator).0;
            let digits = |row: Row<'_>| {
                let numbers = row.cells().filter(|cell| is_number(cell));
                let digits =
                    numbers.clone().flat_map(str::chars).filter(char::is_ascii_digit).count();
                // A lone number among words is more likely part of a label.
                if numbers.count() > usize::from(separator == b' ') && row.width() > 1 {
                    digits
                } else {
                    0
                }
            };
            grid.rows().map(digits).sum::<usize>()
        };
        // Where tabs separate the cells, spaces are inside labels.
        let has_tabs = 2 * score(&b'\t') > score(&b' ');
        let separators =
            SEPARATORS.into_iter().rev().filter(|&separator| separator != b' ' || !has_tabs);
        Self::split(text, separators.max_by_key(score).unwrap_or(b','))
    }

    fn split(text: &str, separator: u8) -> Result<Self, ReadError> {
        match Self::split_leniently(text, separator) {
            (_, Some(line)) => Err(ReadError::at(line, "a quotation mark is never closed")),
            (grid, None) => Ok(grid),
        }
    }

    /// Also gives the line of a quotation that swallows the rest of the text.
    fn split_leniently(text: &str, separator: u8) -> (Self, Option<usize>) {
        let mut grid = Self { separator, ..Self::default() };
        if separator == b' ' {
            (1..).zip(text.lines()).for_each(|(line, content)| grid.push(line, words(content)));
            return (grid, None);
        }
        let mut builder = csv::ReaderBuilder::new();
        let mut reader = builder
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let (mut record, mut line, mut start, mut unclosed) =
            (csv::StringRecord::new(), 1, 0, None);
        while reader.read_record(&mut record).unwrap_or(false) {
            let raw = &text.as_bytes()[start..reader.position().byte() as usize];
            let count = |wanted: u8| raw.iter().filter(|&&byte| byte == wanted).count();
            let own_line = line + raw.iter().take_while(|&&byte| byte == b'\n').count();
            grid.push(own_line, record.iter().map(|cell| cell.trim().trim_matches('"')));
            unclosed = (count(b'"') % 2 == 1 && record.iter().any(|cell| cell.contains('\n')))
                .then_some(own_line)
                .or(unclosed);
            (line, start) = (line + count(b'\n'), start + raw.len());
        }
        (grid, unclosed)
    }

    /// Adds a row, unless it is blank.
    pub fn push(&mut self, line: usize, cells: impl Iterator<Item = impl AsRef<str>>) {
        let (start, mut kept) = (self.ends.len(), self.ends.len());
        for cell in cells {
            self.text.push_str(cell.as_ref());
            self.ends.push(self.text.len());
            kept = if cell.as_ref().is_empty() { kept } else { self.ends.len() };
        }
        self.ends.truncate(kept);
        if kept > start {
            self.rows.push((line, kept));
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let mut first = 0;
        self.rows.iter().map(move |&(line, end)| {
            let first = std::mem::replace(&mut first, end);
            let start = first.checked_sub(1).map_or(0, |before| self.ends[before]);
            Row { line, text: &self.text, start, ends: &self.ends[first..end] }
        })
    }
}

/// The words of a line, up to a comment at its end. Quotation marks keep words together.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_comment = line.trim_start().starts_with('#');
    let parts = line.split('"').zip([false, true].into_iter().cycle());
    let words = parts
        .flat_map(|(part, is_quoted)| part.split(move |c: char| !is_quoted && c.is_whitespace()));
    words.filter(|word| !word.is_empty()).take_while(move |&word| is_comment || word != "#")
}
