//! CSV, TSV and plain columns: points, places, matrices and edges.
//!
//! [`split`] cuts lines into cells, [`layout`] decides what the table is, and [`points`], [`matrix`]
//! or [`edges`] reads it. A table is held whole, so that every row counts as evidence. Only a large matrix is
//! judged by its first rows, and the others go straight into numbers.

mod decimal_mark;
mod edges;
mod grid;
pub(super) mod headings;
pub(super) mod ids;
mod layout;
mod matrix;
mod names;
mod networkx;
mod number;
mod places;
mod points;
mod remarks;
mod split;
mod tour;
mod write;

use self::grid::Row;
pub(super) use self::grid::{Grid, MOST_COLUMNS, RowStart};
pub(super) use self::layout::Origin;
use self::layout::{Evidence, Layout};
use self::matrix::MatrixReader;
#[cfg(feature = "workbooks")]
pub(super) use self::number::is_number_with;
pub(super) use self::number::whole;
use self::points::Cities;
use self::remarks::Remarks;
pub(super) use self::remarks::list;
use self::split::Splitter;
pub(super) use self::tour::read_tour;
pub(super) use self::write::write;
use crate::formats::common::{Options, Text};
use crate::{Input, ReadError, memory};

/// A table is judged early once it has this many cells, if it is wider than a square of them. The
/// number is a judgement: even the widest matrix has shown 50 rows by then.
const CELLS_TO_JUDGE_BY: usize = 1_000_000;

/// Far more than a row of the largest matrix takes, so that a row may have a long shape in it too.
const LONGEST_LINE: usize = 64 << 20;

pub(super) fn read(mut text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    text.limit_lines(LONGEST_LINE);
    if networkx::is_edge_list(text.head()) {
        return networkx::read(text, options);
    }
    let mut splitter = Splitter::for_text(&mut text)?;
    let mut table = Table::new(Origin::Text { separator: splitter.separator() }, options);
    while let Some((line, content)) = text.next_line()? {
        if splitter.split(line, content, &mut table.grid)? {
            table.row_added()?;
        }
    }
    splitter.finish()?;
    table.finish(None)
}

/// A table that is being read. Add each row to its `grid`, and then call [`Table::row_added`].
#[derive(Debug)]
pub(super) struct Table<'a> {
    pub grid: Grid,
    origin: Origin,
    options: &'a Options,
    stage: Stage,
}

#[derive(Debug)]
enum Stage {
    /// It may yet prove to be a large matrix.
    Unjudged {
        cells: usize,
    },
    Whole,
    LargeMatrix(Box<MatrixReader>, Remarks),
}

impl<'a> Table<'a> {
    pub fn new(origin: Origin, options: &'a Options) -> Self {
        // The keys of objects are known only at the end.
        let stage =
            if origin == Origin::Objects { Stage::Whole } else { Stage::Unjudged { cells: 0 } };
        Self { grid: Grid::default(), origin, options, stage }
    }

    /// The same rows, to be read with other `options`.
    pub fn with_options(self, options: &'a Options) -> Self {
        Self { options, ..self }
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn row_added(&mut self) -> Result<(), ReadError> {
        let Some(row) = self.grid.rows().next_back() else { return Ok(()) };
        match &mut self.stage {
            Stage::Unjudged { cells } => {
                *cells += row.written_width();
                if *cells > CELLS_TO_JUDGE_BY && row.written_width().pow(2) > CELLS_TO_JUDGE_BY {
                    self.stage = self.judge_early()?;
                }
            }
            Stage::Whole => {}
            Stage::LargeMatrix(matrix, remarks) if matrix.passes_over(row) => {
                remarks.pass_over(row.line());
            }
            Stage::LargeMatrix(matrix, _) => matrix.add_row(row)?,
        }
        if matches!(self.stage, Stage::LargeMatrix(..)) {
            self.grid.clear();
        }
        Ok(())
    }

    fn judge_early(&self) -> Result<Stage, ReadError> {
        let rows: Vec<Row<'_>> = self.grid.rows().collect();
        let mut remarks = Remarks::default();
        let Layout::Matrix { body, layout } = self.decide(&rows, false, &mut remarks)? else {
            return Ok(Stage::Whole);
        };
        let matrix = MatrixReader::new(layout, &body, self.options, self.origin, &mut remarks)?;
        Ok(Stage::LargeMatrix(Box::new(matrix), remarks))
    }

    /// `keys` is a grid with the one row that is the header of a table of objects.
    pub fn finish(self, keys: Option<&Grid>) -> Result<Input, ReadError> {
        let origin = self.origin;
        if let Stage::LargeMatrix(matrix, remarks) = self.stage {
            return remarks.add_to(matrix.finish()?, origin);
        }
        // All the rows, those of the body, and a column of ids that is being sorted.
        memory::check_available(3 * size_of::<Row<'_>>() * self.grid.rows().len())?;
        let mut rows: Vec<Row<'_>> = Vec::with_capacity(self.grid.rows().len() + 1);
        rows.extend(keys.iter().flat_map(|keys| keys.rows()));
        rows.extend(self.grid.rows());
        let mut remarks = Remarks::default();
        let input = match self.decide(&rows, true, &mut remarks)? {
            Layout::Matrix { body, layout } => {
                MatrixReader::new(layout, &body, self.options, self.origin, &mut remarks)?
                    .finish()?
            }
            Layout::Edges { body, columns } => {
                edges::read(&body, columns, self.options, self.origin, &mut remarks)?
            }
            Layout::Points { body, columns } => {
                let cities = Cities::read(&body, columns, self.options, self.origin, &mut remarks)?;
                // The text is most of the memory, and the instance needs that.
                drop(body);
                drop(rows);
                drop(self.grid);
                cities.into_input(self.options.metric)?
            }
        };
        remarks.add_to(input, origin)
    }

    fn decide<'r>(
        &'r self,
        rows: &'r [Row<'r>],
        is_complete: bool,
        remarks: &mut Remarks,
    ) -> Result<Layout<'r>, ReadError> {
        let evidence = Evidence { rows, is_complete, origin: self.origin, options: self.options };
        let layout = layout::decide(evidence, remarks)?;
        let (Layout::Points { body, .. }
        | Layout::Matrix { body, .. }
        | Layout::Edges { body, .. }) = &layout;
        remarks.pass_over_others(rows, body);
        Ok(layout)
    }
}
