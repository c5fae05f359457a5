//! Among points, a first row of whole numbers may be a city, a count line or a header.

use crate::table::grid::{Row, sample};
use crate::table::header::Headed;
use crate::table::headings::start_of_run;
use crate::table::number::{is_integer, is_number, is_text, value};
use crate::table::trim::Trimmed;
use crate::{Choice, Warning};

/// What the first row may be, if it is no city.
struct OtherReading {
    name: &'static str,
    is_likelier: bool,
}

/// The table without its first row if that is probably no city, and with a warning of any doubt.
pub(super) fn settle<'a>(table: &'a Trimmed<'a>) -> Headed<'a> {
    let mut headed = Headed::nearest(table);
    let [first, ref rest @ ..] = *table.body() else { return headed };
    let is_open = table.origin.is_text() && table.options.has_header.is_none();
    let is_under_header = table.titles().last().is_some_and(|row| row.width() == first.width());
    if !is_open
        || is_under_header
        || rest.len() < 2
        || first.width() < 2
        || !first.cells().all(is_integer)
    {
        return headed;
    }
    let counts_cities = first.cell(0).parse() == Ok(rest.len());
    let Some(other) = other_reading(first, sample(rest), counts_cities) else { return headed };
    if other.is_likelier && counts_cities {
        headed.body = rest.into();
        headed.remarks.counts.push((first.line(), rest.len()));
    } else if other.is_likelier {
        headed = Headed::new(table, Some(first), rest);
    }
    let [taken, not_taken] =
        if other.is_likelier { [other.name, "a city"] } else { ["a city", other.name] };
    let text = format!(
        "this row is taken for {taken}, but may be {not_taken}; say whether there is a header"
    );
    headed.remarks.warn(Warning::doubt_at(first.line(), text).asking_for(Choice::Header));
    headed
}

/// `counts_cities` says whether the `first` row begins with the number of rows below it.
fn other_reading(first: Row<'_>, below: &[Row<'_>], counts_cities: bool) -> Option<OtherReading> {
    // A program writes a whole column in one way, so a row with no decimals is out of place.
    let is_above_text = below[0].cells().take(first.width()).any(is_text);
    let stands_out = is_above_text || (0..first.width()).any(|column| has_decimals(below, column));
    let header = |is_likelier: bool| Some(OtherReading { name: "a header", is_likelier });
    match start_of_run(first.cells()) {
        Some(0) => return header(stands_out || first.width() > 2),
        Some(1) if stands_out => return header(is_above_text),
        _ if !counts_cities => return None,
        _ => {}
    }
    // In a count line, the other numbers are a flag, the number of dimensions or the count again, or
    // they are outside the range of every city's coordinates.
    let is_beside_count = |cell: &str| ["0", "1", "2", "3", first.cell(0)].contains(&cell);
    let is_like_count_line = first.cells().skip(1).all(is_beside_count);
    let is_outlier = (0..2).any(|column| is_out_of_range(first, below, column));
    if !stands_out && !is_like_count_line && !is_outlier {
        return None;
    }
    Some(OtherReading {
        name: "a count of the cities",
        is_likelier: stands_out && is_like_count_line,
    })
}

fn has_decimals(rows: &[Row<'_>], column: usize) -> bool {
    rows.iter().map(|row| row.cell(column)).all(|cell| is_number(cell) && !is_integer(cell))
}

/// Whether `row` has a larger number in `column` than all the `others`, or a smaller.
fn is_out_of_range(row: Row<'_>, others: &[Row<'_>], column: usize) -> bool {
    let own = value(row.cell(column));
    let values = || others.iter().map(|other| value(other.cell(column)));
    values().all(|other| other < own) || values().all(|other| other > own)
}
