//! A list of edges below a header that names their two ends.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::columns::is_a_cost;
use crate::Column;
use crate::table::fit::Evidence;
use crate::table::grid::{Row, column};
use crate::table::header::Headed;
use crate::table::headings::{Heading, names};
use crate::table::number::{is_number, is_text, whole};
use crate::table::trim::Trimmed;

/// This many columns are tried for each end.
const MAX_CANDIDATES: usize = 8;

pub(super) fn find<'a>(table: &'a Trimmed<'a>) -> Option<(Headed<'a>, [usize; 2], Evidence)> {
    let with_ends = |headed: Headed<'a>| {
        let ends = find_ends(&headed).filter(|&ends| is_header(&headed, ends))?;
        let evidence = weigh(&headed, ends);
        Some((headed, ends, evidence))
    };
    // The highest one wins, or else an edge such as `Start,End,5` would pass for the header.
    let found = Headed::candidates(table).filter_map(with_ends);
    found.min_by_key(|(headed, ..)| headed.header.map(|row| (row.is_comment(), row.line())))
}

/// Of several pairs, one whose headings are otherwise alike wins, as `from_id` and `to_id` are. Then
/// the pair with the most different edges wins, so that cities beat the regions that they lie in.
fn find_ends(headed: &Headed<'_>) -> Option<[usize; 2]> {
    let headings = &headed.headings;
    let [sources, targets] = [Column::From, Column::To].map(|end| candidates(end, headed));
    let pairs = sources.iter().flat_map(|&from| targets.iter().map(move |&to| [from, to]));
    let is_unlike = |[from, to]: [usize; 2]| {
        !headings[from].without(names(Column::From)).eq(headings[to].without(names(Column::To)))
    };
    let edge_count = |ends: [usize; 2]| {
        headed
            .sample()
            .iter()
            .map(|row| ends.map(|end| row.cell(end)))
            .collect::<HashSet<_>>()
            .len()
    };
    pairs
        .filter(|[from, to]| from != to)
        .min_by_key(|&ends| (is_unlike(ends), Reverse(edge_count(ends))))
}

/// The columns that may be `end`, the best match first.
fn candidates(end: Column, headed: &Headed<'_>) -> Vec<usize> {
    if let Some(name) = headed.table.options.chosen(end) {
        // A column chosen by position matches any row, so it does not show that this row is a header.
        return headed.find(name).filter(|_| name.parse::<usize>().is_err()).into_iter().collect();
    }
    let is_no_city = |it: &Heading| it.may_be_coordinate() || it.mentions(&["time", "date"]);
    let possible = headed.headings.iter().enumerate().filter(|(_, heading)| !is_no_city(heading));
    let mut matches: Vec<_> =
        possible.filter_map(|(place, heading)| Some((heading.fit(names(end))?, place))).collect();
    matches.sort_unstable();
    matches.into_iter().take(MAX_CANDIDATES).map(|(_, place)| place).collect()
}

/// Words such as `from` and `start` are in titles, and in the names of cities, too.
fn is_header(headed: &Headed<'_>, ends: [usize; 2]) -> bool {
    let Headed { table, headings, .. } = headed;
    let cells = |end: usize| column(headed.sample(), ends[end]);
    let is_as_wide = |row: &Row<'_>| (row.width()..=row.written_width()).contains(&headings.len());
    let is_city = |heading: &Heading| cells(0).chain(cells(1)).any(|cell| cell == heading.text);
    let is_real = |cell: &str| is_number(cell) && whole(cell).is_none();
    let is_unlike_other = |end: usize| cells(end).all(is_text) && cells(1 - end).all(is_number);
    let has_cities =
        [0, 1].into_iter().all(|end| !cells(end).all(is_real) && !is_unlike_other(end));
    (!table.origin.is_text() || headed.sample().iter().any(is_as_wide))
        && !headings.iter().any(|heading| is_number(&heading.text))
        && !headings.iter().all(is_city)
        && (has_cities || table.options.asks_for_edges())
}

fn weigh(headed: &Headed<'_>, [from, to]: [usize; 2]) -> Evidence {
    let sample = headed.sample();
    let sources: HashSet<&str> = column(sample, from).collect();
    let meet = 2 * column(sample, to).filter(|cell| sources.contains(cell)).count() > sample.len();
    if headed.table.options.asks_for_edges() {
        Evidence::Certain
    } else if !meet && headed.headings.iter().any(Heading::may_be_coordinate) {
        // Beside coordinates, `from` and `to` may be opening hours.
        Evidence::Plausible
    } else if headed.headings.len() == 2 || headed.headings.iter().any(is_a_cost) {
        Evidence::Strong
    } else {
        Evidence::Likely
    }
}
