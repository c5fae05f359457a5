//! Tests of proofs, against dynamic programming and against each other.

mod limits;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;
mod truth;
