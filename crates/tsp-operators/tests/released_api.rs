//! Every documented item of `tsp-operators` in release 9dded15, with its signature and its traits.
//! If this file stops compiling, a user's program would too: mend the library, and not this file.
#![allow(dead_code, reason = "most of the checks are made by compiling")]
#![allow(clippy::type_complexity, reason = "a signature is spelled out in full")]
#![allow(clippy::extra_unused_lifetimes, reason = "the lifetimes are for the checks inside")]

#[path = "../../tsp-instance/tests/released_api/checks.rs"]
#[macro_use]
mod checks;

use std::hash::Hash;
use std::ops::{AddAssign, RangeInclusive};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tsp_core::{City, Cost, Distance, Problem, Random};
use tsp_localsearch::ArrayTour;
use tsp_operators::crossover::{
    AlternatingEdges, Cleanup, Crossover, CrossoverKind, Cycle, CycleSet, DistancePreserving,
    EdgeAssembly, EdgeRecombination, GeneralizedPartition, Heuristic, LinearOrder,
    MaximalPreservative, Modified, OnePoint, Order, OrderBased, Parents, PartiallyMapped,
    Partition, PositionBased,
};
use tsp_operators::eax::Brood;
use tsp_operators::measures::{GoodEdges, Tally};
use tsp_operators::mutation::{
    Displacement, DoubleBridge, Insertion, Inversion, Mutation, MutationKind, NeighborJoin,
    SampledOrOpt, SampledTwoOpt, Scramble, Shift, Swap,
};
use tsp_operators::selection::{
    HeterogeneousPairing, RandomPairing, Roulette, Selection, SelectionKind, Tournament, Uniform,
    UniversalSampling, Wheel,
};
use tsp_operators::survival::{Survival, Survivors};
use tsp_operators::{
    Change, Codec, Edge, EdgeCounts, Gene, Individual, Links, Representation, eax,
};

use crate::checks::Plain;

fn free_items() {
    let _: Option<Edge> = None::<(City, City)>;
    let _: Option<Gene> = None::<u32>;
    let _: Option<Parents<'_>> = None::<[&[Gene]; 2]>;
}

fn change() {
    implements!(Change: Plain + Clone + Default + Eq);
    fn between<D: Distance>(
        old: &Links,
        new: &Links,
        rename: impl Fn(City) -> City,
        problem: &Problem<D>,
    ) -> Change {
        Change::between::<D>(old, new, rename, problem)
    }
    fn assign_between<D: Distance>(
        it: &mut Change,
        old: &Links,
        new: &Links,
        rename: impl Fn(City) -> City,
        problem: &Problem<D>,
    ) {
        Change::assign_between::<D>(it, old, new, rename, problem)
    }
    let _: fn(&Change) -> &[Edge] = Change::removed;
    let _: fn(&Change) -> &[Edge] = Change::added;
    let _: fn(&Change) -> Cost = Change::gain;
    let _: fn(&mut Change) = Change::clear;
    let _: fn(&mut Change, &Change) = Change::assign;
}

fn codec() {
    implements!(Codec: Plain + Clone + Default);
    let _: fn(Representation) -> Codec = Codec::new;
    let _: fn(&mut Codec, &[City], &mut [Gene], &mut Random) = Codec::encode;
    let _: fn(&mut Codec, &[Gene], &mut [City]) = Codec::decode;
}

fn edge_counts() {
    implements!(EdgeCounts: Plain + Clone);
    let _: fn(usize) -> EdgeCounts = EdgeCounts::new;
    let _: fn(&mut EdgeCounts, &[City]) = EdgeCounts::add_tour;
    let _: fn(&mut EdgeCounts, &Change) = EdgeCounts::apply;
    let _: fn(&EdgeCounts, City, City) -> u32 = EdgeCounts::count;
    fn edges(it: &EdgeCounts) -> impl Iterator<Item = (Edge, u32)> + '_ {
        EdgeCounts::edges(it)
    }
    let _: fn(&EdgeCounts) -> f64 = EdgeCounts::entropy;
}

fn individual() {
    implements!(Individual: Plain + Clone + Default + Eq);
    let _: fn(&[City], Cost) -> Individual = Individual::new;
    let _: fn(&mut Individual, &[City], Cost) = Individual::assign;
    let _: fn(&Individual) -> &[City] = Individual::cities;
    let _: fn(&Individual, City) -> [City; 2] = Individual::neighbors;
    let _: fn(&Individual) -> Cost = Individual::cost;
}

