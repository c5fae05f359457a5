//! The mutations by name.

use super::*;

tsp_core::named_enum! {
    /// The mutations by name.
    pub enum MutationKind as "mutation" {
        None = "none": "leave the tour as it is",
        Swap = "swap": "exchange two cities",
        Scramble = "scramble": "shuffle a span",
        Shift = "shift": "move a city some places to the right, wrapping around the end",
        Inversion = "inversion": "reverse a span",
        Insertion = "insertion": "move a city to a later place",
        Displacement = "displacement": "move a span to a later place",
        DoubleBridge = "double-bridge": "cut four edges, and join the parts in the opposite order",
        NeighborJoin = "neighbor-join": "join a city to a near city or to its neighbour in another tour, if that is shorter",
        TwoOpt = "two-opt": "reverse a random span, if that is shorter",
        OrOpt = "or-opt": "move up to three cities from a random place, if that shortens the tour",
    }
}

impl MutationKind {
    /// Creates the operator.
    pub fn create<D: Distance>(self) -> Box<dyn Mutation<D>> {
        match self {
            Self::None => Box::new(Unchanged),
            Self::Swap => Box::new(Swap),
            Self::Scramble => Box::new(Scramble),
            Self::Shift => Box::new(Shift),
            Self::Inversion => Box::new(Inversion),
            Self::Insertion => Box::new(Insertion),
            Self::Displacement => Box::new(Displacement),
            Self::DoubleBridge => Box::new(DoubleBridge),
            Self::NeighborJoin => Box::new(NeighborJoin::default()),
            Self::TwoOpt => Box::new(SampledTwoOpt),
            Self::OrOpt => Box::new(SampledOrOpt),
        }
    }
}

struct Unchanged;

impl_mutation!(Unchanged, |_problem, _tour, _random| 0);
