//! A pass over a workbook's XML, which holds it to the limits before calamine sees it.

use std::io;

use crate::ReadError;
use crate::formats::common::{Archive, Bytes, Tag, Text, Xml, quoted};

/// An ods is held whole, with its empty cells, and one attribute can repeat a cell without end.
/// This is a matrix of 5,000 cities, and about 2 GB.
const MOST_CELLS: u64 = 26_000_000;
/// Text counts as one more cell for each so many bytes.
const BYTES_IN_CELL: u64 = 32;

pub(super) fn check(archive: &mut Archive) -> Result<(), ReadError> {
    for member in archive.all("") {
        let name = archive.name(member).to_lowercase();
        let in_member =
            |error| ReadError::new(format!("{} in the workbook: {error}", quoted(&name)));
        let mut source = archive.open(member)?;
        if !name.ends_with(".xml") && !name.ends_with(".rels") {
            io::copy(&mut source, &mut io::sink()).map_err(ReadError::new).map_err(in_member)?;
            continue;
        }
        let bytes = Bytes::new(source).map_err(in_member)?;
        if !bytes.start().is_empty() {
            Text::of(bytes).and_then(|text| count_cells(Xml::new(text))).map_err(in_member)?;
        }
    }
    Ok(())
}

/// Reads all of `xml`, and refuses OpenDocument tables that would take too much memory.
fn count_cells(mut xml: Xml<'_>) -> Result<(), ReadError> {
    let mut earlier_cells: u64 = 0;
    let mut table = Extent::default();
    while let Some(tag) = xml.next_tag()? {
        let repeats = |name: &str| {
            let count = xml.attribute(name)?.and_then(|count| count.parse::<u32>().ok());
            Ok::<u64, ReadError>(count.unwrap_or(1).into())
        };
        let text_cells = xml.text().len() as u64 / BYTES_IN_CELL;
        let copies = table.row_repeats.saturating_mul(table.cell_repeats);
        earlier_cells = earlier_cells.saturating_add(text_cells.saturating_mul(copies));
        match (tag, xml.name()) {
            (Tag::Start, "table-row") => table.begin_row(repeats("number-rows-repeated")?),
            (Tag::Start, "table-cell" | "covered-table-cell") => {
                let is_filled =
                    xml.attribute("value-type")?.or(xml.attribute("formula")?).is_some();
                table.begin_cell(repeats("number-columns-repeated")?, is_filled);
            }
            (Tag::End, "table") => {
                earlier_cells = earlier_cells.saturating_add(std::mem::take(&mut table).area());
            }
            _ => {}
        }
        if earlier_cells.saturating_add(table.area()) > MOST_CELLS {
            let cause = format!("the sheets span more than the limit of {MOST_CELLS} cells");
            return Err(ReadError::new(cause));
        }
    }
    Ok(())
}

#[derive(Debug, Default)]
struct Extent {
    /// Where the present row and cell end, and how often each is repeated.
    row: u64,
    column: u64,
    row_repeats: u64,
    cell_repeats: u64,
    /// How far the filled cells reach.
    height: u64,
    width: u64,
}

impl Extent {
    fn begin_row(&mut self, repeats: u64) {
        self.row += repeats;
        self.row_repeats = repeats;
        self.column = 0;
    }

    fn begin_cell(&mut self, repeats: u64, is_filled: bool) {
        self.column += repeats;
        self.cell_repeats = repeats;
        if is_filled {
            self.height = self.row;
            self.width = self.width.max(self.column);
        }
    }

    fn area(&self) -> u64 {
        self.height.saturating_mul(self.width)
    }
}
