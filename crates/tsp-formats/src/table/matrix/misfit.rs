//! Why a table is no matrix, and how close it comes to one.

use super::block::{distance, is_zero_or_blank};
use super::candidate::MAX_POINT_COLUMNS;
use crate::table::fit::Evidence;
use crate::table::grid::{Row, sample};
use crate::table::trim::Trimmed;
use crate::{InstanceError, ReadError};

pub(super) fn explain(table: &Trimmed<'_>, body: &[Row<'_>]) -> (Evidence, ReadError) {
    let rows = sample(body);
    let count = |row: &Row<'_>| row.cells().filter(|cell| distance(cell).is_some()).count();
    let mut counts: Vec<usize> = rows.iter().map(count).collect();
    let total: usize = counts.iter().sum();
    counts.sort_unstable();
    let Some(&usual) = counts.get(counts.len() / 2) else {
        return (Evidence::Nothing, InstanceError::NoCities.into());
    };

    let is_total = |&&(_, cities): &&(usize, usize)| cities.checked_pow(2) == Some(total);
    if let Some((_, cities)) =
        table.remarks.counts.iter().find(is_total).filter(|it| it.1 != body.len())
    {
        let cause = format!(
            "the numbers would fill a matrix of {cities} cities, but each of its rows must be on one line"
        );
        return (Evidence::Likely, ReadError::at(rows[0].line(), cause));
    }

    // In a matrix that has lost some rows, each zero is still to the right of the one above.
    let zero_in =
        |row: &Row<'_>| (0..row.width()).rfind(|&place| is_zero_or_blank(row.cell(place)));
    let zeros: Option<Vec<usize>> = rows.iter().map(zero_in).collect();
    let zeros = zeros.filter(|zeros| zeros.is_sorted_by(|a, b| a < b));
    let evidence = match zeros {
        Some(_) if usual > MAX_POINT_COLUMNS && rows.len() >= MAX_POINT_COLUMNS => {
            Evidence::Certain
        }
        Some(_) if usual == MAX_POINT_COLUMNS && rows.len() + 1 == usual => Evidence::Strong,
        _ if usual <= MAX_POINT_COLUMNS => Evidence::Nothing,
        _ if body.len() != usual && body.len() <= 2 * usual => Evidence::Faint,
        _ => Evidence::Nothing,
    };
    let is_odd = |row: &&Row<'_>| count(row) != usual;
    if let Some(row) = rows.iter().find(is_odd).filter(|_| body.len() == usual) {
        let cause =
            format!("the row has {} numbers, but the matrix has {usual} cities", count(row));
        return (evidence, ReadError::at(row.line(), cause));
    }
    let jump = zeros
        .filter(|_| body.len() < usual)
        .and_then(|zeros| zeros.windows(2).position(|two| two[1] > two[0] + 1));
    let hint = if jump.is_some() { "; a row seems to be missing above this line" } else { "" };
    let cause = format!(
        "a matrix must be square, but this has {} rows of {usual} numbers{hint}",
        body.len()
    );
    (evidence, ReadError::at(rows[jump.map_or(0, |above| above + 1)].line(), cause))
}
