//! The roads as an undirected graph, without the edges that no tour can use.

use rayon::prelude::*;
use tsp_instance::{Cost, Interrupted};

use super::avoid::Avoid;
use super::reach::has_walk;
use crate::reduce::{Closed, Reduction};
use crate::{City, Instance, Interrupt, Tour};

/// Each vertex contributes at most this many of its cheapest roads, which keeps memory linear. That
/// is far above the degree of about ln n at which a random graph has a Hamiltonian cycle.
const MAX_ROADS_PER_VERTEX: usize = 32;

/// A city. With asymmetric (one-way) costs, city `c` is entered at vertex `2c` and left from `2c + 1`.
pub(super) type Vertex = u32;

/// No tour can take all the edges that are forced.
struct NoTour;

/// Why there is no graph to search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NoGraph {
    /// It is proven that there is no tour.
    NoTour,
    /// No tour uses only the cheapest roads, but one may exist with the roads that were left out.
    NeedsMoreRoads,
    Interrupted(Interrupted),
}

pub(super) struct Graph {
    instance: Instance,
    avoid: Avoid,
    /// For each vertex, the edges that a tour may take or leave.
    optional: Vec<Vec<Vertex>>,
    /// For each vertex, the edges that every tour takes.
    forced: Vec<Vec<Vertex>>,
    /// For each end of a path of forced edges, its other end.
    other_end: Vec<Vertex>,
    forced_count: usize,
    /// For each vertex, whether some of its roads may have been left out.
    has_more_roads: Vec<bool>,
    /// Whether a deduction relied on the degree of such a vertex. If so, a contradiction does not
    /// prove that no tour exists.
    has_guessed: bool,
    /// The vertices that have lost an edge, so that their remaining edges may now be forced.
    to_check: Vec<Vertex>,
}

impl Graph {
    pub fn new(closed: &Closed, avoid: Avoid, interrupt: &Interrupt) -> Result<Self, NoGraph> {
        if !has_walk(closed, avoid) {
            return Err(NoGraph::NoTour);
        }
        let instance = closed.instance().clone();
        let count = instance.city_count() * if instance.is_symmetric() { 1 } else { 2 };
        let mut graph = Self {
            instance,
            avoid,
            optional: vec![Vec::new(); count],
            forced: vec![Vec::new(); count],
            other_end: (0..count as Vertex).collect(),
            forced_count: 0,
            has_more_roads: Vec::new(),
            has_guessed: false,
            to_check: (0..count as Vertex).collect(),
        };
        graph.add_roads(closed, interrupt).map_err(NoGraph::Interrupted)?;
        match graph.force_edges(closed) {
            Ok(()) => Ok(graph),
            Err(NoTour) if graph.has_guessed => Err(NoGraph::NeedsMoreRoads),
            Err(NoTour) => Err(NoGraph::NoTour),
        }
    }

    fn add_roads(&mut self, closed: &Closed, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let roads = |vertex| interrupt.check().map(|()| self.cheapest_roads(closed, vertex));
        let lists: Vec<Vec<Vertex>> =
            self.vertices().into_par_iter().map(roads).collect::<Result<_, _>>()?;
        for (a, list) in self.vertices().zip(lists) {
            self.has_more_roads.push(list.len() == MAX_ROADS_PER_VERTEX);
            for b in list {
                self.optional[a as usize].push(b);
                self.optional[b as usize].push(a);
            }
        }
        for list in &mut self.optional {
            list.sort_unstable();
            list.dedup();
        }
        Ok(())
    }

    fn cheapest_roads(&self, closed: &Closed, vertex: Vertex) -> Vec<Vertex> {
        let is_entry = self.is_doubled() && vertex.is_multiple_of(2);
        let city = if self.is_doubled() { vertex / 2 } else { vertex };
        let others: Vec<Vertex> = if is_entry {
            self.instance.possible_predecessors(city).map(|from| self.edge(from, city).0).collect()
        } else {
            self.instance.possible_successors(city).map(|to| self.edge(city, to).1).collect()
        };
        let is_road = |&other: &Vertex| {
            let (from, to) = self.leg(vertex, other);
            !self.avoid.rules_out(closed, from, to)
        };
        // Ties prefer the vertices numbered after this one. Otherwise every list would contain the
        // same few vertices.
        let ranked = |other: Vertex| (self.cost(vertex, other), other < vertex, other);
        let mut roads: Vec<(Cost, bool, Vertex)> =
            others.into_iter().filter(is_road).map(ranked).collect();
        if roads.len() > MAX_ROADS_PER_VERTEX {
            roads.select_nth_unstable(MAX_ROADS_PER_VERTEX);
        }
        roads.iter().take(MAX_ROADS_PER_VERTEX).map(|&(.., other)| other).collect()
    }

