//! Tests whether a graph is planar and embeds it, by the left-right method of de Fraysseix and
//! Rosenstiehl, as Brandes (2009) describes it.
//!
//! A depth-first search directs each edge: *tree* edges lead up from the root, and *back* edges
//! return to a lower vertex. The graph is planar if each back edge can be given a side of the tree,
//! left or right, so that no two cross. A *dart* is an edge with a direction: edge `e` has `2e`
//! from its first end, and `2e + 1` back.

use crate::graph::{Edge, adjacency};
use crate::lists::Lists;

const NONE: usize = usize::MAX;

/// Returns, for each dart, the face on one side of it, or `None` if the graph is not planar.
pub fn faces(vertices: usize, edges: &[Edge]) -> Option<Vec<u32>> {
    let forest = Forest::new(vertices, edges);
    let is_left = Sides::of(&forest)?.resolve();
    let next_around = forest.rotations(&is_left);
    let mut face_of = vec![u32::MAX; next_around.len()];
    let mut face = 0;
    for first in 0..face_of.len() {
        let mut dart = first;
        let is_new = face_of[dart] == u32::MAX;
        while face_of[dart] == u32::MAX {
            face_of[dart] = face;
            dart = next_around[dart ^ 1];
        }
        face += u32::from(is_new);
    }
    Some(face_of)
}

pub fn is_planar(vertices: usize, edges: &[Edge]) -> bool {
    Sides::of(&Forest::new(vertices, edges)).is_some()
}

/// An edge, as the search has directed it.
#[derive(Debug, Clone, Copy, Default)]
struct Directed {
    from: usize,
    to: usize,
    /// The two lowest heights to which it, or a back edge above it, returns. Neither is above
    /// `from`.
    lowest: usize,
    second_lowest: usize,
}

#[derive(Debug, Clone, Copy)]
enum Event {
    Begin(usize),
    /// Everything above the edge has been walked.
    End(usize),
}

struct Forest {
    edges: Vec<Directed>,
    heights: Vec<usize>,
    /// For each vertex, the tree edge that leads to it.
    parents: Vec<usize>,
}

impl Forest {
    fn new(vertices: usize, edges: &[Edge]) -> Self {
        let neighbors = adjacency(vertices, edges);
        let mut forest = Self {
            edges: vec![Directed { from: NONE, ..Directed::default() }; edges.len()],
            heights: vec![NONE; vertices],
            parents: vec![NONE; vertices],
        };
        let mut path = Vec::new();
        for root in 0..vertices {
            if forest.heights[root] == NONE {
                forest.heights[root] = 0;
                path.push((root, neighbors[root].iter()));
            }
            while let Some((from, ends)) = path.last_mut() {
                let from = *from;
                let Some(&(to, edge)) = ends.next() else {
                    forest.pass_down(forest.parents[from]);
                    path.pop();
                    continue;
                };
                let [to, edge] = [to as usize, edge as usize];
                if forest.edges[edge].from != NONE {
                    continue;
                }
                let height = forest.heights[from];
                let lowest = height.min(forest.heights[to]);
                forest.edges[edge] = Directed { from, to, lowest, second_lowest: height };
                if forest.heights[to] == NONE {
                    forest.heights[to] = height + 1;
                    forest.parents[to] = edge;
                    path.push((to, neighbors[to].iter()));
                } else {
                    forest.pass_down(edge);
                }
            }
        }
        forest
    }

    /// Updates the lowest return heights of the tree edge below `edge`, which is finished.
    fn pass_down(&mut self, edge: usize) {
        let Some(&finished) = self.edges.get(edge) else { return };
        let Some(below) = self.edges.get_mut(self.parents[finished.from]) else { return };
        for height in [finished.lowest, finished.second_lowest] {
            if height < below.lowest {
                below.second_lowest = below.lowest;
                below.lowest = height;
            } else if height > below.lowest {
                below.second_lowest = below.second_lowest.min(height);
            }
        }
    }

    fn is_tree_edge(&self, edge: usize) -> bool {
        self.parents[self.edges[edge].to] == edge
    }

    /// The nesting depth of `edge`. It is larger for an edge that lies further inside the others
    /// from its vertex.
    fn nesting(&self, edge: usize) -> isize {
        let Directed { from, lowest, second_lowest, .. } = self.edges[edge];
        (2 * lowest + usize::from(second_lowest < self.heights[from]) + 1) as isize
    }

    /// The edges from each vertex, in the order of their `key`.
    fn branches(&self, key: impl Fn(usize) -> isize) -> Lists<usize> {
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        order.sort_by_cached_key(|&edge| key(edge));
        Lists::grouped(self.heights.len(), order.iter().map(|&edge| (self.edges[edge].from, edge)))
    }

