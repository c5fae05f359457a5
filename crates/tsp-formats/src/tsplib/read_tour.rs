//! From a TSPLIB tour file to a tour.

use super::syntax::Entries;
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
    let mut words = section.words();
    let visits = words.by_ref().take_while(|word| word.text != "-1");
    let tour = tour_of(instance, visits.map(|word| Ok((word.integer()?, word.line))))?;
    match words.find(|word| word.text != "-1") {
        Some(word) => Err(ReadError::at(word.line, "a second tour begins; give one at a time")),
        None => Ok(tour),
    }
}
