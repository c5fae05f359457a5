//! Splits lines of text into rows of cells, and detects the separator.
//!
//! Quoting follows RFC 4180. A quoted cell is kept exactly, and any other is trimmed. The `csv` crate
//! does not tell the two apart, nor does it split at runs of white space.

use super::grid::{Grid, Row, RowStart};
use super::number::{is_blank, is_number};
use super::places::{Form, Position, is_position_or_angle};
use crate::common::Text;
use crate::{ReadError, memory};

/// As a separator, this stands for any run of white space.
pub(super) const SPACES: char = ' ';
/// If two separators score equally, the earlier one wins.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', SPACES];
/// The separator is detected from this many lines, or from fewer if they exceed `SAMPLE_BYTES`.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 2 << 20;

/// This is far more than a row of the largest matrix takes, so that a row may also hold a long
/// geometry.
pub(super) const MAX_ROW_BYTES: usize = 64 << 20;

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

#[derive(Debug)]
pub(super) struct Splitter {
    separator: char,
    /// The line on which the unfinished row began. `start` says how it began.
    line: usize,
    start: Option<RowStart>,
    bytes: usize,
    /// The text so far of a quoted cell that continues past the end of a line.
    open_cell: Option<String>,
}

impl Splitter {
    fn new(separator: char) -> Self {
        Self { separator, line: 0, start: None, bytes: 0, open_cell: None }
    }

    /// Creates the splitter for `text`. If the text begins with Excel's `sep=` line, that is
    /// consumed and used.
    pub fn for_text(text: &mut Text<'_>) -> Result<Self, ReadError> {
        let first = text.head().lines().next().unwrap_or_default().trim_matches('"');
        if let Some(&[separator]) = first.strip_prefix("sep=").map(str::as_bytes) {
            text.next_line()?;
            return Ok(Self::new(char::from(separator)));
        }
        Ok(Self::new(find_separator(text.head())))
    }

    pub fn separator(&self) -> char {
        self.separator
    }

    /// Adds the cells of one line to `grid`, and returns whether that completed a row.
    pub fn split(
        &mut self,
        line: usize,
        content: &str,
        grid: &mut Grid,
    ) -> Result<bool, ReadError> {
        if self.open_cell.is_none() {
            self.line = line;
            self.start = None;
            self.bytes = content.len() + 1;
        } else {
            self.bytes += content.len() + 1;
            if self.bytes > MAX_ROW_BYTES {
                let cause = format!(
                    "the row is longer than the limit of {} MiB; a quotation mark may be unclosed",
                    MAX_ROW_BYTES >> 20
                );
                return Err(ReadError::at(self.line, cause));
            }
        }
        let mut rest = Some(content);
        while let Some(text) = rest {
            let text = self.take_plain_numbers(text, grid)?;
            rest = self.take_cell(text, grid)?;
        }
        if self.open_cell.is_some() {
            return Ok(false);
        }
        grid.end_row(self.line, self.start.unwrap_or(RowStart::Plain))
    }

    pub fn finish(self) -> Result<(), ReadError> {
        match self.open_cell {
            Some(_) => Err(self.unclosed_quote()),
            None => Ok(()),
        }
    }

    fn unclosed_quote(&self) -> ReadError {
        ReadError::at(self.line, "a quotation mark is never closed")
    }

