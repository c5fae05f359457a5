//! Reads `TYPE: HCP`, which is a graph in which to find a Hamiltonian cycle. Each edge costs 1.

use nom::combinator::iterator;

use super::entries::{Cursor, Entries, Entry, too_many_edges};
use super::grammar::{edge_data_item, plain_integer, weighted_edge_line, word, word_after_list};
use crate::common::{MAX_EDGES, quoted};
use crate::{City, Instance, Length, ReadError, memory};

pub(super) fn parse_graph(entries: &Entries, is_directed: bool) -> Result<Instance, ReadError> {
    let cities = entries.require("DIMENSION")?.dimension(Instance::MAX_GRAPH_CITIES)?;
    let format = entries.require("EDGE_DATA_FORMAT")?;
    let section = entries.require("EDGE_DATA_SECTION")?;
    let has_city_zero = section
        .rows()
        .any(|(_, row)| iterator(row, word).any(|word| matches!(plain_integer(word), Ok((_, 0)))));
    let first = i64::from(!has_city_zero);
    let mut list = List { data: section.data(), first, cities };
    let mut edges = Vec::new();
    let mut add = |from: City, to: City| {
        if edges.len() == MAX_EDGES {
            return Err(too_many_edges(section.line));
        }
        Ok(memory::push(&mut edges, (from, to, Length::Integer(1)))?)
    };
    match format.choice().as_str() {
        "EDGE_LIST" => {
            refuse_weights(section)?;
            while let Some(from) = list.next_city()? {
                add(
                    from,
                    list.next_city()?.ok_or_else(|| section.error("an edge has only one end"))?,
                )?;
            }
        }
        "ADJ_LIST" => {
            while let Some(from) = list.next_city()? {
                while let Some(to) = list.next_city()? {
                    add(from, to)?;
                }
            }
        }
        _ => {
            let found = quoted(&format.value);
            return Err(format.error(format!("expected EDGE_LIST or ADJ_LIST, found {found}")));
        }
    }
    if list.data.read(word_after_list)?.is_some() {
        return Err(ReadError::at(list.data.line, "the edges go on after the -1 that ends them"));
    }
    let instance = Instance::from_edges(cities, edges, is_directed)?;
    Ok(instance.with_numbers((first..).take(cities).collect())?)
}

/// LKH allows a weight after an edge, which would be mistaken for the start of the next edge.
fn refuse_weights(section: &Entry) -> Result<(), ReadError> {
    match section.rows().find(|(_, row)| weighted_edge_line(row).is_ok()) {
        Some((line, _)) => {
            Err(ReadError::at(line, "an edge of an HCP has no weight; give a plain list of edges"))
        }
        None => Ok(()),
    }
}

struct List<'a> {
    data: Cursor<'a>,
    /// The number of the first city.
    first: i64,
    cities: usize,
}

impl List<'_> {
    /// Returns the next city, or `None` at the end of a list.
    fn next_city(&mut self) -> Result<Option<City>, ReadError> {
        let Some(number) = self.data.read(edge_data_item)? else { return Ok(None) };
        if !(self.first..self.first + self.cities as i64).contains(&number) {
            let cause = format!("the instance has no city {number}");
            return Err(ReadError::at(self.data.line, cause));
        }
        Ok(Some((number - self.first) as City))
    }
}
