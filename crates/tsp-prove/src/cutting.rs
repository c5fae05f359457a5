//! The work on one branch: solve, add cuts and edges, and solve again, for as long as the bound rises well.

use std::sync::Arc;

use tsp_instance::{Interrupt, Random, Tour};

use crate::certificate::{Fine, fine};
use crate::cuts::{Cut, NEAR, Pool, Separation, Support};
use crate::graph::{Edge, Graph};
use crate::lp::{Limits, Solution, Status};
use crate::relaxation::Relaxation;
use crate::units::Weight;

// The numbers are judgements.

/// Progress is measured over this many rounds.
const ROUNDS_FOR_PROGRESS: usize = 3;
/// While subtours are far from gone, over this many.
const ROUNDS_WITH_SUBTOURS: usize = 30;
/// A gap counts as no more than this many typical weights for each city, since the best tour may be poor.
const WIDEST_GAP: f64 = 0.02;
/// Edges enter the core if the reserve costs the bound this share of the gap.
const SHORTFALL_THAT_MATTERS: f64 = 0.005;
/// The reserve is priced when the other work since the last time is this many times what that takes.
const WORK_BETWEEN_PRICINGS: u64 = 2;
const WORK_FOR_PRICE: u64 = 15;
/// A cut leaves the programme when it has not been binding for more rounds than this.
const MOST_IDLE: u32 = 3;
const MOST_IDLE_AT_STANDSTILL: u32 = 10;
/// A solve that takes more iterations than this, for each vertex, has lost its way.
const ITERATIONS_FOR_VERTEX: usize = 100;

/// What the branches of a batch share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub graph: &'a Graph<'a>,
    pub pool: &'a Pool,
    pub interrupt: &'a Interrupt,
    /// The rounds end when they close less than this share of the gap.
    pub least_progress: f64,
    pub most_work: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The branch has no tour within the limit.
    Pruned,
    /// More cuts would do little.
    Stalled,
    /// By the interrupt, or the limit of work.
    Stopped,
}

pub struct Cutting<'a> {
    pub context: Context<'a>,
    pub relaxation: Relaxation,
    /// The most that a tour may weigh, to be shorter than the best.
    pub limit: Weight,
    /// No tour of the branch that is within the limit weighs less.
    pub bound: Fine,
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
    eliminated_at: Fine,
}

