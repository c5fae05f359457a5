//! Every documented item of `tsp-localsearch` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::error::Error;
use std::fmt::Debug;

use tsp_core::{City, Cost, Distance, Instance, Interrupt, Problem, Random, Search, Tour};
use tsp_localsearch::{ArrayTour, ChainedSearch, LocalSearch, LocalSearchError, Optimizer};

use crate::checks::Plain;

fn array_tour() {
    implements!(ArrayTour: Plain + Clone + Default + Eq);
    let _: fn(&[City]) -> ArrayTour = ArrayTour::new;
    let _: fn(&mut ArrayTour, &[City]) = ArrayTour::assign;
    let _: fn(&ArrayTour) -> &[City] = ArrayTour::cities;
    let _: fn(&ArrayTour, City) -> u32 = ArrayTour::position;
    let _: fn(&ArrayTour, City) -> [City; 2] = ArrayTour::neighbors;
    let _: fn(&mut ArrayTour, City, City) = ArrayTour::reverse_path;
    let _: fn(&mut ArrayTour, usize, &[City]) = ArrayTour::overwrite;
}

fn chained_search<D: Distance>() {
    implements!(ChainedSearch<Instance>: Plain + Clone + Search);
    implements!(ChainedSearch<D>: Debug + Send + Sync + Clone + Search);
    let _: fn(Problem<D>, LocalSearch, &Tour, u64) -> ChainedSearch<D> = ChainedSearch::<D>::new;
    let _: fn(Problem<D>, LocalSearch, &Tour, u64) -> Result<ChainedSearch<D>, LocalSearchError> =
        ChainedSearch::<D>::try_new;
    let _: fn(ChainedSearch<D>, u64) -> ChainedSearch<D> = ChainedSearch::<D>::kicks;
}

fn local_search() {
    fn improve<D: Distance>(it: LocalSearch, problem: &Problem<D>, tour: &mut Tour) -> Cost {
        LocalSearch::improve::<D>(it, problem, tour)
    }
}

fn local_search_error() {
    implements!(LocalSearchError: Plain + Clone + Eq + Error);
    let _: fn(usize, usize) -> LocalSearchError =
        |tour, instance| LocalSearchError::WrongCityCount { tour, instance };
    let _ = [LocalSearchError::NeedsSymmetry];
}

fn optimizer() {
    implements!(Optimizer: Plain + Clone);
    let _: fn(LocalSearch) -> Optimizer = Optimizer::new;
    let _: fn(&mut Optimizer, &[City]) = Optimizer::load;
    fn load_around(it: &mut Optimizer, cities: &[City], active: impl IntoIterator<Item = City>) {
        Optimizer::load_around(it, cities, active)
    }
    let _: fn(&Optimizer, &Instance) -> Result<(), LocalSearchError> = Optimizer::check;
    fn descend<D: Distance>(
        it: &mut Optimizer,
        problem: &Problem<D>,
        interrupt: &Interrupt,
    ) -> Cost {
        Optimizer::descend::<D>(it, problem, interrupt)
    }
    let _: fn(&Optimizer) -> bool = Optimizer::is_local_optimum;
    fn kick<D: Distance>(it: &mut Optimizer, problem: &Problem<D>, random: &mut Random) -> Cost {
        Optimizer::kick::<D>(it, problem, random)
    }
    let _: fn(&Optimizer, &mut [City]) = Optimizer::store;
    let _: fn(&Optimizer) -> Tour = Optimizer::tour;
}

#[test]
fn local_search_keeps_its_names() {
    named! { LocalSearch:
        None = "none", TwoOpt = "two-opt", OrOpt = "or-opt", ThreeOpt = "three-opt", Lk = "lk",
        StrictThreeOpt = "strict-three-opt", ForwardLk = "forward-lk",
    }
}
