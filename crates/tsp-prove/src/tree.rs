//! The search through the branches.
//!
//! They are taken in batches of a fixed size, and a batch's results are merged in order. So the threads share the
//! work, and do not decide its course.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;
use tsp_instance::{Interrupt, Tour};

use crate::branching::{self, Split};
use crate::certificate::{Fine, fine, rounded_up};
use crate::cuts::Pool;
use crate::cutting::{Context, Cutting, Ending};
use crate::graph::Graph;
use crate::relaxation::Relaxation;
use crate::units::Weight;

/// The share of the gap that three rounds of cuts must close, for more to follow. On 15 instances of 70 to 532
/// cities, a third or three times as much made no difference that could be measured.
const LEAST_PROGRESS_AT_ROOT: f64 = 0.01;
const LEAST_PROGRESS_IN_BRANCH: f64 = 0.15;
/// A bound alone needs less care.
const LEAST_PROGRESS_FOR_BOUND: f64 = 0.05;
/// As many threads as this have work. It is a judgement.
const BATCH: usize = 16;
/// Once the open branches take this much memory, the deepest go first, a few at a time. That ends them sooner
/// than it makes more, though the bound then stands still.
pub const MOST_BYTES: usize = 500_000_000;
const DEEP_BATCH: usize = 4;

/// How far to go.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub branches: bool,
    pub most_work: u64,
    pub most_bytes: usize,
}

/// What is known, whenever that has changed.
pub struct News<'a> {
    /// No tour weighs less, unless it is within a step of the best.
    pub bound: Option<Weight>,
    /// A tour that is shorter than the one that the search began with.
    pub tour: Option<&'a Tour>,
}

/// A part of the tours that has yet to be looked at.
struct Branch {
    parent: Arc<Relaxation>,
    /// The column that it settles, and whether that edge is taken.
    choice: Option<(usize, bool)>,
    bound: Fine,
    depth: usize,
    /// Its share of the parent's memory.
    bytes: usize,
    /// The order of its making.
    number: u64,
}

/// What has become of a branch.
struct Visit {
    found: Option<Tour>,
    bound: Fine,
    work: u64,
    fate: Fate,
}

enum Fate {
    Closed,
    Split(Arc<Relaxation>, usize),
    Unfinished,
}

pub struct Tree<'a> {
    graph: &'a Graph<'a>,
    interrupt: &'a Interrupt,
    effort: Effort,
    open: Vec<Branch>,
    made: u64,
    pool: Pool,
    /// The most that a tour may weigh, to be shorter than the best.
    limit: Weight,
    found: Option<Tour>,
    work: u64,
    is_stopped: bool,
}

impl<'a> Tree<'a> {
    /// The search for a tour that is shorter than `best`. Nothing if it is interrupted.
    pub fn new(
        graph: &'a Graph<'a>,
        best: Option<&Tour>,
        effort: Effort,
        interrupt: &'a Interrupt,
    ) -> Option<Self> {
        let mut edges = graph.short_edges(interrupt)?;
        edges.extend(best.iter().flat_map(|tour| graph.edges_of(tour)));
        let root = Relaxation::new(graph, edges).map(|relaxation| Branch {
            parent: Arc::new(relaxation),
            choice: None,
            bound: Fine::MIN,
            depth: 0,
            bytes: 0,
            number: 0,
        });
        let limit = match best.and_then(|tour| graph.weigh(tour)) {
            Some(weight) => weight - graph.units.step(),
            None => graph.units.heaviest_tour(),
        };
        Some(Self {
            graph,
            interrupt,
            effort,
            open: root.into_iter().collect(),
            made: 0,
            pool: Pool::default(),
            limit,
            found: None,
            work: 0,
            is_stopped: false,
        })
    }

    pub fn is_exhausted(&self) -> bool {
        self.open.is_empty()
    }

    pub fn can_go_on(&self) -> bool {
        !self.is_exhausted() && !self.is_stopped && self.work < self.effort.most_work
    }

