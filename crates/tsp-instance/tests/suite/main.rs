//! Tests of instances, neighbours and files.

mod damage;
mod distances;
mod neighbors;
mod support;
#[cfg(feature = "tables")]
mod tables;
mod tsplib_files;
