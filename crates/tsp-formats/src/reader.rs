//! The entry point for reading files.

use std::io::Read;
use std::path::Path;

use super::common::{Kind, Options, SavedRoute, checks, open};
use super::content::Content;
use crate::{Column, DecimalMark, Input, Instance, Layout, Metric, ReadError, Tour};

/// Reads instances and tours. The content decides the format, gzipped or not, in any common encoding.
///
/// It reads TSPLIB. The feature `tables` adds CSV, TSV, plain columns, JSON, GeoJSON and NumPy's `.npy`,
/// `maps` adds GPX, KML, KMZ and TSPLIB's XML to those, and `workbooks` adds xlsx and ods to all of them.
///
/// ```
/// use tsp_formats::Reader;
///
/// let file = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
/// let instance = Reader::new().read(file.as_bytes())?.into_instance();
/// assert_eq!(instance.cost(0, 1), 5);
/// assert_eq!(Reader::read_tour(&instance, "TOUR_SECTION\n2 1 -1".as_bytes())?.cities(), [1, 0]);
/// # Ok::<(), tsp_formats::ReadError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Reader {
    options: Options,
}

impl Reader {
    /// Creates a reader that detects everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses `metric` in place of the file's.
    #[must_use]
    pub fn metric(mut self, metric: Metric) -> Self {
        self.options.metric = Some(metric);
        self
    }

    /// Says whether the rows of a table or an array are points, a matrix or a list of edges.
    #[must_use]
    pub fn layout(mut self, layout: Layout) -> Self {
        self.options.layout = Some(layout);
        self
    }

    /// Says which of a table's columns has this role. `name` is its heading, or its number counted
    /// from 1.
    #[must_use]
    pub fn column(mut self, column: Column, name: &str) -> Self {
        self.options.columns.push((column, name.to_owned()));
        self
    }

    /// Says how a table's numbers are written, where that cannot be told from them.
    #[must_use]
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.options.decimal_mark = Some(mark);
        self
    }

    /// Says whether a table begins with a header, for when its first row could also be data.
    #[must_use]
    pub fn header(mut self, has_header: bool) -> Self {
        self.options.has_header = Some(has_header);
        self
    }

    /// Says which cost counts, where there are several: a column of a list of edges, or `duration` or
    /// `distance` in a routing service's reply.
    #[must_use]
    pub fn cost(mut self, name: &str) -> Self {
        self.options.cost = Some(name.to_owned());
        self
    }

    /// Says whether the edges in a list are one-way. By default, they are one-way if some pair of
    /// cities is given in both directions.
    #[must_use]
    pub fn directed(mut self, is_directed: bool) -> Self {
        self.options.is_directed = Some(is_directed);
        self
    }

    /// Says which sheet of a workbook to read, by its name or its number counted from 1.
    #[must_use]
    pub fn sheet(mut self, name: &str) -> Self {
        self.options.sheet = Some(name.to_owned());
        self
    }

    /// Says whether a leg may pass through other cities, as by [`Instance::with_revisits`].
    #[must_use]
    pub fn revisit(mut self, revisits: bool) -> Self {
        self.options.revisits = revisits;
        self
    }

    /// Reads the instance in the file at `path`.
    ///
    /// # Errors
    /// If it cannot be opened or does not describe an instance.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Input, ReadError> {
        let path = path.as_ref();
        open(path).and_then(|file| self.read(file)).map_err(|error| error.in_file(path))
    }

    /// Reads an instance from `source`, to its end.
    ///
    /// # Errors
    /// If it fails or does not describe an instance.
    pub fn read(&self, source: impl Read) -> Result<Input, ReadError> {
        let input = Content::of(source)?.into_input(&self.options)?;
        if self.options.cost.is_some() && !matches!(input.kind, Kind::Edges | Kind::Reply) {
            return Err(ReadError::new(
                "a cost can be chosen only in a list of edges or a routing service's reply",
            ));
        }
        if self.options.is_directed.is_some() && !matches!(input.kind, Kind::Edges | Kind::Graph) {
            return Err(ReadError::new("only a list of edges can be directed or not"));
        }
        let mut input = checks::check(input)?;
        if self.options.revisits {
            input.instance = input.instance.with_revisits()?;
        }
        Ok(input)
    }

    /// Reads a tour of `instance`. The tour may be in any format that a
    /// [`TourWriter`](crate::TourWriter) writes except SVG, a list of the cities' numbers or
    /// labels, or the output of Concorde or linkern. Numbers that do not match the instance's own
    /// are tried as indices from 0.
    ///
    /// If the stops have labels or coordinates, those decide which cities they are, so a route
    /// stays right when the instance's rows are sorted. Stops that have an `order` are visited in
    /// that order.
    ///
    /// # Errors
    /// If `source` fails, if it does not hold one tour that visits every city once, or if a stop's
    /// label or coordinates disagree with the instance.
    pub fn read_tour(instance: &Instance, source: impl Read) -> Result<Tour, ReadError> {
        Ok(Self::read_route(&instance.clone().into(), source)?.tour)
    }

    /// Works like [`Reader::read_tour`] on the file at `path`.
    ///
    /// # Errors
    /// As for [`Reader::read_tour`].
    pub fn read_tour_file(instance: &Instance, path: impl AsRef<Path>) -> Result<Tour, ReadError> {
        Ok(Self::read_route_file(&instance.clone().into(), path)?.tour)
    }

    /// Works like [`Reader::read_tour`], but uses all of `input`, and also returns the warnings and
    /// whether the route is open.
    #[doc(hidden)]
    pub fn read_route(input: &Input, source: impl Read) -> Result<SavedRoute, ReadError> {
        Content::of(source)?.into_route(input)
    }

    /// Works like [`Reader::read_route`] on the file at `path`.
    #[doc(hidden)]
    pub fn read_route_file(input: &Input, path: impl AsRef<Path>) -> Result<SavedRoute, ReadError> {
        let path = path.as_ref();
        open(path)
            .and_then(|file| Self::read_route(input, file))
            .map_err(|error| error.in_file(path))
    }
}
