//! A matrix as a list of rows, or as an object with a row under each city's name.

use serde::de::{self, MapAccess, SeqAccess};
use serde_json::Value;

use super::elements;
use super::measure::Measure;
use super::named_rows::NamedRows;
use super::stream::{Items, Node, Skip, Small, Visit, skip_items, skip_members};
use super::values::{length, member, not_a_list, shown};
use crate::common::{Cells, quoted};
use crate::{Input, Instance, Length, ReadError};

/// What each cell is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Number,
    /// A cell is an object in this service's format, from which the given cost is read.
    Google(Measure),
    Valhalla(Measure),
}

#[derive(Debug)]
pub(super) struct Matrix {
    pub key: &'static str,
    cell: Cell,
    /// Whether a cell of the right kind has been seen. `has_traffic` says whether a cell had a
    /// duration in traffic.
    has_cells: bool,
    pub has_traffic: bool,
    /// How many cells have an error in place of an answer.
    pub failures: usize,
    /// Whether any cell is negative, apart from -1, which the common check of matrices handles.
    pub has_negative_cells: bool,
    cells: Cells,
    widths: Vec<usize>,
    names: NamedRows,
    error: Option<ReadError>,
    /// Whether the error ends the reading at once. Other errors are deferred, since the file may
    /// have a better matrix further on.
    is_too_large: bool,
}

impl Matrix {
    pub fn new(key: &'static str) -> Self {
        Self::of(key, Cell::Number)
    }

    pub fn of(key: &'static str, cell: Cell) -> Self {
        Self {
            key,
            cell,
            has_cells: false,
            has_traffic: false,
            failures: 0,
            has_negative_cells: false,
            cells: Cells::default(),
            widths: Vec::new(),
            names: NamedRows::default(),
            error: None,
            is_too_large: false,
        }
    }

    /// Returns whether the value is meant as a matrix, even if it is not a valid one.
    pub fn has_cells(&self) -> bool {
        self.has_cells
    }

    pub fn is_valid(&self) -> bool {
        self.error.is_none() && self.uneven_row().is_none()
    }

    pub fn has_names(&self) -> bool {
        !self.names.rows.is_empty()
    }

    /// Returns the number (from 1) and the width of the first row that keeps the matrix from being
    /// square. Rows with named cells may leave some out.
    fn uneven_row(&self) -> Option<(usize, usize)> {
        let mut rows = (1..).zip(self.widths.iter().copied());
        rows.find(|&(_, width)| width != self.widths.len() && !self.names.has_columns())
    }

    pub fn measure(&self) -> Option<Measure> {
        match self.cell {
            Cell::Number => Measure::named(self.key),
            Cell::Google(measure) | Cell::Valhalla(measure) => Some(measure),
        }
    }

    /// Returns the distance in this `column` of the current row, or `None` if there is no road.
    #[inline]
    fn distance(&mut self, cell: &Value, column: usize) -> Result<Option<Length>, ReadError> {
        self.has_cells |= cell.is_object() == (self.cell != Cell::Number);
        match self.cell {
            Cell::Number if cell.is_null() => Ok(None),
            Cell::Number => length(cell).map(Some).ok_or_else(|| {
                let cause = format!("expected a number or null, found {}", shown(cell));
                ReadError::new(format!("{}: {cause}", self.row_name()))
            }),
            Cell::Google(measure) => {
                self.has_traffic |= cell.get("duration_in_traffic").is_some();
                let status = cell.get("status").and_then(Value::as_str);
                self.failures +=
                    usize::from(status.is_some_and(|it| it != "OK" && it != "ZERO_RESULTS"));
                elements::google(cell, measure)
            }
            Cell::Valhalla(measure) => {
                elements::valhalla(cell, measure, [self.widths.len(), column])
            }
        }
    }

