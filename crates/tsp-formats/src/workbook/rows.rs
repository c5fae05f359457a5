//! Converts a sheet's cells to the rows of a table, one row at a time.

use std::fmt::Write;

use super::cell::{Cell, Place, Size, Value, damaged};
use super::survey::{Survey, check_text};
use crate::table::{RowStart, Table, is_number_with};
use crate::{DecimalMark, ReadError, Warning};

pub(super) struct Rows<'a> {
    table: Table<'a>,
    survey: &'a Survey,
    /// The decimal mark with which numbers are written into the table.
    mark: DecimalMark,
    /// The cells of the row that is being read.
    cells: Vec<Cell<'static>>,
    /// The merged cells that reach down to this row, sorted by column.
    merged: Vec<Cell<'static>>,
    /// Whether the rows so far have one cell each, as titles do.
    is_above_table: bool,
    text_bytes: u64,
    /// The first merged cell whose value was copied, and whether it is text. Numbers take
    /// precedence over text.
    first_copied: Option<(bool, Place)>,
    scratch: String,
}

impl<'a> Rows<'a> {
    pub fn new(table: Table<'a>, survey: &'a Survey, mark: Option<DecimalMark>) -> Self {
        Self {
            table,
            survey,
            mark: mark.unwrap_or(DecimalMark::Point),
            cells: Vec::new(),
            merged: Vec::new(),
            is_above_table: true,
            text_bytes: survey.text_bytes,
            first_copied: None,
            scratch: String::new(),
        }
    }

    pub fn add(&mut self, cell: Cell<'_>) -> Result<(), ReadError> {
        if self.cells.last().is_some_and(|last| last.place.row != cell.place.row) {
            self.end_row()?;
        }
        if self.cells.len() >= self.survey.span().count() {
            return Err(twice(cell.place));
        }
        self.cells.push(Cell { value: cell.value.into_owned(), ..cell });
        Ok(())
    }

    /// Adds the row that has been read to the table, as many times as it is repeated.
    pub fn end_row(&mut self) -> Result<(), ReadError> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|cell| cell.place);
        if let Some(pair) = cells.windows(2).find(|pair| pair[0].place == pair[1].place) {
            return Err(twice(pair[0].place));
        }
        let Some(&Cell { place, repeats, .. }) = cells.first() else { return Ok(()) };
        let is_alone = matches!(&cells[..], [cell] if cell.repeats.columns == 1);
        self.is_above_table &= is_alone;
        // Merged cells are expanded only in rows of data. A title or a header may be merged over
        // any cells just for its looks.
        let is_data = !self.is_above_table && cells.iter().any(|cell| self.is_numeric(&cell.value));

        let mut merged = std::mem::take(&mut self.merged);
        merged.extend(cells.iter().filter(|cell| cell.span != Size::ONE).cloned());
        merged.sort_by_key(|cell| cell.place.column);
        for row in place.row..place.row + repeats.rows {
            merged.retain(|cell| row < cell.place.row + cell.span.rows);
            let is_covered = |cell: &Cell<'_>| cell.place.row < row && self.is_numeric(&cell.value);
            let is_data = is_data || merged.iter().any(is_covered);
            self.write_row(row, &cells, if is_data { &merged } else { &[] })?;
        }
        merged.dedup_by_key(|cell| cell.place.column);
        self.merged = merged;
        cells.clear();
        self.cells = cells;
        Ok(())
    }

    fn is_numeric(&self, value: &Value<'_>) -> bool {
        !matches!(value, Value::Text(text) if !is_number_with(text, self.mark))
    }

    fn write_row(
        &mut self,
        row: u64,
        cells: &[Cell<'_>],
        merged: &[Cell<'_>],
    ) -> Result<(), ReadError> {
        let line = row as usize + 1;
        let (mut own, mut merged) = (cells, merged);
        for column in self.survey.span() {
            let cell = match cell_at(&mut own, column, |cell| cell.repeats) {
                Some(cell) => Some(cell),
                // If a column has no cells of its own, merging over it only makes its neighbour
                // wider, so the value is not copied.
                None => match cell_at(&mut merged, column, |cell| cell.span) {
                    Some(cell) if self.survey.has_column(column) => Some(self.note_copy(cell)?),
                    _ => None,
                },
            };
            let text = cell.map_or("", |cell| as_text(&cell.value, self.mark, &mut self.scratch));
            self.table.grid.push_cell(line, text)?;
        }
        // A sheet has no comments, but a note may be typed as one.
        let is_marked = matches!(&cells[0].value, Value::Text(text) if text.starts_with("# "));
        let start = if is_marked { RowStart::QuotedCommentMark } else { RowStart::Plain };
        if self.table.grid.end_row(line, start)? {
            self.table.row_added()?;
        }
        Ok(())
    }

    fn note_copy<'c, 'v>(&mut self, cell: &'c Cell<'v>) -> Result<&'c Cell<'v>, ReadError> {
        if let Value::Text(text) = &cell.value {
            self.text_bytes += text.len() as u64;
            check_text(self.text_bytes)?;
        }
        let copied = (!self.is_numeric(&cell.value), cell.place);
        self.first_copied = Some(self.first_copied.map_or(copied, |first| first.min(copied)));
        Ok(cell)
    }

    /// Returns the message about merged cells, if any were copied, and whether a number was among
    /// them.
    pub fn merged_cells(&self) -> Option<(Warning, bool)> {
        let (is_text, place) = self.first_copied?;
        let text = format!(
            "a merged cell, such as {place}, gives its value to all the cells that it covers"
        );
        Some((Warning::doubt(text), !is_text))
    }

    pub fn into_table(self) -> Table<'a> {
        self.table
    }
}

fn twice(place: Place) -> ReadError {
    damaged(format!("row {} has a cell twice", place.row + 1))
}

/// Returns the cell whose block covers `column`, and drops the cells before it from `cells`.
fn cell_at<'c, 'v>(
    cells: &mut &'c [Cell<'v>],
    column: u64,
    block: fn(&Cell<'_>) -> Size,
) -> Option<&'c Cell<'v>> {
    while let [first, rest @ ..] = *cells
        && first.place.column + block(first).columns <= column
    {
        *cells = rest;
    }
    cells.first().filter(|cell| cell.place.column <= column)
}

fn as_text<'t>(value: &'t Value<'_>, mark: DecimalMark, scratch: &'t mut String) -> &'t str {
    scratch.clear();
    let written = match *value {
        Value::Text(ref text) => return text,
        // This must not be empty, because in a matrix an empty cell would mean a missing road.
        Value::Unknown => return "(a formula with no saved value)",
        Value::Number(number) if mark == DecimalMark::Comma => {
            scratch.write_str(&number.to_string().replace('.', ","))
        }
        Value::Number(number) => write!(scratch, "{number}"),
        Value::Seconds(seconds) => {
            let sign = if seconds.round() < 0.0 { "-" } else { "" };
            let whole = seconds.abs().round() as u64;
            write!(scratch, "{sign}{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
        }
    };
    written.expect("a string takes any text");
    scratch
}
