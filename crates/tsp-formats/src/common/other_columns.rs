//! A table's columns other than the coordinates. They are kept so that a route can include them.

use super::quoted;
use crate::{City, Input, InstanceError, memory};

#[derive(Debug, Default)]
pub(crate) struct OtherColumns {
    pub headings: Vec<String>,
    /// The cells' text, concatenated row after row. `ends` has the offset at which each cell ends.
    text: String,
    ends: Vec<u32>,
}

impl OtherColumns {
    /// The `cells` come row after row, with one for each heading.
    pub fn new<'a>(
        headings: Vec<String>,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<Self, InstanceError> {
        let mut columns = Self { headings, ..Self::default() };
        for cell in cells {
            memory::push_str(&mut columns.text, cell)?;
            let end = u32::try_from(columns.text.len()).map_err(|_| InstanceError::OutOfMemory)?;
            memory::push(&mut columns.ends, end)?;
        }
        Ok(columns)
    }

    pub fn cells_of(&self, city: City) -> impl Iterator<Item = &str> {
        let first = city as usize * self.headings.len();
        (first..first + self.headings.len()).map(|index| {
            let start = if index == 0 { 0 } else { self.ends[index - 1] };
            &self.text[start as usize..self.ends[index] as usize]
        })
    }
}

impl Input {
    /// Looks for a `label` that no city has in the other columns, ignoring letter case. If a column
    /// has it, returns a clause for an error message that suggests taking the labels from there.
    #[doc(hidden)]
    pub fn suggest_label_column(&self, label: &str) -> Option<String> {
        let columns = &self.other_columns;
        let wanted = label.trim().to_lowercase();
        let mut counts = vec![0_usize; columns.headings.len()];
        for city in 0..self.instance.city_count() as City {
            for (count, cell) in counts.iter_mut().zip(columns.cells_of(city)) {
                *count += usize::from(cell.trim().to_lowercase() == wanted);
            }
        }
        // A column that has it once is likelier to hold names than one that repeats it.
        let holders = columns.headings.iter().zip(counts).filter(|&(_, count)| count > 0);
        let (heading, _) = holders.min_by_key(|&(_, count)| count)?;
        // A column with no heading is stored as `column_N`, and the user chooses it by the number
        // N.
        let place = heading.strip_prefix("column_").filter(|it| it.parse::<usize>().is_ok());
        let column = place.map_or_else(|| quoted(heading), str::to_owned);
        Some(format!("column {column} has it, so take the labels from that column"))
    }
}
