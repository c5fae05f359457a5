//! Tests of solving, from instance to answer.

mod answers;
mod bounds;
mod checkpoints;
mod claims;
mod custom;
mod grounds;
mod observers;
mod proofs;
mod revisits;
mod roads;
mod serialization;
mod stopping;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;
mod teams;
