//! From rows, as they arrive, to an instance.
//!
//! A table is held whole, so that every row counts as evidence. Only a large matrix is judged by its
//! first rows, and the others go straight into numbers.

use super::choose::{Plan, choose};
use super::fit::Reading;
use super::footer::is_note;
use super::grid::{Grid, Origin, Row};
use super::remarks::Remarks;
use super::spaced_names::join_names;
use super::trim::Trimmed;
use super::{edges, matrix, points};
use crate::common::Options;
use crate::{Input, ReadError, memory};

/// A table is judged early once it has this many cells, if it is wider than a square of them. Even
/// the widest matrix has shown 50 rows by then.
const CELLS_TO_JUDGE_BY: usize = 1_000_000;

/// A table that is being read. Add each row to its `grid`, and then call [`Table::row_added`].
#[derive(Debug)]
pub(crate) struct Table<'a> {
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
    LargeMatrix(Box<(matrix::Reader, Remarks)>),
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
            Stage::LargeMatrix(stage) => {
                let (matrix, remarks) = &mut **stage;
                let is_footer = (row.width() == 1 || is_note(row)) && matrix.is_full();
                if is_footer || matrix.is_comment(row) {
                    remarks.pass_over(row.line());
                } else {
                    matrix.add_row(row)?;
                }
            }
        }
        if matches!(self.stage, Stage::LargeMatrix(..)) {
            self.grid.clear();
        }
        Ok(())
    }

    fn judge_early(&self) -> Result<Stage, ReadError> {
        let rows: Vec<Row<'_>> = self.grid.rows().collect();
        let table = Trimmed::new(&rows, self.origin, self.options, false);
        let Reading { body, plan: Plan::Matrix(plan), mut remarks } = choose(&table)? else {
            return Ok(Stage::Whole);
        };
        remarks.pass_over_others(&rows, &body);
        let matrix = matrix::Reader::new(plan, &body, self.options, self.origin, &mut remarks)?;
        Ok(Stage::LargeMatrix(Box::new((matrix, remarks))))
    }

    /// `keys` is a grid with the one row that is the header of a table of objects.
    pub fn finish(self, keys: Option<&Grid>) -> Result<Input, ReadError> {
        let Self { grid, origin, options, stage } = self;
        if let Stage::LargeMatrix(stage) = stage {
            let (matrix, remarks) = *stage;
            return remarks.add_to(matrix.finish()?, origin);
        }
        // There must be memory for all the rows, the body's rows, and a sorted copy of the ids.
        memory::check_available(3 * size_of::<Row<'_>>() * grid.rows().len())?;
        let mut rows: Vec<Row<'_>> = Vec::with_capacity(grid.rows().len() + 1);
        rows.extend(keys.iter().flat_map(|keys| keys.rows()));
        rows.extend(grid.rows());
        let mut table = Trimmed::new(&rows, origin, options, true);
        let mut warnings = Vec::new();
        let joined = join_names(&table, &mut warnings)?;
        let joined_rows: Vec<Row<'_>> = joined.iter().flat_map(Grid::rows).collect();
        if joined.is_some() {
            table = Trimmed::new(&joined_rows, origin, options, true);
            table.remarks.warnings.append(&mut warnings);
        }

        let Reading { body, plan, mut remarks } = choose(&table)?;
        remarks.pass_over_others(table.all_rows, &body);
        let input = match plan {
            Plan::Matrix(plan) => {
                matrix::Reader::new(plan, &body, options, origin, &mut remarks)?.finish()?
            }
            Plan::Edges(columns) => edges::read(&body, columns, options, origin, &mut remarks)?,
            Plan::Points(columns) => {
                let cities = points::Cities::read(&body, columns, options, origin, &mut remarks)?;
                // The text is most of the memory, and the instance needs that.
                drop(body);
                drop(table);
                drop(rows);
                drop(grid);
                cities.into_input(options.metric)?
            }
        };
        remarks.add_to(input, origin)
    }
}
