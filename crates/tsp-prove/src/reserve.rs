//! The *reserve*: the edges that a shorter tour may use, but that are not in the linear programme.

use std::sync::Arc;

use rayon::prelude::*;
use tsp_core::{City, Interrupt};

use crate::certificate::{Certificate, FixedPoint};
use crate::graph::{Edge, Graph, Vertex};
use crate::lists::Lists;

/// The reserve becomes an explicit list once at most this many edges per city are left.
const MAX_LISTED_PER_CITY: usize = 400;
/// At most this many edges at each vertex enter the programme at a time.
const MAX_ENTERING_PER_VERTEX: usize = 2;
const CITIES_PER_TASK: usize = 32;
const EDGES_PER_TASK: usize = 8192;

/// The reserve may also contain edges that are in the programme. Those are skipped.
#[derive(Debug, Clone)]
pub enum Reserve {
    All,
    Listed(Arc<Vec<Edge>>),
}

/// The reserve's edges with a negative reduced cost.
#[derive(Debug, Default)]
pub struct Priced {
    /// The sum of those costs. It saturates at `FixedPoint::MIN`, which proves nothing.
    pub loss: FixedPoint,
    /// The edges with the most negative reduced costs, which may enter the core.
    pub entering: Vec<Edge>,
}

/// What a pass over the reserve needs.
pub struct Pass<'a> {
    pub graph: &'a Graph<'a>,
    pub certificate: &'a Certificate,
    /// Each vertex's neighbours along the edges of the core.
    pub core: &'a Lists<(Vertex, u32)>,
    pub interrupt: &'a Interrupt,
}

impl Pass<'_> {
    #[inline]
    fn cost_up_to(&self, edge: Edge, max: FixedPoint) -> Option<(FixedPoint, Edge)> {
        let cost = self.certificate.reduced_cost_up_to(edge, self.graph.weight(edge)?, max)?;
        let is_in_core = self.core[edge.0 as usize].iter().any(|end| end.0 == edge.1);
        (!is_in_core).then_some((cost, edge))
    }
}

impl Reserve {
    pub fn edge_count(&self, graph: &Graph<'_>) -> usize {
        match self {
            Self::All => graph.edge_count(),
            Self::Listed(edges) => edges.len(),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::All => 0,
            Self::Listed(edges) => size_of_val(&edges[..]),
        }
    }

    /// Finds the edges with a negative reduced cost. Returns `None` if it is interrupted.
    pub fn price(&self, pass: &Pass<'_>) -> Option<Priced> {
        self.cheapest(pass, -1)
    }

    /// Returns a few of the cheapest edges, or `None` if it is interrupted. The list is empty only
    /// if the reserve is.
    pub fn lightest(&self, pass: &Pass<'_>) -> Option<Vec<Edge>> {
        Some(self.cheapest(pass, FixedPoint::MAX)?.entering)
    }

    fn cheapest(&self, pass: &Pass<'_>, max: FixedPoint) -> Option<Priced> {
        let parts = self.scan(pass, max, |mut cheap| {
            let loss = cheap.iter().fold(0, |sum: FixedPoint, it| sum.saturating_add(it.0));
            cheap.sort_unstable();
            Some((loss, spread(cheap, pass.graph.vertex_count())))
        })?;
        let loss = parts.iter().fold(0, |sum: FixedPoint, part| sum.saturating_add(part.0));
        let mut cheap: Vec<_> = parts.into_iter().flat_map(|part| part.1).collect();
        cheap.sort_unstable();
        let entering =
            spread(cheap, pass.graph.vertex_count()).into_iter().map(|it| it.1).collect();
        Some(Priced { loss, entering })
    }

    /// Returns the edges whose reduced costs are at most `max`, or `None` if there are too many or
    /// it is interrupted.
    pub fn survivors(&self, pass: &Pass<'_>, max: FixedPoint) -> Option<Vec<Edge>> {
        let parts = self.scan(pass, max, |cheap| {
            let edges = cheap.iter().map(|it| it.1);
            (cheap.len() <= MAX_LISTED_PER_CITY * CITIES_PER_TASK)
                .then(|| edges.collect::<Vec<Edge>>())
        })?;
        Some(parts.concat())
    }

    /// Finds the edges whose reduced costs are at most `max`, and passes them to `digest` in
    /// chunks.
    fn scan<T: Send>(
        &self,
        pass: &Pass<'_>,
        max: FixedPoint,
        digest: impl Fn(Vec<(FixedPoint, Edge)>) -> Option<T> + Sync,
    ) -> Option<Vec<T>> {
        let cheap = |edge| pass.cost_up_to(edge, max);
        let finish = |part| if pass.interrupt.is_due() { None } else { digest(part) };
        match self {
            Self::All => {
                let cities: Vec<City> = (0..pass.graph.city_count() as City).collect();
                let of_cities = |cities: &[City]| {
                    let mut part = Vec::new();
                    for &city in cities {
                        pass.graph.edges_from(city).for_each(|edge| part.extend(cheap(edge)));
                    }
                    finish(part)
                };
                cities.par_chunks(CITIES_PER_TASK).map(of_cities).collect()
            }
            Self::Listed(edges) => {
                let of_edges =
                    |edges: &[Edge]| finish(edges.iter().copied().filter_map(cheap).collect());
                edges.par_chunks(EDGES_PER_TASK).map(of_edges).collect()
            }
        }
    }
}

/// Keeps only the first few `edges` at each vertex. More would only compete for that vertex's two
/// places in a tour.
fn spread(mut edges: Vec<(FixedPoint, Edge)>, vertices: usize) -> Vec<(FixedPoint, Edge)> {
    let mut counts = vec![0; vertices];
    edges.retain(|&(_, Edge(a, b))| {
        let has_room = counts[a as usize].max(counts[b as usize]) < MAX_ENTERING_PER_VERTEX;
        counts[a as usize] += usize::from(has_room);
        counts[b as usize] += usize::from(has_room);
        has_room
    });
    edges.shrink_to_fit();
    edges
}
