//! The entry point for writing tours.
//!
//! To add a format, give it a folder whose writer takes a [`Route`], and a variant of [`TourFormat`].

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use super::common::Route;
#[cfg(feature = "tables")]
use super::{json, table};
use super::{maps, svg, tsplib};
use crate::{Input, Tour};

/// A format in which a [`TourWriter`] writes a tour.
///
/// CSV, TSV, JSON and GeoJSON need the feature `tables`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TourFormat {
    /// TSPLIB's list of the cities' numbers. It does not say whether the tour is open.
    Tsplib,
    /// A row for each stop, with the leg that leaves it and the total so far, and then the input's
    /// coordinates and other columns. Text that a spreadsheet would run as a formula gets an
    /// apostrophe before it.
    Csv,
    /// As [`TourFormat::Csv`], with tabs.
    Tsv,
    /// One object: `length`, `unit` if it is known, the caller's own fields, `open`, `tour`, and
    /// `labels` if there are any. With revisits it also has `walk` and `walk_labels`.
    Json,
    /// The route and a point for each stop, for a map. The cities must have latitudes and
    /// longitudes, or come from a GeoJSON that names its coordinate system.
    GeoJson,
    /// A picture. The cities must have coordinates.
    Svg,
    /// A waypoint for each stop, and the route, for a navigation app. The cities must have latitudes
    /// and longitudes.
    Gpx,
    /// A placemark for each stop and a line for the route, for a map. The cities must have
    /// latitudes and longitudes.
    Kml,
}

impl TourFormat {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Tsplib,
        Self::Csv,
        Self::Tsv,
        Self::Json,
        Self::GeoJson,
        Self::Svg,
        Self::Gpx,
        Self::Kml,
    ];

    /// The format whose [extension](Self::extension) `path` has, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The extension of its files, without the dot. TSPLIB's is `tour`.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Tsplib => "tour",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
            Self::GeoJson => "geojson",
            Self::Svg => "svg",
            Self::Gpx => "gpx",
            Self::Kml => "kml",
        }
    }

    /// Checks that a tour of `input` can be written in this format. It needs no tour, so it can
    /// come before a long search.
    ///
    /// # Errors
    /// If the input lacks what the format needs, or the build lacks the feature `tables`.
    pub fn check(self, input: &Input) -> Result<(), FormatError> {
        let is_on_a_map = || input.crs.is_some() || input.longitudes_and_latitudes().is_some();
        match self {
            Self::Csv | Self::Tsv | Self::Json | Self::GeoJson if !cfg!(feature = "tables") => {
                Err(FormatError::NeedsTablesFeature)
            }
            Self::GeoJson if !is_on_a_map() => Err(FormatError::NeedsLatitudesAndLongitudes),
            Self::Gpx | Self::Kml if input.longitudes_and_latitudes().is_none() => {
                Err(FormatError::NeedsLatitudesAndLongitudes)
            }
            Self::Svg if input.drawing().is_none() => Err(FormatError::NeedsCoordinates),
            _ => Ok(()),
        }
    }
}

/// Why no tour of an input can be written in a [`TourFormat`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The format is a picture, and the input has only distances.
    #[error("the format needs coordinates, and the input has none")]
    NeedsCoordinates,
    /// The format is for maps, and the cities are not known to be places on the globe.
    #[error("the format needs latitudes and longitudes, and the input has none")]
    NeedsLatitudesAndLongitudes,
    /// The format has been left out of this build.
    #[error("the format needs the feature `tables` of tsp-instance or tsp-formats")]
    NeedsTablesFeature,
}

/// Writes a tour in any [`TourFormat`], with the input's own city numbers, labels and unit.
///
/// [`Reader::read_tour`](crate::Reader::read_tour) reads back every format but SVG. Use
/// `Input::from` to get an [`Input`] for an instance that did not come from a file.
///
/// ```
/// use tsp_core::{Instance, Metric, Tour};
/// use tsp_formats::{Input, TourFormat, TourWriter};
///
/// let instance = Instance::from_points([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]], Metric::Euc2d)?;
/// let input = Input::from(instance);
/// let format = TourFormat::from_path("route.svg").ok_or("unknown extension")?;
/// format.check(&input)?;
/// // These points are on a plane, so they have no place on a map.
/// assert!(TourFormat::GeoJson.check(&input).is_err());
///
/// let tour = Tour::new(vec![2, 1, 0])?;
/// let mut file = Vec::new();
/// TourWriter::new(&input, &tour).open(true).write(format, &mut file)?;
/// assert!(String::from_utf8(file)?.contains("3 cities, length 7"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct TourWriter<'a> {
    route: Route<'a>,
    #[cfg(feature = "tables")]
    json_fields: json::Fields,
}

