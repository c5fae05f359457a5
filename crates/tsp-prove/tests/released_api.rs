//! Every documented item of `tsp-prove` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::error::Error;
use std::fmt::Debug;

use tsp_core::{Instance, Interrupt, Length, Tour};
use tsp_prove::{Proof, ProveError, Prover};

use crate::checks::Plain;

fn proof() {
    implements!(Proof: Plain + Clone + PartialEq);
    let _: fn(&Proof) -> Option<&Tour> = Proof::tour;
    let _: fn(&Proof) -> Option<Length> = Proof::lower_bound;
    let _: fn(&Proof) -> bool = Proof::is_complete;
    let _: fn(&Proof) -> f64 = Proof::tolerance;
}

fn prove_error() {
    implements!(ProveError: Plain + Clone + Eq + Error);
    let _: fn(usize) -> ProveError = ProveError::TooManyCities;
    let _ = [ProveError::OtherInstance];
}

fn prover<'a>() {
    implements!(Prover<'a>: Debug + Unpin);
    let _: usize = Prover::MAX_CITIES;
    let _: fn(&'a Instance) -> Prover<'a> = Prover::new;
    let _: fn(Prover<'a>, Tour) -> Prover<'a> = Prover::initial_tour;
    let _: fn(Prover<'a>, Interrupt) -> Prover<'a> = Prover::interrupt;
    fn on_progress<'a>(it: Prover<'a>, observer: impl FnMut(&Proof) + 'a) -> Prover<'a> {
        Prover::on_progress(it, observer)
    }
    let _: fn(Prover<'a>) -> Result<Proof, ProveError> = Prover::run;
}
