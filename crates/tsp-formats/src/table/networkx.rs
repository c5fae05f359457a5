//! The edge lists that networkx writes by default, with a Python dictionary after the two ends:
//!
//! ```text
//! Depot Mill {'weight': 45, 'toll': 2}
//! ```

use super::builder::Table;
use super::grid::{Grid, Origin, RowStart};
use crate::common::{Options, Text, quoted};
use crate::{Input, ReadError};

/// Attributes beyond this many are dropped, since they are not costs and would only widen the
/// table.
const MAX_KEYS: usize = 100;

fn is_data(line: &str) -> bool {
    !line.starts_with('#') && !line.trim().is_empty()
}

pub(super) fn is_edge_list(head: &str) -> bool {
    head.lines().find(|line| is_data(line)).and_then(split).is_some()
}

/// Splits a line into the edge's two ends and the inside of the dictionary.
fn split(line: &str) -> Option<([&str; 2], &str)> {
    let (ends, attributes) = line.trim_end().strip_suffix('}')?.split_once('{')?;
    let separator = ends.chars().next_back().filter(|it| " \t,;|".contains(*it))?;
    let (from, to) = ends.strip_suffix(separator)?.split_once(separator)?;
    let is_dictionary = attributes.is_empty() || attributes.starts_with('\'');
    (is_dictionary && !to.contains(separator)).then_some(([from, to], attributes))
}

pub(super) fn read(mut text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    let mut table = Table::new(Origin::Objects, options);
    let mut keys = vec!["source".to_owned(), "target".to_owned()];
    while let Some((line, content)) = text.next_line()? {
        if !is_data(content) {
            continue;
        }
        let (ends, attributes) = split(content).ok_or_else(|| {
            let found = quoted(content);
            ReadError::at(line, format!("expected two cities and a dictionary, found {found}"))
        })?;
        let mut cells = ends.to_vec();
        for (key, value) in members(attributes) {
            let known = keys[2..].iter().position(|known| known == key).map(|place| place + 2);
            let column = known.unwrap_or(keys.len());
            if column < MAX_KEYS {
                keys.extend(known.is_none().then(|| key.to_owned()));
                cells.resize(cells.len().max(column + 1), "");
                cells[column] = value;
            }
        }
        table.grid.push_row(line, cells, RowStart::Plain)?;
    }
    let mut header = Grid::default();
    header.push_row(0, keys.iter().map(String::as_str), RowStart::Plain)?;
    table.finish(Some(&header))
}

/// Returns each key and its value. A value that is not a number may be cut short, which does no
/// harm.
fn members(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    dictionary.split(", '").filter_map(|member| {
        let (key, value) = member.trim_start_matches('\'').split_once("': ")?;
        // NumPy's scalars print as `np.float64(4.5)`.
        let scalar = value.strip_prefix("np.").and_then(|it| it.strip_suffix(')')?.split_once('('));
        Some((key, scalar.map_or(value, |(_, number)| number)))
    })
}
