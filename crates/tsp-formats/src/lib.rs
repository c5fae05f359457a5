#![doc = include_str!("../README.md")]

// Each format has a folder with its reader and its writer.
//
// Imports run one way, from top to bottom:
//
// ```text
//            reader, content  writer            pick the format
//   json, npy and workbook -> table             lists and sheets are read as tables
//   tsplib  table  maps  svg
//            common        foreign              what they all use, and the formats that are refused
// ```

mod common;
mod content;
mod foreign;
#[cfg(feature = "tables")]
mod json;
mod maps;
mod memory;
#[cfg(feature = "tables")]
mod npy;
mod reader;
mod svg;
#[cfg(feature = "tables")]
mod table;
pub mod tsplib;
#[cfg(feature = "workbooks")]
mod workbook;
mod writer;

use tsp_core::{
    City, Cost, Distance, Instance, InstanceError, KdTree, Length, Metric, Tour, named_enum,
};

#[doc(hidden)]
pub use self::common::SavedRoute;
pub use self::common::{Choice, Column, DecimalMark, Doubt, Input, Layout, ReadError, Warning};
pub use self::reader::Reader;
pub use self::writer::{FormatError, TourFormat, TourWriter};
