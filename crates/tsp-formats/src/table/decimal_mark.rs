//! Whether a table's numbers have a point or a comma before their decimals.

use super::grid::Origin;
use super::number::{is_integer, is_number, parse};
use super::remarks::Remarks;
use crate::common::quoted;
use crate::{Choice, DecimalMark, ReadError, Warning};

/// Returns the mark that the user has `chosen`, or else the one with which more of the `cells`
/// parse before the first failure. Each cell comes with its line. The result is `None` if no number
/// has a comma, and a point can then be used.
pub(super) fn find_decimal_mark<'a>(
    cells: impl Iterator<Item = (usize, &'a str)> + Clone,
    chosen: Option<DecimalMark>,
    origin: Origin,
    remarks: &mut Remarks,
) -> Result<Option<DecimalMark>, ReadError> {
    if chosen.is_some() {
        return Ok(chosen);
    }
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    let has_semicolons = origin == Origin::Text { separator: ';' };
    let with_comma = cells.clone().find(|(_, cell)| cell.contains(',') && is_number(cell));
    let first_failure = |mark: DecimalMark| {
        cells.clone().position(|(_, cell)| parse(cell, mark).is_none() && is_number(cell))
    };
    let Some((line, cell)) = with_comma else {
        if has_semicolons && first_failure(DecimalMark::Comma).is_none() {
            remarks.warnings.extend(doubt_points(cells));
        }
        return Ok(None);
    };
    Ok(Some(match (first_failure(DecimalMark::Point), first_failure(DecimalMark::Comma)) {
        (None, None) if has_semicolons => DecimalMark::Comma,
        (None, None) => return Err(ask_for_decimal_mark(line, cell)),
        (None, Some(_)) => DecimalMark::Point,
        (Some(point), Some(comma)) if point > comma => DecimalMark::Point,
        (Some(_), _) => DecimalMark::Comma,
    }))
}

/// Warns if points may separate thousands. Numbers such as `584` and `7.968` together are more
/// likely thousands than three decimals.
fn doubt_points<'a>(cells: impl Iterator<Item = (usize, &'a str)> + Clone) -> Option<Warning> {
    let (line, cell) = cells.clone().find(|(_, cell)| cell.contains('.') && is_number(cell))?;
    let plain = cells.map(|(_, cell)| cell).filter(|cell| is_integer(cell) && *cell != "0");
    let max_digits = plain.map(|cell| cell.trim_start_matches('-').len()).max()?;
    if max_digits > 3 {
        return None;
    }
    let text = format!(
        "the point in {} is taken to mark decimals, but may mark thousands; choose a decimal mark",
        quoted(cell)
    );
    Some(Warning::doubt_at(line, text).asking_for(Choice::DecimalMark))
}

pub(super) fn ask_for_decimal_mark(line: usize, cell: &str) -> ReadError {
    let doubt = format!("the comma in {} may mark decimals or thousands", quoted(cell));
    ReadError::at(line, format!("{doubt}; choose a decimal mark")).asking_for(Choice::DecimalMark)
}
