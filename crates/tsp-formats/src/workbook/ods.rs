//! Streams the cells of an ods. calamine is not used, because it would load all sheets whole and
//! expand every repeated cell.

use std::collections::HashSet;

use super::cell::{
    Cell, CellSink, Place, SheetEntry, Size, Value, check_cell, damaged, iso_seconds,
};
use crate::common::{Archive, Bytes, Tag, Text, Xml};
use crate::{ReadError, memory};

/// A run of spaces is cut to this length, because one short tag may stand for any number of them.
const MAX_SPACES: u64 = 1000;
/// The limit on the total length of the names of the sheets and of their styles.
const MAX_NAME_BYTES: usize = 16 << 20;

pub(super) struct Ods {
    archive: Archive,
    /// Each sheet, and whether it is empty.
    sheets: Vec<(SheetEntry, bool)>,
    is_calculated: bool,
}

fn open<'a>(archive: &'a mut Archive, name: &str) -> Result<Xml<'a>, ReadError> {
    // An embedded chart has parts of the same names, in a folder.
    let member = archive.all(name).into_iter().find(|&it| archive.name(it).len() == name.len());
    let member = member.ok_or_else(|| damaged(format!("it has no {name}")))?;
    Ok(Xml::new(Text::of(Bytes::new(archive.open(member)?)?)?))
}

/// Reads the next tag. An error gets no line number of its own, because a user would take a line of
/// the XML for a row of the sheet.
fn next_tag(xml: &mut Xml<'_>) -> Result<Option<Tag>, ReadError> {
    xml.next_tag().map_err(damaged)
}

fn is_sheet(xml: &Xml<'_>) -> bool {
    (xml.ancestor(1), xml.name()) == ("spreadsheet", "table")
}

impl Ods {
    pub fn new(mut archive: Archive) -> Result<Self, ReadError> {
        let sheets = list_sheets(open(&mut archive, "content.xml")?)?;
        let is_calculated = open(&mut archive, "meta.xml").is_ok_and(is_from_spreadsheet);
        Ok(Self { archive, sheets, is_calculated })
    }

    pub fn is_calculated(&self) -> bool {
        self.is_calculated
    }

    pub fn sheets(&self) -> Vec<SheetEntry> {
        self.sheets.iter().map(|(entry, _)| entry.clone()).collect()
    }

    pub fn is_empty(&self, name: &str) -> bool {
        self.sheets.iter().any(|(entry, is_empty)| *is_empty && entry.name == name)
    }

    pub fn read(&mut self, name: &str, sink: CellSink<'_>) -> Result<(), ReadError> {
        let mut xml = open(&mut self.archive, "content.xml")?;
        while let Some(tag) = next_tag(&mut xml)? {
            if tag == Tag::Start
                && is_sheet(&xml)
                && xml.attribute("name")?.unwrap_or_default() == name
            {
                return read_sheet(&mut xml, sink);
            }
        }
        Ok(())
    }
}

/// Whether LibreOffice, OpenOffice or Microsoft Office wrote the file, and not a library that cannot
/// calculate formulas.
fn is_from_spreadsheet(mut xml: Xml<'_>) -> bool {
    while let Ok(Some(tag)) = xml.next_tag() {
        if (tag, xml.name()) == (Tag::End, "generator") {
            return xml.text().contains("Office");
        }
    }
    false
}

fn list_sheets(mut xml: Xml<'_>) -> Result<Vec<(SheetEntry, bool)>, ReadError> {
    let mut sheets = Vec::new();
    let mut style = String::new();
    let mut hidden_styles = HashSet::new();
    let mut name_bytes = 0;
    while let Some(tag) = next_tag(&mut xml)? {
        match (tag, xml.name()) {
            (Tag::Start, "style") => style = xml.attribute("name")?.unwrap_or_default(),
            (Tag::Start, "table-properties")
                if xml.attribute("display")?.is_some_and(|it| it == "false") =>
            {
                name_bytes += size_of::<String>() + style.len();
                hidden_styles.insert(std::mem::take(&mut style));
            }
            (Tag::Start, _) if is_sheet(&xml) => {
                let name = xml.attribute("name")?.unwrap_or_default();
                name_bytes += size_of::<String>() + name.len();
                let is_shown =
                    xml.attribute("style-name")?.is_none_or(|it| !hidden_styles.contains(&it));
                let mut is_empty = true;
                read_sheet(&mut xml, &mut |_| {
                    is_empty = false;
                    Ok(())
                })?;
                sheets.push((SheetEntry { name, is_shown }, is_empty));
            }
            _ => {}
        }
        if name_bytes > MAX_NAME_BYTES {
            let limit = MAX_NAME_BYTES >> 20;
            return Err(damaged(format!("the sheets' names are over the limit of {limit} MiB")));
        }
    }
    if sheets.is_empty() {
        return Err(ReadError::new("this OpenDocument file is not a spreadsheet"));
    }
    Ok(sheets)
}

