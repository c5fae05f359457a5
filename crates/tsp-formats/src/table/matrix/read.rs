//! From the rows of a table to a matrix, one row at a time.

use std::collections::HashSet;
use std::ops::Range;

use super::block::Shape;
use super::plan::Plan;
use crate::common::{Cells, Options, quoted};
use crate::table::decimal_mark::{ask_for_decimal_mark, find_decimal_mark};
use crate::table::grid::{Origin, Row};
use crate::table::names::{Names, key};
use crate::table::number::{is_blank, parse, seconds};
use crate::table::remarks::Remarks;
use crate::{DecimalMark, Input, Instance, InstanceError, Length, ReadError, Warning};

/// A cell that is no distance. It is allowed on the diagonal, whose place is known only at the end.
#[derive(Debug)]
struct Stray {
    row: usize,
    column: usize,
    fault: ReadError,
}

/// What is kept of a row beside its distances.
#[derive(Debug)]
struct RowRecord {
    line: usize,
    /// The columns that its distances are for.
    span: Range<usize>,
    /// Where the row ends in the file, with its empty cells.
    written_end: usize,
}

#[derive(Debug)]
pub(in crate::table) struct Reader {
    plan: Plan,
    /// There is none if the rows that it was sought in have no comma.
    mark: Option<DecimalMark>,
    cells: Cells,
    rows: Vec<RowRecord>,
    side: Vec<String>,
    second_side: Vec<String>,
    top_keys: HashSet<String>,
    strays: Vec<Stray>,
    /// Whether any road so far leads to an earlier city.
    has_lower_cells: bool,
}

