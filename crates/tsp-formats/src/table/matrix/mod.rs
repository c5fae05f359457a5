//! A matrix: a row for each city, with its distance to every other.
//!
//! Each column at which the distances could begin gives a [`Candidate`], and the likeliest is taken.

mod block;
mod candidate;
mod first_row;
mod misfit;
mod plan;
mod read;
mod side;

use std::borrow::Cow;
use std::collections::HashSet;

use self::candidate::Candidate;
pub(super) use self::plan::Plan;
pub(super) use self::read::Reader;
use super::fit::{Evidence, Fit, Reading};
use super::grid::Row;
use super::names::key;
use super::trim::Trimmed;

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Fit<'a, Plan> {
    let (above, mut body) = find_top(table);
    let mut remarks = table.remarks.clone();
    let plain = Candidate::best(table, above, &body);
    let candidate = first_row::settle(table, plain, &body, &mut remarks);
    let evidence = candidate.as_ref().map_or(Evidence::Nothing, Candidate::evidence);
    let (closeness, reason) = misfit::explain(table, &body);
    let is_better = |_: &Candidate<'_>| evidence > Evidence::Faint || evidence >= closeness;
    let Some(candidate) = candidate.filter(is_better) else {
        return Fit::misfit(closeness, reason);
    };
    let plan = Plan::new(&candidate, above, table, &mut remarks);
    if candidate.block.rows.len() < body.len() {
        body.to_mut().remove(0);
    }
    Fit { evidence, reading: plan.map(|plan| Reading { body, plan, remarks }) }
}

/// Returns the row that may be the header, and the rows below it.
///
/// That is usually the row just above the body. But the first row of a triangle looks like a title, and
/// a name may begin as a comment does. So a nearby row wins if it has the names that begin the rows.
fn find_top<'a>(table: &'a Trimmed<'a>) -> (Option<Row<'a>>, Cow<'a, [Row<'a>]>) {
    let nearby = table.titles().iter().rev().take(2).copied().chain(table.comment_above());
    let named = nearby.filter(|_| table.may_have_header()).find_map(|top| {
        let names: HashSet<String> = top.cells().map(key).collect();
        let is_named = |row: Row<'_>| row.cell(0) != "#" && names.contains(&key(row.cell(0)));
        let are_all_named = names.len() > 2 && table.below(top).iter().all(|&row| is_named(row));
        are_all_named.then(|| (Some(top), table.below_with_comments(top, is_named)))
    });
    named.unwrap_or((table.row_above(), table.body().into()))
}
