//! The cutting-plane loop for one branch. It solves the linear programme, adds cuts and edges, and
//! solves again, for as long as the bound rises fast enough.

use std::sync::Arc;

use tsp_core::{Interrupt, Random, Tour};

use crate::certificate::{FixedPoint, to_fixed_point};
use crate::cuts::{Cut, EPSILON, Pool, Separation, Support};
use crate::graph::{Edge, Graph};
use crate::lp::{Limits, Solution, Status};
use crate::relaxation::Relaxation;
use crate::units::Weight;

// These values are not tuned.

/// Progress is measured over this many rounds.
const ROUNDS_FOR_PROGRESS: usize = 3;
/// While some subtour cut is strongly violated, progress is measured over this many rounds instead.
const ROUNDS_WITH_SUBTOURS: usize = 30;
/// The gap counts as at most this many typical weights per city, since the best tour may be poor.
const MAX_GAP_PER_CITY: f64 = 0.02;
/// Edges enter the core if those in the reserve lower the bound by more than this share of the gap.
const MIN_SHORTFALL: f64 = 0.005;
/// The reserve is priced again when the work since the last pricing is this many times the work of
/// one pricing.
const WORK_BETWEEN_PRICINGS: u64 = 2;
const WORK_PER_PRICED_EDGE: u64 = 15;
/// A cut leaves the programme when it has not been binding for more rounds than this.
const MAX_IDLE_ROUNDS: u32 = 3;
const MAX_IDLE_ROUNDS_WHEN_STALLED: u32 = 10;
/// A solve that takes more iterations than this, for each vertex, is abandoned.
const MAX_ITERATIONS_PER_VERTEX: usize = 100;

/// What the branches of a batch share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub graph: &'a Graph<'a>,
    pub pool: &'a Pool,
    pub interrupt: &'a Interrupt,
    /// Cutting ends when the recent rounds close less than this share of the *gap*, which is the
    /// distance from the objective to the best tour.
    pub min_progress: f64,
    pub max_work: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Termination {
    /// The branch has no tour within the limit.
    Pruned,
    /// More cuts would do little.
    Stalled,
    /// The interrupt or the work limit ended the loop.
    Stopped,
}

pub struct Cutting<'a> {
    pub context: Context<'a>,
    pub relaxation: Relaxation,
    /// The highest weight at which a tour counts as shorter than the best one.
    pub limit: Weight,
    /// A lower bound on the weight of the branch's tours that are within the limit.
    pub bound: FixedPoint,
    /// The last tour found, which has lowered the limit.
    pub found: Option<Tour>,
    pub work: u64,
    random: Random,
    retired: Pool,
    /// The objective after each round.
    objectives: Vec<f64>,
    has_subtours: bool,
    priced_at: u64,
    /// The gap at the last elimination.
    eliminated_at: FixedPoint,
}

impl<'a> Cutting<'a> {
    pub fn new(
        context: Context<'a>,
        relaxation: Relaxation,
        limit: Weight,
        bound: FixedPoint,
        seed: u64,
    ) -> Self {
        Self {
            context,
            relaxation,
            limit,
            bound,
            found: None,
            work: 0,
            random: Random::new(seed),
            retired: Pool::default(),
            objectives: Vec::new(),
            has_subtours: false,
            priced_at: 0,
            eliminated_at: FixedPoint::MAX,
        }
    }

    /// Runs the loop, and calls `report` whenever a bound has been proven.
    pub fn run(&mut self, report: &mut dyn FnMut(&Self)) -> Termination {
        let Context { graph, interrupt, max_work, .. } = self.context;
        let mut stops_at_cutoff = true;
        loop {
            // Solve.
            let solution = self.solve(stops_at_cutoff);
            if interrupt.is_due() {
                return Termination::Stopped;
            }

            // Separate.
            let is_out_of_work = self.work >= max_work;
            let cuts = if is_out_of_work { Vec::new() } else { self.separate(&solution) };

            // Price.
            let mut has_grown = false;
            if cuts.is_empty() || self.is_time_to_price() {
                let Some(entered) = self.price(&solution, cuts.is_empty()) else {
                    return Termination::Stopped;
                };
                has_grown = entered > 0;
                report(self);
            }
            if self.bound > to_fixed_point(self.limit) {
                return Termination::Pruned;
            } else if is_out_of_work {
                return Termination::Stopped;
            }

            if cuts.is_empty() && !has_grown {
                // Rounding may have made the objective seem above the cutoff.
                if solution.status != Status::AboveCutoff {
                    return Termination::Stalled;
                }
                stops_at_cutoff = false;
            }
            self.relaxation.retire_cuts(graph, self.max_idle(), &mut self.retired);
            self.relaxation.add_cuts(graph, cuts);
        }
    }

