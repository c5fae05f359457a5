//! Workbooks, through calamine: xlsx and ods. One sheet is read, as any table is.

mod limits;
mod sheet;

use calamine::{Ods, Reader, Xlsx};

use self::sheet::{Workbook, damaged};
use super::common::{Archive, Options, quoted};
use super::table::{Origin, Table, list};
use crate::{Choice, Input, ReadError, Warning};

pub(super) fn read(mut archive: Archive, options: &Options) -> Result<Input, ReadError> {
    limits::check(&mut archive)?;
    let mut workbook = if archive.find("workbook.xml").is_some() {
        Workbook::Xlsx(Box::new(Xlsx::new(archive.into_packed()).map_err(damaged)?))
    } else {
        Workbook::Ods(Box::new(Ods::new(archive.into_packed()).map_err(damaged)?))
    };
    if let Some(wanted) = &options.sheet {
        let name = find_sheet(&workbook, wanted)?;
        return read_sheet(&mut workbook, &name, options);
    }

    let mut filled = Vec::new();
    for (name, is_shown) in workbook.sheets() {
        if is_shown && !workbook.sheet(&name, 1).is_ok_and(|sheet| sheet.is_empty()) {
            filled.push(name);
        }
    }
    let (first, others) = filled.split_first().ok_or(ReadError::new("the workbook is empty"))?;
    let outcome = read_sheet(&mut workbook, first, options);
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

/// By its name, in any letter case, or else by its place from 1.
fn find_sheet(workbook: &Workbook, wanted: &str) -> Result<String, ReadError> {
    let names: Vec<String> = workbook.sheets().into_iter().map(|(name, _)| name).collect();
    let by_name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
    let by_place = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    by_name.or_else(by_place).cloned().ok_or_else(|| {
        ReadError::new(format!("there is no sheet {}, but only {}", quoted(wanted), listed(&names)))
    })
}

fn read_sheet(workbook: &mut Workbook, name: &str, options: &Options) -> Result<Input, ReadError> {
    let mut read = || {
        let sheet = workbook.sheet(name, usize::MAX)?;
        let decimal_mark = options.decimal_mark.or_else(|| sheet.decimal_mark());
        let options = &Options { decimal_mark, ..options.clone() };
        let mut table = Table::new(Origin::Text { separator: '\t' }, options);
        table.grid = sheet.into_grid(decimal_mark)?;
        table.finish(None)
    };
    let mut input = read().map_err(|error| error.in_sheet(name))?;
    input.notes.insert(0, format!("sheet {}, whose rows count as lines", quoted(name)));
    Ok(input)
}

fn listed(names: &[String]) -> String {
    list(&names.iter().map(|name| quoted(name)).collect::<Vec<_>>(), names.len())
}