    /// Visits the root, or a batch of branches.
    pub fn step(&mut self, report: &mut dyn FnMut(News<'_>)) {
        let batch = self.next_batch();
        let visits = match &batch[..] {
            [root] if root.depth == 0 => {
                let mut report = |cutting: &Cutting<'_>| {
                    report(news(cutting.bound, cutting.limit, cutting.found.as_ref()));
                };
                vec![self.visit(root, &mut report)]
            }
            _ => batch.par_iter().with_max_len(1).map(|it| self.visit(it, &mut |_| {})).collect(),
        };
        for (branch, visit) in batch.into_iter().zip(visits) {
            self.merge(branch, visit);
        }
        self.open.retain(|branch| branch.bound <= fine(self.limit));
        let bound = self.open.iter().map(|branch| branch.bound).min().unwrap_or(Fine::MAX);
        report(news(bound, self.limit, self.found.as_ref()));
    }

    fn next_batch(&mut self) -> Vec<Branch> {
        let bytes: usize = self.open.iter().map(|branch| branch.bytes).sum();
        let size = if bytes <= self.effort.most_bytes {
            // Among equal bounds the newest goes first, which dives to a tour where many tie.
            self.open.sort_by_key(|branch| (Reverse(rounded_up(branch.bound)), branch.number));
            BATCH
        } else {
            self.open.sort_by_key(|branch| (branch.depth, branch.number));
            DEEP_BATCH
        };
        self.open.split_off(self.open.len().saturating_sub(size))
    }

    fn visit(&self, branch: &Branch, report: &mut dyn FnMut(&Cutting<'_>)) -> Visit {
        let mut relaxation = Relaxation::clone(&branch.parent);
        if let Some((column, is_taken)) = branch.choice {
            relaxation.fix(column, is_taken);
        }
        let context = Context {
            graph: self.graph,
            pool: &self.pool,
            interrupt: self.interrupt,
            least_progress: match branch.depth {
                _ if !self.effort.branches => LEAST_PROGRESS_FOR_BOUND,
                0 => LEAST_PROGRESS_AT_ROOT,
                _ => LEAST_PROGRESS_IN_BRANCH,
            },
            most_work: self.effort.most_work.saturating_sub(self.work),
        };
        let mut cutting =
            Cutting::new(context, relaxation, self.limit, branch.bound, branch.number);
        let split = match cutting.run(report) {
            Ending::Pruned => Some(Split::Exhausted),
            Ending::Stalled if self.effort.branches => branching::choose(&mut cutting),
            Ending::Stalled | Ending::Stopped => None,
        };
        let Cutting { relaxation, found, bound, work, .. } = cutting;
        let fate = match split {
            Some(Split::On(column)) => Fate::Split(Arc::new(relaxation), column),
            Some(Split::Exhausted) => Fate::Closed,
            None => Fate::Unfinished,
        };
        Visit { found, bound, work, fate }
    }

    fn merge(&mut self, branch: Branch, visit: Visit) {
        let Visit { found, bound, work, fate } = visit;
        self.work += work;
        if let Some(weight) = found.as_ref().and_then(|tour| self.graph.weigh(tour)) {
            // Its branch was pruned by this limit, so it holds even if the tour is little shorter than the best.
            let limit = weight - self.graph.units.step();
            if limit < self.limit {
                self.limit = limit;
                self.found = found;
            }
        }
        match fate {
            Fate::Closed => {}
            Fate::Unfinished => {
                self.is_stopped = true;
                self.open.push(Branch { bound, ..branch });
            }
            Fate::Split(parent, column) => {
                for cut in parent.cuts() {
                    self.pool.add(cut);
                }
                for is_taken in [false, true] {
                    self.made += 1;
                    self.open.push(Branch {
                        parent: Arc::clone(&parent),
                        choice: Some((column, is_taken)),
                        bound,
                        depth: branch.depth + 1,
                        bytes: parent.bytes() / 2,
                        number: self.made,
                    });
                }
            }
        }
    }
}

/// All that has been ruled out is above the `limit`, so the `bound` of the rest holds only up to there.
fn news(bound: Fine, limit: Weight, tour: Option<&Tour>) -> News<'_> {
    News { bound: (bound > Fine::MIN).then(|| rounded_up(bound).min(limit + 1)), tour }
}