    /// A depth-first walk that takes the `branches` in order.
    fn walk(&self, branches: &Lists<usize>) -> Vec<Event> {
        let beginnings = |vertex: usize| branches[vertex].iter().rev().map(|&it| Event::Begin(it));
        let roots = (0..self.heights.len()).filter(|&vertex| self.parents[vertex] == NONE);
        let mut waiting: Vec<Event> = roots.flat_map(beginnings).collect();
        let mut events = Vec::with_capacity(2 * self.edges.len());
        while let Some(event) = waiting.pop() {
            events.push(event);
            if let Event::Begin(edge) = event {
                waiting.push(Event::End(edge));
                if self.is_tree_edge(edge) {
                    waiting.extend(beginnings(self.edges[edge].to));
                }
            }
        }
        events
    }

    /// For each dart, the next one around the vertex that it leaves.
    fn rotations(&self, is_left: &[bool]) -> Vec<usize> {
        let branches =
            self.branches(|edge| self.nesting(edge) * if is_left[edge] { -1 } else { 1 });
        let dart =
            |edge: usize| 2 * edge + usize::from(self.edges[edge].from > self.edges[edge].to);
        let mut lists = CircularLists::new(2 * self.edges.len());
        for (edges, &parent) in branches.iter().zip(&self.parents) {
            let mut last = (parent != NONE).then(|| dart(parent) ^ 1);
            for &edge in edges {
                if let Some(last) = last {
                    lists.insert_after(last, dart(edge));
                }
                last = Some(dart(edge));
            }
        }
        // At each vertex, the tree edge being walked, and the leftmost back edge that has returned
        // beside it.
        let mut current = vec![NONE; self.heights.len()];
        let mut leftmost = current.clone();
        for event in self.walk(&branches) {
            let Event::Begin(edge) = event else { continue };
            let Directed { from, to, .. } = self.edges[edge];
            if self.is_tree_edge(edge) {
                current[from] = dart(edge);
                leftmost[from] = dart(edge);
            } else if is_left[edge] {
                lists.insert_after(lists.previous[leftmost[to]], dart(edge) ^ 1);
                leftmost[to] = dart(edge) ^ 1;
            } else {
                lists.insert_after(current[to], dart(edge) ^ 1);
            }
        }
        lists.next
    }
}

/// Circular lists. At first each item is alone in its own.
struct CircularLists {
    next: Vec<usize>,
    previous: Vec<usize>,
}

impl CircularLists {
    fn new(items: usize) -> Self {
        Self { next: (0..items).collect(), previous: (0..items).collect() }
    }

    fn insert_after(&mut self, before: usize, item: usize) {
        let after = self.next[before];
        self.next[before] = item;
        self.previous[item] = before;
        self.next[item] = after;
        self.previous[after] = item;
    }
}

/// Back edges that must be on one side, chained from the one that returns highest to the lowest.
#[derive(Debug, Clone, Copy)]
struct Interval {
    high: usize,
    low: usize,
}

/// Two intervals that must be on opposite sides.
#[derive(Debug, Clone, Copy, Default)]
struct ConflictPair {
    left: Option<Interval>,
    right: Option<Interval>,
}

impl ConflictPair {
    fn swapped_if(self, should_swap: bool) -> Self {
        if should_swap { Self { left: self.right, right: self.left } } else { self }
    }
}

struct Sides<'a> {
    forest: &'a Forest,
    /// For each edge, the edge whose side determines its own. `is_opposite` says whether the two
    /// sides differ.
    references: Vec<usize>,
    is_opposite: Vec<bool>,
    /// The back edges that have yet to return.
    stack: Vec<ConflictPair>,
}

impl<'a> Sides<'a> {
    /// Assigns the sides, or returns `None` if two back edges must cross.
    fn of(forest: &'a Forest) -> Option<Self> {
        let count = forest.edges.len();
        let mut sides = Self {
            forest,
            references: vec![NONE; count],
            is_opposite: vec![false; count],
            stack: Vec::new(),
        };
        let branches = forest.branches(|edge| forest.nesting(edge));
        let mut stack_before = vec![0; count];
        // For each edge, a back edge that returns to its lowest height.
        let mut lowest_return: Vec<usize> = (0..count).collect();
        for event in forest.walk(&branches) {
            let edge = match event {
                Event::Begin(edge) => {
                    stack_before[edge] = sides.stack.len();
                    continue;
                }
                Event::End(edge) => edge,
            };
            let Directed { from, lowest, .. } = forest.edges[edge];
            if forest.is_tree_edge(edge) {
                sides.leave(edge);
            } else {
                let right = Some(Interval { high: edge, low: edge });
                sides.stack.push(ConflictPair { left: None, right });
            }
            if lowest < forest.heights[from] {
                let parent = forest.parents[from];
                if edge == branches[from][0] {
                    lowest_return[parent] = lowest_return[edge];
                } else {
                    sides.fit(edge, stack_before[edge], lowest_return[parent])?;
                }
            }
        }
        Some(sides)
    }

    fn lowest(&self, edge: usize) -> usize {
        self.forest.edges[edge].lowest
    }

