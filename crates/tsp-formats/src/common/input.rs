//! The result of reading a file.

#[cfg(feature = "tables")]
use std::sync::Arc;

#[cfg(feature = "tables")]
use super::{OtherColumns, quoted};
use crate::{Instance, Metric, Warning};

/// The kind of file, which decides which of the user's options and which checks apply.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "tables"), expect(dead_code, reason = "only a TSPLIB file is read"))]
pub(crate) enum Kind {
    /// Edges with costs to choose among.
    Edges,
    /// Edges with no costs.
    Graph,
    /// A matrix that is one of several that its file may have.
    Reply,
    /// TSPLIB's points or matrix, and whether its `TYPE` says that direction matters.
    Tsplib {
        is_asymmetric: bool,
    },
    Other,
}

/// An instance that has been read, together with the other information in its file.
#[derive(Debug, Clone)]
pub struct Input {
    pub(crate) instance: Instance,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) notes: Vec<String>,
    pub(crate) unit: Option<&'static str>,
    /// Whether the points are latitudes and longitudes, even if the metric is a planar one.
    pub(crate) is_latitude_first: bool,
    /// The longitudes and latitudes that the file gave in addition to its distances.
    pub(crate) places: Option<Vec<[f64; 2]>>,
    pub(crate) drawing: Option<Vec<[f64; 2]>>,
    /// A GeoJSON's member `crs`, as JSON. It says what the numbers in [`Input::drawing`] mean.
    pub(crate) crs: Option<String>,
    pub(crate) kind: Kind,
    /// A table's own headings for the coordinates, in the instance's order, if it has any.
    #[cfg(feature = "tables")]
    pub(crate) coordinate_headings: Vec<String>,
    #[cfg(feature = "tables")]
    pub(crate) other_columns: Arc<OtherColumns>,
}

/// Wraps an instance that did not come from a file, for example to pass it to a
/// [`TourWriter`](crate::TourWriter).
impl From<Instance> for Input {
    fn from(instance: Instance) -> Self {
        Self::new(instance)
    }
}

impl Input {
    pub(crate) fn new(instance: Instance) -> Self {
        let on_globe = instance.metric().filter(|metric| metric.is_on_globe());
        let unit = on_globe.map(|metric| if metric.units_per_km() == 1.0 { "km" } else { "m" });
        Self {
            instance,
            warnings: Vec::new(),
            notes: Vec::new(),
            unit,
            is_latitude_first: false,
            places: None,
            drawing: None,
            crs: None,
            kind: Kind::Other,
            #[cfg(feature = "tables")]
            coordinate_headings: Vec::new(),
            #[cfg(feature = "tables")]
            other_columns: Arc::default(),
        }
    }

    /// Looks for a `label` that no city has in the other columns, ignoring letter case. If a column
    /// has it, returns a clause for an error message that suggests taking the labels from there.
    #[cfg(feature = "tables")]
    #[doc(hidden)]
    pub fn suggest_label_column(&self, label: &str) -> Option<String> {
        let columns = &self.other_columns;
        let wanted = label.trim().to_lowercase();
        let mut counts = vec![0_usize; columns.headings.len()];
        for city in 0..self.instance.city_count() as crate::City {
            for (count, cell) in counts.iter_mut().zip(columns.cells_of(city)) {
                *count += usize::from(cell.trim().to_lowercase() == wanted);
            }
        }
        // A column that has it once is likelier to hold names than one that repeats it.
        let holders = columns.headings.iter().zip(counts).filter(|&(_, count)| count > 0);
        let (heading, _) = holders.min_by_key(|&(_, count)| count)?;
        // A column with no heading is stored as `column_N`, and the user chooses it by the number
        // N.
        let place = heading.strip_prefix("column_").filter(|it| it.parse::<usize>().is_ok());
        let column = place.map_or_else(|| quoted(heading), str::to_owned);
        Some(format!("column {column} has it, so take the labels from that column"))
    }

    /// Returns a copy of this input with another `instance` of the same cities.
    #[doc(hidden)]
    #[must_use]
    pub fn with_instance(&self, instance: Instance) -> Self {
        assert_eq!(instance.city_count(), self.instance.city_count(), "the cities are the same");
        Self { instance, ..self.clone() }
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Returns the instance, and discards the rest.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The warnings that should be shown to the user.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How the file was understood, in a few lines for a person: which columns were used, and what
    /// was passed over. The wording may change between releases.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The unit of lengths, if it is known: `km`, `m`, `mi` or `s`.
    pub fn unit(&self) -> Option<&'static str> {
        self.unit
    }

    /// Each city's longitude and latitude in degrees, if the cities are places on the globe.
    pub fn longitudes_and_latitudes(&self) -> Option<Vec<[f64; 2]>> {
        let points = self.instance.points().unwrap_or_default();
        let is_on_globe = |point: &[f64; 3]| point[0].abs() <= 90.0 && point[1].abs() <= 360.0;
        let metric = match self.instance.metric() {
            Some(metric) if metric.is_on_globe() => metric,
            _ if self.is_latitude_first && points.iter().all(is_on_globe) => Metric::Haversine,
            _ => return self.places.clone(),
        };
        Some(points.iter().map(|point| [point[1], point[0]].map(|it| metric.degrees(it))).collect())
    }

    /// Each city's x and y for a picture, if the file gave any.
    pub fn drawing(&self) -> Option<Vec<[f64; 2]>> {
        if let Some(drawing) = &self.drawing {
            return Some(drawing.clone());
        }
        if let Some(places) = self.longitudes_and_latitudes() {
            return Some(places);
        }
        let [x, y] = if self.is_latitude_first { [1, 0] } else { [0, 1] };
        Some(self.instance.points()?.iter().map(|point| [point[x], point[y]]).collect())
    }
}
