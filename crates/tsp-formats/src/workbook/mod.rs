//! Reads xlsx and ods workbooks. One sheet is read, by the same rules as any other table.
//!
//! A sheet is never held in memory whole. Its cells are streamed twice, first to a [`Survey`] and
//! then to [`Rows`].

mod cell;
mod ods;
mod rows;
mod survey;
mod xlsx;
mod xlsx_parts;

use self::cell::{CellSink, SheetEntry};
use self::ods::Ods;
use self::rows::Rows;
use self::survey::Survey;
use self::xlsx::Xlsx;
use super::common::{Archive, Options, quoted};
use super::table::{Origin, Table, list};
use crate::{Choice, Input, ReadError, Warning};

enum Workbook {
    Xlsx(Box<Xlsx>),
    Ods(Ods),
}

impl Workbook {
    fn sheets(&self) -> Vec<SheetEntry> {
        match self {
            Self::Xlsx(book) => book.sheets(),
            Self::Ods(book) => book.sheets(),
        }
    }

    /// A damaged sheet does not count as empty, so that reading it reports what is wrong.
    fn is_empty(&mut self, sheet: &str) -> bool {
        match self {
            Self::Xlsx(book) => book.is_empty(sheet).unwrap_or(false),
            Self::Ods(book) => book.is_empty(sheet),
        }
    }

    /// Whether the file shows that a spreadsheet program has calculated its formulas.
    fn is_calculated(&self) -> bool {
        match self {
            Self::Xlsx(book) => book.is_calculated(),
            Self::Ods(book) => book.is_calculated(),
        }
    }

    fn read(&mut self, sheet: &str, sink: CellSink<'_>) -> Result<(), ReadError> {
        match self {
            Self::Xlsx(book) => book.read(sheet, sink),
            Self::Ods(book) => book.read(sheet, sink),
        }
    }
}

pub(super) fn read(archive: Archive, options: &Options) -> Result<Input, ReadError> {
    let mut workbook = if archive.find("workbook.xml").is_some() {
        Workbook::Xlsx(Box::new(Xlsx::new(archive)?))
    } else {
        Workbook::Ods(Ods::new(archive)?)
    };
    if let Some(wanted) = &options.sheet {
        let name = find_sheet(&workbook, wanted)?;
        return read_sheet(workbook, &name, options);
    }

    let mut filled = Vec::new();
    for SheetEntry { name, is_shown } in workbook.sheets() {
        if is_shown && !workbook.is_empty(&name) {
            filled.push(name);
        }
    }
    let (first, others) = filled.split_first().ok_or(ReadError::new("the workbook is empty"))?;
    let outcome = read_sheet(workbook, first, options);
    if others.is_empty() {
        return outcome;
    }
    let advice = format!("the workbook also has {}; choose a sheet", listed(others));
    match outcome {
        Ok(mut input) => {
            let text = format!("sheet {} is read, but {advice}", quoted(first));
            input.warnings.push(Warning::doubt(text).asking_for(Choice::Sheet));
            Ok(input)
        }
        Err(error) => {
            Err(ReadError::new(format!("{error}. But {advice}")).asking_for(Choice::Sheet))
        }
    }
}

/// Finds a sheet by its name in any letter case, or else by its number counted from 1.
fn find_sheet(workbook: &Workbook, wanted: &str) -> Result<String, ReadError> {
    let names: Vec<String> = workbook.sheets().into_iter().map(|sheet| sheet.name).collect();
    let by_name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
    let by_place = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    by_name.or_else(by_place).cloned().ok_or_else(|| {
        ReadError::new(format!("there is no sheet {}, but only {}", quoted(wanted), listed(&names)))
    })
}

fn read_sheet(workbook: Workbook, name: &str, options: &Options) -> Result<Input, ReadError> {
    let mut input = read_table(workbook, name, options).map_err(|error| error.in_sheet(name))?;
    input.notes.insert(0, format!("sheet {}, whose rows count as lines", quoted(name)));
    Ok(input)
}

fn read_table(mut workbook: Workbook, name: &str, options: &Options) -> Result<Input, ReadError> {
    let mut survey = Survey::default();
    workbook.read(name, &mut |cell| survey.add(&cell))?;
    let formulas = survey.doubt_formulas(workbook.is_calculated());
    let decimal_mark = options.decimal_mark.or_else(|| survey.decimal_mark());
    let options = &Options { decimal_mark, ..options.clone() };
    let table = Table::new(Origin::Text { separator: '\t' }, options);
    let mut rows = Rows::new(table, &survey, decimal_mark);
    let outcome = workbook.read(name, &mut |cell| rows.add(cell)).and_then(|()| rows.end_row());
    // The workbook is freed first, because building the instance needs the memory.
    drop(workbook);

    let merged = rows.merged_cells();
    let mut input = outcome.and_then(|()| rows.into_table().finish(None)).map_err(|error| {
        let doubts = formulas.iter().chain(merged.iter().map(|(doubt, _)| doubt));
        doubts.fold(error, ReadError::after)
    })?;
    input.warnings.extend(formulas);
    match merged {
        Some((doubt, true)) => input.warnings.push(doubt),
        Some((note, false)) => input.notes.push(note.to_string()),
        None => {}
    }
    Ok(input)
}

fn listed(names: &[String]) -> String {
    list(&names.iter().map(|name| quoted(name)).collect::<Vec<_>>(), names.len())
}