fn links() {
    implements!(Links: Plain + Clone + Default + Eq + Hash);
    let _: fn(&[City]) -> Links = Links::new;
    let _: fn(&mut Links, &[City]) = Links::assign;
    let _: fn(&Links, City, &mut [City]) = Links::store;
    let _: fn(&Links, City) -> [City; 2] = Links::neighbors;
    let _: fn(&Links, City, City) -> bool = Links::contains;
    let _: fn(&Links, &Links) -> usize = Links::shared_edges;
    let _: fn(&mut Links, &Change) = Links::apply;
}

fn representation() {
    implements!(Representation: Default);
}

fn alternating_edges() {
    implements!(AlternatingEdges: Plain + Clone + Default + Crossover<D>);
    fn cross_from(
        it: &mut AlternatingEdges,
        parents: Parents<'_>,
        start: City,
        choose: impl FnMut(usize) -> usize,
        child: &mut [Gene],
    ) {
        AlternatingEdges::cross_from(it, parents, start, choose, child)
    }
}

fn cleanup() {
    implements!(Cleanup: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut Cleanup, &[City]) -> usize = Cleanup::count_missing;
    let _: fn(&mut Cleanup, &mut [City]) = Cleanup::repair;
}

fn crossover_trait<D: Distance>() {
    struct Own;
    impl<D: Distance> Crossover<D> for Own {
        fn cross(
            &mut self,
            _: &Problem<D>,
            _: Parents<'_>,
            _: &mut [Gene],
            _: &mut Random,
        ) -> Option<Cost> {
            unreachable!()
        }
    }
    let _: &dyn Crossover<D> = &Own;
    fn supertraits<D: Distance>(it: impl Crossover<D>) -> impl Send + Sync {
        it
    }
    fn boxed<D: Distance>(it: Box<dyn Crossover<D>>) -> impl Crossover<D> {
        it
    }
    let _: fn(&mut Own, &Problem<D>, Parents<'_>, &mut [Gene], &mut Random) -> Option<Cost> =
        <Own as Crossover<D>>::cross_again;
    let _: fn(&Own) -> Representation = <Own as Crossover<D>>::representation;
    let _: fn(&Own) -> bool = <Own as Crossover<D>>::needs_symmetry;
}

fn crossover_kind() {
    fn create<D: Distance>(it: CrossoverKind) -> Box<dyn Crossover<D>> {
        CrossoverKind::create::<D>(it)
    }
}

fn cycle() {
    implements!(Cycle: Plain + Clone + Default + Crossover<D>);
    let _: fn() -> Cycle = Cycle::alternating;
    let _: fn(&mut Cycle, Parents<'_>, &mut [City]) = Cycle::cross_cycles;
}

fn cycle_set() {
    implements!(CycleSet: Plain + Copy + Default + Eq + Hash + DeserializeOwned + Serialize);
    let _ = [CycleSet::Single, CycleSet::Random, CycleSet::Block2, CycleSet::All];
}

fn distance_preserving() {
    implements!(DistancePreserving: Plain + Clone + Default + Crossover<D>);
    fn cross_from<D: Distance>(
        it: &mut DistancePreserving,
        problem: &Problem<D>,
        parents: Parents<'_>,
        start: City,
        child: &mut [City],
    ) {
        DistancePreserving::cross_from::<D>(it, problem, parents, start, child)
    }
}

fn edge_assembly() {
    implements!(EdgeAssembly: Plain + Clone + Crossover<D>);
    let _: fn(CycleSet) -> EdgeAssembly = EdgeAssembly::new;
}

fn edge_recombination() {
    implements!(EdgeRecombination: Plain + Clone + Default + Crossover<D>);
    fn cross_with(
        it: &mut EdgeRecombination,
        parents: Parents<'_>,
        choose: impl FnMut(usize) -> usize,
        child: &mut [City],
    ) {
        EdgeRecombination::cross_with(it, parents, choose, child)
    }
}

fn generalized_partition() {
    implements!(GeneralizedPartition: Plain + Clone + Default + Crossover<D>);
    fn partition<D: Distance>(
        it: &mut GeneralizedPartition,
        problem: &Problem<D>,
        parents: Parents<'_>,
    ) -> usize {
        GeneralizedPartition::partition::<D>(it, problem, parents)
    }
    let _: fn(&GeneralizedPartition) -> Option<usize> = GeneralizedPartition::largest_part;
    let _: fn(&GeneralizedPartition, City) -> Option<usize> = GeneralizedPartition::part_of;
    fn child(
        it: &mut GeneralizedPartition,
        takes_second: impl Fn(usize) -> bool,
        child: &mut [City],
    ) -> Cost {
        GeneralizedPartition::child(it, takes_second, child)
    }
    let _: fn(&mut GeneralizedPartition, &mut [City]) -> Cost = GeneralizedPartition::greedy_child;
    let _: fn(&mut GeneralizedPartition, &mut [City]) -> Cost = GeneralizedPartition::second_child;
}

fn heuristic() {
    implements!(Heuristic: Plain + Clone + Default + Crossover<D>);
    let _: fn() -> Heuristic = Heuristic::jog;
    fn cross_from<D: Distance>(
        it: &mut Heuristic,
        problem: &Problem<D>,
        parents: Parents<'_>,
        start: City,
        choose: impl FnMut(usize) -> usize,
        child: &mut [Gene],
    ) {
        Heuristic::cross_from::<D>(it, problem, parents, start, choose, child)
    }
}

fn linear_order() {
    implements!(LinearOrder: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut LinearOrder, Parents<'_>, RangeInclusive<usize>, &mut [City]) =
        LinearOrder::cross_at;
}

fn maximal_preservative() {
    implements!(MaximalPreservative: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut MaximalPreservative, Parents<'_>, RangeInclusive<usize>, &mut [City]) =
        MaximalPreservative::cross_at;
}

fn modified() {
    implements!(Modified: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut Modified, Parents<'_>, usize, &mut [City]) = Modified::cross_at;
}

fn one_point() {
    implements!(OnePoint: Plain + Clone + Default + Crossover<D>);
    let _: fn() -> OnePoint = OnePoint::on_random_keys;
    let _: fn(Parents<'_>, usize, &mut [Gene]) = OnePoint::cross_at;
}

fn order() {
    implements!(Order: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut Order, Parents<'_>, RangeInclusive<usize>, &mut [City]) = Order::cross_at;
}

fn order_based() {
    implements!(OrderBased: Plain + Clone + Default + Crossover<D>);
    fn cross_at(
        it: &mut OrderBased,
        argument1: Parents<'_>,
        cities: impl IntoIterator<Item = City>,
        child: &mut [City],
    ) {
        OrderBased::cross_at(it, argument1, cities, child)
    }
}

fn partially_mapped() {
    implements!(PartiallyMapped: Plain + Clone + Default + Crossover<D>);
    let _: fn(&mut PartiallyMapped, Parents<'_>, RangeInclusive<usize>, &mut [City]) =
        PartiallyMapped::cross_at;
}

fn partition() {
    implements!(Partition: Plain + Clone + Default + Crossover<D>);
}

fn position_based() {
    implements!(PositionBased: Plain + Clone + Default + Crossover<D>);
    fn cross_at(
        it: &mut PositionBased,
        argument1: Parents<'_>,
        places: impl IntoIterator<Item = usize>,
        child: &mut [City],
    ) {
        PositionBased::cross_at(it, argument1, places, child)
    }
}

fn brood() {
    implements!(Brood: Plain + Clone + Default);
    let _: fn() -> Brood = Brood::new;
    let _: fn(&mut Brood, &ArrayTour, &Links, &Links, CycleSet, &mut Random) = Brood::pair;
    let _: fn(&Brood) -> &Links = Brood::parent;
    let _: fn(&Brood) -> usize = Brood::parent_distance;
    fn begin_child<'s, D: Distance>(
        it: &'s mut Brood,
        problem: &Problem<D>,
        random: &mut Random,
    ) -> Option<&'s Change> {
        Brood::begin_child::<D>(it, problem, random)
    }
    fn finish_child<'s, D: Distance>(
        it: &'s mut Brood,
        problem: &Problem<D>,
        order: &ArrayTour,
        least_gain: Option<Cost>,
    ) -> Option<&'s Change> {
        Brood::finish_child::<D>(it, problem, order, least_gain)
    }
    let _: fn(&mut Brood, &mut ArrayTour, &Change) = Brood::adopt;
}

fn good_edges() {
    implements!(GoodEdges: Plain + Clone);
    let _: fn(&[City]) -> GoodEdges = GoodEdges::new;
    let _: fn(&GoodEdges, &[&Individual], &[City]) -> Tally = GoodEdges::tally;
}

fn tally() {
    implements!(Tally: Plain + Copy + Default + Eq + Hash + AddAssign + DeserializeOwned + Serialize);
    let _: fn(Tally) -> usize = |it| it.added;
    let _: fn(Tally) -> usize = |it| it.preserved;
}

fn displacement() {
    implements!(Displacement: Plain + Copy + Default + Mutation<D>);
    let _ = Displacement;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 3]) -> Cost {
        Displacement::at::<D>(problem, tour, argument2)
    }
}

fn double_bridge() {
    implements!(DoubleBridge: Plain + Copy + Default + Mutation<D>);
    let _ = DoubleBridge;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 4]) -> Cost {
        DoubleBridge::at::<D>(problem, tour, argument2)
    }
}

