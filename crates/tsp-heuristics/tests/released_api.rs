//! Every documented item of `tsp-heuristics` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::error::Error;

use tsp_core::{
    Candidates, City, Cost, Distance, Instance, Interrupt, Problem, Random, Search, Tour,
};
use tsp_heuristics::{Construction, Exact, HeuristicError};

use crate::checks::Plain;

fn free_items() {
    let _: fn(&Instance, &Interrupt) -> Option<Candidates> = tsp_heuristics::alpha_candidates;
    let _: fn(&Instance) -> Option<Tour> = tsp_heuristics::hilbert_order;
    let _: fn(&Instance, &Interrupt) -> Result<Option<Cost>, HeuristicError> =
        tsp_heuristics::lower_bound;
    let _: fn(&Instance, Tour) -> Tour = tsp_heuristics::with_fixed_edges;
}

fn construction() {
    let _: fn(Construction, &Instance) -> Result<(), HeuristicError> = Construction::check;
    fn build<D: Distance>(
        it: Construction,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Result<Tour, HeuristicError> {
        Construction::build::<D>(it, problem, random)
    }
    fn build_unless_interrupted<D: Distance>(
        it: Construction,
        problem: &Problem<D>,
        random: &mut Random,
        interrupt: &Interrupt,
    ) -> Result<Option<Tour>, HeuristicError> {
        Construction::build_unless_interrupted::<D>(it, problem, random, interrupt)
    }
    fn build_from<D: Distance>(
        it: Construction,
        problem: &Problem<D>,
        first: City,
    ) -> Result<Tour, HeuristicError> {
        Construction::build_from::<D>(it, problem, first)
    }
}

fn exact() {
    implements!(Exact: Plain + Clone + Search);
    let _: usize = Exact::MAX_CITIES;
    let _: fn(&Instance) -> Result<Exact, HeuristicError> = Exact::new;
    let _: fn(&Instance) -> Result<Tour, HeuristicError> = Exact::solve;
}

fn heuristic_error() {
    implements!(HeuristicError: Plain + Clone + Eq + Error);
    let _: fn(Construction) -> HeuristicError = HeuristicError::NeedsCoordinates;
    let _: fn(&'static str, usize, usize) -> HeuristicError =
        |method, cities, limit| HeuristicError::TooManyCities { method, cities, limit };
    let _ = [HeuristicError::NeedsSymmetry];
}

#[test]
fn construction_keeps_its_names() {
    named! { Construction:
        Random = "random", NearestNeighbor = "nearest-neighbor",
        DoubleNearestNeighbor = "double-nearest-neighbor", NearestInsertion = "nearest-insertion",
        FarthestInsertion = "farthest-insertion", Mixed = "mixed", Savings = "savings",
        Greedy = "greedy", Hilbert = "hilbert",
    }
}
