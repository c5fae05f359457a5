//! What the user has said about a file.

use crate::{Metric, ReadError};

/// What a column of a table holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Column {
    /// The first coordinate of a point.
    X,
    /// The second.
    Y,
    /// The third.
    Z,
    /// Degrees north.
    Latitude,
    /// Degrees east.
    Longitude,
    /// The city's name.
    Label,
    /// The city's number: a whole one, and another for each city.
    Id,
    /// In a list of edges, the city that an edge leaves.
    From,
    /// The city that it leads to.
    To,
}

crate::named_enum! {
    /// What stands before the decimals of a table's numbers.
    pub enum DecimalMark as "decimal mark" {
        Point = "point": "as in 1,234.5",
        Comma = "comma": "as in 1.234,5",
    }
}

crate::named_enum! {
    /// What the rows of a table or an array are.
    pub enum Layout as "layout" {
        Points = "points": "each row is a city with its coordinates",
        Matrix = "matrix": "each row has the costs from one city to all the others",
        Edges = "edges": "each row has two cities and the cost between them",
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub layout: Option<Layout>,
    pub metric: Option<Metric>,
    pub columns: Vec<(Column, String)>,
    pub decimal_mark: Option<DecimalMark>,
    pub has_header: Option<bool>,
    pub cost: Option<String>,
    pub is_directed: Option<bool>,
    pub sheet: Option<String>,
    pub revisits: bool,
}

impl Options {
    /// Refuses a chosen layout other than the one that `what` has by its format.
    pub fn require_layout(&self, layout: Layout, what: &str) -> Result<(), ReadError> {
        match self.layout.filter(|&chosen| chosen != layout) {
            Some(chosen) => Err(ReadError::new(format!(
                "{what} has the layout `{layout}`, and cannot be read as `{chosen}`"
            ))),
            None => Ok(()),
        }
    }
}

#[cfg(feature = "tables")]
impl Options {
    /// Whether the user has asked for a list of edges, or for what only such a list has.
    pub fn asks_for_edges(&self) -> bool {
        self.layout == Some(Layout::Edges)
            || self.chosen(Column::From).or(self.chosen(Column::To)).is_some()
            || self.cost.is_some()
            || self.is_directed.is_some()
    }

    /// The heading or the place that the user gave for `column`.
    pub fn chosen(&self, column: Column) -> Option<&str> {
        self.columns.iter().rfind(|(chosen, _)| *chosen == column).map(|(_, name)| name.as_str())
    }
}
