//! From a TSPLIB tour file to a tour.

use std::io::Read;
use std::path::Path;

use super::read_instance::dimension;
use super::syntax::Entries;
use crate::input::{open, read_text};
use crate::numbering::tour_of;
use crate::{Instance, ReadError, Tour};

/// Reads a tour of `instance`, written with the instance's own city numbers.
///
/// # Errors
/// If `source` fails, or does not hold one tour that visits every city once.
pub fn read_tour(instance: &Instance, source: impl Read) -> Result<Tour, ReadError> {
    parse_tour(instance, &read_text(source)?)
}

/// As [`read_tour`], from the file at `path`.
///
/// # Errors
/// As for [`read_tour`].
pub fn read_tour_file(instance: &Instance, path: impl AsRef<Path>) -> Result<Tour, ReadError> {
    let path = path.as_ref();
    open(path).and_then(|file| read_tour(instance, file)).map_err(|error| error.in_file(path))
}

fn parse_tour(instance: &Instance, text: &str) -> Result<Tour, ReadError> {
    let entries = Entries::parse(text)?;
    let section = entries.require("TOUR_SECTION")?;
    if let Some(entry) = entries.get("DIMENSION") {
        let (stated, cities) = (dimension(entry, Instance::MAX_POINTS)?, instance.city_count());
        if stated != cities {
            return Err(
                entry.error(format!("DIMENSION is {stated}, but the instance has {cities}"))
            );
        }
    }
    let mut words = section.words();
    let visits = words.by_ref().take_while(|word| word.text != "-1");
    let tour = tour_of(instance, visits.map(|word| Ok((word.integer()?, word.line))))?;
    match words.find(|word| word.text != "-1") {
        Some(word) => Err(ReadError::at(word.line, "a second tour begins; give one at a time")),
        None => Ok(tour),
    }
}
