//! Reads a TSPLIB tour file.

use super::entries::Entries;
use super::grammar;
use crate::common::{Text, tour_of};
use crate::{Instance, ReadError, Tour};

pub(crate) fn parse_tour(instance: &Instance, text: Text<'_>) -> Result<Tour, ReadError> {
    let entries = Entries::parse(text)?;
    let section = entries.require("TOUR_SECTION")?;
    if let Some(entry) = entries.get("DIMENSION") {
        let stated = entry.dimension(Instance::MAX_POINTS)?;
        let cities = instance.city_count();
        if stated != cities {
            return Err(
                entry.error(format!("DIMENSION is {stated}, but the instance has {cities}"))
            );
        }
    }
    let mut data = section.data();
    let tour = tour_of(instance, data.list())?;
    match data.read(grammar::word_after_list)? {
        Some(_) => Err(ReadError::at(data.line, "a second tour begins; give one at a time")),
        None => Ok(tour),
    }
}
