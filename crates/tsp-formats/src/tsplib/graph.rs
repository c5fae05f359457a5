//! `TYPE: HCP`: a graph in which to find a Hamiltonian cycle. Each edge costs 1.

use super::syntax::{Entries, Entry, Word, too_many_edges, words};
use crate::common::{MAX_EDGES, quoted};
use crate::{City, Instance, Length, ReadError, memory};

const END: i64 = -1;

pub(super) fn parse_graph(entries: &Entries, is_directed: bool) -> Result<Instance, ReadError> {
    let cities = entries.require("DIMENSION")?.dimension(Instance::MAX_GRAPH_CITIES)?;
    let format = entries.require("EDGE_DATA_FORMAT")?;
    let section = entries.require("EDGE_DATA_SECTION")?;
    let has_city_zero = section.words().any(|word| word.as_integer() == Some(0));
    let first = i64::from(!has_city_zero);
    let mut list = List { words: section.words(), first, cities };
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
    if let Some(word) = list.words.find(|word| word.as_integer() != Some(END)) {
        return Err(ReadError::at(word.line, "the edges go on after the -1 that ends them"));
    }
    let instance = Instance::from_edges(cities, edges, is_directed)?;
    Ok(instance.with_numbers((first..).take(cities).collect())?)
}

/// LKH allows a weight after an edge, which would pass for the start of the next.
fn refuse_weights(section: &Entry) -> Result<(), ReadError> {
    let has_weight = |&(line, row): &(usize, &str)| {
        words(line, row).filter(|word| word.text != "-1").take(4).count() == 3
    };
    match section.rows().find(has_weight) {
        Some((line, _)) => {
            Err(ReadError::at(line, "an edge of an HCP has no weight; give a plain list of edges"))
        }
        None => Ok(()),
    }
}

struct List<I> {
    words: I,
    /// The number of the first city.
    first: i64,
    cities: usize,
}

impl<'a, I: Iterator<Item = Word<'a>>> List<I> {
    /// There is none at the end of a list.
    fn next_city(&mut self) -> Result<Option<City>, ReadError> {
        let Some(word) = self.words.next() else { return Ok(None) };
        match word.integer()? {
            END => Ok(None),
            number if (self.first..self.first + self.cities as i64).contains(&number) => {
                Ok(Some((number - self.first) as City))
            }
            number => Err(ReadError::at(word.line, format!("the instance has no city {number}"))),
        }
    }
}
