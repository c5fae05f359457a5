//! A table's columns other than the coordinates. They are kept so that a route can include them.

use crate::{City, InstanceError, memory};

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
