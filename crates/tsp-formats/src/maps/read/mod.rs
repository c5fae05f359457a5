//! Reads the places in a GPX, KML or KMZ file.

mod gpx;
mod kml;

use std::sync::Arc;

use crate::common::{Archive, Bytes, Options, OtherColumns, Stop, Text, Xml, quoted, route_of};
use crate::foreign::refusal;
use crate::{Input, Instance, Metric, ReadError, SavedRoute, Warning, memory};
use tsp_core::internal::check_size;

/// Each point of a placemark has a copy of its text, so without this limit a small file could use
/// any amount of memory.
const MAX_TEXT_BYTES: usize = 1 << 30;
/// This much free memory is enough to read and hold the longest name and description that are
/// allowed.
const MIN_SPARE_BYTES: usize = 256 << 20;
/// Building the instance takes about this much memory for each city, in addition to the places.
const BYTES_PER_CITY: usize = 100;

#[derive(Debug, Clone, Default)]
struct Place {
    /// Latitude and longitude.
    point: [f64; 2],
    name: String,
    description: String,
    /// The city's number and its position in the route, if this crate wrote the file.
    city: Option<i64>,
    order: Option<f64>,
    line: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Places {
    places: Vec<Place>,
    /// The points of a GPX's routes.
    route: Vec<Place>,
    /// Whether the file's route or line ends elsewhere than it begins.
    is_open: bool,
    /// The length of all the names and descriptions.
    text_bytes: usize,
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
            root => Err(refusal(
                &format!("XML with the root {}", quoted(root)),
                "save it as GPX or KML",
            )),
        }
    }

    /// Reads a KMZ's document, which is its first KML `member`. Any others are linked from that
    /// one.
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
        self.make_room(&place, self.places.len())?;
        Ok(memory::push(&mut self.places, place)?)
    }

    /// Checks that adding `place` to a list of `count` places stays within the limits.
    fn make_room(&mut self, place: &Place, count: usize) -> Result<(), ReadError> {
        check_size(count + 1, Instance::MAX_POINTS)?;
        let before = self.text_bytes;
        self.text_bytes += place.name.len() + place.description.len();
        if self.text_bytes > MAX_TEXT_BYTES {
            let cause = "the names and descriptions are over the limit of 1 GiB";
            return Err(ReadError::at(place.line, cause));
        }
        // Copying a name aborts if the memory runs out, so this checks at intervals that there is
        // room for many more.
        if before >> 24 != self.text_bytes >> 24 || (count + 1).is_multiple_of(1 << 16) {
            memory::check_available(MIN_SPARE_BYTES)?;
        }
        Ok(())
    }

    pub fn into_input(mut self, options: &Options) -> Result<Input, ReadError> {
        memory::check_available(BYTES_PER_CITY * (self.places.len() + self.route.len()))?;
        gpx::add_route_points(&mut self)?;
        let Self { places, notes, warnings, .. } = self;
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

    pub fn into_route(mut self, input: &Input) -> Result<SavedRoute, ReadError> {
        gpx::follow_route(&mut self, input.instance().city_count());
        memory::check_available(self.places.len() * size_of::<Stop>())?;
        let stop = |place: Place| Stop {
            line: place.line,
            order: place.order,
            number: place.city,
            label: place.name,
            point: Some(place.point),
            z: None,
        };
        let mut stops: Vec<Stop> = self.places.into_iter().map(stop).collect();
        Ok(SavedRoute { is_open: self.is_open, ..route_of(input, &mut stops)? })
    }
}

fn degrees(text: &str, what: &str, xml: &Xml<'_>) -> Result<f64, ReadError> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| xml.error(format!("expected a number for {what}, found {}", quoted(text))))
}
