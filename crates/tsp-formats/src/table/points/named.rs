//! Points below a header that names their coordinates.

use super::axes::{Axes, by_name};
use super::columns::Columns;
use crate::table::fit::{Evidence, Fit};
use crate::table::grid::{Origin, Row, column, is_mostly, width_of};
use crate::table::header::Headed;
use crate::table::headings::count_up;
use crate::table::number::is_number;
use crate::table::split::SPACES;
use crate::table::trim::{Trimmed, is_value};
use crate::{Choice, Warning};

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Option<Fit<'a, Columns>> {
    Headed::candidates(table).find_map(|headed| match by_name(&headed) {
        Ok(axes) => under_header(headed, axes?),
        Err(reason) => Some(Fit::misfit(Evidence::Plausible, reason)),
    })
}

fn under_header(mut headed: Headed<'_>, axes: Axes) -> Option<Fit<'_, Columns>> {
    let header = headed.header?;
    // A comment may be prose that happens to mention x and y.
    let fits_columns = headed.headings.len() >= width_of(headed.sample())
        && axes.places[..2].iter().all(|&axis| is_mostly(&headed.body, axis, is_number));
    if header.is_comment() && !fits_columns && !headed.body.is_empty() {
        return None;
    }
    let has_coordinates = |row: Row<'_>| axes.places.iter().all(|&axis| is_number(row.cell(axis)));
    // A label such as `#12 High St` begins as a comment does, and its city must not be lost.
    let is_city = |row: Row<'_>| {
        let first = row.cell(0);
        first != "#" && !first.starts_with("# ") && !first.starts_with("//") && has_coordinates(row)
    };
    headed.body = headed.table.below_with_comments(header, is_city);

    let mut above = headed.table.body().iter().take_while(|row| row.line() < header.line());
    let lost = above.find(|&&row| row.width() <= headed.width() && has_coordinates(row));
    let text = "this row has coordinates, but is above the header, and so is left out";
    let doubts = [
        lost.map(|row| Warning::doubt_at(row.line(), text)),
        headed
            .body
            .iter()
            .find(|it| it.is_comment())
            .map(|it| Warning::CommentReadAsCity(it.line())),
        doubt_counting_x(&headed, &axes),
        doubt_shifted_cells(&headed).filter(|_| !header.is_comment()),
    ];
    headed.remarks.warnings.extend(doubts.into_iter().flatten());
    let cells = || axes.places.iter().flat_map(|&axis| column(headed.sample(), axis));
    let evidence = match cells().filter(|cell| is_value(cell)).count() {
        values if values == cells().count() => Evidence::Strong,
        0 => Evidence::Faint,
        _ => Evidence::Likely,
    };
    Some(Fit { evidence, reading: Columns::reading(axes, headed) })
}

/// A title such as `x y positions` passes for a header, and then its x is above the ids.
fn doubt_counting_x(headed: &Headed<'_>, axes: &Axes) -> Option<Warning> {
    let body = &headed.body;
    let is_spare = |place: usize| !axes.places.contains(&place) && is_number(body[0].cell(place));
    let counts = axes.places[0] == 0 && body.len() > 3 && count_up(column(body, 0));
    (counts && (0..headed.width()).any(is_spare)).then(|| {
        let name = headed.name(0);
        let text =
            format!("{name} counts the rows, as ids do; if it is no coordinate, name the columns");
        Warning::doubt(text).asking_for(Choice::Columns)
    })
}

/// When a cell is lost with its separator, those after it move to the left.
fn doubt_shifted_cells(headed: &Headed<'_>) -> Option<Warning> {
    let Origin::Text { separator } = headed.table.origin else { return None };
    let width = headed.width();
    let short = headed.body.iter().find(|row| row.written_width() < width)?;
    let has_split_heading = separator == SPACES && width_of(&headed.body) < width;
    (is_mostly(&headed.body, width - 1, is_number) || has_split_heading).then(|| {
        let counts = format!("{} cells under {width} headings", short.written_width());
        let text = format!("the row has {counts}, so they may not be in their own columns");
        Warning::doubt_at(short.line(), text)
    })
}
