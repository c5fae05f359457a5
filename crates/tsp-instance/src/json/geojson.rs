//! The points of a GeoJSON object (RFC 7946).

use serde_json::Value;

use super::{list, member, number, text};
use crate::input::quoted;
use crate::{Column, Input, Instance, Metric, ReadError, Reader, Warning};

const LABEL_KEYS: [&str; 4] = ["name", "label", "title", "id"];

fn kind(object: &Value) -> String {
    member(object, "type").map(text).unwrap_or_default().to_ascii_lowercase()
}

pub(super) fn is_geojson(root: &Value) -> bool {
    let object = root.get(0).unwrap_or(root);
    let kinds = [
        "featurecollection",
        "feature",
        "geometrycollection",
        "point",
        "multipoint",
        "linestring",
        "polygon",
    ];
    kinds.contains(&&*kind(object))
}

#[derive(Default)]
struct Places<'a> {
    label_keys: Vec<&'a str>,
    points: Vec<[f64; 2]>,
    labels: Vec<String>,
    ignored: usize,
}

impl Places<'_> {
    fn gather(&mut self, object: &Value, label: &str) -> Result<(), ReadError> {
        let part = |key: &str| member(object, key).unwrap_or(&Value::Null);
        match &*kind(object) {
            "" if object.is_array() => {
                list(object, "")?.iter().try_for_each(|item| self.gather(item, label))
            }
            "featurecollection" => self.gather(part("features"), label),
            "geometrycollection" => self.gather(part("geometries"), label),
            "feature" => {
                let own = self.label_keys.iter().find_map(|key| {
                    member(part("properties"), key).or_else(|| member(object, key))
                });
                self.gather(part("geometry"), &own.map(text).unwrap_or_default())
            }
            "point" => self.add(part("coordinates"), label),
            "multipoint" => list(part("coordinates"), "the coordinates")?
                .iter()
                .try_for_each(|position| self.add(position, label)),
            _ => {
                self.ignored += 1;
                Ok(())
            }
        }
    }

    fn add(&mut self, position: &Value, label: &str) -> Result<(), ReadError> {
        let [longitude, latitude] = [0, 1].map(|axis| position.get(axis).and_then(number));
        let (latitude, longitude) = latitude.zip(longitude).ok_or_else(|| {
            let found = quoted(&position.to_string());
            ReadError::new(format!(
                "point {}: expected a longitude and a latitude, found {found}",
                self.points.len() + 1
            ))
        })?;
        self.points.push([latitude, longitude]);
        self.labels.push(label.chars().take(1000).collect());
        Ok(())
    }
}

pub(super) fn read(root: &Value, reader: &Reader) -> Result<Input, ReadError> {
    let chosen = reader
        .columns
        .iter()
        .rfind(|(column, _)| *column == Column::Label)
        .map(|(_, name)| name.as_str());
    let mut places = Places {
        label_keys: chosen.map_or(LABEL_KEYS.into(), |key| vec![key]),
        ..Places::default()
    };
    places.gather(root, "")?;
    if places.points.is_empty() {
        return Err(ReadError::new("the GeoJSON has no Point or MultiPoint"));
    }
    let mut instance =
        Instance::from_points(places.points, reader.metric.unwrap_or(Metric::Haversine))?;
    if places.labels.iter().any(|label| !label.is_empty()) {
        instance = instance.with_labels(places.labels)?;
    } else if let Some(key) = chosen {
        return Err(ReadError::new(format!("no feature has the property {}", quoted(key))));
    }
    let warnings = (places.ignored > 0)
        .then_some(Warning::IgnoredShapes(places.ignored))
        .into_iter()
        .collect();
    Ok(Input { warnings, is_latitude_first: true, ..Input::new(instance) })
}
