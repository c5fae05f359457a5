//! From the points of a map to places.

mod gpx;
mod kml;

use std::sync::Arc;

use crate::formats::common::{Archive, Bytes, Options, OtherColumns, Text, Xml, quoted, tour_of};
use crate::formats::foreign::refusal;
use crate::model::check_size;
use crate::{Input, Instance, Metric, ReadError, Tour, Warning, memory};

#[derive(Debug, Clone, Default)]
struct Place {
    /// Latitude and longitude.
    point: [f64; 2],
    name: String,
    description: String,
    /// Its number, in a route that was written here.
    city: Option<i64>,
    line: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Places {
    places: Vec<Place>,
    notes: Vec<String>,
    warnings: Vec<Warning>,
}

impl Places {
    pub fn read(text: Text<'_>) -> Result<Self, ReadError> {
        let mut xml = Xml::new(text);
        xml.next_tag()?;
        match xml.name() {
            "gpx" => gpx::read(xml),
            "kml" | "Document" | "Folder" | "Placemark" => kml::read(xml),
            "osm" => Err(refusal("OpenStreetMap's XML", "export the places as GPX or GeoJSON")),
            "graphml" => Err(refusal("GraphML", "write the graph as a list of edges")),
            "html" => Err(refusal("a web page", "download the file itself")),
            "svg" => Err(refusal("an SVG drawing", "export its points as a table of x and y")),
            root => Err(refusal(&format!("XML with the root {}", quoted(root)), "GPX and KML can")),
        }
    }

    /// A KMZ's document is its first `member` that is KML. Any others are linked from that one.
    pub fn read_kmz(mut archive: Archive, member: usize) -> Result<Self, ReadError> {
        let mut places = Self::read(Text::of(Bytes::new(archive.open(member)?)?)?)?;
        if archive.all(".kml").len() > 1 {
            let name = quoted(archive.name(member));
            let text = format!("the archive has several KML files, and only {name} is read");
            places.warnings.push(Warning::doubt(text));
        }
        Ok(places)
    }

    fn push(&mut self, place: Place) -> Result<(), ReadError> {
        check_size(self.places.len() + 1, Instance::MAX_POINTS)?;
        Ok(memory::push(&mut self.places, place)?)
    }

    pub fn into_input(self, options: &Options) -> Result<Input, ReadError> {
        let Self { places, notes, warnings } = self;
        let lines: Vec<usize> = places.iter().map(|place| place.line).collect();
        let points = places.iter().map(|place| place.point);
        let instance = Instance::from_points(points, options.metric.unwrap_or(Metric::Haversine));
        let instance = instance.map_err(|error| ReadError::about_city(error, &lines))?;
        let mut input = Input { is_latitude_first: true, notes, warnings, ..Input::new(instance) };
        if places.iter().any(|place| !place.description.is_empty()) {
            let cells = places.iter().map(|place| place.description.as_str());
            input.other_columns = Arc::new(OtherColumns::new(vec!["description".into()], cells)?);
        }
        if places.iter().any(|place| !place.name.is_empty()) {
            let names = places.into_iter().map(|place| place.name).collect();
            input.instance = input.instance.with_labels(names)?;
        }
        Ok(input)
    }

    pub fn into_tour(self, instance: &Instance) -> Result<Tour, ReadError> {
        let visit = |place: Place| match place.city {
            Some(number) => Ok((number, place.line)),
            None => Err(ReadError::at(place.line, "the point does not say which city it is")),
        };
        tour_of(instance, self.places.into_iter().map(visit))
    }
}

fn degrees(text: &str, what: &str, xml: &Xml<'_>) -> Result<f64, ReadError> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| xml.error(format!("expected a number for {what}, found {}", quoted(text))))
}
