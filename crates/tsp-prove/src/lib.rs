#![doc = include_str!("../README.md")]

mod branching;
mod certificate;
mod cuts;
mod cutting;
mod graph;
mod lists;
mod lp;
mod prover;
mod relaxation;
mod reserve;
mod rows;
mod tree;
mod units;

pub use prover::{Proof, ProveError, Prover};
