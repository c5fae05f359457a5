//! The cells of an xlsx, through calamine.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, DataRef, ExcelDateTime, Reader, SheetType, SheetVisible};

use super::cell::{Cell, CellSink, Place, SheetEntry, Size, Value, damaged, iso_seconds};
use super::xlsx_parts::Parts;
use crate::ReadError;
use crate::common::Archive;

pub(super) struct Xlsx {
    book: calamine::Xlsx<Cursor<Vec<u8>>>,
    parts: Parts,
}

impl Xlsx {
    pub fn new(mut archive: Archive) -> Result<Self, ReadError> {
        let parts = Parts::check(&mut archive)?;
        Ok(Self { book: calamine::Xlsx::new(archive.into_packed()).map_err(damaged)?, parts })
    }

    pub fn is_calculated(&self) -> bool {
        self.parts.is_calculated
    }

    pub fn sheets(&self) -> Vec<SheetEntry> {
        let sheets = self.book.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet);
        let entry = |sheet: &calamine::Sheet| SheetEntry {
            name: sheet.name.clone(),
            is_shown: sheet.visible == SheetVisible::Visible,
        };
        sheets.map(entry).collect()
    }

    pub fn is_empty(&mut self, name: &str) -> Result<bool, ReadError> {
        let mut cells = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if value_of(cell.value, cell.formula.is_some()).is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn read(&mut self, name: &str, sink: CellSink<'_>) -> Result<(), ReadError> {
        let spans = self.spans(name)?;
        let mut cells = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_formula = cell.formula.is_some();
            if let Some(value) = value_of(cell.value, is_formula) {
                let place = Place { row: cell.pos.0.into(), column: cell.pos.1.into() };
                let span = spans.get(&cell.pos).copied().unwrap_or(Size::ONE);
                sink(Cell { place, value, is_formula, repeats: Size::ONE, span })?;
            }
        }
        Ok(())
    }

    /// The merged cells, by row and column. They are listed after the sheet's last row.
    fn spans(&mut self, name: &str) -> Result<HashMap<(u32, u32), Size>, ReadError> {
        if !self.parts.has_merged_cells {
            return Ok(HashMap::new());
        }
        let count = |first: u32, last: u32| u64::from(last.saturating_sub(first)) + 1;
        let span = |calamine::Dimensions { start, end }| {
            (start, Size { rows: count(start.0, end.0), columns: count(start.1, end.1) })
        };
        Ok(self
            .book
            .merge_cells_by_sheet_name(name)
            .map_err(damaged)?
            .into_iter()
            .map(span)
            .collect())
    }
}

fn value_of(data: DataRef<'_>, is_formula: bool) -> Option<Value<'_>> {
    match data {
        DataRef::Empty => is_formula.then_some(Value::Unknown),
        DataRef::Float(number) => Some(Value::Number(number)),
        DataRef::SharedString(text) => Value::of_text(text),
        DataRef::DateTime(time) => Some(time_or_date(time)),
        DataRef::DateTimeIso(text) => {
            iso_seconds(&text).map(Value::Seconds).or_else(|| Value::of_text(text))
        }
        other => Value::of_text(Data::from(other).to_string()),
    }
}

fn time_or_date(time: ExcelDateTime) -> Value<'static> {
    /// The day after the year 9999.
    const MAX_DAY: f64 = 2_958_466.0;
    /// Smaller values are durations, because the format `h:mm` hides whole days, and nobody means a
    /// date in the calendar's first year.
    const MIN_DAY: f64 = 366.0;
    let days = time.as_f64();
    if time.is_duration() || days < MIN_DAY {
        return Value::Seconds(days * 86_400.0);
    }
    if !(MIN_DAY..MAX_DAY).contains(&days) {
        return Value::Number(days);
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    let text = match (hour, minute, second) {
        (0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        _ => format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
    };
    Value::Text(text.into())
}
