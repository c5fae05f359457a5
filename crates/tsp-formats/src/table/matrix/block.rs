//! The block of a table that holds the distances, and whether it is a square or a triangle.
//!
//! ```text
//! Square     LowerWithoutDiagonal    Upper, with its diagonal    and without
//! 0 5 7 2    5                       0 5 7 2                     5 7 2
//! 5 0 4 6    7 4                     0 4 6                       4 6
//! 7 4 0 3    2 6 3                   0 3                         3
//! 2 6 3 0                            0
//! ```
//!
//! A lower triangle with its diagonal counts as a square, since each cell is in its own column.
//!
//! The surest sign of a matrix is a *blank* diagonal: zeros, marks for no value, or one large number.

use crate::table::grid::{Row, is_mostly, width_of};
use crate::table::number::{is_blank, seconds, value};

/// Which cells a row has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Every cell is in its own column, though one triangle may be empty.
    Square,
    /// Row `i` has the distances from city `i + 1` to those before it.
    LowerWithoutDiagonal,
    /// Row `i` has the distances from city `i` to itself and those after it, or just to the latter.
    Upper { has_diagonal: bool },
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Block<'a> {
    pub rows: &'a [Row<'a>],
    /// The column at which the distances begin.
    pub start: usize,
    pub shape: Shape,
    /// There may be more, if the rows are only the first of the table.
    pub cities: usize,
    pub has_blank_diagonal: bool,
}

pub(super) fn distance(cell: &str) -> Option<f64> {
    value(cell).or_else(|| Some(seconds(cell)? as f64))
}

pub(super) fn is_word(cell: &str) -> bool {
    distance(cell).is_none() && !is_blank(cell)
}

pub(super) fn is_zero_or_blank(cell: &str) -> bool {
    is_blank(cell) || distance(cell) == Some(0.0)
}

impl<'a> Block<'a> {
    /// The block that begins at column `start`. `is_complete` says whether these are all the rows.
    pub fn at(rows: &'a [Row<'a>], start: usize, is_complete: bool) -> Option<Self> {
        let columns = width_of(rows).checked_sub(start).filter(|&columns| columns > 0)?;
        let count = rows.len();
        let cities = if is_complete { count } else { count.max(columns) };
        let mut block =
            Self { rows, start, shape: Shape::Square, cities, has_blank_diagonal: false };
        let shrinks =
            rows.iter().enumerate().all(|(index, row)| row.width() + index == columns + start);
        if count > 2 && shrinks {
            let has_diagonal = count <= columns && block.are_blank(|_| 0);
            block.shape = Shape::Upper { has_diagonal };
            block.cities = columns + usize::from(!has_diagonal);
            block.has_blank_diagonal = has_diagonal;
            return (columns <= count || !is_complete).then_some(block);
        }
        block.has_blank_diagonal = block.are_blank(|row| row);
        if count > 2 && columns == count && block.is_lower() && !block.has_blank_diagonal {
            return Some(Self { shape: Shape::LowerWithoutDiagonal, cities: count + 1, ..block });
        }
        // An empty last row, or an empty last column, is not in the table.
        let is_upper = || (0..count).all(|row| (0..row).all(|to| block.cell(row, to).is_empty()));
        if is_complete && start == 0 && count > 1 && columns == count + 1 && is_upper() {
            block.cities = columns;
        }
        let lacks_last_column =
            columns + 1 == count && (columns > 2 || block.is_lower() && start > 0);
        (columns >= count || lacks_last_column && block.has_blank_diagonal).then_some(block)
    }

    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        self.rows[row].cell(self.start + column)
    }

    pub fn end(&self) -> usize {
        self.start + self.cities
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        let (start, cities) = (self.start, self.cities);
        self.rows.iter().flat_map(move |row| row.cells().skip(start).take(cities))
    }

    /// Whether nothing is written above the diagonal.
    pub fn is_lower(&self) -> bool {
        (self.start..).zip(self.rows).all(|(diagonal, row)| row.width() <= diagonal + 1)
    }

    pub fn is_symmetric(&self) -> bool {
        (0..self.rows.len()).all(|row| (0..row).all(|to| self.cell(row, to) == self.cell(to, row)))
    }

    /// How many cells have a distance that is not zero.
    pub fn road_count(&self) -> usize {
        self.cells().filter(|cell| distance(cell).is_some_and(|it| it != 0.0)).count()
    }

    /// Whether some column has a word in most of the first rows, as no column of distances has.
    pub fn has_column_of_words(&self) -> bool {
        let rows = &self.rows[..self.rows.len().min(5)];
        let first = self.start + usize::from(self.shape == Shape::Upper { has_diagonal: true });
        rows.len() > 1 && (first..self.end()).any(|place| is_mostly(rows, place, is_word))
    }

    /// Whether the rows of a square are all as long as they should be.
    pub fn is_regular(&self) -> bool {
        let (last, others) = self.rows.split_last().expect("a block has a row");
        let are_full = others.iter().all(|row| row.written_width() >= self.end());
        self.shape != Shape::Square
            || self.is_lower()
            || are_full && last.written_width() + 1 >= self.end()
    }

    /// Whether the cells at the `diagonal` of each row are what a diagonal would have.
    fn are_blank(&self, diagonal: fn(usize) -> usize) -> bool {
        let cells = || (0..self.rows.len()).map(|row| self.cell(row, diagonal(row)));
        let mark = self.cell(0, 0);
        let is_largest = |mark: f64| self.cells().filter_map(distance).all(|it| it <= mark);
        cells().all(|cell| is_zero_or_blank(cell) || self.rows.len() > 2 && is_word(cell))
            || self.rows.len() > 2
                && cells().all(|cell| cell == mark)
                && distance(mark).is_none_or(is_largest)
    }
}
