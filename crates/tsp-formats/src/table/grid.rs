//! Rows of cells, packed into one string.

use super::number::is_number;
use crate::{Instance, InstanceError, ReadError, memory};

/// This fits the largest matrix, a column of names, and a separator at the end of the line.
pub(crate) const MAX_COLUMNS: usize = Instance::MAX_MATRIX_CITIES + 2;
/// This fits the largest number of points, with room for titles and comments.
const MAX_ROWS: usize = Instance::MAX_POINTS + 100_000;

/// This many rows show how a column is written. The value is not tuned.
const SAMPLE_ROWS: usize = 1000;

/// Where a table's rows come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Text {
        separator: char,
    },
    /// Lists in brackets, as in JSON, which may have any layout.
    Lists,
    /// JSON lists that are said to be points.
    Points,
    /// JSON objects. The first row is their keys.
    Objects,
}

impl Origin {
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text { .. })
    }
}

/// The rows that are not blank. Empty cells at the end of a row are left out.
#[derive(Debug)]
pub(crate) struct Grid {
    max_columns: usize,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    rows: Vec<RowEntry>,
    /// How many cells the unfinished row has so far. `trailing_empty` counts the empty ones at its
    /// end.
    written: usize,
    trailing_empty: usize,
}

#[derive(Debug, Clone, Copy)]
struct RowEntry {
    line: u32,
    first_cell: u32,
    width: u32,
    written: u32,
    start: RowStart,
}

/// How a row begins in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RowStart {
    Plain,
    Quoted,
    /// The row begins with `#` or `//`.
    CommentMark,
    QuotedCommentMark,
}

impl Default for Grid {
    fn default() -> Self {
        Self::with_max_columns(MAX_COLUMNS)
    }
}

impl Grid {
    pub fn with_max_columns(max_columns: usize) -> Self {
        Self {
            max_columns,
            text: String::new(),
            ends: Vec::new(),
            rows: Vec::new(),
            written: 0,
            trailing_empty: 0,
        }
    }

    /// Adds a cell to the row that is being made for `line`.
    #[inline(always)]
    pub fn push_cell(&mut self, line: usize, cell: &str) -> Result<(), ReadError> {
        self.written += 1;
        if self.is_row_too_wide() {
            return Err(too_wide(line, self.max_columns));
        }
        if cell.is_empty() {
            self.trailing_empty += 1;
            return Ok(());
        }
        memory::reserve(&mut self.ends, self.trailing_empty + 1)?;
        if self.trailing_empty > 0 {
            self.ends.extend(std::iter::repeat_n(offset(self.text.len())?, self.trailing_empty));
            self.trailing_empty = 0;
        }
        memory::push_str(&mut self.text, cell)?;
        self.ends.push(offset(self.text.len())?);
        Ok(())
    }

    pub fn is_row_too_wide(&self) -> bool {
        self.written > self.max_columns
    }

    /// Ends the row, and returns whether it is kept. A blank row is dropped.
    pub fn end_row(&mut self, line: usize, start: RowStart) -> Result<bool, ReadError> {
        let written = std::mem::take(&mut self.written);
        let width = written - std::mem::take(&mut self.trailing_empty);
        if width == 0 {
            return Ok(false);
        }
        if self.rows.len() == MAX_ROWS {
            let limit = Instance::MAX_POINTS;
            return Err(ReadError::new(format!(
                "there are more than the limit of {limit} cities or edges"
            )));
        }
        let entry = RowEntry {
            line: offset(line)?,
            first_cell: offset(self.ends.len())? - width as u32,
            width: width as u32,
            written: written as u32,
            start,
        };
        memory::push(&mut self.rows, entry)?;
        Ok(true)
    }

    pub fn push_row<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
        start: RowStart,
    ) -> Result<bool, ReadError> {
        cells.into_iter().try_for_each(|cell| self.push_cell(line, cell))?;
        self.end_row(line, start)
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.rows.clear();
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.rows.iter().map(|entry| Row { grid: self, entry })
    }
}

fn offset(place: usize) -> Result<u32, InstanceError> {
    u32::try_from(place).map_err(|_| InstanceError::OutOfMemory)
}

#[cold]
fn too_wide(line: usize, max_columns: usize) -> ReadError {
    let mut cause = format!("the row has more than {max_columns} cells");
    if max_columns == MAX_COLUMNS {
        cause += &format!("; the limit for a matrix is {} cities", Instance::MAX_MATRIX_CITIES);
    }
    ReadError::at(line, cause)
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    entry: &'a RowEntry,
}

impl<'a> Row<'a> {
    pub fn is(self, other: Row<'_>) -> bool {
        std::ptr::eq(self.entry, other.entry)
    }

    pub fn line(self) -> usize {
        self.entry.line as usize
    }

    /// How many cells there are, up to the last that is not empty.
    pub fn width(self) -> usize {
        self.entry.width as usize
    }

    /// Returns how many cells the row has in the file, including empty ones at the end.
    pub fn written_width(self) -> usize {
        self.entry.written as usize
    }

    /// Returns the cell in `column`, which is empty if that is past the end of the row.
    #[inline(always)]
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.width() {
            return "";
        }
        let index = self.entry.first_cell as usize + column;
        let start = if index == 0 { 0 } else { self.grid.ends[index - 1] };
        &self.grid.text[start as usize..self.grid.ends[index] as usize]
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = &'a str> + ExactSizeIterator + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn number_count(self) -> usize {
        self.cells().filter(|cell| is_number(cell)).count()
    }

    pub fn start(self) -> RowStart {
        self.entry.start
    }

    pub fn is_quoted(self) -> bool {
        matches!(self.entry.start, RowStart::Quoted | RowStart::QuotedCommentMark)
    }

    /// Returns whether the row is a comment. Quotation marks usually protect a label that begins
    /// with `#`, but a spreadsheet also puts them around a comment, which is then the row's only
    /// cell.
    pub fn is_comment(self) -> bool {
        match self.entry.start {
            RowStart::CommentMark => true,
            RowStart::QuotedCommentMark => self.width() == 1,
            RowStart::Plain | RowStart::Quoted => false,
        }
    }
}

/// Returns the width of the widest row.
pub(super) fn width_of(rows: &[Row<'_>]) -> usize {
    rows.iter().map(|row| row.width()).max().unwrap_or(0)
}

/// Returns the first rows, which are enough to show what each column holds.
pub(super) fn sample<'r, 'a>(rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
    &rows[..rows.len().min(SAMPLE_ROWS)]
}

/// The cells of one column.
pub(super) fn column<'a>(rows: &[Row<'a>], place: usize) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().map(move |row| row.cell(place))
}

/// Whether more than half of the cells in a sample of a column pass the `test`.
pub(super) fn is_mostly(rows: &[Row<'_>], place: usize, test: impl Fn(&str) -> bool) -> bool {
    2 * column(sample(rows), place).filter(|cell| test(cell)).count() > sample(rows).len()
}

/// Fails if `row`, which is one of the `body`, has a cell beyond the table's `columns`.
pub(super) fn check_width(row: Row<'_>, body: &[Row<'_>], columns: usize) -> Result<(), ReadError> {
    if row.width() <= columns {
        return Ok(());
    }
    let mut cause = format!(
        "the row has {} cells, but the table has {columns} columns; put quotation marks around a \
         cell that holds the separator",
        row.width()
    );
    // This happens when R writes its row names.
    if body.iter().all(|row| row.written_width() == columns + 1) {
        cause += ". Every row has one cell too many, so the first column may lack a heading; if \
                  so, give it one";
    }
    Err(ReadError::at(row.line(), cause))
}
