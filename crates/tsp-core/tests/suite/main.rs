//! Tests of instances, distances and neighbour lists.

mod distances;
mod neighbors;
mod support;
