//! Telling rows of from, to and cost from points, by their cells alone.

use std::collections::HashSet;

use crate::formats::table::grid::{Row, width_of};
use crate::formats::table::ids::distinct_numbers;
use crate::formats::table::names::key;
use crate::formats::table::number::{is_text, value, whole};

/// Enough rows for a list of edges to come back to its cities.
const SAMPLE_ROWS: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Points,
    MayBeEdges,
    LikelyEdges,
    Edges,
}

/// How much the `body` is like a list of edges, and the column of their first ends.
pub(super) fn judge(body: &[Row<'_>], has_index: bool) -> (Verdict, usize) {
    let rows = &body[..body.len().min(SAMPLE_ROWS)];
    // The two ends come first, or after an id or the cost.
    let mut best = (judge_ends(rows, 1, Some(3)), 1);
    if has_index {
        return best;
    }
    let mut consider = |verdict: Verdict, first: usize| {
        if verdict > best.0 || verdict == best.0 && first == 0 {
            best = (verdict, first);
        }
    };
    let are_names = |first: usize| rows.iter().any(|row| is_text(row.cell(first)));
    let at_most_a_doubt = |verdict: Verdict, first: usize| {
        if are_names(first) { verdict } else { verdict.min(Verdict::MayBeEdges) }
    };
    consider(judge_ends(rows, 0, Some(2)), 0);
    if width_of(rows) == 2 && judge_ends(rows, 0, None) == Verdict::Edges {
        consider(at_most_a_doubt(Verdict::Edges, 0), 0);
    }
    if width_of(rows) == 3 && distinct_numbers(rows.iter().map(|row| row.cell(0))).is_none() {
        consider(at_most_a_doubt(judge_ends(rows, 1, Some(0)), 1), 1);
    }
    best
}

/// Whether the column at `first` and the next are the ends of edges, with any `cost` in that column.
fn judge_ends(rows: &[Row<'_>], first: usize, cost: Option<usize>) -> Verdict {
    let has_cost =
        |row: &Row<'_>| cost.is_none_or(|at| value(row.cell(at)).is_some_and(|it| it != 0.0));
    let are_names = rows.iter().any(|row| is_text(row.cell(first)));
    let is_city = |cell: &str| if are_names { !cell.is_empty() } else { whole(cell).is_some() };
    let has_ends = |row: &Row<'_>| is_city(row.cell(first)) && is_city(row.cell(first + 1));
    // Only a free edge, or none, leads from a city to itself.
    let is_loop_with_cost = |row: &Row<'_>| row.cell(first) == row.cell(first + 1) && has_cost(row);
    if rows.len() < 3 || !rows.iter().all(has_ends) || !rows.iter().any(has_cost) {
        return Verdict::Points;
    }

    let ends = |row: &Row<'_>| [key(row.cell(first)), key(row.cell(first + 1))];
    let edges: Vec<[String; 2]> = rows.iter().map(ends).collect();
    let [sources, targets]: [HashSet<&String>; 2] =
        [0, 1].map(|end| edges.iter().map(|edge| &edge[end]).collect());
    let shared = sources.intersection(&targets).count();
    let cities = sources.len() + targets.len() - shared;
    // Two names and one number cannot be a point, so any name at both ends will do.
    if are_names && shared > 0 && width_of(rows) == 3 {
        return Verdict::Edges;
    }
    let distinct_edges = edges.iter().collect::<HashSet<_>>().len();
    // Half of the cities at one end are at the other too, there are edges enough to join them all, and
    // few of those are repeats.
    let is_a_graph = !rows.iter().any(is_loop_with_cost)
        && 2 * shared >= sources.len().min(targets.len())
        && sources.len().min(targets.len()) > 1
        && cities <= rows.len() + 1
        && 10 * distinct_edges >= 9 * rows.len();
    if !is_a_graph {
        return Verdict::Points;
    }
    if are_names {
        return Verdict::Edges;
    }

    // Points with small whole coordinates can pass the tests above, but these set them apart.
    let numbers = |row: &Row<'_>| [first, first + 1].map(|place| whole(row.cell(place)));
    let is_one_sided = rows.iter().map(numbers).all(|[from, to]| from < to);
    let may_be_ids = sources.len() == rows.len();
    if may_be_ids {
        // If each x is some city's id by chance, then so is each y. And it is seldom another id each time.
        let is_an_id = |row: &Row<'_>| cost.is_none_or(|at| sources.contains(&key(row.cell(at))));
        let is_ring = targets.len() == rows.len() && (cities == rows.len() || is_one_sided);
        let is_like_points =
            !is_ring && rows.iter().filter(|row| is_an_id(row)).count() * 10 >= 9 * rows.len();
        return if is_like_points { Verdict::Points } else { Verdict::MayBeEdges };
    }
    // After an id may come x, y and a demand, with about as many different values as rows.
    let has_few_edges = 2 * rows.len() < 3 * cities;
    match first {
        _ if is_one_sided => Verdict::Edges,
        0 => Verdict::LikelyEdges,
        _ if has_few_edges => Verdict::Points,
        _ => Verdict::MayBeEdges,
    }
}