    /// A fast path for cells that have nothing to trim or unquote, which is nearly all of a matrix.
    /// It returns the rest of the text, and always leaves a row's first and last cells to the
    /// general path.
    fn take_plain_numbers<'a>(
        &self,
        mut text: &'a str,
        grid: &mut Grid,
    ) -> Result<&'a str, ReadError> {
        // This range has the digits, `-`, `.` and `/`.
        let is_plain = |byte: u8| matches!(byte, b'-'..=b'9');
        let separator = self.separator as u8;
        if self.start.is_none() || self.open_cell.is_some() || is_plain(separator) {
            return Ok(text);
        }
        while let Some(end @ 1..) = text.bytes().position(|byte| !is_plain(byte))
            && text.as_bytes()[end] == separator
        {
            grid.push_cell(self.line, &text[..end])?;
            text = &text[end + 1..];
        }
        Ok(text)
    }

    /// Takes the cell at the start of `text`, and returns the text of the next ones, if there are any.
    fn take_cell<'a>(
        &mut self,
        text: &'a str,
        grid: &mut Grid,
    ) -> Result<Option<&'a str>, ReadError> {
        if let Some(cell) = self.open_cell.take() {
            return self.take_quoted(cell, text, grid);
        }
        let text = text.trim_start_matches(|c: char| {
            c.is_whitespace() && (self.separator == SPACES || c != self.separator)
        });
        let is_in_comment = self.start == Some(RowStart::CommentMark);
        // In a comment, a quotation mark need not be closed.
        if let Some(inside) = text.strip_prefix('"')
            && (!is_in_comment || inside.contains('"'))
        {
            return self.take_quoted(String::new(), inside, grid);
        }
        let (cell, rest) = self.up_to_separator(text);
        let ends_in_comment = cell == "#" && self.start.is_some() && !is_in_comment;
        if self.separator == SPACES && (cell.is_empty() || ends_in_comment) {
            return Ok(None);
        }
        if self.start.is_none() {
            let is_comment = has_comment_mark(cell);
            self.start = Some(if is_comment { RowStart::CommentMark } else { RowStart::Plain });
        }
        grid.push_cell(self.line, cell)?;
        Ok(rest)
    }

    /// Continues a quoted `cell`, from just after its opening quotation mark or from the start of a
    /// new line.
    fn take_quoted<'a>(
        &mut self,
        mut cell: String,
        mut text: &'a str,
        grid: &mut Grid,
    ) -> Result<Option<&'a str>, ReadError> {
        loop {
            let Some((inside, after)) = text.split_once('"') else {
                memory::push_str(&mut cell, text)?;
                memory::push_str(&mut cell, "\n")?;
                self.open_cell = Some(cell);
                return Ok(None);
            };
            // R's `write.table` escapes a quotation mark with a backslash.
            let is_escaped =
                self.separator == SPACES && inside.ends_with('\\') && after.contains('"');
            memory::push_str(&mut cell, &inside[..inside.len() - usize::from(is_escaped)])?;
            text = after;
            if !is_escaped {
                let Some(after_doubled) = after.strip_prefix('"') else { break };
                text = after_doubled;
            }
            memory::push_str(&mut cell, "\"")?;
        }
        let (tail, rest) = self.up_to_separator(text);
        if !tail.is_empty() && cell.contains('\n') {
            // This quotation mark really opens a cell of a later row. The rows in between must not
            // become one label.
            return Err(self.unclosed_quote());
        }
        if !tail.is_empty() {
            // The quotation marks were part of an unquoted label, as in `"Ship" Inn`.
            cell = format!("\"{cell}\"{tail}");
        }
        if self.start.is_none() {
            let is_marked = has_comment_mark(&cell);
            self.start =
                Some(if is_marked { RowStart::QuotedCommentMark } else { RowStart::Quoted });
        }
        grid.push_cell(self.line, if cell.trim().is_empty() { "" } else { &cell })?;
        Ok(rest)
    }

    #[inline]
    fn up_to_separator<'a>(&self, text: &'a str) -> (&'a str, Option<&'a str>) {
        let parts = if self.separator == SPACES {
            text.split_once(char::is_whitespace)
        } else {
            // Cells are short, so a plain loop is faster than `split_once`.
            let place = text.bytes().position(|byte| char::from(byte) == self.separator);
            place.map(|place| (&text[..place], &text[place + 1..]))
        };
        match parts {
            Some((cell, rest)) => (cell.trim_end(), Some(rest)),
            None => (text.trim_end(), None),
        }
    }
}

