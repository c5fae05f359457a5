//! Finds a label again after a file format or a spreadsheet has changed its spelling.

use std::collections::HashMap;

use super::Stop;
use crate::{City, Instance};

/// A label is identified by the first city that has it.
pub(super) type LabelId = City;

#[derive(Debug)]
pub(crate) struct Labels {
    ids: HashMap<String, LabelId>,
    of_cities: Vec<LabelId>,
    /// Whether letter case and the spelling of numbers are ignored. They are ignored unless that
    /// would make two different labels equal.
    is_lenient: bool,
}

impl Labels {
    pub fn of(instance: &Instance) -> Self {
        let lenient = Self::new(instance, true);
        let has_own_key = |(city, &first): (City, &LabelId)| {
            let strict = |city| key(instance.label(city).unwrap_or_default(), false);
            city == first || strict(city) == strict(first)
        };
        if (0..).zip(&lenient.of_cities).all(has_own_key) {
            lenient
        } else {
            Self::new(instance, false)
        }
    }

    fn new(instance: &Instance, is_lenient: bool) -> Self {
        let mut ids = HashMap::new();
        let id_of = |city| Some(*ids.entry(key(instance.label(city)?, is_lenient)).or_insert(city));
        let of_cities = (0..instance.city_count() as City).map_while(id_of).collect();
        Self { ids, of_cities, is_lenient }
    }

    pub fn contains(&self, label: &str) -> bool {
        self.find(label).is_some()
    }

    /// Returns the labels that the stop's city may have. One is the stop's own label. The other is
    /// the empty label, if the stop's label is just its number.
    pub(super) fn of_stop(&self, stop: &Stop) -> [Option<LabelId>; 2] {
        [self.find(&stop.label), stop.is_named_by_number().then(|| self.find("")).flatten()]
    }

    fn find(&self, label: &str) -> Option<LabelId> {
        if self.ids.is_empty() { None } else { self.ids.get(&key(label, self.is_lenient)).copied() }
    }

    pub(super) fn of_city(&self, city: City) -> LabelId {
        self.of_cities[city as usize]
    }
}

/// Reduces a label to the part that survives every format. XML loses line ends and control
/// characters, a table's cells are trimmed, and a spreadsheet may keep or drop the apostrophe that
/// escapes a formula.
fn key(label: &str, is_lenient: bool) -> String {
    let is_lost = |c: char| {
        c.is_control() && !matches!(c, '\t' | '\n' | '\r')
            || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let kept = label.replace(is_lost, "");
    let unguarded = kept.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    let key = unguarded.split_whitespace().collect::<Vec<_>>().join(" ");
    match key.parse::<f64>() {
        _ if !is_lenient => key,
        // A spreadsheet saves `007` as `7`.
        Ok(number) if number.is_finite() => format!("{number:e}"),
        _ => key.to_lowercase(),
    }
}
