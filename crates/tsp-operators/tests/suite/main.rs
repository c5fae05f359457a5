//! Tests of the operators: worked examples, and the properties that define each.

mod couples;
mod crossovers;
mod edge_assembly;
mod mutations;
mod partition;
mod populations;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;
mod worked_examples;
