//! The cells of a sheet, in the form that both the xlsx and the ods reader produce.

use std::borrow::Cow;

use crate::ReadError;

/// A cell's total length is limited, because its text may come in any number of pieces.
const MAX_CELL_BYTES: usize = 64 << 20;

/// Takes a sheet's cells, row after row.
pub(super) type CellSink<'a> = &'a mut dyn FnMut(Cell<'_>) -> Result<(), ReadError>;

/// A cell that is not empty, or a block of equal ones.
#[derive(Debug, Clone)]
pub(super) struct Cell<'a> {
    pub place: Place,
    pub value: Value<'a>,
    pub is_formula: bool,
    /// The size of the block over which an ods repeats this cell.
    pub repeats: Size,
    /// The size of the block over which this cell is merged.
    pub span: Size,
}

/// A cell's row and column, both counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub row: u64,
    pub column: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Size {
    pub rows: u64,
    pub columns: u64,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value<'a> {
    Number(f64),
    /// A duration, or a time of day.
    Seconds(f64),
    Text(Cow<'a, str>),
    /// A formula that was saved with no value.
    Unknown,
}

/// What a workbook says of a sheet before it is read.
#[derive(Debug, Clone)]
pub(super) struct SheetEntry {
    pub name: String,
    pub is_shown: bool,
}

impl Size {
    pub const ONE: Self = Self { rows: 1, columns: 1 };

    pub fn area(self) -> u64 {
        self.rows.saturating_mul(self.columns)
    }
}

impl<'a> Value<'a> {
    /// Returns the trimmed text, or `None` if it is blank.
    pub fn of_text(text: impl Into<Cow<'a, str>>) -> Option<Self> {
        let text = match text.into() {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim()),
            Cow::Owned(text) => Cow::Owned(text.trim().to_owned()),
        };
        (!text.is_empty()).then_some(Self::Text(text))
    }

    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Number(number) => Value::Number(number),
            Self::Seconds(seconds) => Value::Seconds(seconds),
            Self::Text(text) => Value::Text(text.into_owned().into()),
            Self::Unknown => Value::Unknown,
        }
    }
}

/// Formats the position as a spreadsheet does, such as `AB12`.
impl std::fmt::Display for Place {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let columns = std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = columns.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        write!(formatter, "{}{}", letters.iter().rev().collect::<String>(), self.row + 1)
    }
}

/// The seconds of a duration in ISO 8601, such as `PT01H05M30S` or `P1DT2H`.
pub(super) fn iso_seconds(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let text = text.strip_prefix('P')?;
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    let days: f64 = if days.is_empty() { 0.0 } else { days.strip_suffix('D')?.parse().ok()? };
    let mut seconds = 86_400.0 * days;
    let mut rest = time;
    for (letter, unit) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            seconds += unit * count.parse::<f64>().ok()?;
            rest = after;
        }
    }
    (rest.is_empty() && seconds.is_finite()).then_some(sign * seconds)
}

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("cannot read the workbook: {:.200}", error.to_string()))
}

pub(super) fn check_cell(bytes: usize) -> Result<(), ReadError> {
    if bytes > MAX_CELL_BYTES {
        let limit = MAX_CELL_BYTES >> 20;
        return Err(ReadError::new(format!("a cell is longer than the limit of {limit} MiB")));
    }
    Ok(())
}
