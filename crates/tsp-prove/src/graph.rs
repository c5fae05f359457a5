//! The undirected graph whose lightest Hamiltonian cycle is the shortest tour.
//!
//! A symmetric instance has a *vertex* for each city. In an asymmetric one, city `c` is entered at
//! vertex `2c` and left from `2c + 1`, and a fixed edge joins the two (Jonker and Volgenant 1983).
//! A missing road is no edge.

use tsp_core::{CandidateRule, Candidates, City, Instance, Interrupt, Tour};

use crate::lists::Lists;
use crate::units::{Units, Weight};

/// The first linear programme has the edges to this many neighbours of each city.
const INITIAL_NEIGHBORS: usize = 5;

pub type Vertex = u32;

/// An undirected edge. The lower-numbered end comes first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(pub Vertex, pub Vertex);

impl Edge {
    pub fn new(a: Vertex, b: Vertex) -> Self {
        Self(a.min(b), a.max(b))
    }
}

/// For each vertex, the other end and the index of each of its `edges`.
pub fn adjacency(vertices: usize, edges: &[Edge]) -> Lists<(Vertex, u32)> {
    let ends = (0..)
        .zip(edges)
        .flat_map(|(index, &Edge(a, b))| [(a as usize, (b, index)), (b as usize, (a, index))]);
    Lists::grouped(vertices, ends)
}

#[derive(Debug)]
pub struct Graph<'a> {
    instance: &'a Instance,
    pub units: Units,
    is_doubled: bool,
}

impl<'a> Graph<'a> {
    pub fn new(instance: &'a Instance, units: Units) -> Self {
        Self { instance, units, is_doubled: !instance.is_symmetric() }
    }

    pub fn city_count(&self) -> usize {
        self.instance.city_count()
    }

    pub fn vertex_count(&self) -> usize {
        self.city_count() * if self.is_doubled { 2 } else { 1 }
    }

    /// About how many edges there are.
    pub fn edge_count(&self) -> usize {
        let roads = self.instance.sparse_road_count().unwrap_or(self.city_count().pow(2));
        if self.is_doubled { roads } else { roads / 2 }
    }

    #[inline]
    fn edge(&self, from: City, to: City) -> Edge {
        if self.is_doubled { Edge::new(2 * from + 1, 2 * to) } else { Edge::new(from, to) }
    }

    /// Returns the edge's weight, or `None` for a missing road.
    #[inline]
    pub fn weight(&self, Edge(a, b): Edge) -> Option<Weight> {
        if self.is_doubled && a / 2 == b / 2 {
            return Some(0);
        }
        let (from, to) = if !self.is_doubled {
            (a, b)
        } else if a % 2 == 1 {
            (a / 2, b / 2)
        } else {
            (b / 2, a / 2)
        };
        Some(self.units.weight(self.instance.leg(from, to)?))
    }

    /// Iterates over the edges for the possible roads from `city`. Over all cities, this gives each
    /// edge once, except for the edges that join a city's own two vertices.
    pub fn edges_from(&self, city: City) -> impl Iterator<Item = Edge> {
        let ends = self.instance.possible_successors(city);
        ends.filter(move |&to| self.is_doubled || to > city).map(move |to| self.edge(city, to))
    }

    fn edges_within_cities(&self) -> impl Iterator<Item = Edge> {
        let cities = if self.is_doubled { self.city_count() } else { 0 };
        (0..cities as City).map(|city| self.edge(city, city))
    }

    pub fn fixed_edges(&self) -> impl Iterator<Item = Edge> {
        let fixed = self.instance.fixed_edges().edges().iter();
        fixed.map(|&(from, to)| self.edge(from, to)).chain(self.edges_within_cities())
    }

    pub fn edges_of(&self, tour: &Tour) -> impl Iterator<Item = Edge> {
        tour.edges().map(|(from, to)| self.edge(from, to)).chain(self.edges_within_cities())
    }

    /// Returns the edges to each city's nearest neighbours, or `None` if it is interrupted.
    pub fn short_edges(&self, interrupt: &Interrupt) -> Option<Vec<Edge>> {
        let rule = CandidateRule::Quadrant(INITIAL_NEIGHBORS);
        let candidates = Candidates::unless_interrupted(self.instance, rule, interrupt)?;
        let mut edges = Vec::new();
        for city in 0..self.city_count() as City {
            edges.extend(candidates.cities(city).iter().map(|&to| self.edge(city, to)));
        }
        Some(edges)
    }

    /// Returns the weight of `tour`, or `None` if it takes a missing road or lacks a fixed edge.
    pub fn weigh(&self, tour: &Tour) -> Option<Weight> {
        if self.instance.missing_fixed_edge(tour).is_some() {
            return None;
        }
        self.edges_of(tour).map(|edge| self.weight(edge)).sum()
    }

    /// Returns the tour that consists of exactly these `edges`, or `None` if they do not form one.
    pub fn tour_of(&self, edges: &[Edge]) -> Option<Tour> {
        let neighbors = adjacency(self.vertex_count(), edges);
        if neighbors.iter().any(|ends| ends.len() != 2) {
            return None;
        }
        // In a doubled graph, this leaves the first city by its exit.
        let mut previous = neighbors[0][0].0.max(neighbors[0][1].0);
        let mut vertex = 0;
        let mut order = Vec::new();
        for _ in 0..self.vertex_count() {
            order.push(vertex);
            let next = neighbors[vertex as usize].iter().find(|end| end.0 != previous)?.0;
            previous = vertex;
            vertex = next;
        }
        if self.is_doubled {
            order = order.iter().step_by(2).map(|entry| entry / 2).collect();
        }
        Tour::new(order).ok()
    }
}