impl<'a> Cutting<'a> {
    pub fn new(
        context: Context<'a>,
        relaxation: Relaxation,
        limit: Weight,
        bound: Fine,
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
            eliminated_at: Fine::MAX,
        }
    }

    /// It calls `report` whenever it has proven a bound.
    pub fn run(&mut self, report: &mut dyn FnMut(&Self)) -> Ending {
        let Context { graph, interrupt, most_work, .. } = self.context;
        let mut stops_at_cutoff = true;
        loop {
            // Solve.
            let solution = self.solve(stops_at_cutoff);
            if interrupt.is_due() {
                return Ending::Stopped;
            }

            // Separate.
            let is_spent = self.work >= most_work;
            let cuts = if is_spent { Vec::new() } else { self.separate(&solution) };

            // Price.
            let mut has_grown = false;
            if cuts.is_empty() || self.is_time_to_price() {
                let Some(entered) = self.price(&solution, cuts.is_empty()) else {
                    return Ending::Stopped;
                };
                has_grown = entered > 0;
                report(self);
            }
            if self.bound > fine(self.limit) {
                return Ending::Pruned;
            } else if is_spent {
                return Ending::Stopped;
            }

            if cuts.is_empty() && !has_grown {
                // Rounding may have made the objective seem above the cutoff.
                if solution.status != Status::AboveCutoff {
                    return Ending::Stalled;
                }
                stops_at_cutoff = false;
            }
            self.relaxation.retire_cuts(graph, self.most_idle(), &mut self.retired);
            self.relaxation.add_cuts(graph, cuts);
        }
    }

    pub fn limits(&self) -> Limits<'a> {
        let Context { graph, interrupt, .. } = self.context;
        let iterations = ITERATIONS_FOR_VERTEX * graph.vertex_count();
        let cutoff = self.relaxation.cutoff(graph, self.limit);
        Limits { cutoff, stops_at_cutoff: true, iterations, interrupt }
    }

    pub fn solve(&mut self, stops_at_cutoff: bool) -> Solution {
        let solution = self.relaxation.lp.solve(Limits { stops_at_cutoff, ..self.limits() });
        self.work += solution.work;
        solution
    }

    /// Lowers the limit if these `edges` are a tour within it. Returns whether they are a tour at all.
    pub fn try_tour(&mut self, edges: &[Edge]) -> bool {
        let graph = self.context.graph;
        let Some(tour) = graph.tour_of(edges) else { return false };
        if let Some(weight) = graph.weigh(&tour).filter(|&weight| weight <= self.limit) {
            self.limit = weight - graph.units.step();
            self.found = Some(tour);
        }
        true
    }

    /// The cuts to add. There are none if the rounds should end.
    fn separate(&mut self, solution: &Solution) -> Vec<Arc<Cut>> {
        if solution.status != Status::Optimal {
            return Vec::new();
        }
        let Context { graph, pool, interrupt, .. } = self.context;
        let edges = self.relaxation.edges.iter().zip(&solution.values);
        let taken: Vec<Edge> = edges.filter(|it| *it.1 > 0.5).map(|it| *it.0).collect();
        let is_tour = taken.len() == graph.vertex_count() && self.try_tour(&taken);
        let is_whole = solution.values.iter().all(|value| value.min(1.0 - value) < NEAR);
        self.objectives.push(solution.objective);
        if is_tour && is_whole || !self.is_progressing() {
            return Vec::new();
        }
        let support = Support::new(graph.vertex_count(), &self.relaxation.edges, &solution.values);
        let mut separation = Separation::new(&support);
        let cuts = separation.run([pool, &self.retired], &mut self.random, interrupt);
        self.has_subtours = separation.has_thin_border;
        self.work += separation.work;
        cuts
    }

    /// From an `objective` to the cutoff.
    fn gap(&self, objective: f64) -> f64 {
        let widest = WIDEST_GAP * self.context.graph.city_count() as f64;
        (self.limits().cutoff - objective).min(widest)
    }

    fn is_progressing(&self) -> bool {
        let rounds = if self.has_subtours { ROUNDS_WITH_SUBTOURS } else { ROUNDS_FOR_PROGRESS };
        let Some(earlier) = self.objectives.iter().nth_back(rounds) else { return true };
        let latest = self.objectives[self.objectives.len() - 1];
        latest - earlier > self.context.least_progress * self.gap(*earlier).abs()
    }

    /// While the objective stands still, cuts that are dropped may only come back.
    fn most_idle(&self) -> u32 {
        match self.objectives[..] {
            [.., before, latest] if latest - before < NEAR => MOST_IDLE_AT_STANDSTILL,
            _ => MOST_IDLE,
        }
    }

    fn pricing_work(&self) -> u64 {
        let Relaxation { reserve, edges, .. } = &self.relaxation;
        WORK_FOR_PRICE * (reserve.edge_count(self.context.graph) + 20 * edges.len()) as u64
    }

    fn is_time_to_price(&self) -> bool {
        self.work - self.priced_at >= WORK_BETWEEN_PRICINGS * self.pricing_work()
    }

    /// Proves a bound, rules edges out and brings others in. Returns how many, unless it is interrupted.
    fn price(&mut self, solution: &Solution, may_be_last: bool) -> Option<usize> {
        let Context { graph, interrupt, .. } = self.context;
        let proven = self.relaxation.prove(graph, &solution.duals, interrupt)?;
        self.work += self.pricing_work();
        self.bound = self.bound.max(proven.bound);
        let gap = fine(self.limit).saturating_sub(proven.bound);
        if gap < 0 {
            return Some(0);
        }

        let shortfall = proven.shortfall as f64 / fine(1) as f64 / self.relaxation.typical;
        let matters = solution.status != Status::Optimal
            || shortfall > SHORTFALL_THAT_MATTERS * self.gap(solution.objective);
        let entering = if matters { &proven.entering[..] } else { &[] };
        if gap < self.eliminated_at / 3 * 2 || may_be_last && entering.is_empty() {
            self.eliminated_at = gap;
            self.work += self.pricing_work();
            self.relaxation.eliminate(graph, &proven, gap, interrupt);
        }
        if !entering.is_empty() {
            self.relaxation.add_edges(graph, entering);
            // New edges lower the objective, which is no fault of the cuts.
            let lowest = solution.objective - shortfall;
            if shortfall > self.context.least_progress * self.gap(solution.objective) {
                self.objectives.retain(|&objective| objective < lowest);
            }
        }
        self.priced_at = self.work;
        Some(entering.len())
    }
}