    pub fn into_input(self) -> Result<Input, ReadError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let cities = self.widths.len();
        if let Some((row, width)) = self.uneven_row() {
            return Err(ReadError::new(format!(
                "`{}` must be square: it has {cities} rows, but row {row} has {width} entries",
                self.key
            )));
        }
        if self.has_names() {
            return self.names.into_input(self.cells, &self.widths);
        }
        Ok(Input::new(self.cells.into_instance(cities)?))
    }

    fn fail(&mut self, error: ReadError) {
        self.error.get_or_insert(error);
    }

    fn row_name(&self) -> String {
        match self.names.rows.last() {
            Some(name) => format!("the row {}", quoted(name)),
            None => format!("row {} of `{}`", self.widths.len() + 1, self.key),
        }
    }

    fn too_large(&self) -> String {
        format!("`{}` has more than the limit of {} cities", self.key, Instance::MAX_MATRIX_CITIES)
    }

    /// Reads a row that has each cell under the name of the city that it leads to.
    fn read_named_cells<'de, A: MapAccess<'de>>(&mut self, mut cells: A) -> Result<(), A::Error> {
        let mut row = Vec::new();
        while let Some((name, Small(cell))) = cells.next_entry::<String, Small>()? {
            let column = self.names.column(name);
            if column == Instance::MAX_MATRIX_CITIES {
                return Err(self.refuse(self.too_large()));
            }
            row.resize(row.len().max(column + 1), None);
            // networkx writes each cost as `{"weight": 5}`.
            match self.distance(member(&cell, "weight").unwrap_or(&cell), column) {
                Ok(distance) => row[column] = distance,
                Err(error) => {
                    self.fail(error);
                    return skip_members(cells);
                }
            }
        }
        self.widths.push(row.len());
        row.into_iter().try_for_each(|cell| self.cells.push(cell)).map_err(|it| self.refuse(it))
    }

    /// Ends the reading of the whole file.
    fn refuse<E: de::Error>(&mut self, cause: impl std::fmt::Display) -> E {
        self.is_too_large = true;
        self.error = Some(ReadError::new(&cause));
        E::custom(cause)
    }
}

impl Items for Matrix {
    fn next_node(&mut self) -> impl Node {
        MatrixRow(self)
    }

    fn fatal_error(&self) -> Option<&ReadError> {
        self.error.as_ref().filter(|_| self.is_too_large)
    }
}

impl Node for &mut Matrix {
    fn scalar(self, value: Value) {
        self.fail(not_a_list(&format!("`{}`", self.key), &shown(&value)));
    }

    fn list<'de, A: SeqAccess<'de>>(self, rows: A) -> Result<(), A::Error> {
        self.read_all(rows)
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        if self.cell != Cell::Number {
            self.fail(not_a_list(&format!("`{}`", self.key), "an object"));
        }
        while self.error.is_none() {
            let Some(name) = members.next_key()? else { return Ok(()) };
            if self.widths.len() == Instance::MAX_MATRIX_CITIES {
                return Err(self.refuse(self.too_large()));
            }
            self.names.rows.push(name);
            members.next_value_seed(Visit(MatrixRow(self)))?;
        }
        skip_members(members)
    }
}

struct MatrixRow<'a>(&'a mut Matrix);

impl Node for MatrixRow<'_> {
    fn scalar(self, value: Value) {
        if self.0.error.is_none() {
            self.0.fail(not_a_list(&self.0.row_name(), &shown(&value)));
        }
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut cells: A) -> Result<(), A::Error> {
        let matrix = self.0;
        let limit = Instance::MAX_MATRIX_CITIES;
        if matrix.names.has_columns() {
            matrix.fail(ReadError::new(format!("{} is a list among objects", matrix.row_name())));
        }
        if matrix.error.is_some() {
            return skip_items(cells);
        }
        if matrix.widths.len() == limit {
            return Err(matrix.refuse(matrix.too_large()));
        }
        let mut width = 0;
        while let Some(Small(cell)) = cells.next_element()? {
            if width == limit {
                return Err(matrix.refuse(matrix.too_large()));
            }
            let distance = match matrix.distance(&cell, width) {
                Ok(distance) => distance,
                Err(error) => {
                    matrix.fail(error);
                    return skip_items(cells);
                }
            };
            let is_negative = distance.map(Length::as_f64).is_some_and(|it| it < 0.0 && it != -1.0);
            matrix.has_negative_cells |= is_negative && width != matrix.widths.len();
            if let Err(error) = matrix.cells.push(distance) {
                return Err(matrix.refuse(error));
            }
            width += 1;
        }
        matrix.widths.push(width);
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let are_others_lists = self.0.cells.len() > 0 && !self.0.names.has_columns();
        if self.0.has_names() && !are_others_lists {
            return self.0.read_named_cells(members);
        }
        if !matches!(self.0.cell, Cell::Google(_)) {
            self.0.fail(not_a_list(&self.0.row_name(), "an object"));
        }
        while let Some(key) = members.next_key::<String>()? {
            if key == "elements" {
                members.next_value_seed(Visit(MatrixRow(self.0)))?;
            } else {
                members.next_value_seed(Visit(Skip))?;
            }
        }
        Ok(())
    }
}
