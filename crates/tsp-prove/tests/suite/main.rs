//! Tests of proofs, against dynamic programming and against each other.

mod limits;
#[path = "../../../tsp-instance/tests/suite/support.rs"]
mod support;
mod truth;