fn has_comment_mark(cell: &str) -> bool {
    (cell.starts_with('#') || cell.starts_with("//")) && !SPREADSHEET_ERRORS.contains(&cell)
}

/// Chooses the separator under which the most digits are in cells that parse as numbers.
fn find_separator(head: &str) -> char {
    let mut bytes = 0;
    let is_wanted = |line: &&str| {
        let was_short = bytes < SAMPLE_BYTES;
        bytes += line.len();
        was_short
    };
    // However long the comments above the table are, the sample reaches its rows.
    let is_prose = |line: &&str| line.starts_with("# ") || line.trim().is_empty();
    let prose = head.lines().take_while(is_prose).count();
    let lines = head.lines().skip(prose).take(SAMPLE_LINES);
    let sample: Vec<&str> = lines.take_while(is_wanted).collect();
    let scores = SEPARATORS.map(|separator| score(&sample, separator));
    if scores == [0; SEPARATORS.len()] {
        return separator_of_words(&sample);
    }
    let [tabs, .., spaces] = scores;
    let mut best = 0;
    for (place, &separator) in SEPARATORS.iter().enumerate() {
        // Where tabs separate the cells, spaces are inside labels.
        let is_ruled_out = separator == SPACES && 2 * tabs > spaces;
        if scores[place] > scores[best] && !is_ruled_out {
            best = place;
        }
    }
    SEPARATORS[best]
}

/// Chooses the separator for a sample with no numbers. It is the first that most rows have, unless
/// each row is one point.
fn separator_of_words(sample: &[&str]) -> char {
    let rows = sample.iter().filter(|line| !line.trim().is_empty() && !has_comment_mark(line));
    let has_points = rows.clone().any(|row| is_position_or_angle(row.trim_matches('"')));
    let is_in_most = |&separator: &char| {
        2 * rows.clone().filter(|row| row.trim().contains(separator)).count() > rows.clone().count()
    };
    SEPARATORS.into_iter().find(is_in_most).filter(|_| !has_points).unwrap_or(SEPARATORS[0])
}

fn score(sample: &[&str], separator: char) -> usize {
    let mut grid = Grid::default();
    let mut splitter = Splitter::new(separator);
    for (line, content) in (1..).zip(sample) {
        if splitter.split(line, content, &mut grid).is_err() {
            // Only the right separator can make too many cells. Choosing it lets the real pass
            // report that error.
            if grid.is_row_too_wide() {
                return usize::MAX / 2;
            }
            break;
        }
    }
    // The sample may end inside a quoted cell.
    if grid.end_row(sample.len(), RowStart::Plain).is_err() {
        return 0;
    }
    // Comments say nothing about the separator, so they are ignored. The exception is when all rows
    // with numbers look like comments, as when every label begins with `#`.
    let are_all_comments = grid.rows().all(|row| row.is_comment() || row.number_count() == 0);
    let rows = grid.rows().filter(|row| are_all_comments || !row.is_comment());
    rows.map(|row| score_row(row, separator)).sum()
}

fn score_row(row: Row<'_>, separator: char) -> usize {
    // Two numbers with a space between them are better read as two cells.
    let is_spaced =
        |cell: &&str| Position::parse(cell).is_some_and(|it| it.form == Form::SpacedPair);
    let is_numeric =
        |cell: &&str| is_number(cell) || is_position_or_angle(cell) && !is_spaced(cell);
    let numbers = row.cells().filter(is_numeric).filter(|cell| !cell.ends_with(','));
    // A lone number among words is more likely part of a label.
    let is_alone = numbers.clone().count() < 2 && row.cells().filter(|it| is_blank(it)).count() < 2;
    if row.written_width() < 2 || separator == SPACES && is_alone {
        return 0;
    }
    numbers.flat_map(str::chars).filter(char::is_ascii_digit).count()
        + row.cells().filter(|cell| !is_number(cell)).filter(is_spaced).count()
}
