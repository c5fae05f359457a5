//! The edges that a shorter tour may have, beyond those in the linear programme.

use std::sync::Arc;

use rayon::prelude::*;
use tsp_instance::{City, Interrupt};

use crate::certificate::{Certificate, Fine};
use crate::graph::{Edge, Graph, Vertex};
use crate::lists::Lists;

/// The edges are listed once no more than this many for each city are left.
const MOST_LISTED: usize = 400;
/// Of each vertex's edges, this many at most enter the programme at a time.
const MOST_ENTERING: usize = 2;
const CITIES_FOR_TASK: usize = 32;
const EDGES_FOR_TASK: usize = 8192;

/// It may hold edges that are in the programme too, and those are passed over.
#[derive(Debug, Clone)]
pub enum Reserve {
    All,
    Listed(Arc<Vec<Edge>>),
}

/// The reserve's edges with a negative reduced cost.
#[derive(Debug, Default)]
pub struct Priced {
    /// The sum of those costs. It stops at the least number, which proves nothing.
    pub loss: Fine,
    /// The most negative ones.
    pub entering: Vec<Edge>,
}

/// What a pass over the reserve needs.
pub struct Pass<'a> {
    pub graph: &'a Graph<'a>,
    pub certificate: &'a Certificate,
    /// The neighbours in the programme.
    pub core: &'a Lists<(Vertex, u32)>,
    pub interrupt: &'a Interrupt,
}

impl Pass<'_> {
    #[inline]
    fn cost_up_to(&self, edge: Edge, most: Fine) -> Option<(Fine, Edge)> {
        let cost = self.certificate.reduced_cost_up_to(edge, self.graph.weight(edge)?, most)?;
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

    /// Nothing if it is interrupted.
    pub fn price(&self, pass: &Pass<'_>) -> Option<Priced> {
        self.cheapest(pass, -1)
    }

    /// Some edges, if it has any. Nothing if it is interrupted.
    pub fn lightest(&self, pass: &Pass<'_>) -> Option<Vec<Edge>> {
        Some(self.cheapest(pass, Fine::MAX)?.entering)
    }

    fn cheapest(&self, pass: &Pass<'_>, most: Fine) -> Option<Priced> {
        let parts = self.scan(pass, most, |mut cheap| {
            let loss = cheap.iter().fold(0, |sum: Fine, it| sum.saturating_add(it.0));
            cheap.sort_unstable();
            Some((loss, spread(cheap, pass.graph.vertex_count())))
        })?;
        let loss = parts.iter().fold(0, |sum: Fine, part| sum.saturating_add(part.0));
        let mut cheap: Vec<_> = parts.into_iter().flat_map(|part| part.1).collect();
        cheap.sort_unstable();
        let entering =
            spread(cheap, pass.graph.vertex_count()).into_iter().map(|it| it.1).collect();
        Some(Priced { loss, entering })
    }

    /// The edges whose reduced costs are no more than `most`, unless they are too many or it is interrupted.
    pub fn survivors(&self, pass: &Pass<'_>, most: Fine) -> Option<Vec<Edge>> {
        let parts = self.scan(pass, most, |cheap| {
            let edges = cheap.iter().map(|it| it.1);
            (cheap.len() <= MOST_LISTED * CITIES_FOR_TASK).then(|| edges.collect::<Vec<Edge>>())
        })?;
        Some(parts.concat())
    }

    /// Gives `digest`, part by part, the edges whose reduced costs are no more than `most`.
    fn scan<T: Send>(
        &self,
        pass: &Pass<'_>,
        most: Fine,
        digest: impl Fn(Vec<(Fine, Edge)>) -> Option<T> + Sync,
    ) -> Option<Vec<T>> {
        let cheap = |edge| pass.cost_up_to(edge, most);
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
                cities.par_chunks(CITIES_FOR_TASK).map(of_cities).collect()
            }
            Self::Listed(edges) => {
                let of_edges =
                    |edges: &[Edge]| finish(edges.iter().copied().filter_map(cheap).collect());
                edges.par_chunks(EDGES_FOR_TASK).map(of_edges).collect()
            }
        }
    }
}

/// The first few of the `edges` at each vertex. Many at one vertex would only compete.
fn spread(mut edges: Vec<(Fine, Edge)>, vertices: usize) -> Vec<(Fine, Edge)> {
    let mut counts = vec![0; vertices];
    edges.retain(|&(_, Edge(a, b))| {
        let has_room = counts[a as usize].max(counts[b as usize]) < MOST_ENTERING;
        counts[a as usize] += usize::from(has_room);
        counts[b as usize] += usize::from(has_room);
        has_room
    });
    edges.shrink_to_fit();
    edges
}