impl<'a> TourWriter<'a> {
    /// Creates a writer for the closed `tour`. To write a path instead, also call
    /// [`TourWriter::open`].
    pub fn new(input: &'a Input, tour: &'a Tour) -> Self {
        Self {
            route: Route { input, tour, is_open: false },
            #[cfg(feature = "tables")]
            json_fields: json::Fields::default(),
        }
    }

    /// Says whether the tour is a path, with no way back.
    #[must_use]
    pub fn open(mut self, is_open: bool) -> Self {
        self.route.is_open = is_open;
        self
    }

    /// Adds a field to the object of [`TourFormat::Json`], after those added before. Other formats
    /// leave it out. It needs the feature `tables`.
    ///
    /// ```
    /// use tsp_core::{Instance, Tour};
    /// use tsp_formats::{Input, TourFormat, TourWriter};
    ///
    /// let input = Input::from(Instance::from_matrix(2, &[0, 3, 4, 0])?);
    /// let tour = Tour::in_order(2);
    /// let mut file = Vec::new();
    /// TourWriter::new(&input, &tour).json_field("seed", 5).write(TourFormat::Json, &mut file)?;
    /// assert_eq!(file.trim_ascii(), br#"{"length":7,"seed":5,"open":false,"tour":[1,2]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "tables")]
    #[must_use]
    pub fn json_field(mut self, name: &str, value: impl serde::Serialize) -> Self {
        self.json_fields.add(name, serde_json::to_string(&value));
        self
    }

    /// Writes the tour to `sink`, which need not be buffered.
    ///
    /// The length is measured here. Over a missing road it is infinite, which is `null` in JSON.
    ///
    /// # Errors
    /// Fails if `sink` fails. It also fails with [`ErrorKind::InvalidInput`], before anything is
    /// written, if [`TourFormat::check`] fails, if the tour and the input have different numbers of
    /// cities, or if an added JSON field has a name that is taken or a value that JSON cannot
    /// express.
    pub fn write(&self, format: TourFormat, mut sink: impl Write) -> io::Result<()> {
        self.write_to(format, &mut sink)
    }

    /// This method is not generic, so that the formats are compiled once for all sinks.
    fn write_to(&self, format: TourFormat, sink: &mut dyn Write) -> io::Result<()> {
        let route = self.route;
        format
            .check(route.input)
            .map_err(|error| io::Error::new(ErrorKind::InvalidInput, error))?;
        let visited = route.tour.city_count();
        let cities = route.instance().city_count();
        if visited != cities {
            let cause = format!("the tour has {visited} cities, but the instance has {cities}");
            return Err(io::Error::new(ErrorKind::InvalidInput, cause));
        }

        let mut sink = BufWriter::new(sink);
        match format {
            TourFormat::Tsplib => tsplib::write_tour(route.instance(), route.tour, &mut sink)?,
            TourFormat::Svg => svg::write(route, &mut sink)?,
            TourFormat::Gpx => maps::write_gpx(route, &mut sink)?,
            TourFormat::Kml => maps::write_kml(route, &mut sink)?,
            #[cfg(feature = "tables")]
            TourFormat::Csv => table::write(route, b',', &mut sink)?,
            #[cfg(feature = "tables")]
            TourFormat::Tsv => table::write(route, b'\t', &mut sink)?,
            #[cfg(feature = "tables")]
            TourFormat::Json => json::write(route, &self.json_fields, &mut sink)?,
            #[cfg(feature = "tables")]
            TourFormat::GeoJson => json::write_geojson(route, &mut sink)?,
            #[cfg(not(feature = "tables"))]
            _ => unreachable!("the check refuses the formats that this build lacks"),
        }
        sink.flush()
    }
}
