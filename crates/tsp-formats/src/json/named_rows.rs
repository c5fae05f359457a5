//! The names in a matrix that is written as an object of rows, whose cells may have names too.

use std::collections::{HashMap, HashSet};

use super::naming::with_names;
use crate::common::{Cells, quoted};
use crate::{Input, ReadError, Warning};

#[derive(Debug, Default)]
pub(super) struct NamedRows {
    pub rows: Vec<String>,
    /// The column of each name, in order of first appearance. It is empty if the rows are lists.
    columns: HashMap<String, usize>,
}

impl NamedRows {
    pub fn has_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn column(&mut self, name: String) -> usize {
        let next = self.columns.len();
        *self.columns.entry(name).or_insert(next)
    }

    /// Builds the input. Row `i` of the `cells` fills the first `widths[i]` columns.
    pub fn into_input(mut self, mut cells: Cells, widths: &[usize]) -> Result<Input, ReadError> {
        if self.has_columns() {
            self.add_last_row()?;
            let order: Vec<usize> =
                self.rows.clone().into_iter().map(|it| self.column(it)).collect();
            let width = |row: usize| widths.get(row).copied().unwrap_or(0);
            cells.spread(&(0..order.len()).map(|row| 0..width(row)).collect::<Vec<_>>())?;
            cells.reorder_columns(&order);
        }
        let cities = self.rows.len();
        let is_mirrored = cities > 2 && cells.mirror_triangle(cities);
        let mut input = Input::new(with_names(cells.into_instance(cities)?, self.rows)?);
        input.warnings.extend(is_mirrored.then_some(Warning::MirroredTriangle));
        Ok(input)
    }

    /// Adds a row for the one city that may lack it, since the last row of a triangle is empty and
    /// is often left out.
    fn add_last_row(&mut self) -> Result<(), ReadError> {
        let mut rows = HashSet::new();
        if let Some(name) = self.rows.iter().find(|&name| !rows.insert(name)) {
            return Err(ReadError::new(format!("the matrix has two rows for {}", quoted(name))));
        }
        let mut rowless: Vec<_> = self.columns.keys().filter(|name| !rows.contains(name)).collect();
        rowless.sort_by_key(|&name| self.columns[name]);
        if let [first, _, ..] = rowless[..] {
            let cause = format!("the matrix has costs to {}, but no row for it", quoted(first));
            return Err(ReadError::new(cause));
        }
        let last = rowless.first().map(|&name| name.clone());
        self.rows.extend(last);
        Ok(())
    }
}
