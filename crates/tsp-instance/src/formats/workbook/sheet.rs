//! The cells of one sheet, as the text that a table has.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xlsx};

use crate::formats::table::{Grid, RowStart, is_number_with};
use crate::{DecimalMark, ReadError, memory};

type Packed = Cursor<Vec<u8>>;

pub(super) enum Workbook {
    Xlsx(Box<Xlsx<Packed>>),
    Ods(Box<Ods<Packed>>),
}

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("cannot read the workbook: {:.200}", error.to_string()))
}

impl Workbook {
    /// The name of each sheet of cells, and whether it is shown.
    pub fn sheets(&self) -> Vec<(String, bool)> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        let sheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect()
    }

    /// With `most` cells or a few more, it stops.
    pub fn sheet(&mut self, name: &str, most: usize) -> Result<Sheet, ReadError> {
        let mut sheet = Sheet::default();
        match self {
            Self::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while sheet.cells.len() < most
                    && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
                {
                    sheet.add(cell.pos, cell.value.into(), cell.formula.is_some())?;
                }
            }
            Self::Ods(book) => {
                let values = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = values.start().unwrap_or_default();
                for (row, column, value) in values.used_cells().take(most) {
                    sheet.add((top + row as u32, left + column as u32), value.clone(), false)?;
                }
            }
        }
        sheet.cells.sort_by_key(|cell| (cell.row, cell.column));
        Ok(sheet)
    }
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    cells: Vec<Cell>,
}

#[derive(Debug)]
struct Cell {
    row: u32,
    column: u32,
    value: Value,
}

#[derive(Debug)]
enum Value {
    Number(f64),
    Text(Box<str>),
}

impl Sheet {
    fn add(&mut self, place: (u32, u32), data: Data, is_formula: bool) -> Result<(), ReadError> {
        let (row, column) = place;
        let value = match data {
            // In a matrix, an empty cell would pass for a missing road.
            Data::Empty if is_formula => Value::Text("(a formula with no saved value)".into()),
            Data::Empty => return Ok(()),
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            Data::Float(number) => Value::Number(number),
            Data::DateTime(time) => Value::Text(time_as_text(time).into()),
            other => Value::Text(other.to_string().trim().into()),
        };
        Ok(memory::push(&mut self.cells, Cell { row, column, value })?)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// A comma, if the numbers that are stored as text can only have that. Other numbers have no mark.
    pub fn decimal_mark(&self) -> Option<DecimalMark> {
        let needs = |mark: DecimalMark, other: DecimalMark| {
            self.cells.iter().any(|cell| match &cell.value {
                Value::Text(text) => is_number_with(text, mark) && !is_number_with(text, other),
                Value::Number(_) => false,
            })
        };
        let [point, comma] = [DecimalMark::Point, DecimalMark::Comma];
        (needs(comma, point) && !needs(point, comma)).then_some(comma)
    }

    /// The rows, from the first column that has a cell. Numbers are written with `mark`.
    pub fn into_grid(self, mark: Option<DecimalMark>) -> Result<Grid, ReadError> {
        let left = self.cells.iter().map(|cell| cell.column).min().unwrap_or(0);
        let right = self.cells.iter().map(|cell| cell.column).max().unwrap_or(0);
        let mut grid = Grid::default();
        for row in self.cells.chunk_by(|a, b| a.row == b.row) {
            let line = row[0].row as usize + 1;
            let mut cells = row.iter().peekable();
            for column in left..=right {
                match cells.next_if(|cell| cell.column == column).map(|cell| &cell.value) {
                    Some(Value::Number(number)) if mark == Some(DecimalMark::Comma) => {
                        grid.push_cell(line, &number.to_string().replace('.', ","))?;
                    }
                    Some(Value::Number(number)) => grid.push_cell(line, &number.to_string())?,
                    Some(Value::Text(text)) => grid.push_cell(line, text)?,
                    None => grid.push_cell(line, "")?,
                }
            }
            if cells.next().is_some() {
                return Err(damaged(format!("row {line} has a cell twice")));
            }
            // A sheet has no comments, but a note may be typed as one.
            let is_marked = matches!(&row[0].value, Value::Text(text) if text.starts_with("# "));
            grid.end_row(
                line,
                if is_marked { RowStart::QuotedCommentMark } else { RowStart::Plain },
            )?;
        }
        Ok(grid)
    }
}

fn time_as_text(time: ExcelDateTime) -> String {
    /// The day after the year 9999.
    const LAST_DAY: f64 = 2_958_466.0;
    let days = time.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return days.to_string();
    }
    if time.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    match (hour, minute, second) {
        (0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        _ => format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
    }
}
