//! Tests of instances, neighbours and files.

mod distances;
mod neighbors;
mod support;
mod tsplib_files;