/// Reads from a sheet's start tag to its end.
fn read_sheet(xml: &mut Xml<'_>, sink: CellSink<'_>) -> Result<(), ReadError> {
    let depth = xml.depth();
    let mut place = Place { row: 0, column: 0 };
    let mut rows = 0;
    while let Some(tag) = next_tag(xml)?
        && xml.depth() > depth
    {
        match (tag, xml.name()) {
            (Tag::Start, "table-row") => {
                place = Place { row: place.row + rows, column: 0 };
                rows = count(xml.attribute("number-rows-repeated")?.as_deref())?;
            }
            (Tag::Start, "table-cell" | "covered-table-cell") if xml.ancestor(1) == "table-row" => {
                let tag = CellTag::read(xml)?;
                let (repeats, span) = (Size { rows, columns: tag.repeats }, tag.span);
                let is_formula = tag.is_formula;
                if let Some(value) = tag.into_value(paragraphs(xml)?) {
                    sink(Cell { place, value, is_formula, repeats, span })?;
                }
                place.column += repeats.columns;
            }
            // A chart on the sheet may have a table of its own.
            (Tag::Start, "shapes") => drop(paragraphs(xml)?),
            _ => {}
        }
    }
    Ok(())
}

fn count(text: Option<&str>) -> Result<u64, ReadError> {
    let count = text.map_or(Ok(1), |text| text.trim().parse::<u32>());
    Ok(count.map_err(|error| damaged(format!("a count of cells is wrong: {error}")))?.max(1).into())
}

/// What the attributes of a cell say.
struct CellTag {
    value: Option<Value<'static>>,
    is_formula: bool,
    is_error: bool,
    /// Whether its type is one that has its value in an attribute.
    needs_value: bool,
    repeats: u64,
    span: Size,
}

impl CellTag {
    fn read(xml: &Xml<'_>) -> Result<Self, ReadError> {
        let mut tag = Self {
            value: None,
            is_formula: false,
            is_error: false,
            needs_value: false,
            repeats: 1,
            span: Size::ONE,
        };
        for attribute in xml.attributes() {
            let (name, text) = attribute.map_err(damaged)?;
            let as_text = || Value::of_text(text.to_string());
            match name {
                "value" => tag.value = text.trim().parse().ok().map(Value::Number).or_else(as_text),
                "time-value" => tag.value = iso_seconds(&text).map(Value::Seconds).or_else(as_text),
                "string-value" | "date-value" | "boolean-value" => {
                    tag.value = tag.value.or_else(as_text)
                }
                "value-type" if text == "error" => tag.is_error = true,
                "value-type" => tag.needs_value = text != "string",
                "formula" => tag.is_formula = true,
                "number-columns-repeated" => tag.repeats = count(Some(&text))?,
                "number-rows-spanned" => tag.span.rows = count(Some(&text))?,
                "number-columns-spanned" => tag.span.columns = count(Some(&text))?,
                _ => {}
            }
        }
        Ok(tag)
    }

    /// Returns the cell's value. `shown` is its text, if it has a paragraph. A formula that
    /// evaluates to the empty string does have a paragraph.
    fn into_value(self, shown: Option<String>) -> Option<Value<'static>> {
        match (self.value, shown) {
            (_, Some(shown)) if self.is_error => Value::of_text(shown),
            (Some(value), _) => Some(value),
            (None, shown) if self.is_formula && (self.needs_value || shown.is_none()) => {
                Some(Value::Unknown)
            }
            (None, shown) => Value::of_text(shown?),
        }
    }
}

/// Reads a cell's text, from its start tag to its end tag, without its comments and drawings.
fn paragraphs(xml: &mut Xml<'_>) -> Result<Option<String>, ReadError> {
    let depth = xml.depth();
    let mut shown: Option<String> = None;
    let mut is_in_paragraph = false;
    while let Some(tag) = next_tag(xml)?
        && xml.depth() > depth
    {
        if let Some(text) = shown.as_mut().filter(|_| is_in_paragraph) {
            memory::push_str(text, xml.untrimmed_text())?;
            match (tag, xml.name()) {
                (Tag::Start, "s") => {
                    let spaces = count(xml.attribute("c")?.as_deref())?.min(MAX_SPACES);
                    memory::push_str(text, &" ".repeat(spaces as usize))?;
                }
                (Tag::Start, "tab") => text.push('\t'),
                (Tag::Start, "line-break") | (Tag::End, "p" | "h") => text.push('\n'),
                _ => {}
            }
            check_cell(text.len())?;
        }
        if xml.depth() == depth + 1 && matches!(xml.name(), "p" | "h") {
            is_in_paragraph = tag == Tag::Start;
            shown.get_or_insert_default();
        }
    }
    Ok(shown)
}
