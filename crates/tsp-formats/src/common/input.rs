//! The result of reading a file.

#[cfg(feature = "tables")]
use std::sync::Arc;

#[cfg(feature = "tables")]
use super::{OtherColumns, slips};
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

    /// Wraps an instance from a caller's array, and adds the warnings that a file would get.
    #[cfg(feature = "tables")]
    #[doc(hidden)]
    pub fn checked(
        instance: Instance,
        is_metric_chosen: bool,
    ) -> Result<Self, crate::InstanceError> {
        slips::check(Self::of_array(instance, is_metric_chosen))
    }

    /// Works like [`Input::checked`] for a caller's list of edges, where a zero is a real cost.
    #[cfg(feature = "tables")]
    #[doc(hidden)]
    pub fn checked_edges(instance: Instance) -> Result<Self, crate::InstanceError> {
        slips::check(Self { kind: Kind::Edges, ..Self::new(instance) })
    }

    /// Wraps an array, and warns if its points look like degrees, since it has no headings to say
    /// so.
    #[cfg(feature = "tables")]
    pub(crate) fn of_array(instance: Instance, is_metric_chosen: bool) -> Self {
        let may_be_degrees =
            !is_metric_chosen && instance.points().is_some_and(slips::look_like_degrees);
        let warnings = may_be_degrees.then(|| slips::degrees_as_plane(false));
        Self { warnings: warnings.into_iter().collect(), ..Self::new(instance) }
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