    /// Fits the back edges of a branch, which are above `stack_before`, among those of the earlier
    /// branches.
    fn fit(&mut self, edge: usize, stack_before: usize, outermost: usize) -> Option<()> {
        let mut joined = ConflictPair::default();
        while self.stack.len() > stack_before {
            let own = match self.stack.pop()? {
                ConflictPair { left: Some(_), right: Some(_) } => return None,
                ConflictPair { left, right } => left.or(right)?,
            };
            if self.lowest(own.low) > self.lowest(outermost) {
                self.chain(&mut joined.right, Some(own));
            } else {
                self.references[own.low] = outermost;
            }
        }
        let edges = &self.forest.edges;
        let conflicts = |side: Option<Interval>| {
            side.is_some_and(|it| edges[it.high].lowest > edges[edge].lowest)
        };
        while let Some(top) = self.stack.pop_if(|it| conflicts(it.left) || conflicts(it.right)) {
            let earlier = top.swapped_if(conflicts(top.right));
            if conflicts(earlier.right) {
                return None;
            }
            self.chain(&mut joined.right, earlier.right);
            self.chain(&mut joined.left, earlier.left);
        }
        if joined.left.is_some() || joined.right.is_some() {
            self.stack.push(joined);
        }
        Some(())
    }

    fn chain(&mut self, upper: &mut Option<Interval>, lower: Option<Interval>) {
        match (upper.as_mut(), lower) {
            (Some(upper), Some(lower)) => {
                self.references[upper.low] = lower.high;
                upper.low = lower.low;
            }
            (None, _) => *upper = lower,
            (_, None) => {}
        }
    }

    /// Comes down a tree `edge`, and drops the back edges that return to its lower end.
    fn leave(&mut self, edge: usize) {
        let tail = self.forest.edges[edge].from;
        while let Some(ConflictPair { left, right }) = self.stack.pop() {
            let rest = ConflictPair { left: self.trim(left, tail), right: self.trim(right, tail) };
            // An interval that has become empty keeps its side by being opposite to the other.
            match (left, right, rest.left, rest.right) {
                (Some(ended), Some(other), None, _) | (Some(other), Some(ended), Some(_), None) => {
                    self.references[ended.low] = other.low;
                    self.is_opposite[ended.low] = true;
                }
                _ => {}
            }
            let highest =
                [rest.left, rest.right].into_iter().flatten().map(|interval| interval.high);
            if let Some(highest) = highest.max_by_key(|&high| self.lowest(high)) {
                if self.lowest(edge) < self.forest.heights[tail] {
                    self.references[edge] = highest;
                }
                self.stack.push(rest);
                return;
            }
        }
    }

    fn trim(&self, interval: Option<Interval>, tail: usize) -> Option<Interval> {
        let mut interval = interval?;
        while self.forest.edges[interval.high].to == tail {
            if interval.high == interval.low {
                return None;
            }
            interval.high = self.references[interval.high];
        }
        Some(interval)
    }

    /// For each edge, whether it is on the left.
    fn resolve(mut self) -> Vec<bool> {
        let mut chain = Vec::new();
        for mut edge in 0..self.references.len() {
            while self.references[edge] != NONE {
                chain.push(edge);
                edge = std::mem::replace(&mut self.references[edge], NONE);
            }
            while let Some(follower) = chain.pop() {
                self.is_opposite[follower] ^= self.is_opposite[edge];
                edge = follower;
            }
        }
        self.is_opposite
    }
}

#[cfg(test)]
mod tests {
    use tsp_core::Random;

    use super::*;

    fn all_pairs(vertices: u32) -> Vec<Edge> {
        (0..vertices).flat_map(|b| (0..b).map(move |a| Edge(a, b))).collect()
    }

    #[test]
    fn kuratowskis_graphs_are_planar_only_without_an_edge() {
        let utilities = all_pairs(6).into_iter().filter(|edge| edge.0 < 3 && edge.1 >= 3).collect();
        for edges in [all_pairs(5), utilities] {
            assert!(!is_planar(6, &edges) && is_planar(6, &edges[1..]));
        }
    }

    /// A planar graph can be filled up to 3n - 6 edges, and an embedding has no crossing if Euler's
    /// formula holds.
    #[test]
    fn adding_every_edge_that_fits_gives_a_triangulation() {
        for seed in 0..150 {
            let random = &mut Random::new(seed);
            let vertices = 3 + random.below(16);
            let mut edges: Vec<Edge> =
                (1..vertices).map(|b| Edge(random.below(b) as u32, b as u32)).collect();
            let mut others = all_pairs(vertices as u32);
            others.retain(|edge| !edges.contains(edge));
            random.shuffle(&mut others);
            for edge in others {
                edges.push(edge);
                match faces(vertices, &edges).and_then(|faces| faces.into_iter().max()) {
                    Some(last) => assert_eq!(vertices + last as usize, edges.len() + 1, "{seed}"),
                    None => _ = edges.pop(),
                }
            }
            assert_eq!(edges.len(), 3 * vertices - 6, "{seed}");
        }
    }
}