fn insertion() {
    implements!(Insertion: Plain + Copy + Default + Mutation<D>);
    let _ = Insertion;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 2]) -> Cost {
        Insertion::at::<D>(problem, tour, argument2)
    }
}

fn inversion() {
    implements!(Inversion: Plain + Copy + Default + Mutation<D>);
    let _ = Inversion;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 2]) -> Cost {
        Inversion::at::<D>(problem, tour, argument2)
    }
}

fn mutation_trait<D: Distance>() {
    struct Own;
    impl<D: Distance> Mutation<D> for Own {
        fn mutate(
            &mut self,
            _: &Problem<D>,
            _: &mut [City],
            _: &[Individual],
            _: &mut Random,
        ) -> Cost {
            unreachable!()
        }
    }
    let _: &dyn Mutation<D> = &Own;
    fn supertraits<D: Distance>(it: impl Mutation<D>) -> impl Send + Sync {
        it
    }
    fn boxed<D: Distance>(it: Box<dyn Mutation<D>>) -> impl Mutation<D> {
        it
    }
    let _: fn(&mut Own, &Problem<D>, &mut [City], &[Individual], usize, &mut Random) -> Cost =
        <Own as Mutation<D>>::mutate_repeatedly;
    let _: fn(&Own) -> bool = <Own as Mutation<D>>::needs_symmetry;
}

