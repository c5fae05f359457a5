//! Whether the first row of a table of numbers is ids or distances.
//!
//! This is three cities with the ids 1 to 3, or else four cities:
//!
//! ```text
//! 0 1 2 3
//! 1 0 5 7
//! 2 5 0 4
//! 3 7 4 0
//! ```

use super::block::{Shape, distance};
use super::candidate::{Candidate, MAX_POINT_COLUMNS};
use crate::table::fit::Evidence;
use crate::table::grid::{Row, column};
use crate::table::headings::{count_up, start_of_run};
use crate::table::ids::distinct_numbers;
use crate::table::number::{is_integer, is_number};
use crate::table::remarks::Remarks;
use crate::table::trim::Trimmed;
use crate::{Choice, Warning};

/// The better of the `plain` matrix and the one that has the first of the `rows` for its top.
pub(super) fn settle<'a>(
    table: &Trimmed<'_>,
    plain: Option<Candidate<'a>>,
    rows: &'a [Row<'a>],
    remarks: &mut Remarks,
) -> Option<Candidate<'a>> {
    let is_open = table.options.has_header.is_none() && !table.has_header;
    let has_top = plain.as_ref().is_some_and(|plain| plain.top.is_some());
    let Some((&first, rest)) = rows.split_first().filter(|_| is_open && !has_top) else {
        return plain;
    };
    let ids = || first.cells().skip_while(|cell| !is_number(cell));
    if distinct_numbers(ids().skip(1)).is_none() {
        return plain;
    }
    let is_run = ids().count() > 2 && start_of_run(ids()).is_some();
    let is_convincing = |it: &Candidate<'_>| {
        let is_wide = it.block.cities > MAX_POINT_COLUMNS || is_run;
        let least = if is_run {
            Evidence::Faint
        } else if is_wide {
            Evidence::Likely
        } else {
            Evidence::Strong
        };
        let has_count = |cities: usize| remarks.counts.iter().any(|&(_, count)| count == cities);
        let contradicts_count = has_count(rows.len()) && !has_count(it.block.cities);
        it.top.is_some()
            && !contradicts_count
            && (it.named.is_some() || it.block.cities > 2 && it.evidence() >= least)
    };
    let Some(headed) = Candidate::best(table, Some(first), rest).filter(is_convincing) else {
        return plain;
    };
    let Some(plain) = plain.filter(|plain| plain.evidence() > Evidence::Faint) else {
        return Some(headed);
    };
    let are_ids = match plain.block.shape {
        _ if !plain.block.is_regular() => headed.block.is_regular(),
        Shape::Square if headed.named.is_some() && plain.block.start == 0 => {
            are_ids(first, &headed, remarks)
        }
        Shape::Square => {
            headed.named.is_some()
                && plain.named.is_none()
                && headed.block.start <= plain.block.start
        }
        _ => headed.named.is_some() || is_run,
    };
    Some(if are_ids { headed } else { plain })
}

/// For a `first` row that repeats the first column, as it does in any symmetric matrix too.
fn are_ids(first: Row<'_>, headed: &Candidate<'_>, remarks: &mut Remarks) -> bool {
    let block = &headed.block;
    let rows = block.rows;
    let corner = first.cell(0);
    let side = || column(rows, 0);
    // The distances along a line of cities rise as ids do.
    let at = |row: Row<'_>, place: usize| distance(row.cell(place)).unwrap_or(f64::NAN);
    let is_line = (2..first.width()).all(|to| at(first, 1) + at(rows[0], to) == at(first, to));
    let distances = || block.cells().filter(|cell| distance(cell).is_some_and(|it| it != 0.0));

    let is_like_diagonal =
        (0..rows.len()).any(|row| block.cell(row, row).eq_ignore_ascii_case(corner));
    let is_written_apart = rows.len() > 2 && side().all(is_integer) && !distances().any(is_integer);
    let is_in_order = first.cells().skip(1).zip(side()).all(|(above, beside)| above == beside);
    let counts_rows = start_of_run(side()) == Some(0) || count_up(side()) && !is_line;
    if !is_number(corner) && (!is_like_diagonal || counts_rows)
        || corner.is_empty() && (is_written_apart || !is_in_order)
    {
        return true;
    }

    let ids = distinct_numbers(side()).unwrap_or_default();
    let least = ids.first().map_or(0.0, |&least| least as f64);
    let rise_above_distances =
        ids.len() > 2 && ids.is_sorted() && distances().filter_map(distance).all(|it| it < least);
    let is_run = ids.len() > 3 && start_of_run(side()).is_some();
    let are_like_ids = !is_line && (is_run || rise_above_distances);
    if !corner.is_empty() && !are_like_ids {
        return false;
    }
    // If only the first row equals its column in an otherwise asymmetric matrix, both hold ids.
    let are_ids = corner.is_empty()
        && !is_line
        && rows.len() >= MAX_POINT_COLUMNS
        && (are_like_ids || !block.is_symmetric());
    let [taken, not_taken] = if are_ids { ["ids", "distances"] } else { ["distances", "ids"] };
    let text = format!(
        "the first row and column are taken for {taken}, but may be {not_taken}; say whether there \
         is a header"
    );
    remarks.warn(Warning::doubt_at(first.line(), text).asking_for(Choice::Header));
    are_ids
}
