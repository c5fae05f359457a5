//! The branch-and-bound tree.
//!
//! Branches are processed in batches of a fixed size, and a batch's results are merged in order. So
//! the threads share the work, but their number does not affect the result.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;
use tsp_core::{Interrupt, Tour};

use crate::branching::{self, Split};
use crate::certificate::{FixedPoint, rounded_up, to_fixed_point};
use crate::cuts::Pool;
use crate::cutting::{Context, Cutting, Termination};
use crate::graph::Graph;
use crate::relaxation::Relaxation;
use crate::units::Weight;

/// Cutting continues only while three rounds of cuts close at least this share of the gap. On 15
/// instances of 70 to 532 cities, a third as much or three times as much made no measurable
/// difference.
const MIN_PROGRESS_AT_ROOT: f64 = 0.01;
const MIN_PROGRESS_IN_BRANCH: f64 = 0.15;
/// When only a bound is wanted, cutting at the root stops sooner.
const MIN_PROGRESS_FOR_BOUND: f64 = 0.05;
/// The number of branches in a batch, and so the most threads that have work. This value is not
/// tuned.
const BATCH_SIZE: usize = 16;
/// Once the open branches take this much memory, the deepest ones are processed first, a few at a
/// time. That closes branches faster than it creates them, though the bound then stops rising.
pub const MAX_BYTES: usize = 500_000_000;
const DEPTH_FIRST_BATCH_SIZE: usize = 4;

/// The limits on a search.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub branches: bool,
    pub max_work: u64,
    pub max_bytes: usize,
}

/// A report of the search's state, which is made whenever that may have changed.
pub struct Progress<'a> {
    /// A lower bound on the weight of every tour, except those that are within `Units::step` of the
    /// best one.
    pub bound: Option<Weight>,
    /// A tour that is shorter than the one that the search began with.
    pub tour: Option<&'a Tour>,
}

/// An open node of the tree: a subset of the tours that has not been searched yet.
struct Branch {
    parent: Arc<Relaxation>,
    /// The column that the branch fixes, and whether that edge is taken.
    choice: Option<(usize, bool)>,
    bound: FixedPoint,
    depth: usize,
    /// Its share of the parent's memory.
    bytes: usize,
    /// Branches are numbered in the order in which they were created.
    number: u64,
}

/// The result of processing a branch.
struct Visit {
    found: Option<Tour>,
    bound: FixedPoint,
    work: u64,
    outcome: Outcome,
}

enum Outcome {
    Closed,
    Split(Arc<Relaxation>, usize),
    Unfinished,
}

pub struct Tree<'a> {
    graph: &'a Graph<'a>,
    interrupt: &'a Interrupt,
    effort: Effort,
    open: Vec<Branch>,
    created: u64,
    pool: Pool,
    /// The highest weight at which a tour counts as shorter than the best one.
    limit: Weight,
    found: Option<Tour>,
    work: u64,
    is_stopped: bool,
}

impl<'a> Tree<'a> {
    /// Creates the search for a tour that is shorter than `best`. Returns `None` if it is
    /// interrupted.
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
            bound: FixedPoint::MIN,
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
            created: 0,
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

    pub fn can_continue(&self) -> bool {
        !self.is_exhausted() && !self.is_stopped && self.work < self.effort.max_work
    }

    /// Visits the root, or a batch of branches.
    pub fn step(&mut self, report: &mut dyn FnMut(Progress<'_>)) {
        let batch = self.next_batch();
        let visits = match &batch[..] {
            [root] if root.depth == 0 => {
                let mut report = |cutting: &Cutting<'_>| {
                    report(progress(cutting.bound, cutting.limit, cutting.found.as_ref()));
                };
                vec![self.visit(root, &mut report)]
            }
            _ => batch.par_iter().with_max_len(1).map(|it| self.visit(it, &mut |_| {})).collect(),
        };
        for (branch, visit) in batch.into_iter().zip(visits) {
            self.merge(branch, visit);
        }
        self.open.retain(|branch| branch.bound <= to_fixed_point(self.limit));
        let bound = self.open.iter().map(|branch| branch.bound).min().unwrap_or(FixedPoint::MAX);
        report(progress(bound, self.limit, self.found.as_ref()));
    }

    fn next_batch(&mut self) -> Vec<Branch> {
        let bytes: usize = self.open.iter().map(|branch| branch.bytes).sum();
        let size = if bytes <= self.effort.max_bytes {
            // Among equal bounds the newest branch goes first, so that the search dives to a tour
            // when many bounds tie.
            self.open.sort_by_key(|branch| (Reverse(rounded_up(branch.bound)), branch.number));
            BATCH_SIZE
        } else {
            self.open.sort_by_key(|branch| (branch.depth, branch.number));
            DEPTH_FIRST_BATCH_SIZE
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
            min_progress: match branch.depth {
                _ if !self.effort.branches => MIN_PROGRESS_FOR_BOUND,
                0 => MIN_PROGRESS_AT_ROOT,
                _ => MIN_PROGRESS_IN_BRANCH,
            },
            max_work: self.effort.max_work.saturating_sub(self.work),
        };
        let mut cutting =
            Cutting::new(context, relaxation, self.limit, branch.bound, branch.number);
        let split = match cutting.run(report) {
            Termination::Pruned => Some(Split::Exhausted),
            Termination::Stalled if self.effort.branches => branching::choose(&mut cutting),
            Termination::Stalled | Termination::Stopped => None,
        };
        let Cutting { relaxation, found, bound, work, .. } = cutting;
        let outcome = match split {
            Some(Split::On(column)) => Outcome::Split(Arc::new(relaxation), column),
            Some(Split::Exhausted) => Outcome::Closed,
            None => Outcome::Unfinished,
        };
        Visit { found, bound, work, outcome }
    }

    fn merge(&mut self, branch: Branch, visit: Visit) {
        let Visit { found, bound, work, outcome } = visit;
        self.work += work;
        if let Some(weight) = found.as_ref().and_then(|tour| self.graph.weigh(tour)) {
            // The tour's own branch was pruned with this limit, so the limit must be adopted even
            // if the tour is only slightly shorter than the best.
            let limit = weight - self.graph.units.step();
            if limit < self.limit {
                self.limit = limit;
                self.found = found;
            }
        }
        match outcome {
            Outcome::Closed => {}
            Outcome::Unfinished => {
                self.is_stopped = true;
                self.open.push(Branch { bound, ..branch });
            }
            Outcome::Split(parent, column) => {
                for cut in parent.cuts() {
                    self.pool.add(cut);
                }
                for is_taken in [false, true] {
                    self.created += 1;
                    self.open.push(Branch {
                        parent: Arc::clone(&parent),
                        choice: Some((column, is_taken)),
                        bound,
                        depth: branch.depth + 1,
                        bytes: parent.bytes() / 2,
                        number: self.created,
                    });
                }
            }
        }
    }
}

/// Builds a report. The tours that were pruned are only known to be above `limit`, so the `bound`
/// of the open branches is capped there.
fn progress(bound: FixedPoint, limit: Weight, tour: Option<&Tour>) -> Progress<'_> {
    Progress { bound: (bound > FixedPoint::MIN).then(|| rounded_up(bound).min(limit + 1)), tour }
}
