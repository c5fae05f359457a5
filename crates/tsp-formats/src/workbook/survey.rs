//! The first pass over a sheet. It enforces the size limits, and collects what the second pass
//! needs to know in advance.

use std::collections::BTreeMap;

use super::cell::{Cell, Place, Value, damaged};
use crate::table::{MAX_COLUMNS, is_number_with};
use crate::{DecimalMark, ReadError, Warning};

/// The limit on the non-blank rows times the columns that they span. It fits the largest matrix.
const MAX_AREA: u64 = (MAX_COLUMNS * MAX_COLUMNS) as u64;
/// Repeats are limited, because one attribute of an ods can repeat a cell any number of times.
const MAX_REPEATED_CELLS: u64 = 20_000_000;
/// The total text is limited, because any number of cells may share one long text, and the table
/// has a copy for each.
const MAX_TEXT_BYTES: u64 = 512 << 20;
/// A longer text is not tried as a number.
const MAX_NUMBER_BYTES: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The columns that have a cell.
    columns: BTreeMap<u64, Formulas>,
    last_row: Option<u64>,
    filled_rows: u64,
    repeated_cells: u64,
    pub text_bytes: u64,
    /// Whether some number that is stored as text parses only with a decimal point, or only with a
    /// decimal comma.
    needs_point: bool,
    needs_comma: bool,
    /// The first formula that has no value, and how many there are.
    unknown: Option<(Place, u64)>,
}

/// The formulas of a column that have a value.
#[derive(Debug, Default)]
struct Formulas {
    first: Option<Place>,
    count: u64,
    zeros: u64,
}

impl Survey {
    pub fn add(&mut self, cell: &Cell<'_>) -> Result<(), ReadError> {
        let Cell { place, repeats, .. } = *cell;
        if self.last_row > Some(place.row) {
            return Err(damaged(format!("the cell {place} comes after a later row")));
        }
        if self.last_row.replace(place.row) != Some(place.row) {
            self.filled_rows += repeats.rows;
        }
        self.repeated_cells = self.repeated_cells.saturating_add(repeats.area() - 1);
        if self.repeated_cells > MAX_REPEATED_CELLS {
            let cause = format!("it repeats more than the limit of {MAX_REPEATED_CELLS} cells");
            return Err(ReadError::new(cause + "; save it as CSV"));
        }
        match &cell.value {
            Value::Text(text) => self.add_text(text, repeats.area())?,
            Value::Unknown => self.unknown.get_or_insert((place, 0)).1 += repeats.area(),
            Value::Number(_) | Value::Seconds(_) => {}
        }
        for column in (place.column..place.column + repeats.columns).take(MAX_COLUMNS + 1) {
            let formulas = self.columns.entry(column).or_default();
            if cell.is_formula && cell.value != Value::Unknown {
                let is_zero = matches!(cell.value, Value::Number(0.0) | Value::Seconds(0.0));
                formulas.first.get_or_insert(Place { column, ..place });
                formulas.count += repeats.rows;
                formulas.zeros += if is_zero { repeats.rows } else { 0 };
            }
        }
        self.check_extent(place.row)
    }

    fn add_text(&mut self, text: &str, copies: u64) -> Result<(), ReadError> {
        self.text_bytes += text.len() as u64 * copies;
        check_text(self.text_bytes)?;
        if text.len() <= MAX_NUMBER_BYTES {
            let [point, comma] =
                [DecimalMark::Point, DecimalMark::Comma].map(|it| is_number_with(text, it));
            self.needs_point |= point && !comma;
            self.needs_comma |= comma && !point;
        }
        Ok(())
    }

    fn check_extent(&self, row: u64) -> Result<(), ReadError> {
        let columns = self.span();
        let width = columns.end - columns.start;
        if width <= MAX_COLUMNS as u64 && width * self.filled_rows <= MAX_AREA {
            return Ok(());
        }
        let corner = Place { row, column: columns.end - 1 };
        Err(ReadError::new(format!(
            "its cells reach to {corner}, which is more than the limit of {MAX_COLUMNS} columns or \
             {MAX_AREA} cells"
        )))
    }

    /// Returns the range from the first column that has a cell to the last.
    pub fn span(&self) -> std::ops::Range<u64> {
        let ends = self.columns.first_key_value().zip(self.columns.last_key_value());
        ends.map_or(0..0, |((&first, _), (&last, _))| first..last + 1)
    }

    pub fn has_column(&self, column: u64) -> bool {
        self.columns.contains_key(&column)
    }

    /// Returns a comma if the numbers that are stored as text require one. Numbers that are stored
    /// as numbers have no decimal mark.
    pub fn decimal_mark(&self) -> Option<DecimalMark> {
        (self.needs_comma && !self.needs_point).then_some(DecimalMark::Comma)
    }

    /// Warns of formulas that seem not to have been calculated. A library that writes formulas
    /// leaves them with no value, or with 0. So unless the workbook `is_calculated`, it is
    /// suspicious if all the formulas of a sheet or of a column are zero.
    pub fn doubt_formulas(&self, is_calculated: bool) -> Option<Warning> {
        const ADVICE: &str =
            "open the workbook in a spreadsheet program, recalculate it, and save it";
        if let Some((first, count)) = self.unknown {
            let text = format!("formulas have no saved value ({count}, from {first} on); {ADVICE}");
            return Some(Warning::doubt(text));
        }
        let is_all_zeros = |formulas: &&Formulas| formulas.zeros == formulas.count;
        let min_count = if self.columns.values().all(|it| is_all_zeros(&it)) { 1 } else { 2 };
        let suspects =
            self.columns.values().filter(is_all_zeros).filter(|it| it.count >= min_count);
        let count: u64 = suspects.clone().map(|formulas| formulas.count).sum();
        let first =
            suspects.filter_map(|formulas| formulas.first).min().filter(|_| !is_calculated)?;
        Some(Warning::doubt(format!(
            "formulas that seem never to have been calculated count as 0 ({count}, from {first} on); \
             {ADVICE}"
        )))
    }
}

pub(super) fn check_text(bytes: u64) -> Result<(), ReadError> {
    if bytes > MAX_TEXT_BYTES {
        let limit = MAX_TEXT_BYTES >> 20;
        return Err(ReadError::new(format!(
            "its cells have more than the limit of {limit} MiB of text"
        )));
    }
    Ok(())
}
