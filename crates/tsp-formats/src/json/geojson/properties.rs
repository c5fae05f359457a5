//! The labels and the ids that features give to their points.

use std::ops::Range;

use serde::de::MapAccess;
use serde_json::Value;

use crate::common::{Options, quoted};
use crate::json::paging::Paging;
use crate::json::stream::{Node, Skip, Small, Visit};
use crate::json::values::{normalized_key, text};
use crate::table::headings::Heading;
use crate::table::{ids, whole};
use crate::{Column, Input, InstanceError, ReadError, memory};

/// In order of preference.
const LABEL_KEYS: [&str; 4] = ["name", "label", "title", "id"];
const MAX_ID_KEYS: usize = 8;
/// Each point of a MultiPoint has a copy of its label, so without this limit a small file could use
/// any amount of memory.
const MAX_LABEL_BYTES: usize = 1 << 30;

/// The members of one feature that may name it, under their normalised keys. Its properties take
/// precedence over its own members.
#[derive(Debug, Default)]
pub(super) struct Properties {
    properties: Vec<(String, Value)>,
    own: Vec<(String, Value)>,
}

impl Properties {
    pub fn reader<'a>(&'a mut self, names: &'a Names<'_>, paging: &'a mut Paging) -> impl Node {
        PropertyReader { kept: &mut self.properties, names, paging }
    }

    /// Adds a member of the feature itself, such as `id`.
    pub fn add_own(&mut self, key: String, value: Value, names: &Names<'_>) {
        if names.wants(&key, &self.own) && !value.is_null() {
            self.own.push((key, value));
        }
    }

    fn members(&self) -> impl Iterator<Item = &(String, Value)> {
        self.properties.iter().chain(&self.own)
    }

    fn get(&self, wanted: &str) -> Option<&Value> {
        self.members().find(|(key, _)| is_same_key(key, wanted)).map(|(_, value)| value)
    }
}

fn is_same_key(a: &str, b: &str) -> bool {
    a.trim().eq_ignore_ascii_case(b.trim())
        || !a.is_ascii() && normalized_key(a) == normalized_key(b)
}

struct PropertyReader<'a, 'n> {
    kept: &'a mut Vec<(String, Value)>,
    names: &'a Names<'n>,
    paging: &'a mut Paging,
}

impl Node for PropertyReader<'_, '_> {
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            if Paging::is_key(&key) {
                self.paging.add_member(&key, &members.next_value::<Small>()?.0);
                continue;
            }
            if !self.names.wants(&key, self.kept) {
                members.next_value_seed(Visit(Skip))?;
                continue;
            }
            let Small(value) = members.next_value()?;
            if !value.is_null() {
                self.kept.push((key, value));
            }
        }
        Ok(())
    }
}

/// A key that has had a whole number for every point so far.
#[derive(Debug)]
struct IdKey {
    heading: Heading,
    numbers: Vec<i64>,
}

#[derive(Debug)]
pub(super) struct Names<'a> {
    chosen_label: Option<&'a str>,
    chosen_id: Option<&'a str>,
    /// The labels of the points, up to the last point that has one.
    labels: Vec<String>,
    label_bytes: usize,
    first_label_key: Option<&'a str>,
    /// The keys that may hold ids. This is `None` until the first feature has been read.
    id_keys: Option<Vec<IdKey>>,
}

