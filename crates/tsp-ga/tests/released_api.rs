//! Every documented item of `tsp-ga` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::error::Error;
use std::fmt::Debug;

use tsp_core::{Distance, Instance, Problem, Search, Statistics, Team, Tour};
use tsp_ga::{CleanupGa, EaxGa, Evolution, Fogel, Ga, GaError, GpxGa, Hga, InverOver};
use tsp_heuristics::{Construction, HeuristicError};
use tsp_localsearch::LocalSearch;
use tsp_operators::Individual;
use tsp_operators::crossover::Crossover;
use tsp_operators::measures::Tally;
use tsp_operators::mutation::Mutation;
use tsp_operators::selection::Selection;
use tsp_operators::survival::Survival;

use crate::checks::Plain;

fn cleanup_ga() {
    implements!(CleanupGa: Plain + Copy + Default + PartialEq);
    let _: fn() -> CleanupGa = CleanupGa::new;
    let _: fn(CleanupGa) -> CleanupGa = CleanupGa::without_cleanup;
    let _: fn(CleanupGa, f64) -> CleanupGa = CleanupGa::mutation_rate;
    fn start<D: Distance>(
        it: CleanupGa,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        CleanupGa::start::<D>(it, problem, seed)
    }
}

fn eax_ga<D: Distance>() {
    implements!(EaxGa<Instance>: Debug + Send + Sync + Unpin + Search);
    implements!(EaxGa<D>: Debug + Send + Sync + Search);
    let _: fn(EaxGa<D>, Team) -> EaxGa<D> = EaxGa::<D>::team;
    let _: usize = EaxGa::<D>::DEFAULT_POPULATION;
    let _: fn(Problem<D>, u64) -> Result<EaxGa<D>, GaError> = EaxGa::<D>::new;
    let _: fn(EaxGa<D>, usize) -> EaxGa<D> = EaxGa::<D>::population;
    let _: fn(EaxGa<D>, usize) -> EaxGa<D> = EaxGa::<D>::children;
    let _: fn(EaxGa<D>, Tour) -> EaxGa<D> = EaxGa::<D>::initial_tour;
}

fn evolution<D: Distance>() {
    implements!(Evolution<Instance>: Debug + Send + Sync + Unpin + Search);
    implements!(Evolution<D>: Debug + Send + Sync + Search);
    let _: fn(Evolution<D>, usize) -> Evolution<D> = Evolution::<D>::population;
    let _: fn(&Evolution<D>) -> usize = Evolution::<D>::population_size;
    let _: fn(Evolution<D>, Construction) -> Result<Evolution<D>, GaError> = Evolution::<D>::init;
    let _: fn(Evolution<D>, Tour) -> Evolution<D> = Evolution::<D>::initial_tour;
    let _: fn(Evolution<D>, u64) -> Evolution<D> = Evolution::<D>::stall;
    let _: fn(&Evolution<D>) -> &[Individual] = Evolution::<D>::members;
    let _: fn(&Evolution<D>) -> Statistics = Evolution::<D>::last_improvement;
    let _: fn(&Evolution<D>) -> Option<Tally> = Evolution::<D>::tally;
}

fn fogel() {
    implements!(Fogel: Plain + Copy + Eq);
    let _: fn() -> Fogel = Fogel::swapping;
    let _: fn(u64) -> Fogel = Fogel::inverting;
    fn start<D: Distance>(
        it: Fogel,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        Fogel::start::<D>(it, problem, seed)
    }
}

fn ga<D: Distance>() {
    implements!(Ga<Instance>: Debug + Send + Sync + Unpin + Default);
    implements!(Ga<D>: Debug + Send + Sync + Default);
    let _: fn() -> Ga<D> = Ga::<D>::new;
    let _: fn() -> Ga<D> = Ga::<D>::brood;
    let _: fn() -> Ga<D> = Ga::<D>::hsga;
    fn selection<D: Distance>(it: Ga<D>, selection: impl Selection + 'static) -> Ga<D> {
        Ga::<D>::selection(it, selection)
    }
    fn crossover<D: Distance, C: Crossover<D> + 'static>(
        it: Ga<D>,
        create: impl Fn() -> C + Send + Sync + 'static,
    ) -> Ga<D> {
        Ga::<D>::crossover::<C>(it, create)
    }
    let _: fn(Ga<D>, usize) -> Ga<D> = Ga::<D>::children;
    fn mutation<D: Distance, M: Mutation<D> + 'static>(
        it: Ga<D>,
        create: impl Fn() -> M + Send + Sync + 'static,
    ) -> Ga<D> {
        Ga::<D>::mutation::<M>(it, create)
    }
    let _: fn(Ga<D>, f64) -> Ga<D> = Ga::<D>::mutation_rate;
    let _: fn(Ga<D>, usize) -> Ga<D> = Ga::<D>::mutations;
    let _: fn(Ga<D>, LocalSearch) -> Ga<D> = Ga::<D>::local_search;
    let _: fn(Ga<D>, Survival) -> Ga<D> = Ga::<D>::survival;
    let _: fn(Ga<D>, &Tour) -> Ga<D> = Ga::<D>::watch;
    let _: fn(Ga<D>, Problem<D>, u64) -> Result<Evolution<D>, GaError> = Ga::<D>::start;
}

fn ga_error() {
    implements!(GaError: Plain + Clone + Eq + Error + From<HeuristicError>);
    let _: fn(&'static str) -> GaError = GaError::NeedsSymmetry;
    let _: fn(usize) -> GaError = GaError::TooFewCities;
    let _: fn(HeuristicError) -> GaError = GaError::Heuristic;
    let _ = [GaError::FixedEdges];
}

fn gpx_ga() {
    implements!(GpxGa: Plain + Copy + Default + Eq);
    let _: fn() -> GpxGa = GpxGa::new;
    let _: fn(GpxGa) -> GpxGa = GpxGa::without_mutation;
    let _: fn(GpxGa) -> GpxGa = GpxGa::with_truncation;
    let _: fn(GpxGa, LocalSearch) -> GpxGa = GpxGa::local_search;
    fn start<D: Distance>(
        it: GpxGa,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        GpxGa::start::<D>(it, problem, seed)
    }
}

fn hga() {
    implements!(Hga: Plain + Copy + Default + PartialEq);
    let _: fn() -> Hga = Hga::new;
    let _: fn(f64, f64, f64) -> Hga = Hga::with_shares;
    fn start<D: Distance>(
        it: Hga,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        Hga::start::<D>(it, problem, seed)
    }
}

fn inver_over() {
    implements!(InverOver: Plain + Copy + Default + PartialEq);
    let _: fn() -> InverOver = InverOver::new;
    let _: fn(InverOver, f64) -> InverOver = InverOver::mutation_rate;
    fn start<D: Distance>(
        it: InverOver,
        problem: Problem<D>,
        seed: u64,
    ) -> Result<Evolution<D>, GaError> {
        InverOver::start::<D>(it, problem, seed)
    }
}
