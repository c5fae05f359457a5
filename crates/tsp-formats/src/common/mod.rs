//! Code that several formats share. Nothing here depends on a particular format.

#[cfg(feature = "maps")]
mod archive;
mod bytes;
mod cells;
pub(super) mod checks;
mod choice;
mod decode;
mod digits;
mod error;
mod input;
mod numbering;
mod options;
#[cfg(feature = "tables")]
mod other_columns;
mod route;
mod saved_route;
#[cfg(feature = "tables")]
mod stops;
#[cfg(feature = "tables")]
mod stored;
mod text;
mod warning;
#[cfg(feature = "maps")]
mod xml;
mod xml_text;

#[cfg(feature = "maps")]
pub(super) use self::archive::Archive;
pub(super) use self::bytes::{Bytes, open};
pub(super) use self::cells::Cells;
pub use self::choice::Choice;
pub(super) use self::digits::leading_number;
pub use self::error::ReadError;
pub(super) use self::error::quoted;
pub use self::input::Input;
pub(super) use self::input::Kind;
#[cfg(feature = "tables")]
pub(super) use self::numbering::tour_by_indices;
pub(super) use self::numbering::{Numbering, tour_of};
pub(super) use self::options::Options;
pub use self::options::{Column, DecimalMark, Layout};
#[cfg(feature = "tables")]
pub(super) use self::other_columns::OtherColumns;
pub(super) use self::route::{Route, within_date_line};
pub use self::saved_route::SavedRoute;
#[cfg(feature = "tables")]
pub(super) use self::stops::{Labels, Stop, route_of};
pub(super) use self::text::Text;
pub use self::warning::{Doubt, Warning};
#[cfg(feature = "maps")]
pub(super) use self::xml::{Tag, Xml};
pub(super) use self::xml_text::xml_text;

/// A file may list at most this many edges, which is also the limit on a table's rows.
pub(super) const MAX_EDGES: usize = crate::Instance::MAX_POINTS;
