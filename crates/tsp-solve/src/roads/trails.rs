//! A breadth-first search for trails, in a random order.
//!
//! A trail begins at a vertex that lacks an edge, which is called a *gap*. Each move adds an edge
//! there and removes one at the far end, which moves the gap. The trail ends when it reaches
//! another gap.

use std::collections::VecDeque;

use tsp_instance::{Cost, Random};

use super::cover::{Cover, Trail};
use super::effort::Effort;
use super::graph::{Graph, Vertex};

/// A search for a shortening trail stops after this many moves, so that a dense table does not use
/// up all the effort on a few edges. This value is not tuned.
const MAX_MOVES_TO_SHORTEN: usize = 2000;
/// The gain at a vertex that the gap has not reached.
const UNREACHED: Cost = Cost::MIN;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Any trail. The gap moves to each vertex once at most.
    Any,
    /// A trail that has gained at every step, as in Lin-Kernighan. The gap moves to a vertex again
    /// if it has gained more.
    Shorter,
}

/// A node of the search tree. It adds an edge from the `parent`'s gap to `via`, and removes the
/// edge from `via` to `gap`.
#[derive(Clone, Copy)]
struct Move {
    parent: usize,
    via: Vertex,
    gap: Vertex,
    gain: Cost,
}

pub(super) struct Trails<'a> {
    graph: &'a Graph,
    /// The search tree. Its first element is the root, which represents the start of the trail.
    moves: Vec<Move>,
    queue: VecDeque<usize>,
    /// For each vertex, the highest gain with which the gap has reached it.
    gains: Vec<Cost>,
    /// Where the trail must end, if it began by removing an edge.
    end: Option<Vertex>,
    /// Where the first edge must lead, if that is given.
    first: Option<Vertex>,
}

impl<'a> Trails<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let gains = vec![UNREACHED; graph.vertex_count()];
        Self { graph, moves: Vec::new(), queue: VecDeque::new(), gains, end: None, first: None }
    }

    /// Looks for trails that fill a gap at `vertex`, and another anywhere.
    pub fn begin_at_gap(&mut self, vertex: Vertex) {
        self.begin(Move { parent: 0, via: vertex, gap: vertex, gain: 0 });
        self.end = None;
        self.first = None;
    }

    /// Looks for trails that remove the edge from `end` to `vertex`, and then add one to `first`.
    pub fn begin_by_removing(&mut self, end: Vertex, vertex: Vertex, first: Option<Vertex>) {
        self.begin(Move { parent: 0, via: end, gap: vertex, gain: self.graph.cost(end, vertex) });
        self.end = Some(end);
        self.first = first;
    }

    fn begin(&mut self, root: Move) {
        for earlier in self.moves.drain(..) {
            self.gains[earlier.gap as usize] = UNREACHED;
        }
        self.queue.clear();
        self.push(root);
    }

    fn push(&mut self, next: Move) {
        self.gains[next.gap as usize] = next.gain;
        self.queue.push_back(self.moves.len());
        self.moves.push(next);
    }

    /// Returns the next trail. The cover must not have changed since the search began.
    pub fn next(
        &mut self,
        cover: &Cover,
        aim: Aim,
        random: &mut Random,
        effort: &mut Effort,
    ) -> Option<Trail> {
        loop {
            let index = match aim {
                Aim::Any => self.queue.swap_remove_front(random.below(self.queue.len()))?,
                Aim::Shorter if self.moves.len() > MAX_MOVES_TO_SHORTEN => return None,
                Aim::Shorter => self.queue.pop_front()?,
            };
            if let Some(end) = self.expand(index, cover, aim, effort) {
                return Some(self.trail(index, end));
            }
        }
    }

    /// Queues the moves that can follow move `index`, and returns a vertex at which it can end.
    fn expand(
        &mut self,
        index: usize,
        cover: &Cover,
        aim: Aim,
        effort: &mut Effort,
    ) -> Option<Vertex> {
        let graph = self.graph;
        let Move { gap, gain, .. } = self.moves[index];
        let cost = |a, b| if aim == Aim::Shorter { graph.cost(a, b) } else { 0 };
        let first = self.first.filter(|_| index == 0);
        let mut end = None;
        effort.spend(graph.optional(gap).len());
        for &via in graph.optional(gap) {
            if cover.contains(gap, via) || first.is_some_and(|first| first != via) {
                continue;
            }
            let left = gain - cost(gap, via);
            if aim == Aim::Shorter && left <= 0 {
                continue;
            }
            // While the gap visits no vertex twice, an edge can only be met again from its other end.
            let may_repeat = aim == Aim::Shorter || self.gains[via as usize] != UNREACHED;
            if may_repeat && !self.is_new(index, gap, via, effort) {
                continue;
            }
            if self.can_end_at(via, cover) {
                end = Some(via);
            }
            for next in cover.optional(graph, via) {
                let gain = left + cost(via, next);
                let known = self.gains[next as usize];
                let is_better = known == UNREACHED || aim == Aim::Shorter && gain > known;
                if is_better && (!may_repeat || self.is_new(index, via, next, effort)) {
                    self.push(Move { parent: index, via, gap: next, gain });
                }
            }
        }
        end
    }

    fn can_end_at(&self, vertex: Vertex, cover: &Cover) -> bool {
        match self.end {
            Some(end) => vertex == end,
            None if vertex == self.moves[0].gap => cover.is_alone(vertex),
            None => cover.is_open(vertex),
        }
    }

    /// Whether the trail up to move `index` has neither added nor removed the edge from `a` to `b`.
    fn is_new(&self, index: usize, a: Vertex, b: Vertex, effort: &mut Effort) -> bool {
        let is_it = |edge| edge == (a, b) || edge == (b, a);
        let mut current = index;
        loop {
            effort.spend(1);
            let Move { parent, via, gap, .. } = self.moves[current];
            if is_it((via, gap)) || current != 0 && is_it((self.moves[parent].gap, via)) {
                return false;
            }
            if current == 0 {
                return true;
            }
            current = parent;
        }
    }

    fn trail(&self, mut index: usize, end: Vertex) -> Trail {
        let mut trail = Trail::default();
        trail.added.push((self.moves[index].gap, end));
        while index != 0 {
            let Move { parent, via, gap, .. } = self.moves[index];
            trail.removed.push((via, gap));
            trail.added.push((self.moves[parent].gap, via));
            index = parent;
        }
        if let Some(end) = self.end {
            trail.removed.push((end, self.moves[0].gap));
        }
        trail
    }
}
