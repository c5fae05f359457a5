//! Finding the two ends of the edges by the cells alone: both columns draw on one set of cities.

use std::collections::HashSet;

use crate::table::fit::Evidence;
use crate::table::grid::{Row, column};
use crate::table::header::Headed;
use crate::table::headings::count_up;
use crate::table::ids::distinct_numbers;
use crate::table::names::key;
use crate::table::number::{is_text, value, whole};
use crate::{Choice, ReadError};

/// Enough rows for a list of edges to come back to its cities.
const SAMPLE_ROWS: usize = 100_000;
/// The ends are among this many of the first columns.
const MAX_COLUMNS: usize = 8;

pub(super) fn find(headed: &Headed<'_>) -> (Evidence, Result<[usize; 2], ReadError>) {
    let rows = &headed.body[..headed.body.len().min(SAMPLE_ROWS)];
    let first = usize::from(headed.has_index());
    let (names, numbers): (Vec<usize>, Vec<usize>) = (first..headed.width().min(MAX_COLUMNS))
        .filter(|&place| column(rows, place).any(|cell| !cell.is_empty()))
        .partition(|&place| column(headed.sample(), place).any(is_text));
    let options = headed.table.options;
    let has_coordinates = headed.headings.iter().filter(|it| it.may_be_coordinate()).count() > 1;

    // Numbers for the ends come first, or after an id or the cost. Names may stand anywhere.
    let mut pairs = vec![[first, first + 1]];
    pairs.extend(numbers.windows(2).take(2).map(|pair| [pair[0], pair[1]]));
    for (index, &from) in names.iter().enumerate() {
        pairs.extend(names[index + 1..].iter().map(|&to| [from, to]));
    }
    let has_ids = numbers.len() > 3 && count_up(column(rows, first));
    pairs.retain(|ends| !(has_coordinates || has_ids && ends[0] == first));
    let weighed = pairs.into_iter().rev().map(|ends| (weigh(rows, ends, &numbers), ends));
    let best = weighed.max_by_key(|&(evidence, _)| evidence);
    let (evidence, ends) = best.unwrap_or((Evidence::Nothing, [first, first + 1]));

    // Only a list of edges has a cost to choose, or roads to pass along again.
    let is_asked_for = options.asks_for_edges() || options.revisits;
    let cells = || ends.into_iter().flat_map(|end| column(headed.sample(), end));
    let are_cities =
        !rows.is_empty() && (cells().all(is_text) || cells().all(|cell| whole(cell).is_some()));
    let is_plain = are_cities && headed.width() <= first + 3 && !has_coordinates;
    match evidence {
        Evidence::Nothing if !are_cities || !is_plain && !options.asks_for_edges() => {}
        Evidence::Nothing if is_asked_for && !has_coordinates => {
            return (Evidence::Likely, Ok(ends));
        }
        Evidence::Nothing if options.layout.is_some() => return (evidence, Ok(ends)),
        Evidence::Nothing => {}
        _ if is_asked_for || headed.has_own_headings() => return (Evidence::Strong, Ok(ends)),
        _ => return (evidence, Ok(ends)),
    }
    let cause =
        "no two columns have the same cities, as the ends of edges do; for edges, name the columns";
    let reason = ReadError::at(rows.first().map_or(1, |row| row.line()), cause);
    let has_costs_between_names = names.len() > 1 && numbers.len() == 1;
    let evidence = if has_costs_between_names { Evidence::Faint } else { Evidence::Nothing };
    (evidence, Err(reason.asking_for(Choice::EdgeColumns)))
}

/// The evidence that these two columns are the `ends`. `numbers` lists the columns of numbers.
fn weigh(rows: &[Row<'_>], ends: [usize; 2], numbers: &[usize]) -> Evidence {
    let others = || numbers.iter().copied().filter(|place| !ends.contains(place));
    let cost = others().find(|&place| place > ends[1]).or(others().next());
    let has_cost =
        |row: &Row<'_>| cost.is_none_or(|at| value(row.cell(at)).is_some_and(|it| it != 0.0));
    let are_names = !numbers.contains(&ends[0]);
    let is_city = |cell: &str| if are_names { !cell.is_empty() } else { whole(cell).is_some() };
    let has_ends = |row: &Row<'_>| ends.iter().all(|&end| is_city(row.cell(end)));
    if rows.len() < 2 || !rows.iter().all(has_ends) || !rows.iter().any(has_cost) {
        return Evidence::Nothing;
    }

    let edges: Vec<[String; 2]> = rows.iter().map(|row| ends.map(|at| key(row.cell(at)))).collect();
    let [sources, targets]: [HashSet<&String>; 2] =
        [0, 1].map(|end| edges.iter().map(|edge| &edge[end]).collect());
    let shared = sources.intersection(&targets).count();
    let cities = sources.len() + targets.len() - shared;
    // Two names and no more than a cost cannot be a point, so any name at both ends will do.
    let is_bare = rows.iter().all(|row| row.width() <= 2 + usize::from(cost.is_some()));
    if are_names && is_bare && shared > 0 && (cost.is_some() || !numbers.contains(&ends[1])) {
        return Evidence::Strong;
    }
    // Half of the cities at one end are at the other too, there are edges enough to join them all,
    // few of those are repeats, and an edge from a city to itself costs nothing.
    let is_a_graph = rows.len() > 2
        && 2 * shared >= sources.len().min(targets.len())
        && sources.len().min(targets.len()) > 1
        && cities <= rows.len() + 1
        && 10 * edges.iter().collect::<HashSet<_>>().len() >= 9 * rows.len()
        && !rows.iter().any(|row| row.cell(ends[0]) == row.cell(ends[1]) && has_cost(row));
    if !is_a_graph {
        return Evidence::Nothing;
    }
    if are_names {
        // With two columns of numbers to spare, they may be points that each name the next one.
        let may_be_points = others().count() > 1 && ends[1] > ends[0] + 1;
        return if may_be_points { Evidence::Faint } else { Evidence::Strong };
    }

    // Points with small whole coordinates can pass the tests above, but these set them apart.
    let is_one_sided = rows.iter().all(|row| whole(row.cell(ends[0])) < whole(row.cell(ends[1])));
    let are_first = ends[0] == numbers[0];
    if cost.is_some_and(|cost| cost < ends[0] && distinct_numbers(column(rows, cost)).is_some()) {
        // That column holds ids, not costs.
        return Evidence::Nothing;
    }
    if sources.len() == rows.len() {
        // The first ends may be ids. If each x is an id by chance, then so is each y.
        let is_an_id = |row: &&Row<'_>| cost.is_none_or(|at| sources.contains(&key(row.cell(at))));
        let is_ring = targets.len() == rows.len() && (cities == rows.len() || is_one_sided);
        let are_ids = !is_ring && 10 * rows.iter().filter(is_an_id).count() >= 9 * rows.len();
        return if are_ids || cost.is_none() { Evidence::Nothing } else { Evidence::Faint };
    }
    match cost {
        None if is_one_sided => Evidence::Faint,
        None => Evidence::Nothing,
        Some(_) if others().count() > 2 => Evidence::Faint,

        Some(cost) if is_one_sided && cost > ends[1] => Evidence::Strong,
        // So many points on so small a grid would include some with x equal to y.
        Some(cost) if are_first || cost > ends[1] && rows.len() >= 3 * cities => Evidence::Likely,
        // After an id may come x, y and a demand, with about as many different values as rows.
        Some(_) if !is_one_sided && 2 * rows.len() < 3 * cities => Evidence::Nothing,
        Some(_) => Evidence::Faint,
    }
}
