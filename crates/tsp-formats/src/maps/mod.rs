//! GPX 1.0 and 1.1, KML 2.2 and KMZ. Writing them needs no feature.

#[cfg(feature = "maps")]
mod read;
mod write;

#[cfg(feature = "maps")]
pub(super) use self::read::Places;
pub(super) use self::write::{write_gpx, write_kml};
