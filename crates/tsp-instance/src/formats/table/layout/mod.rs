//! What a table is: the one place that decides it.
//!
//! A table has a *body* with a row for each city. Above it may be titles, comments, a *count line*
//! with the number of cities, and a *header* that names the columns. The body is points, a matrix, or
//! a list of edges. The readings are tried from the strongest evidence down:
//!
//! 1. the same names run along the top and down the side: a matrix ([`square`]);
//! 2. a header names a pair of coordinates: points ([`header`], [`axes`]);
//! 3. a header names the two ends of an edge: edges ([`named_ends`], [`edge_columns`]);
//! 4. the cells are written as only coordinates are: points ([`spelled`]);
//! 5. the body, as [`frame`] finds it, is a square or a triangle: a matrix ([`square`]);
//! 6. two columns draw on one set of cities: edges ([`edges`], [`graph_signs`]);
//! 7. two or three columns of numbers are left beside the ids: points ([`unnamed_axes`]).
//!
//! Where another reading is nearly as likely as the one taken, a warning names it.

mod axes;
mod chosen;
mod columns;
mod edge_columns;
mod edges;
mod first_point;
mod frame;
mod graph_signs;
mod header;
mod named_ends;
mod spelled;
mod square;
mod unnamed_axes;

pub(super) use self::axes::Spelling;
pub(super) use self::columns::Columns;
pub(super) use self::edge_columns::EdgeColumns;
use self::frame::Frame;
pub(super) use self::square::{MatrixLayout, Shape};
use super::grid::Row;
use super::remarks::Remarks;
use crate::formats::common::Options;
use crate::{Column, ReadError};

// Both are judgements, and were not measured.
/// A header is among this many rows.
const MOST_ROWS_ABOVE: usize = 50;
/// This many rows show how a column is written.
const SAMPLE_ROWS: usize = 1000;

fn sample<'r, 'a>(rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
    &rows[..rows.len().min(SAMPLE_ROWS)]
}

/// Where a table's rows come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Text {
        separator: char,
    },
    /// JSON lists, which may be points or the rows of a matrix.
    Lists,
    /// JSON lists that are said to be points.
    Points,
    /// JSON objects. The first row is their keys.
    Objects,
}

/// All that there is to go on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Evidence<'a> {
    pub rows: &'a [Row<'a>],
    /// Whether these are all the rows, and not only the first of a very wide table.
    pub is_complete: bool,
    pub origin: Origin,
    pub options: &'a Options,
}

#[derive(Debug)]
pub(super) enum Layout<'a> {
    Points { body: Vec<Row<'a>>, columns: Columns },
    Matrix { body: Vec<Row<'a>>, layout: MatrixLayout },
    Edges { body: Vec<Row<'a>>, columns: EdgeColumns },
}

impl Evidence<'_> {
    fn is_text_file(self) -> bool {
        matches!(self.origin, Origin::Text { .. })
    }

    fn has_chosen_axes(self) -> bool {
        let axes = [Column::X, Column::Y, Column::Z, Column::Latitude, Column::Longitude];
        axes.into_iter().any(|axis| self.options.chosen(axis).is_some())
    }

    fn has_chosen_ends(self) -> bool {
        self.options.chosen(Column::From).or(self.options.chosen(Column::To)).is_some()
    }

    /// Whether the file says so, or the user has asked for what only a list of edges has.
    fn is_said_to_be_edges(self) -> bool {
        let Options { cost, is_directed, expects_edges, .. } = self.options;
        self.has_chosen_ends() || cost.is_some() || is_directed.is_some() || *expects_edges
    }

    fn may_be_edges(self) -> bool {
        !self.has_chosen_axes() && self.origin != Origin::Points
    }

    /// Only the names down the side of a matrix can be a chosen column.
    fn may_be_matrix(self) -> bool {
        let is_side = |(column, name): &(Column, String)| {
            let mut corners = self.rows.iter().take(MOST_ROWS_ABOVE).map(|row| row.cell(0));
            *column == Column::Id && (name == "1" || corners.any(|corner| corner == name))
        };
        self.origin != Origin::Points
            && !self.options.expects_edges
            && self.options.columns.iter().all(is_side)
    }
}

pub(super) fn decide<'a>(
    evidence: Evidence<'a>,
    remarks: &mut Remarks,
) -> Result<Layout<'a>, ReadError> {
    if evidence.may_be_matrix()
        && let Some(matrix) = square::named_on_both_sides(evidence, remarks)
    {
        return Ok(matrix);
    }
    let points = header::naming_coordinates(evidence, remarks);
    // A list of edges may have the coordinates of their ends too.
    if (!matches!(points, Ok(Some(_))) || evidence.is_said_to_be_edges())
        && let Some(edges) = named_ends::under_header(evidence, remarks)?
    {
        return Ok(edges);
    }
    if let Some(points) = points?.filter(|_| !evidence.has_chosen_ends()) {
        remarks.warnings.extend(named_ends::doubt_points(evidence));
        return Ok(points);
    }
    if let Some(edges) = edges::without_numbers(evidence, remarks)? {
        return Ok(edges);
    }
    if !evidence.has_chosen_ends()
        && let Some(points) = spelled::find(evidence, remarks)?
    {
        return Ok(points);
    }
    let mut frame = Frame::find(evidence, remarks)?;
    if evidence.may_be_matrix()
        && let Some(matrix) = square::by_shape(&frame, evidence, remarks)?
    {
        return Ok(matrix);
    }
    if let Some(edges) = edges::by_cells(&frame, evidence, remarks)? {
        return Ok(edges);
    }
    first_point::settle(&mut frame, evidence, remarks);
    let headings = header::headings_of(&frame, evidence, remarks);
    let columns = unnamed_axes::find_columns(&frame, headings, evidence, remarks)?;
    Ok(Layout::Points { body: frame.body, columns })
}
