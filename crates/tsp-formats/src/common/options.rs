//! The options with which the user says how to read a file.

use crate::{Metric, ReadError};

/// What a column of a table holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Column {
    /// The first coordinate of a point.
    X,
    /// The second coordinate of a point.
    Y,
    /// The third coordinate of a point.
    Z,
    /// Degrees north.
    Latitude,
    /// Degrees east.
    Longitude,
    /// The city's name.
    Label,
    /// The city's number, which is an integer that no other city has.
    Id,
    /// In a list of edges, the city that an edge leaves.
    From,
    /// In a list of edges, the city that an edge leads to.
    To,
}

crate::named_enum! {
    /// The character that separates the decimals in a table's numbers.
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
    /// Fails if the user chose another layout than `layout`, which is the only one that `what` can
    /// have.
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
    /// Returns whether the user chose the edge layout, or an option that applies only to edges.
    pub fn asks_for_edges(&self) -> bool {
        self.layout == Some(Layout::Edges)
            || self.chosen(Column::From).or(self.chosen(Column::To)).is_some()
            || self.cost.is_some()
            || self.is_directed.is_some()
    }

    /// Returns the heading or the column number that the user gave for `column`.
    pub fn chosen(&self, column: Column) -> Option<&str> {
        self.columns.iter().rfind(|(chosen, _)| *chosen == column).map(|(_, name)| name.as_str())
    }
}
