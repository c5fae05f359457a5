//! CSV, TSV and plain columns: points, places, matrices and edges.
//!
//! [`split`] cuts lines into cells. Then come three steps:
//!
//! 1. [`trim`] sets aside what surrounds the data: titles, counts and footers.
//! 2. [`choose`] asks [`points`], [`matrix`] and [`edges`] how well the cells fit them, and the best
//!    one reads the rows. No layout calls another.
//! 3. The [`Reader`](crate::Reader) checks the instance, as it does for every format.

mod brackets;
mod builder;
mod choose;
mod decimal_mark;
mod edges;
mod fit;
mod footer;
mod grid;
mod header;
pub(super) mod headings;
pub(super) mod ids;
mod matrix;
mod names;
mod networkx;
mod number;
mod places;
mod points;
mod remarks;
mod spaced_names;
mod split;
mod tour;
mod trim;
mod write;

pub(super) use self::brackets::is_printed_array;
pub(super) use self::builder::Table;
pub(super) use self::grid::{Grid, MAX_COLUMNS, Origin, RowStart};
#[cfg(feature = "workbooks")]
pub(super) use self::number::is_number_with;
pub(super) use self::number::whole;
pub(super) use self::remarks::list;
use self::split::{MAX_ROW_BYTES, Splitter};
pub(super) use self::tour::read_tour;
pub(super) use self::write::write;
use crate::common::{Options, Text};
use crate::{Input, ReadError};

pub(super) fn read(mut text: Text<'_>, options: &Options) -> Result<Input, ReadError> {
    text.limit_lines(MAX_ROW_BYTES);
    if is_printed_array(text.head()) {
        return brackets::read(text, options);
    }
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