    /// Forces the fixed edges, and then every edge that they and the missing roads make
    /// unavoidable.
    fn force_edges(&mut self, closed: &Closed) -> Result<(), NoTour> {
        for (a, b) in self.fixed_edges(closed)? {
            self.force(a, b)?;
        }
        self.propagate()
    }

    fn fixed_edges(&self, closed: &Closed) -> Result<Vec<(Vertex, Vertex)>, NoTour> {
        let given = self.instance.fixed_edges().edges();
        if given.iter().any(|&(from, to)| self.avoid.rules_out(closed, from, to)) {
            return Err(NoTour);
        }
        let mut edges: Vec<_> = given.iter().map(|&(from, to)| self.edge(from, to)).collect();
        if self.is_doubled() {
            edges.extend(self.vertices().step_by(2).map(|entry| (entry, entry + 1)));
        }
        Ok(edges)
    }

    /// Forces the edges of each vertex that has only as many as it needs, until nothing changes.
    fn propagate(&mut self) -> Result<(), NoTour> {
        while let Some(vertex) = self.to_check.pop() {
            let needed = 2 - self.forced(vertex).len();
            let left = self.optional(vertex).len();
            if needed == 0 || left > needed {
                continue;
            }
            self.has_guessed |= self.has_more_roads[vertex as usize];
            if left < needed {
                return Err(NoTour);
            }
            self.force(vertex, self.optional(vertex)[0])?;
        }
        Ok(())
    }

    /// Forces an edge, and drops those that it rules out.
    fn force(&mut self, a: Vertex, b: Vertex) -> Result<(), NoTour> {
        let (end_a, end_b) = (self.other_end[a as usize], self.other_end[b as usize]);
        self.forced_count += 1;
        let closes_too_soon = end_a == b && self.forced_count < self.vertex_count();
        if closes_too_soon || self.forced(a).len() == 2 || self.forced(b).len() == 2 {
            return Err(NoTour);
        }
        self.drop_edge(a, b);
        for (vertex, other) in [(a, b), (b, a)] {
            self.forced[vertex as usize].push(other);
            if self.forced(vertex).len() == 2 {
                for spare in std::mem::take(&mut self.optional[vertex as usize]) {
                    self.drop_edge(vertex, spare);
                }
            }
        }
        self.other_end[end_a as usize] = end_b;
        self.other_end[end_b as usize] = end_a;
        // Joining the two ends of a forced path would close a subtour, unless it is the tour's last
        // edge.
        if self.forced_count + 1 < self.vertex_count() {
            self.drop_edge(end_a, end_b);
        }
        Ok(())
    }

    fn drop_edge(&mut self, a: Vertex, b: Vertex) {
        self.optional[a as usize].retain(|&other| other != b);
        self.optional[b as usize].retain(|&other| other != a);
        self.to_check.extend([a, b]);
    }

    pub fn vertex_count(&self) -> usize {
        self.optional.len()
    }

    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// Whether each city is two vertices.
    pub fn is_doubled(&self) -> bool {
        !self.instance.is_symmetric()
    }

    pub fn optional(&self, vertex: Vertex) -> &[Vertex] {
        &self.optional[vertex as usize]
    }

    pub fn forced(&self, vertex: Vertex) -> &[Vertex] {
        &self.forced[vertex as usize]
    }

    /// The cost of an optional edge.
    pub fn cost(&self, a: Vertex, b: Vertex) -> Cost {
        let (from, to) = self.leg(a, b);
        self.instance.cost(from, to)
    }

    /// The edge for the road from `from` to `to`.
    pub fn edge(&self, from: City, to: City) -> (Vertex, Vertex) {
        if self.is_doubled() { (2 * from + 1, 2 * to) } else { (from, to) }
    }

    /// The cities that an edge leads from and to.
    fn leg(&self, a: Vertex, b: Vertex) -> (City, City) {
        match (self.is_doubled(), a % 2) {
            (false, _) => (a, b),
            (true, 1) => (a / 2, b / 2),
            (true, _) => (b / 2, a / 2),
        }
    }

    /// The tour for a cycle through all the vertices, which begins at vertex 0.
    pub fn tour(&self, mut cycle: Vec<Vertex>) -> Tour {
        if self.is_doubled() {
            if cycle[1] != 1 {
                cycle.reverse();
            }
            cycle = cycle.into_iter().step_by(2).map(|vertex| vertex / 2).collect();
        }
        Tour::new(cycle).expect("the cycle visits every city once")
    }
}
