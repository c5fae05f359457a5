//! Reading the instance that a command names.

use std::io::{self, Write};
use std::path::Path;

use tsp_instance::{Column, DecimalMark, Input, Instance, Layout, Metric, Reader};

use crate::failure::{Failure, how_to_choose};
use crate::output::{printable, warn};

/// Options for reading an instance. They supply what the file leaves out, or override it.
#[derive(Debug, Clone, Default, clap::Args, serde::Deserialize)]
#[command(next_help_heading = "Input")]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct InputOptions {
    /// How to compute distances, overriding the file: euclidean (not rounded), haversine, or a
    /// TSPLIB type such as EUC_2D
    #[arg(long, value_name = "NAME")]
    metric: Option<Metric>,
    /// What a table or an array contains: points, matrix or edges
    #[arg(long, value_name = "NAME")]
    layout: Option<Layout>,
    /// The column with the x coordinate. Name any column by its heading or by its position,
    /// counting from 1
    #[arg(long, value_name = "COLUMN")]
    x_column: Option<String>,
    /// The column with the y coordinate
    #[arg(long, value_name = "COLUMN")]
    y_column: Option<String>,
    /// The column with the z coordinate
    #[arg(long, value_name = "COLUMN")]
    z_column: Option<String>,
    /// The column with the latitude
    #[arg(long, value_name = "COLUMN")]
    lat_column: Option<String>,
    /// The column with the longitude
    #[arg(long, value_name = "COLUMN")]
    lon_column: Option<String>,
    /// The column with the cities' names
    #[arg(long, value_name = "COLUMN")]
    label_column: Option<String>,
    /// The column with the cities' numbers
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// In an edge list, the column with the city where each edge starts
    #[arg(long, value_name = "COLUMN")]
    from_column: Option<String>,
    /// In an edge list, the column with the city where each edge ends
    #[arg(long, value_name = "COLUMN")]
    to_column: Option<String>,
    /// The cost to minimise: a column of an edge list, or `duration` or `distance` in a routing
    /// service's reply
    #[arg(long, value_name = "NAME")]
    cost: Option<String>,
    /// Treat each edge in an edge list as one-way. With --directed=no, treat each as two-way
    #[arg(long, value_name = "yes|no", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    directed: Option<YesOrNo>,
    /// Allow passing through a city more than once: each leg follows the shortest path through the
    /// edges or the matrix
    #[arg(long, num_args = 0, default_missing_value = "true")]
    revisit: Option<bool>,
    /// The sheet to read from a workbook, by name or by position, counting from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Whether the first row of a table is a header [default: detected]
    #[arg(long, value_name = "yes|no", hide_possible_values = true)]
    header: Option<YesOrNo>,
    /// The decimal separator in a table: point or comma
    #[arg(long, value_name = "NAME")]
    decimal_mark: Option<DecimalMark>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(try_from = "toml::Value")]
enum YesOrNo {
    Yes,
    No,
}

impl TryFrom<toml::Value> for YesOrNo {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match (value.as_bool(), value.as_str()) {
            (Some(true), _) | (_, Some("yes")) => Ok(Self::Yes),
            (Some(false), _) | (_, Some("no")) => Ok(Self::No),
            _ => Err("expected \"yes\" or \"no\""),
        }
    }
}

impl InputOptions {
    /// Returns these options, with unset ones taken from `defaults`.
    pub fn or(self, defaults: Self) -> Self {
        Self {
            metric: self.metric.or(defaults.metric),
            layout: self.layout.or(defaults.layout),
            x_column: self.x_column.or(defaults.x_column),
            y_column: self.y_column.or(defaults.y_column),
            z_column: self.z_column.or(defaults.z_column),
            lat_column: self.lat_column.or(defaults.lat_column),
            lon_column: self.lon_column.or(defaults.lon_column),
            label_column: self.label_column.or(defaults.label_column),
            id_column: self.id_column.or(defaults.id_column),
            from_column: self.from_column.or(defaults.from_column),
            to_column: self.to_column.or(defaults.to_column),
            cost: self.cost.or(defaults.cost),
            directed: self.directed.or(defaults.directed),
            revisit: self.revisit.or(defaults.revisit),
            sheet: self.sheet.or(defaults.sheet),
            header: self.header.or(defaults.header),
            decimal_mark: self.decimal_mark.or(defaults.decimal_mark),
        }
    }

    fn reader(&self) -> Reader {
        let mut reader = Reader::new().revisit(self.revisit == Some(true));
        if let Some(metric) = self.metric {
            reader = reader.metric(metric);
        }
        if let Some(layout) = self.layout {
            reader = reader.layout(layout);
        }
        if let Some(mark) = self.decimal_mark {
            reader = reader.decimal_mark(mark);
        }
        if let Some(header) = self.header {
            reader = reader.header(header == YesOrNo::Yes);
        }
        if let Some(name) = &self.cost {
            reader = reader.cost(name);
        }
        if let Some(directed) = self.directed {
            reader = reader.directed(directed == YesOrNo::Yes);
        }
        if let Some(name) = &self.sheet {
            reader = reader.sheet(name);
        }
        let columns = [
            (Column::X, &self.x_column),
            (Column::Y, &self.y_column),
            (Column::Z, &self.z_column),
            (Column::Latitude, &self.lat_column),
            (Column::Longitude, &self.lon_column),
            (Column::Label, &self.label_column),
            (Column::Id, &self.id_column),
            (Column::From, &self.from_column),
            (Column::To, &self.to_column),
        ];
        for (column, name) in columns {
            if let Some(name) = name {
                reader = reader.column(column, name);
            }
        }
        reader
    }

    /// Reads `file`, or standard input for `-`, and prints any warnings.
    pub fn read(&self, file: &Path) -> Result<Input, Failure> {
        let reader = self.reader();
        let input = if file == "-" {
            reader.read(std::io::stdin().lock()).map_err(|error| error.in_file("standard input"))?
        } else {
            reader.read_file(file)?
        };
        for warning in input.warnings() {
            warn(format_args!("{warning}{}", how_to_choose(warning.choice())));
        }
        tracing::info!(cities = input.instance().city_count(), "read the instance");
        Ok(input)
    }
}

/// Returns a one-line description of `instance`.
pub fn describe(instance: &Instance) -> String {
    let name = printable(instance.name());
    let mut parts = vec![count(instance.city_count(), "city", "cities")];
    parts.push(match instance.metric() {
        Some(metric) => metric.to_string(),
        None if instance.is_symmetric() => "symmetric table".to_owned(),
        None => "asymmetric table".to_owned(),
    });
    if instance.allows_revisits() {
        parts.push("shortest paths".to_owned());
    }
    if instance.has_missing_roads() {
        parts.push("some roads missing".to_owned());
    }
    if !instance.fixed_edges().is_empty() {
        parts.push(count(instance.fixed_edges().edges().len(), "fixed edge", "fixed edges"));
    }
    if name.is_empty() { parts.join(", ") } else { format!("{name}: {}", parts.join(", ")) }
}

/// Writes the notes on how the file was interpreted, after a heading that is padded to `indent`
/// columns.
pub fn write_notes(input: &Input, indent: usize, sink: &mut dyn Write) -> io::Result<()> {
    let mut heading = "read";
    for note in input.notes() {
        writeln!(sink, "{heading:indent$}{}", printable(note))?;
        heading = "";
    }
    Ok(())
}

fn count(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