fn mutation_kind() {
    fn create<D: Distance>(it: MutationKind) -> Box<dyn Mutation<D>> {
        MutationKind::create::<D>(it)
    }
}

fn neighbor_join() {
    implements!(NeighborJoin: Plain + Clone + Default + Mutation<D>);
    fn at<D: Distance>(
        it: &mut NeighborJoin,
        problem: &Problem<D>,
        tour: &mut [City],
        cities: [City; 2],
    ) -> Cost {
        NeighborJoin::at::<D>(it, problem, tour, cities)
    }
}

fn sampled_or_opt() {
    implements!(SampledOrOpt: Plain + Copy + Default + Mutation<D>);
    let _ = SampledOrOpt;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], place: usize) -> Cost {
        SampledOrOpt::at::<D>(problem, tour, place)
    }
}

fn sampled_two_opt() {
    implements!(SampledTwoOpt: Plain + Copy + Default + Mutation<D>);
    let _ = SampledTwoOpt;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 2]) -> Cost {
        SampledTwoOpt::at::<D>(problem, tour, argument2)
    }
}

fn scramble() {
    implements!(Scramble: Plain + Copy + Default + Mutation<D>);
    let _ = Scramble;
    fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        argument2: [usize; 2],
        shuffle: impl FnOnce(&mut [City]),
    ) -> Cost {
        Scramble::at::<D>(problem, tour, argument2, shuffle)
    }
}

fn shift() {
    implements!(Shift: Plain + Copy + Default + Mutation<D>);
    let _ = Shift;
    fn at<D: Distance>(
        problem: &Problem<D>,
        tour: &mut [City],
        place: usize,
        steps: usize,
    ) -> Cost {
        Shift::at::<D>(problem, tour, place, steps)
    }
}

fn swap() {
    implements!(Swap: Plain + Copy + Default + Mutation<D>);
    let _ = Swap;
    fn at<D: Distance>(problem: &Problem<D>, tour: &mut [City], argument2: [usize; 2]) -> Cost {
        Swap::at::<D>(problem, tour, argument2)
    }
}

