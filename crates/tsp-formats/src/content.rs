//! Detects a file's format from its content, and passes it to that format's reader.

use std::io::Read;

#[cfg(feature = "maps")]
use super::common::Archive;
use super::common::{Bytes, Options, Text};
#[cfg(feature = "maps")]
use super::maps::Places;
#[cfg(feature = "workbooks")]
use super::workbook;
use super::{foreign, tsplib};
#[cfg(feature = "tables")]
use super::{json, npy, table};
use crate::{Input, ReadError, SavedRoute};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const NPY_MAGIC: &[u8] = b"\x93NUMPY";

pub(super) enum Content<'a> {
    Tsplib(Text<'a>),
    #[cfg(feature = "maps")]
    TsplibXml(Text<'a>),
    #[cfg(feature = "tables")]
    Json(Text<'a>),
    #[cfg(feature = "tables")]
    Table(Text<'a>),
    #[cfg(feature = "tables")]
    Array(Bytes<'a>),
    #[cfg(feature = "maps")]
    Map(Places),
    #[cfg(feature = "workbooks")]
    Workbook(Archive),
}

/// The syntax that the start of a text appears to have.
enum Syntax {
    Tsplib,
    Json,
    Xml,
    Table,
}

impl Syntax {
    fn of(text: &str) -> Self {
        // JSON has no comments, but JSON below a comment should get a JSON error and not a table's.
        let lines =
            text.lines().skip_while(|line| line.starts_with("//") || line.starts_with("```"));
        let mut start = lines.flat_map(str::chars).filter(|c| !c.is_whitespace());
        match (start.next(), start.next()) {
            #[cfg(feature = "tables")]
            _ if table::is_printed_array(text) => Self::Table,
            // A title in brackets is not JSON.
            (Some('['), Some(second)) if second.is_alphabetic() || second == ',' => Self::Table,
            (Some('{' | '['), _) => Self::Json,
            (Some('<'), Some('?' | '!')) => Self::Xml,
            // A table whose first cell is `<NA>` or `<name>` is not XML, so a closing tag is
            // required.
            (Some('<'), _) if text.contains("</") || text.contains("/>") => Self::Xml,
            _ if tsplib::is_tsplib(text) => Self::Tsplib,
            _ => Self::Table,
        }
    }
}

#[cfg(not(feature = "workbooks"))]
fn missing_feature(feature: &str, what: &str) -> ReadError {
    ReadError::new(format!("{what} need the feature `{feature}` of tsp-instance or tsp-formats"))
}

impl<'a> Content<'a> {
    pub fn of(source: impl Read + 'a) -> Result<Self, ReadError> {
        let bytes = Bytes::new(source)?;
        foreign::refuse_bytes(bytes.start())?;
        if bytes.start().starts_with(ZIP_MAGIC) {
            return Self::of_archive(bytes);
        }
        if bytes.start().starts_with(NPY_MAGIC) {
            #[cfg(feature = "tables")]
            return Ok(Self::Array(bytes));
            #[cfg(not(feature = "tables"))]
            return Err(missing_feature("tables", "NumPy's arrays"));
        }
        let mut text = Text::of(bytes)?;
        text.lengthen_head(tsplib::is_preamble)?;
        let syntax = Syntax::of(text.head());
        if matches!(syntax, Syntax::Table) {
            foreign::refuse_text(text.head())?;
        }
        match syntax {
            Syntax::Tsplib => Ok(Self::Tsplib(text)),
            #[cfg(feature = "tables")]
            Syntax::Json => Ok(Self::Json(text)),
            #[cfg(feature = "tables")]
            Syntax::Table => Ok(Self::Table(text)),
            #[cfg(not(feature = "tables"))]
            Syntax::Json | Syntax::Table => {
                Err(missing_feature("tables", "this is not a TSPLIB file, and other formats"))
            }
            #[cfg(feature = "maps")]
            Syntax::Xml if tsplib::is_xml_instance(text.head()) => Ok(Self::TsplibXml(text)),
            #[cfg(feature = "maps")]
            Syntax::Xml => Ok(Self::Map(Places::read(text)?)),
            #[cfg(not(feature = "maps"))]
            Syntax::Xml => Err(missing_feature("maps", "GPX, KML and TSPLIB's XML")),
        }
    }

    #[cfg(not(feature = "maps"))]
    fn of_archive(_: Bytes<'_>) -> Result<Self, ReadError> {
        Err(missing_feature("workbooks", "workbooks and other zip archives"))
    }

    #[cfg(feature = "maps")]
    fn of_archive(bytes: Bytes<'_>) -> Result<Self, ReadError> {
        let archive = Archive::new(bytes)?;
        let has = |ending: &str| archive.find(ending).is_some();
        if has("workbook.xml") || has("content.xml") {
            #[cfg(feature = "workbooks")]
            return Ok(Self::Workbook(archive));
            #[cfg(not(feature = "workbooks"))]
            return Err(missing_feature("workbooks", "xlsx and ods"));
        }
        if let Some(member) = archive.find(".kml") {
            return Ok(Self::Map(Places::read_kmz(archive, member)?));
        }
        Err(if has("workbook.bin") {
            foreign::refusal("a binary workbook (xlsb)", "save it as xlsx, ods or CSV")
        } else if has(".npy") {
            foreign::refusal("an archive of NumPy's arrays (npz)", "save one of them as .npy")
        } else {
            foreign::refusal("a zip archive that is not a workbook or a KMZ", "unzip it")
        })
    }

    pub fn into_input(self, options: &Options) -> Result<Input, ReadError> {
        match self {
            #[cfg(feature = "workbooks")]
            Self::Workbook(archive) => workbook::read(archive, options),
            _ if options.sheet.is_some() => Err(ReadError::new("only a workbook has sheets")),
            Self::Tsplib(text) => {
                refuse_table_options(options, "a TSPLIB file")?;
                tsplib::parse_instance(text, options)
            }
            #[cfg(feature = "maps")]
            Self::TsplibXml(text) => {
                refuse_table_options(options, "a TSPLIB file")?;
                tsplib::parse_xml_instance(text, options)
            }
            #[cfg(feature = "tables")]
            Self::Json(text) => json::read(text, options),
            #[cfg(feature = "tables")]
            Self::Table(text) => table::read(text, options),
            #[cfg(feature = "tables")]
            Self::Array(bytes) => {
                refuse_table_options(options, "a NumPy array")?;
                npy::read(bytes, options)
            }
            #[cfg(feature = "maps")]
            Self::Map(places) => {
                refuse_table_options(options, "a GPX or KML file")?;
                options.require_layout(crate::Layout::Points, "a GPX or KML file")?;
                places.into_input(options)
            }
        }
    }

    pub fn into_route(self, input: &Input) -> Result<SavedRoute, ReadError> {
        match self {
            Self::Tsplib(text) => tsplib::parse_tour(input.instance(), text).map(SavedRoute::new),
            #[cfg(feature = "tables")]
            Self::Json(text) => json::read_tour(input, text),
            #[cfg(feature = "tables")]
            Self::Table(text) => table::read_tour(input, text),
            #[cfg(feature = "tables")]
            Self::Array(bytes) => npy::read_tour(input.instance(), bytes).map(SavedRoute::new),
            #[cfg(feature = "maps")]
            Self::Map(places) => places.into_route(input),
            #[cfg(feature = "maps")]
            Self::TsplibXml(_) => Err(ReadError::new("TSPLIB's XML holds an instance, not a tour")),
            #[cfg(feature = "workbooks")]
            Self::Workbook(_) => Err(ReadError::new("save the tour's sheet as CSV to read it")),
        }
    }
}

fn refuse_table_options(options: &Options, what: &str) -> Result<(), ReadError> {
    if !options.columns.is_empty() {
        return Err(ReadError::new(format!("{what} has no columns to name")));
    }
    if options.has_header.is_some() {
        return Err(ReadError::new(format!("{what} is not a table, so it has no header")));
    }
    Ok(())
}
