//! JSON: lists of points, matrices, edges, routing services' replies, and GeoJSON.

mod document;
mod elements;
mod geojson;
mod graph;
mod keyed;
mod lists;
mod matrix;
mod measure;
mod named_rows;
mod naming;
mod paging;
mod points;
mod replies;
mod service_error;
mod stops;
mod stream;
mod tour;
mod unused;
mod values;
mod write;

use serde::de::{DeserializeSeed, MapAccess, SeqAccess};

use self::document::Document;
pub(super) use self::geojson::write as write_geojson;
use self::keyed::Sample;
use self::points::Points;
use self::stream::{Node, Skip, Small, Source, Visit, skip_items};
pub(super) use self::tour::read_tour;
use self::values::normalized_key;
pub(super) use self::write::{Fields, write};
use crate::common::{Options, Text};
use crate::{DecimalMark, Input, Layout, ReadError};

pub(super) fn read(text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    let service_error = service_error::find(text.head());
    read_data(text, options).map_err(|error| service_error.unwrap_or(error))
}

fn read_data(text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    let options = &Options { decimal_mark: Some(DecimalMark::Point), ..options.clone() };
    let outline = Outline::of(text.head());
    let is_one_object = !outline.is_lines && !outline.is_list;
    let sample = if is_one_object { Sample::of(text.head()) } else { Sample::default() };
    let source = Source::new(text);
    if outline.is_geojson() {
        options.require_layout(Layout::Points, "GeoJSON")?;
        return geojson::read(source, outline.is_lines, options);
    }
    if outline.has_routes && (outline.is_lines || outline.is_list) {
        options.require_layout(Layout::Matrix, "a reply from Google's Routes")?;
        return replies::read_routes(source, outline.is_lines, options);
    }
    if let Some(layout) = sample.layout(options) {
        return sample.read(source, layout, options);
    }
    if is_one_object {
        let mut document = Document::new(options);
        source.read_value(&mut document)?;
        return document.finish();
    }
    let mut points = Points::at_root(options);
    let outcome = if outline.is_lines {
        source.read_lines(&mut points)
    } else {
        source.read_value(&mut points)
    };
    // If an error in the points ended the reading, theirs is the better message, since it says
    // which option to set.
    if !points.has_error() {
        outcome?;
    }
    points.finish()
}

/// What the start of a JSON text shows about its structure.
#[derive(Debug, Default)]
struct Outline {
    /// Whether there is more than one value, as when each line has one.
    is_lines: bool,
    is_list: bool,
    /// Whether the first object's `type` is one of GeoJSON's. The next two fields say whether it
    /// has GeoJSON's members.
    has_geojson_kind: Option<bool>,
    has_shapes: bool,
    has_coordinates: bool,
    /// Whether it is an element of a matrix from Google's Routes.
    has_routes: bool,
    /// Whether all of the first object has been seen.
    is_complete: bool,
}

impl Outline {
    fn of(head: &str) -> Self {
        let mut outline = Self::default();
        let mut source = serde_json::Deserializer::from_str(head);
        // Errors are ignored here, because the head may be cut anywhere. A real error is found
        // again when the file is read.
        if Visit(&mut outline).deserialize(&mut source).is_ok() {
            outline.is_lines = source.end().is_err();
        }
        outline
    }

    fn is_geojson(&self) -> bool {
        let is_one_of_many = self.is_list || self.is_lines;
        match self.has_geojson_kind {
            // A point in a list may have a `type` of its own.
            Some(true) => self.has_shapes || self.has_coordinates || !is_one_of_many,
            Some(false) => false,
            None => self.has_shapes && !self.is_complete,
        }
    }
}

impl Node for &mut Outline {
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if !self.is_list {
            self.is_list = true;
            if items.next_element_seed(Visit(self))?.is_none() {
                return Ok(());
            }
        }
        skip_items(items)
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key::<String>()? {
            match normalized_key(&key).as_str() {
                "type" => {
                    let Small(kind) = members.next_value()?;
                    self.has_geojson_kind = Some(kind.as_str().is_some_and(geojson::is_kind));
                    continue;
                }
                "features" | "geometries" | "geometry" => self.has_shapes = true,
                "coordinates" => self.has_coordinates = true,
                plain if plain.ends_with("index") || plain == "condition" => {
                    self.has_routes |=
                        replies::is_routes_member(&key, &members.next_value::<Small>()?.0);
                    continue;
                }
                _ => {}
            }
            members.next_value_seed(Visit(Skip))?;
        }
        self.is_complete = true;
        Ok(())
    }
}
