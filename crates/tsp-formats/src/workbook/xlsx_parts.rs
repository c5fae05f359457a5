//! Checks the parts of an xlsx against the size limits before calamine reads them.

use std::io;

use super::cell::check_cell;
use crate::common::{Archive, Bytes, Tag, Text, Xml, quoted};
use crate::{ReadError, memory};

/// The limit on what calamine loads whole: the shared strings, the styles, and the lists of parts
/// and of merged cells. calamine aborts if the memory runs out.
const MAX_HELD_BYTES: usize = 512 << 20;
/// An entry in a growing list takes about this much memory, in addition to its text.
const BYTES_PER_ENTRY: usize = 80;
/// A style takes about this much memory, in addition to its copies of a font's name and a number
/// format.
const BYTES_PER_STYLE: usize = 1000;
/// calamine may keep an entry for every tag in the parts whose names have these endings.
const HELD_PARTS: [&str; 4] = ["styles.xml", "workbook.xml", "theme1.xml", ".rels"];

#[derive(Debug, Default)]
pub(super) struct Parts {
    pub has_merged_cells: bool,
    /// Whether the file says that its formulas' values are up to date. A library that cannot
    /// calculate them says nothing, or asks for that to be done on loading.
    pub is_calculated: bool,
    held_bytes: usize,
}

impl Parts {
    pub fn check(archive: &mut Archive) -> Result<Self, ReadError> {
        let mut parts = Self::default();
        for member in archive.all("") {
            let name = archive.name(member).to_lowercase();
            let in_member =
                |error| ReadError::new(format!("{} in the workbook: {error}", quoted(&name)));
            let mut source = archive.open(member)?;
            if !name.ends_with(".xml") && !name.ends_with(".rels") {
                io::copy(&mut source, &mut io::sink())
                    .map_err(ReadError::new)
                    .map_err(in_member)?;
                continue;
            }
            let bytes = Bytes::new(source).map_err(in_member)?;
            if !bytes.start().is_empty() {
                Text::of(bytes)
                    .and_then(|text| parts.read(&name, Xml::new(text)))
                    .map_err(in_member)?;
            }
        }
        memory::check_available(parts.held_bytes)?;
        Ok(parts)
    }

    fn read(&mut self, name: &str, mut xml: Xml<'_>) -> Result<(), ReadError> {
        let has_strings = name.ends_with("sharedstrings.xml");
        let is_held = HELD_PARTS.iter().any(|ending| name.ends_with(ending));
        let mut longest_tag = 0;
        let mut cell_bytes = None;
        while let Some(tag) = xml.next_tag()? {
            let text_bytes = xml.untrimmed_text().len();
            cell_bytes = cell_bytes.map(|bytes| bytes + text_bytes);
            if has_strings || is_held {
                self.held_bytes += text_bytes;
            }
            match (tag, xml.name()) {
                (Tag::Start, "c") => cell_bytes = cell_bytes.or(Some(0)),
                (Tag::End, "c") => cell_bytes = None,
                (Tag::Start, "si") => self.held_bytes += BYTES_PER_ENTRY,
                (Tag::Start, "mergeCell") => {
                    self.has_merged_cells = true;
                    self.held_bytes += BYTES_PER_ENTRY;
                }
                (Tag::Start, "calcPr") => {
                    let is_due =
                        matches!(xml.attribute("fullCalcOnLoad")?.as_deref(), Some("1" | "true"));
                    self.is_calculated =
                        !is_due && xml.attribute("calcMode")?.as_deref() != Some("manual");
                }
                (Tag::Start, "xf" | "font" | "fill" | "border") if is_held => {
                    self.held_bytes += BYTES_PER_STYLE + 2 * longest_tag;
                }
                (Tag::Start, _) if is_held => {
                    longest_tag = longest_tag.max(xml.tag_length());
                    self.held_bytes += BYTES_PER_ENTRY + xml.tag_length();
                }
                _ => {}
            }
            check_cell(cell_bytes.unwrap_or(0))?;
            if self.held_bytes > MAX_HELD_BYTES {
                return Err(ReadError::new(format!(
                    "the texts and styles take more than the limit of {} MiB; save the sheet as CSV",
                    MAX_HELD_BYTES >> 20
                )));
            }
        }
        Ok(())
    }
}
