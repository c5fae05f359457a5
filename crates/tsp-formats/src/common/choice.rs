//! The options that an error or a warning can ask the user to set.

/// An option of [`Reader`](crate::Reader) that settles something which a file leaves open.
///
/// Some errors and warnings end by asking for one of these, as in "say whether there is a header".
/// Only the program knows how its user can answer, so it adds the name of its flag or argument.
/// [`ReadError::choice`](crate::ReadError::choice) and [`Warning::choice`](crate::Warning::choice)
/// say which is asked for.
///
/// ```
/// use tsp_formats::{Choice, Reader};
///
/// let file = "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
/// let error = Reader::new().read(file.as_bytes()).unwrap_err();
/// let how = match error.choice() {
///     Some(Choice::Metric) => " with --metric",
///     Some(Choice::Header) => " with --header",
///     _ => "",
/// };
/// assert!(format!("{error}{how}").ends_with("with --metric"));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Choice {
    /// How distances are measured: [`Reader::metric`](crate::Reader::metric).
    Metric,
    /// Whether decimals follow a point or a comma:
    /// [`Reader::decimal_mark`](crate::Reader::decimal_mark).
    DecimalMark,
    /// The columns of x and y, or of latitude and longitude: [`Reader::column`](crate::Reader::column).
    Columns,
    /// The column of the third coordinate: [`Column::Z`](crate::Column::Z).
    ZColumn,
    /// The column of the cities' numbers: [`Column::Id`](crate::Column::Id).
    IdColumn,
    /// Whether the first row is a header: [`Reader::header`](crate::Reader::header).
    Header,
    /// Which coordinate comes first in a column of pairs. For example, choosing that column as
    /// [`Column::Latitude`](crate::Column::Latitude) means that the latitude comes first.
    FirstOfPair,
    /// The columns of an edge's two cities: [`Column::From`](crate::Column::From) and
    /// [`Column::To`](crate::Column::To).
    EdgeColumns,
    /// Which of several costs counts: [`Reader::cost`](crate::Reader::cost).
    Cost,
    /// Whether edges are one-way: [`Reader::directed`](crate::Reader::directed).
    Direction,
    /// The sheet of a workbook: [`Reader::sheet`](crate::Reader::sheet).
    Sheet,
    /// Whether the rows are points, a matrix or edges: [`Reader::layout`](crate::Reader::layout).
    Layout,
}
