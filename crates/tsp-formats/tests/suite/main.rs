//! Tests of reading and writing files.

#[cfg(feature = "tables")]
mod arrays;
#[cfg(feature = "tables")]
mod checks;
#[cfg(feature = "tables")]
mod edges;
#[cfg(feature = "tables")]
mod json;
#[cfg(feature = "tables")]
mod layouts;
#[cfg(feature = "maps")]
mod maps;
#[cfg(feature = "tables")]
mod places;
#[cfg(feature = "tables")]
mod replies;
#[cfg(feature = "maps")]
mod routes;
#[cfg(feature = "tables")]
mod samples;
#[cfg(feature = "tables")]
mod spellings;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;
#[cfg(feature = "tables")]
mod tables;
mod tsplib_files;
mod weight_types;
#[cfg(feature = "workbooks")]
mod workbooks;
mod writers;
