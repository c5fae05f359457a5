//! Writing a tour as one JSON object.

use std::io::{self, ErrorKind, Write};

use serde_json::json;

use crate::common::{Route, quoted};
use crate::{City, Instance};

/// The fields that [`write()`] gives the object itself.
const OWN_FIELDS: [&str; 5] = ["length", "unit", "open", "tour", "labels"];
const WALK_FIELDS: [&str; 2] = ["walk", "walk_labels"];

/// The fields that the caller adds, in order.
#[derive(Debug, Clone, Default)]
pub(crate) struct Fields {
    fields: Vec<Field>,
    /// The error from the first field that could not be added.
    error: Option<String>,
}

#[derive(Debug, Clone)]
struct Field {
    name: String,
    /// The value is kept as JSON text, since a `Value` would sort the members of an object.
    value: String,
}

impl Fields {
    pub fn add(&mut self, name: &str, value: serde_json::Result<String>) {
        let is_taken = OWN_FIELDS.contains(&name) || self.fields.iter().any(|it| it.name == name);
        let cause = match value {
            _ if is_taken => "its name is taken".to_owned(),
            Err(error) => error.to_string(),
            Ok(value) => {
                self.fields.push(Field { name: name.to_owned(), value });
                return;
            }
        };
        self.error.get_or_insert(format!("cannot add the JSON field {}: {cause}", quoted(name)));
    }
}

pub(crate) fn write(route: Route<'_>, added: &Fields, sink: &mut dyn Write) -> io::Result<()> {
    if let Some(error) = &added.error {
        return Err(io::Error::new(ErrorKind::InvalidInput, error.as_str()));
    }
    let has_walk = route.instance().allows_revisits();
    if has_walk && added.fields.iter().any(|field| WALK_FIELDS.contains(&field.name.as_str())) {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "an added JSON field is named `walk` or `walk_labels`",
        ));
    }
    write!(sink, r#"{{"length":{}"#, json!(route.length()))?;
    if let Some(unit) = route.input.unit() {
        write!(sink, r#","unit":{}"#, json!(unit))?;
    }
    for Field { name, value } in &added.fields {
        write!(sink, ",{}:{value}", json!(name))?;
    }
    write!(sink, r#","open":{}"#, route.is_open)?;
    write_cities(route.instance(), route.cities(), ["tour", "labels"], sink)?;
    if has_walk {
        write_cities(route.instance(), &route.walk(), WALK_FIELDS, sink)?;
    }
    writeln!(sink, "}}")
}

/// Writes a field with the cities' numbers, and one with their labels if they have any.
fn write_cities(
    instance: &Instance,
    cities: &[City],
    [numbers_field, labels_field]: [&str; 2],
    sink: &mut dyn Write,
) -> io::Result<()> {
    let numbers: Vec<i64> = cities.iter().map(|&city| instance.number(city)).collect();
    write!(sink, r#","{numbers_field}":"#)?;
    serde_json::to_writer(&mut *sink, &numbers)?;
    let labels: Option<Vec<&str>> = cities.iter().map(|&city| instance.label(city)).collect();
    if let Some(labels) = labels {
        write!(sink, r#","{labels_field}":"#)?;
        serde_json::to_writer(&mut *sink, &labels)?;
    }
    Ok(())
}
