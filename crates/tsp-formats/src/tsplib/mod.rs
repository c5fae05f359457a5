//! TSPLIB's files of instances and tours (Reinelt 1995). [`Reader`](crate::Reader) reads them.
//!
//! ```
//! use tsp_core::{Pattern, Tour};
//! use tsp_formats::{Reader, tsplib};
//!
//! let mut file = Vec::new();
//! tsplib::write_instance(&Pattern::Uniform.generate(5, 0)?, &mut file)?;
//! let instance = Reader::new().read(&file[..])?.into_instance();
//! let tour = Reader::read_tour(&instance, "TOUR_SECTION\n1 2 3 4 5\n-1\n".as_bytes())?;
//! assert_eq!(tour, Tour::in_order(5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coordinates;
mod detect;
mod entries;
mod grammar;
mod graph;
mod layout;
mod read_instance;
mod read_tour;
mod weight_type;
mod write;
#[cfg(feature = "maps")]
mod xml;

pub(crate) use detect::{is_preamble, is_tsplib};
pub(crate) use read_instance::parse_instance;
pub(crate) use read_tour::parse_tour;
pub use write::{write_instance, write_tour};
#[cfg(feature = "maps")]
pub(crate) use xml::{is_xml_instance, parse_xml_instance};