impl<'a> Names<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            chosen_label: options.chosen(Column::Label),
            chosen_id: options.chosen(Column::Id),
            labels: Vec::new(),
            label_bytes: 0,
            first_label_key: None,
            id_keys: None,
        }
    }

    fn label_keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let usual: &[&str] = if self.chosen_label.is_some() { &[] } else { &LABEL_KEYS };
        self.chosen_label.into_iter().chain(usual.iter().copied())
    }

    fn may_be_id(&self, key: &str) -> bool {
        match (&self.id_keys, self.chosen_id) {
            (Some(known), _) => known.iter().any(|id| is_same_key(key, &id.heading.text)),
            (None, Some(chosen)) => is_same_key(key, chosen),
            (None, None) => !key.is_empty() && Heading::new(key).id_sign().is_some(),
        }
    }

    /// Returns whether to keep the member `key`, in addition to those that have been `kept`.
    fn wants(&self, key: &str, kept: &[(String, Value)]) -> bool {
        let is_label = self.label_keys().any(|label| is_same_key(key, label));
        let is_new = !kept.iter().any(|(other, _)| is_same_key(key, other));
        is_new && (is_label || kept.len() < MAX_ID_KEYS + LABEL_KEYS.len() && self.may_be_id(key))
    }

    /// Names the `points` of one feature.
    pub fn add(&mut self, points: Range<usize>, properties: Properties) -> Result<(), ReadError> {
        if points.is_empty() {
            return Ok(());
        }
        let label = self.label_keys().find_map(|key| Some((key, properties.get(key)?)));
        if let Some((key, value)) = label {
            self.first_label_key.get_or_insert(key);
            let label = text(value.clone());
            self.label_bytes += label.len() * points.len();
            if self.label_bytes > MAX_LABEL_BYTES {
                return Err(InstanceError::OutOfMemory.into());
            }
            self.labels.truncate(points.start);
            let more = points.end - self.labels.len();
            memory::reserve(&mut self.labels, more)?;
            self.labels.resize(points.start, String::new());
            self.labels.resize(points.end, label);
        }

        if self.id_keys.is_none() {
            let keys = properties.members().filter(|(key, _)| self.may_be_id(key));
            let unfilled = |(key, _): &(String, Value)| IdKey {
                heading: Heading::new(key),
                numbers: Vec::new(),
            };
            self.id_keys = Some(keys.map(unfilled).collect());
        }
        self.id_keys.get_or_insert_default().retain_mut(|id| {
            let number = properties.get(&id.heading.text).and_then(|it| whole(&text(it.clone())));
            let is_next = id.numbers.len() == points.start && points.len() == 1;
            is_next && number.is_some_and(|number| memory::push(&mut id.numbers, number).is_ok())
        });
        Ok(())
    }

    pub fn truncate(&mut self, points: usize) {
        self.labels.truncate(points);
        for id in self.id_keys.iter_mut().flatten() {
            id.numbers.truncate(points);
        }
    }

    pub fn give_to(mut self, input: &mut Input) -> Result<(), ReadError> {
        let cities = input.instance.city_count();
        let mut sources = Vec::new();
        let mut id_keys = self.id_keys.unwrap_or_default();
        id_keys.retain(|id| id.numbers.len() == cities);
        let found = if let Some(chosen) = self.chosen_id {
            let is_valid =
                id_keys.first().is_some_and(|id| ids::first_repeated(&id.numbers).is_none());
            if !is_valid {
                let cause = format!(
                    "not every point has a whole number of its own in the property {}",
                    quoted(chosen)
                );
                return Err(ReadError::new(cause));
            }
            Some(0)
        } else {
            let headings = id_keys.iter().map(|id| &id.heading).enumerate();
            let numbers = |place: usize| Some(id_keys[place].numbers.clone());
            ids::choose(headings, numbers, &mut input.warnings).map(|ids| ids.place)
        };
        if let Some(place) = found {
            let id = id_keys.swap_remove(place);
            sources.push(format!("numbers from {}", quoted(&id.heading.text)));
            input.instance = input.instance.clone().with_numbers(id.numbers)?;
        }
        if self.labels.iter().any(|label| !label.is_empty()) {
            sources.extend(self.first_label_key.map(|key| format!("labels from {}", quoted(key))));
            self.labels.resize(cities, String::new());
            input.instance = input.instance.clone().with_labels(self.labels)?;
        } else if let Some(key) = self.chosen_label {
            return Err(ReadError::new(format!("no feature has the property {}", quoted(key))));
        }
        if !sources.is_empty() {
            input.notes.push(sources.join(", "));
        }
        Ok(())
    }
}