fn heterogeneous_pairing() {
    implements!(HeterogeneousPairing: Plain + Clone + Default + Selection);
}

fn random_pairing() {
    implements!(RandomPairing: Plain + Clone + Default + Selection);
    let _: fn(&mut RandomPairing, usize, &mut Random) = RandomPairing::redraw;
    let _: fn(&RandomPairing, usize) -> usize = RandomPairing::mate_of;
}

fn roulette() {
    implements!(Roulette: Plain + Clone + Selection);
    let _: fn() -> Roulette = Roulette::inverse;
    let _: fn() -> Roulette = Roulette::windowed;
    let _: fn() -> Roulette = Roulette::ranked;
    let _: fn(&Roulette) -> &Wheel = Roulette::wheel;
}

fn selection_trait() {
    struct Own;
    impl Selection for Own {
        fn parents(&self, _: usize, _: &[Individual], _: &mut Random) -> [usize; 2] {
            unreachable!()
        }
    }
    let _: &dyn Selection = &Own;
    fn supertraits(it: impl Selection) -> impl Send + Sync {
        it
    }
    fn boxed(it: Box<dyn Selection>) -> impl Selection {
        it
    }
    let _: fn(&mut Own, &[Individual], &mut Random) = Own::prepare;
}

fn selection_kind() {
    let _: fn(SelectionKind) -> Box<dyn Selection> = SelectionKind::create;
}

fn tournament() {
    implements!(Tournament: Plain + Clone + Default + Selection);
    let _: fn(RangeInclusive<usize>) -> Tournament = Tournament::new;
}

fn uniform() {
    implements!(Uniform: Plain + Copy + Default + Selection);
    let _ = Uniform;
}

fn universal_sampling() {
    implements!(UniversalSampling: Plain + Clone + Selection);
    let _: fn(Roulette) -> UniversalSampling = UniversalSampling::new;
}

fn wheel() {
    implements!(Wheel: Plain + Clone + Default + FromIterator<f64>);
    let _: fn(&Wheel, f64) -> usize = Wheel::at;
}

fn survival() {
    implements!(Survival: Default);
}

fn survivors() {
    implements!(Survivors: Plain + Clone + Default);
    let _: fn(&mut Survivors, Survival, &mut Vec<Individual>, &mut Vec<Individual>) =
        Survivors::replace;
    let _: fn(&mut Survivors, &mut [Individual]) = Survivors::sort_by_diversity;
}

fn re_exports() {
    let _: Option<eax::CycleSet> = None::<tsp_operators::crossover::CycleSet>;
}

#[test]
fn representation_keeps_its_names() {
    named! { Representation:
        Path = "path", Ordinal = "ordinal", Adjacency = "adjacency", RandomKey = "random-key",
    }
}

#[test]
fn crossover_kind_keeps_its_names() {
    named! { CrossoverKind:
        None = "none", Opx = "opx", Pmx = "pmx", Cx = "cx", CxAll = "cx-all", Mx = "mx", Ox = "ox",
        Lox = "lox", Obx = "obx", Pbx = "pbx", Mpx = "mpx", Aex = "aex", Hx = "hx",
        HxJog = "hx-jog", Erx = "erx", Dpx = "dpx", Eax = "eax", EaxSingle = "eax-single",
        EaxBlock2 = "eax-block2", Px = "px", Gpx = "gpx", Cleanup = "cleanup", HxTsai = "hx-tsai",
        DpxTsai = "dpx-tsai",
    }
}

#[test]
fn mutation_kind_keeps_its_names() {
    named! { MutationKind:
        None = "none", Swap = "swap", Scramble = "scramble", Shift = "shift",
        Inversion = "inversion", Insertion = "insertion", Displacement = "displacement",
        DoubleBridge = "double-bridge", NeighborJoin = "neighbor-join", TwoOpt = "two-opt",
        OrOpt = "or-opt",
    }
}

#[test]
fn selection_kind_keeps_its_names() {
    named! { SelectionKind:
        Random = "random", Roulette = "roulette", RouletteWindow = "roulette-window", Rank = "rank",
        Tournament = "tournament", Rps = "rps", Hps = "hps", Sus = "sus",
    }
}

#[test]
fn survival_keeps_its_names() {
    named! { Survival:
        Elitism = "elitism", Family = "family", Truncation = "truncation", Diversity = "diversity",
        SteadyState = "steady-state",
    }
}
