//! Names with spaces, in a table whose cells are separated by spaces too.
//!
//! ```text
//! 1 Depot    14.2 84.0
//! 2 Mill End 75.9 26.0
//! ```
//!
//! Every row has the same cells before its name and after it, so all that lies between is the name.

use super::grid::{Grid, Origin, Row};
use super::number::{is_integer, is_number, is_text};
use super::split::SPACES;
use super::trim::Trimmed;
use crate::common::quoted;
use crate::{ReadError, Warning};

/// All the rows again, with the words of each name in one cell, if some names have several.
pub(super) fn join_names(
    table: &Trimmed<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Grid>, ReadError> {
    let Some([before, after]) = cells_beside_names(table) else { return Ok(None) };
    let mut grid = Grid::default();
    let mut body = table.body().iter().peekable();
    let mut doubt = None;
    for &row in table.all_rows {
        let mut cells: Vec<&str> = row.cells().collect();
        let name;
        if body.next_if(|data| data.is(row)).is_some() {
            let words = before..cells.len() - after;
            name = cells[words.clone()].join(" ");
            if is_number(cells[words.start]) || is_number(cells[words.end - 1]) {
                let text = || format!("{} is taken for one name, with its number", quoted(&name));
                doubt.get_or_insert_with(|| Warning::doubt_at(row.line(), text()));
            }
            cells.splice(words, [name.as_str()]);
        }
        grid.push_row(row.line(), cells, row.start())?;
    }
    warnings.extend(doubt);
    Ok(Some(grid))
}

/// How many cells each row has before its name, and how many after it.
fn cells_beside_names(table: &Trimmed<'_>) -> Option<[usize; 2]> {
    let body = table.body();
    let width = body.first()?.width();
    let is_ragged = body.iter().any(|row| row.width() != width);
    let header_width = table.titles().last().map(|row| row.width()).filter(|&it| it < width);
    if table.origin != (Origin::Text { separator: SPACES }) || !is_ragged && header_width.is_none()
    {
        return None;
    }
    let [mut before, mut after] = [usize::MAX; 2];
    for row in body {
        let start = row.cells().position(is_text)?;
        before = before.min(start);
        after = after.min(row.cells().skip(start).skip_while(|cell| is_text(cell)).count());
    }
    let numbers_beside = |row: Row<'_>| -> Vec<bool> {
        row.cells()
            .take(before)
            .chain(row.cells().skip(row.width() - after))
            .map(is_number)
            .collect()
    };
    let usual = numbers_beside(body[0]);
    // 39 belongs to the name in `Pier 39 1.5 2.5`, and probably also in `Pier 39 1 2` if other names
    // have several words.
    let has_long_names =
        body.iter().any(|row| row.cells().filter(|cell| is_text(cell)).count() > 1);
    let is_set_apart = |row: &Row<'_>| {
        let [last_word, next] = [1, 0].map(|back| row.cell(row.width() - after - back));
        !is_number(last_word)
            || is_integer(last_word)
                && (!is_integer(next)
                    || has_long_names && is_text(row.cell(row.width().saturating_sub(after + 2))))
    };
    let are_aligned = body.iter().all(|row| numbers_beside(*row) == usual && is_set_apart(row));
    let has_two_numbers = |cells: &[bool]| cells.iter().filter(|&&is_number| is_number).count() > 1;
    let has_coordinates = has_two_numbers(&usual[..before]) || has_two_numbers(&usual[before..]);
    let fits_header = header_width == Some(before + 1 + after);
    (are_aligned && has_coordinates && (is_ragged || fits_header)).then_some([before, after])
}
