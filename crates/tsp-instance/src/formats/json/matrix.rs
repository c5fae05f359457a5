//! A matrix as a list of rows.

use serde::de::{self, MapAccess, SeqAccess};
use serde_json::Value;

use super::replies::{Measure, elements};
use super::stream::{Items, Node, Skip, Small, Visit, skip_items, skip_members};
use super::values::{length, not_a_list, shown};
use crate::formats::common::Cells;
use crate::{Instance, Length, ReadError};

/// What each cell is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Number,
    /// An object of this service's, with the cost that is wanted of it.
    Google(Measure),
    Valhalla(Measure),
}

#[derive(Debug)]
pub(super) struct Matrix {
    pub key: &'static str,
    cell: Cell,
    /// Whether a cell of the right kind has been met, and one with a duration in traffic.
    has_cells: bool,
    pub has_traffic: bool,
    /// How many cells have an error in place of an answer.
    pub failures: usize,
    /// Other than -1, which the check of every matrix looks for.
    pub has_negative_cells: bool,
    cells: Cells,
    widths: Vec<usize>,
    fault: Option<ReadError>,
    /// Other faults wait, since the file may have a better matrix further on.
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
            fault: None,
            is_too_large: false,
        }
    }

    /// Whether it is meant as a matrix, be it sound or not.
    pub fn has_cells(&self) -> bool {
        self.has_cells
    }

    pub fn is_sound(&self) -> bool {
        self.fault.is_none() && self.widths.iter().all(|&width| width == self.widths.len())
    }

    pub fn measure(&self) -> Option<Measure> {
        match self.cell {
            Cell::Number => Measure::named(self.key),
            Cell::Google(measure) | Cell::Valhalla(measure) => Some(measure),
        }
    }

    /// The distance in the next row's `column`, unless there is no road.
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

    pub fn into_instance(self) -> Result<Instance, ReadError> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let cities = self.widths.len();
        if let Some((row, width)) = (1..).zip(&self.widths).find(|(_, width)| **width != cities) {
            return Err(ReadError::new(format!(
                "`{}` must be square: it has {cities} rows, but row {row} has {width} entries",
                self.key
            )));
        }
        Ok(self.cells.into_instance(cities)?)
    }

    fn fail(&mut self, fault: ReadError) {
        self.fault.get_or_insert(fault);
    }

    fn row_name(&self) -> String {
        format!("row {} of `{}`", self.widths.len() + 1, self.key)
    }

    /// Ends the reading of the whole file.
    fn refuse<E: de::Error>(&mut self, cause: impl std::fmt::Display) -> E {
        self.is_too_large = true;
        self.fault = Some(ReadError::new(&cause));
        E::custom(cause)
    }
}

impl Items for Matrix {
    fn next_node(&mut self) -> impl Node {
        MatrixRow(self)
    }

    fn fatal_fault(&self) -> Option<&ReadError> {
        self.fault.as_ref().filter(|_| self.is_too_large)
    }
}

impl Node for &mut Matrix {
    fn scalar(self, value: Value) {
        self.fail(not_a_list(&format!("`{}`", self.key), &shown(&value)));
    }

    fn list<'de, A: SeqAccess<'de>>(self, rows: A) -> Result<(), A::Error> {
        self.read_all(rows)
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.fail(not_a_list(&format!("`{}`", self.key), "an object"));
        skip_members(members)
    }
}

struct MatrixRow<'a>(&'a mut Matrix);

impl Node for MatrixRow<'_> {
    fn scalar(self, value: Value) {
        if self.0.fault.is_none() {
            self.0.fail(not_a_list(&self.0.row_name(), &shown(&value)));
        }
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut cells: A) -> Result<(), A::Error> {
        let matrix = self.0;
        let limit = Instance::MAX_MATRIX_CITIES;
        let too_large = format!("`{}` has more than the limit of {limit} cities", matrix.key);
        if matrix.fault.is_some() {
            return skip_items(cells);
        }
        if matrix.widths.len() == limit {
            return Err(matrix.refuse(too_large));
        }
        let mut width = 0;
        while let Some(Small(cell)) = cells.next_element()? {
            if width == limit {
                return Err(matrix.refuse(too_large));
            }
            let distance = match matrix.distance(&cell, width) {
                Ok(distance) => distance,
                Err(fault) => {
                    matrix.fail(fault);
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
