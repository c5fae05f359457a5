//! A table of points: a row for each city, with its coordinates.
//!
//! The coordinates are known by their headings ([`named`]), by the way in which they are written
//! ([`spelled`]), or as the only columns of numbers ([`unnamed`]).

mod axes;
mod columns;
mod first_row;
mod named;
mod read;
mod spelled;
mod unnamed;

pub(super) use self::columns::Columns;
pub(super) use self::read::Cities;
use super::fit::Fit;
use super::trim::Trimmed;

pub(super) fn fit<'a>(table: &'a Trimmed<'a>) -> Fit<'a, Columns> {
    named::fit(table).or_else(|| spelled::fit(table)).unwrap_or_else(|| unnamed::fit(table))
}