impl Reader {
    /// Reads the first rows of the `body`, which may be all of it.
    pub fn new(
        plan: Plan,
        body: &[Row<'_>],
        options: &Options,
        origin: Origin,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        if options.metric.is_some() {
            return Err(InstanceError::NoCoordinates.into());
        }
        let columns = plan.start..plan.end.unwrap_or(usize::MAX);
        let cells = body.iter().flat_map(|row| {
            row.cells().take(columns.end).skip(columns.start).map(|cell| (row.line(), cell))
        });
        let mark = find_decimal_mark(cells, options.decimal_mark, origin, remarks)?;
        let mut reader = Self {
            mark,
            cells: Cells::default(),
            rows: Vec::new(),
            side: plan.first_name.iter().cloned().collect(),
            second_side: Vec::new(),
            top_keys: plan.top.iter().flatten().map(|name| key(name)).collect(),
            strays: Vec::new(),
            has_lower_cells: false,
            plan,
        };
        if reader.plan.shape == Shape::LowerWithoutDiagonal {
            reader.add_empty_row(body[0].line());
        }
        for &row in body {
            reader.add_row(row)?;
        }
        Ok(reader)
    }

    /// Whether `row` is a comment, and not a city whose name begins as one does.
    pub fn is_comment(&self, row: Row<'_>) -> bool {
        row.is_comment() && !(self.plan.side.is_some() && self.top_keys.contains(&key(row.cell(0))))
    }

    /// Whether there is a row for each column so far. A triangle without its diagonal has one fewer.
    pub fn is_full(&self) -> bool {
        let missing = usize::from(
            self.plan.side.is_none() && self.plan.shape == Shape::Upper { has_diagonal: false },
        );
        self.rows.iter().all(|row| row.span.end <= self.rows.len() + missing)
    }

    fn add_empty_row(&mut self, line: usize) {
        self.rows.push(RowRecord { line, span: 0..0, written_end: usize::MAX });
    }

    pub fn add_row(&mut self, row: Row<'_>) -> Result<(), ReadError> {
        let index = self.rows.len();
        let skipped = self.plan.start;
        let length =
            |width: usize| self.plan.end.unwrap_or(width).min(width).saturating_sub(skipped);
        let start = match self.plan.shape {
            Shape::Upper { has_diagonal } => index + usize::from(!has_diagonal),
            Shape::Square | Shape::LowerWithoutDiagonal => 0,
        };
        let span = start..start + length(row.width());
        let written_end = start + length(row.written_width());
        let cities = span.end.max(index + 1);
        if cities > Instance::MAX_MATRIX_CITIES {
            let limit = Instance::MAX_MATRIX_CITIES;
            let cause = format!("the matrix has more than the limit of {limit} cities");
            return Err(ReadError::at(row.line(), cause));
        }
        self.side.extend(self.plan.side.map(|side| row.cell(side).to_owned()));
        self.second_side.extend(self.plan.second_side.map(|side| row.cell(side).to_owned()));
        for (column, cell) in span.clone().zip(row.cells().skip(skipped)) {
            let distance = self.distance(cell);
            if distance.is_none() && !is_blank(cell) {
                self.add_stray(row.line(), column, cell)?;
            }
            self.has_lower_cells |= column < index && distance.is_some();
            self.cells.push(distance)?;
        }
        self.rows.push(RowRecord { line: row.line(), span, written_end });
        Ok(())
    }

    #[inline]
    fn distance(&self, cell: &str) -> Option<Length> {
        if let Ok(whole) = cell.parse() {
            return Some(Length::Integer(whole));
        }
        let real = match self.mark {
            Some(mark) => parse(cell, mark),
            None if cell.contains(',') => None,
            None => parse(cell, DecimalMark::Point),
        };
        real.map(Length::Real).or_else(|| seconds(cell).map(Length::Integer))
    }

    fn add_stray(&mut self, line: usize, column: usize, cell: &str) -> Result<(), ReadError> {
        let fault = if self.mark.is_none() && parse(cell, DecimalMark::Comma).is_some() {
            ask_for_decimal_mark(line, cell)
        } else {
            ReadError::at(
                line,
                format!("expected a distance or an empty cell, found {}", quoted(cell)),
            )
        };
        let row = self.rows.len();
        match self.strays.last() {
            Some(earlier) if earlier.row == row && earlier.column == row => Err(fault),
            Some(earlier) if earlier.row == row => Err(earlier.fault.clone()),
            _ => {
                self.strays.push(Stray { row, column, fault });
                Ok(())
            }
        }
    }

    pub fn finish(mut self) -> Result<Input, ReadError> {
        let widest = self.rows.iter().map(|row| row.span.end).max().unwrap_or(0);
        let last_line = self.rows.last().map_or(0, |row| row.line);
        // The last row of an upper triangle is blank, and so has been left out.
        if widest == self.rows.len() + 1 && !self.has_lower_cells {
            self.add_empty_row(last_line);
        }
        let cities = self.rows.len();
        if let Some(row) = self.rows.iter().find(|row| row.span.end > cities) {
            let cause = format!("the row has more cells than the {cities} cities need");
            return Err(ReadError::at(row.line, cause));
        }
        if widest + 1 < cities && self.plan.top.is_none() {
            let cause =
                format!("a matrix must be square, but this has {cities} rows of {widest} numbers");
            return Err(ReadError::at(last_line, cause));
        }
        let note = self.describe();
        let names = self.take_names()?;
        let diagonal = |row: usize| names.columns.as_ref().map_or(row, |columns| columns[row]);
        if let Some(stray) = self.strays.iter().find(|stray| stray.column != diagonal(stray.row)) {
            return Err(stray.fault.clone());
        }

        let spans: Vec<Range<usize>> = self.rows.iter().map(|row| row.span.clone()).collect();
        self.cells.spread(&spans)?;
        if let Some(columns) = &names.columns {
            self.cells.reorder_columns(columns);
        }
        // An atlas prints only one triangle. As one-way roads, those would allow no round trip.
        let is_mirrored = cities > 2 && self.cells.mirror_triangle(cities);
        let warning =
            if is_mirrored { Some(Warning::MirroredTriangle) } else { self.doubt_short_row() };
        let mut input = Input::new(names.give_to(self.cells.into_instance(cities)?)?);
        if self.plan.second_side.is_some() {
            input.instance = Names::from_list(self.second_side).give_to(input.instance)?;
        }
        input.warnings.extend(warning);
        input.notes.push(note);
        Ok(input)
    }

    fn take_names(&mut self) -> Result<Names, ReadError> {
        let cities = self.rows.len();
        let first_line = self.rows[0].line;
        let mut top = self.plan.top.take();
        if let Some(top) = &mut top {
            if top.len() == self.plan.start + cities {
                top.drain(..self.plan.start);
            } else if top.len() != cities {
                let cause = format!("the header has {} cells, but {cities} rows follow", top.len());
                return Err(ReadError::at(first_line, cause));
            }
        }
        if self.plan.side.is_some() && self.side.len() != cities {
            let cause = "a triangle with no diagonal needs a row for each city's name";
            return Err(ReadError::at(first_line, cause));
        }
        let side = self.plan.side.is_some().then(|| std::mem::take(&mut self.side));
        Names::new(top, side).map_err(|cause| ReadError::at(first_line, cause))
    }

    /// A row that ends early has lost a cell, or the file has been cut short.
    fn doubt_short_row(&self) -> Option<Warning> {
        let cities = self.rows.len();
        let needed = |index: usize| if index + 1 == cities { cities - 1 } else { cities };
        let (_, row) =
            self.rows.iter().enumerate().find(|(index, row)| row.written_end < needed(*index))?;
        let counts = format!("{} cells for {cities} cities", row.written_end);
        let text = format!("the row has {counts}, so the last roads are taken to be missing");
        Some(Warning::doubt_at(row.line, text))
    }

    fn describe(&self) -> String {
        let names = match (self.plan.top.is_some(), self.plan.side.is_some()) {
            (true, true) => "names along the top and down the side",
            (true, false) => "names along the top",
            (false, true) => "names down the side",
            (false, false) => "no names",
        };
        let form = match self.plan.shape {
            Shape::Square => "a matrix with a row for each city to leave from",
            Shape::LowerWithoutDiagonal => "the lower triangle of a matrix, without its diagonal",
            Shape::Upper { has_diagonal: true } => "the upper triangle of a matrix",
            Shape::Upper { has_diagonal: false } => {
                "the upper triangle of a matrix, without its diagonal"
            }
        };
        format!("{form}, and {names}")
    }
}
