//! The crossovers by name.

use tsp_core::{Cost, Distance, Problem, Random};

use super::weighted::WeightedHeuristic;
use super::*;

tsp_core::named_enum! {
    /// The crossovers by name.
    pub enum CrossoverKind as "crossover" {
        None = "none": "the child is the first parent",
        Opx = "opx": "one-point, on ordinal or random-key genes",
        Pmx = "pmx": "partially mapped: keeps a span of one parent, and positions from the other",
        Cx = "cx": "cycle: one cycle of positions from one parent, the rest from the other",
        CxAll = "cx-all": "cycle: all the cycles of positions, from each parent in turn",
        Mx = "mx": "modified: the start of one parent, the rest in the other's order",
        Ox = "ox": "order: a span of one parent, the rest in the other's order from after the span",
        Lox = "lox": "linear order: a span of one parent, the rest in the other's order from the start",
        Obx = "obx": "order-based: some cities of one parent put in the other's order",
        Pbx = "pbx": "position-based: some positions of one parent, the rest in the other's order",
        Mpx = "mpx": "maximal preservative: a long span of one parent, then the other's order",
        Aex = "aex": "alternating edges: an edge from each parent in turn",
        Hx = "hx": "heuristic: the shorter of the parents' edges",
        HxJog = "hx-jog": "heuristic, with dead ends left by the shortest of 20 random edges",
        Erx = "erx": "edge recombination: a parent's edge to the city with the fewest edges left",
        Dpx = "dpx": "distance preserving: the shared edges, joined by short edges that neither parent has",
        Eax = "eax": "edge assembly, with each AB-cycle taken at random",
        EaxSingle = "eax-single": "edge assembly, with one AB-cycle",
        EaxBlock2 = "eax-block2": "edge assembly, with AB-cycles that leave few subtours",
        Px = "px": "partition: one parent on each side of a cut of two shared edges",
        Gpx = "gpx": "generalized partition: the shorter parent in every part",
        Cleanup = "cleanup": "one-point on paths, then repeated cities replaced by missing ones",
        HxTsai = "hx-tsai": "heuristic: one of the parents' four edges, drawn with weights 1 / cost",
        DpxTsai = "dpx-tsai": "distance preserving: the shared edges, joined by short edges even if a parent has them",
    }
}

impl CrossoverKind {
    /// Creates the operator.
    pub fn create<D: Distance>(self) -> Box<dyn Crossover<D>> {
        match self {
            Self::None => Box::new(FirstParent),
            Self::Opx => Box::new(OnePoint::default()),
            Self::Pmx => Box::new(PartiallyMapped::default()),
            Self::Cx => Box::new(Cycle::default()),
            Self::CxAll => Box::new(Cycle::alternating()),
            Self::Mx => Box::new(Modified::default()),
            Self::Ox => Box::new(Order::default()),
            Self::Lox => Box::new(LinearOrder::default()),
            Self::Obx => Box::new(OrderBased::default()),
            Self::Pbx => Box::new(PositionBased::default()),
            Self::Mpx => Box::new(MaximalPreservative::default()),
            Self::Aex => Box::new(AlternatingEdges::default()),
            Self::Hx => Box::new(Heuristic::default()),
            Self::HxJog => Box::new(Heuristic::jog()),
            Self::Erx => Box::new(EdgeRecombination::default()),
            Self::Dpx => Box::new(DistancePreserving::default()),
            Self::Eax => Box::new(EdgeAssembly::new(CycleSet::Random)),
            Self::EaxSingle => Box::new(EdgeAssembly::new(CycleSet::Single)),
            Self::EaxBlock2 => Box::new(EdgeAssembly::new(CycleSet::Block2)),
            Self::Px => Box::new(Partition::default()),
            Self::Gpx => Box::new(GeneralizedPartition::default()),
            Self::Cleanup => Box::new(Cleanup::default()),
            Self::HxTsai => Box::new(WeightedHeuristic::default()),
            Self::DpxTsai => Box::new(DistancePreserving::tsai()),
        }
    }
}

struct FirstParent;

impl<D: Distance> Crossover<D> for FirstParent {
    fn cross(
        &mut self,
        _: &Problem<D>,
        [first, _]: Parents<'_>,
        child: &mut [Gene],
        _: &mut Random,
    ) -> Option<Cost> {
        child.copy_from_slice(first);
        Some(0)
    }
}