    pub fn limits(&self) -> Limits<'a> {
        let Context { graph, interrupt, .. } = self.context;
        let iterations = MAX_ITERATIONS_PER_VERTEX * graph.vertex_count();
        let cutoff = self.relaxation.cutoff(graph, self.limit);
        Limits { cutoff, stops_at_cutoff: true, iterations, interrupt }
    }

    pub fn solve(&mut self, stops_at_cutoff: bool) -> Solution {
        let solution = self.relaxation.lp.solve(Limits { stops_at_cutoff, ..self.limits() });
        self.work += solution.work;
        solution
    }

    /// Lowers the limit if these `edges` are a tour within it. Returns whether they are a tour at
    /// all.
    pub fn try_tour(&mut self, edges: &[Edge]) -> bool {
        let graph = self.context.graph;
        let Some(tour) = graph.tour_of(edges) else { return false };
        if let Some(weight) = graph.weigh(&tour).filter(|&weight| weight <= self.limit) {
            self.limit = weight - graph.units.step();
            self.found = Some(tour);
        }
        true
    }

    /// Returns the violated cuts to add, or an empty list if cutting should end.
    fn separate(&mut self, solution: &Solution) -> Vec<Arc<Cut>> {
        if solution.status != Status::Optimal {
            return Vec::new();
        }
        let Context { graph, pool, interrupt, .. } = self.context;
        let edges = self.relaxation.edges.iter().zip(&solution.values);
        let taken: Vec<Edge> = edges.filter(|it| *it.1 > 0.5).map(|it| *it.0).collect();
        let is_tour = taken.len() == graph.vertex_count() && self.try_tour(&taken);
        let is_integral = solution.values.iter().all(|value| value.min(1.0 - value) < EPSILON);
        self.objectives.push(solution.objective);
        if is_tour && is_integral || !self.is_progressing() {
            return Vec::new();
        }
        let support = Support::new(graph.vertex_count(), &self.relaxation.edges, &solution.values);
        let mut separation = Separation::new(&support);
        let cuts = separation.run([pool, &self.retired], &mut self.random, interrupt);
        self.has_subtours = separation.has_large_subtour_violation;
        self.work += separation.work;
        cuts
    }

    /// The distance from `objective` to the cutoff, capped by [`MAX_GAP_PER_CITY`].
    fn gap(&self, objective: f64) -> f64 {
        let max_gap = MAX_GAP_PER_CITY * self.context.graph.city_count() as f64;
        (self.limits().cutoff - objective).min(max_gap)
    }

    fn is_progressing(&self) -> bool {
        let rounds = if self.has_subtours { ROUNDS_WITH_SUBTOURS } else { ROUNDS_FOR_PROGRESS };
        let Some(earlier) = self.objectives.iter().nth_back(rounds) else { return true };
        let latest = self.objectives[self.objectives.len() - 1];
        latest - earlier > self.context.min_progress * self.gap(*earlier).abs()
    }

    /// Cuts are kept longer while the objective is not rising, because they would probably have to
    /// be added again.
    fn max_idle(&self) -> u32 {
        match self.objectives[..] {
            [.., before, latest] if latest - before < EPSILON => MAX_IDLE_ROUNDS_WHEN_STALLED,
            _ => MAX_IDLE_ROUNDS,
        }
    }

    fn pricing_work(&self) -> u64 {
        let Relaxation { reserve, edges, .. } = &self.relaxation;
        WORK_PER_PRICED_EDGE * (reserve.edge_count(self.context.graph) + 20 * edges.len()) as u64
    }

    fn is_time_to_price(&self) -> bool {
        self.work - self.priced_at >= WORK_BETWEEN_PRICINGS * self.pricing_work()
    }

    /// Proves a bound, eliminates the edges that it rules out, and adds promising edges to the
    /// core. Returns the number added, or `None` if it is interrupted.
    fn price(&mut self, solution: &Solution, may_be_last: bool) -> Option<usize> {
        let Context { graph, interrupt, .. } = self.context;
        let proven = self.relaxation.prove(graph, &solution.duals, interrupt)?;
        self.work += self.pricing_work();
        self.bound = self.bound.max(proven.bound);
        let gap = to_fixed_point(self.limit).saturating_sub(proven.bound);
        if gap < 0 {
            return Some(0);
        }

        let shortfall =
            proven.shortfall as f64 / to_fixed_point(1) as f64 / self.relaxation.typical;
        let matters = solution.status != Status::Optimal
            || shortfall > MIN_SHORTFALL * self.gap(solution.objective);
        let entering = if matters { &proven.entering[..] } else { &[] };
        if gap < self.eliminated_at / 3 * 2 || may_be_last && entering.is_empty() {
            self.eliminated_at = gap;
            self.work += self.pricing_work();
            self.relaxation.eliminate(graph, &proven, gap, interrupt);
        }
        if !entering.is_empty() {
            self.relaxation.add_edges(graph, entering);
            // New edges lower the objective, and that must not count as a lack of progress by the
            // cuts.
            let lowest = solution.objective - shortfall;
            if shortfall > self.context.min_progress * self.gap(solution.objective) {
                self.objectives.retain(|&objective| objective < lowest);
            }
        }
        self.priced_at = self.work;
        Some(entering.len())
    }
}
