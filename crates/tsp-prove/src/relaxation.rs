//! The linear programming relaxation of one branch.
//!
//! It has a column for each edge of the *core*, a degree equation for each vertex, and then a row
//! for each cut. The other edges that may still matter are in the *reserve*. Together, the core and
//! the reserve contain every tour of the branch that could beat the best one.

use std::sync::Arc;

use tsp_core::{Interrupt, Random};

use crate::certificate::{Certificate, FixedPoint, PricedRow};
use crate::cuts::{Cut, Pool};
use crate::graph::{Edge, Graph, adjacency};
use crate::lp::{Lp, retain};
use crate::reserve::{Pass, Reserve};
use crate::rows::{CutRow, RowMaker};
use crate::units::Weight;

/// Random noise is added to the costs to break ties. Over a whole tour, it adds at most this share
/// of `Units::step`.
const NOISE_IN_TOUR: f64 = 0.02;
/// The noise adds at most this share of a typical weight to one edge.
const NOISE_IN_EDGE: f64 = 1e-5;

#[derive(Debug, Clone)]
pub struct Relaxation {
    pub lp: Lp,
    pub edges: Vec<Edge>,
    /// For each edge, `Some(true)` if it is fixed to 1, `Some(false)` if it is fixed to 0, and
    /// `None` if it is free.
    pub fixings: Vec<Option<bool>>,
    pub reserve: Reserve,
    rows: Vec<CutRow>,
    /// A typical edge weight. Weights are divided by it to give the programme's costs.
    pub typical: f64,
    noise: f64,
}

/// What a solution's duals prove.
#[derive(Debug)]
pub struct Proven {
    certificate: Certificate,
    /// The reduced cost of each edge of the core.
    reduced_costs: Vec<FixedPoint>,
    /// A lower bound on the weight of the branch's tours.
    pub bound: FixedPoint,
    /// How much higher the bound would be if there were no reserve.
    pub shortfall: FixedPoint,
    /// The edges of the reserve whose entry into the core might remove that shortfall.
    pub entering: Vec<Edge>,
}

impl Relaxation {
    /// Builds the relaxation whose core has these `edges` and the fixed ones. Returns `None` if a
    /// fixed edge is a missing road.
    pub fn new(graph: &Graph<'_>, mut edges: Vec<Edge>) -> Option<Self> {
        edges.extend(graph.fixed_edges());
        edges.sort_unstable();
        edges.dedup();
        edges.retain(|&edge| graph.weight(edge).is_some());
        let weights = edges.iter().filter_map(|&edge| graph.weight(edge));
        let mut sizes: Vec<Weight> = weights.map(Weight::abs).filter(|&size| size > 0).collect();
        sizes.sort_unstable();
        let step = graph.units.step() as f64;
        // Use the lower quartile, since many weights may be huge stand-ins for missing roads.
        let typical = sizes.get(sizes.len() / 4).map_or(step, |&size| step.max(size as f64));
        let noise = NOISE_IN_EDGE.min(NOISE_IN_TOUR * step / typical / graph.vertex_count() as f64);
        let mut relaxation = Self {
            lp: Lp::default(),
            edges: Vec::new(),
            fixings: Vec::new(),
            reserve: Reserve::All,
            rows: Vec::new(),
            typical,
            noise,
        };
        for _ in 0..graph.vertex_count() {
            relaxation.lp.add_equation(Vec::new(), 2.0);
        }
        relaxation.add_edges(graph, &edges);
        for edge in graph.fixed_edges() {
            relaxation.fix(edges.binary_search(&edge).ok()?, true);
        }
        Some(relaxation)
    }

    /// An objective above which the branch most likely has no tour of this `weight` or less.
    pub fn cutoff(&self, graph: &Graph<'_>, weight: Weight) -> f64 {
        (weight as f64 + 2.0 * NOISE_IN_TOUR * graph.units.step() as f64) / self.typical
    }

    pub fn fix(&mut self, column: usize, is_taken: bool) {
        self.fixings[column] = Some(is_taken);
        self.lp.fix(column, f64::from(is_taken));
    }

    pub fn add_edges(&mut self, graph: &Graph<'_>, edges: &[Edge]) {
        let first = self.edges.len() as u32;
        for (column, &edge) in (first..).zip(edges) {
            let weight = graph.weight(edge).expect("only roads have a reduced cost");
            let noise = self.noise * Random::stream(0, edge.0.into(), edge.1.into()).unit();
            self.lp.add_column(weight as f64 / self.typical + noise);
            self.lp.add_entry(edge.0 as usize, (column, 1.0));
            self.lp.add_entry(edge.1 as usize, (column, 1.0));
            self.edges.push(edge);
            self.fixings.push(None);
        }
        let mut maker = RowMaker::new(graph.vertex_count());
        for (index, row) in (graph.vertex_count()..).zip(&self.rows) {
            for entry in maker.entries(row, edges, first) {
                self.lp.add_entry(index, entry);
            }
        }
    }

    pub fn add_cuts(&mut self, graph: &Graph<'_>, cuts: Vec<Arc<Cut>>) {
        let neighbors = adjacency(graph.vertex_count(), &self.edges);
        let mut maker = RowMaker::new(graph.vertex_count());
        for cut in cuts {
            let (row, entries) = maker.row(cut, &neighbors);
            self.lp.add_inequality(entries, row.right_side());
            self.rows.push(row);
        }
    }

    /// Notes which cuts are binding in the last solution, and moves to `retired` those idle for too
    /// long.
    pub fn retire_cuts(&mut self, graph: &Graph<'_>, max_idle: u32, retired: &mut Pool) {
        let vertices = graph.vertex_count();
        let mut is_kept = vec![true; vertices];
        for (index, row) in (vertices..).zip(&mut self.rows) {
            row.idle = if self.lp.is_binding(index) { 0 } else { row.idle + 1 };
            is_kept.push(row.idle <= max_idle);
            if row.idle > max_idle {
                retired.add(&row.cut);
            }
        }
        self.lp.retain_rows(&is_kept);
        retain(&mut self.rows, &is_kept[vertices..]);
    }

    pub fn cuts(&self) -> impl Iterator<Item = &Arc<Cut>> {
        self.rows.iter().map(|row| &row.cut)
    }

    /// Computes the exact bound that any `duals` give over the core and the reserve. Returns `None`
    /// if it is interrupted.
    pub fn prove(&self, graph: &Graph<'_>, duals: &[f64], interrupt: &Interrupt) -> Option<Proven> {
        let prices: Vec<f64> = duals.iter().map(|dual| dual * self.typical).collect();
        let (of_vertices, of_cuts) = prices.split_at(graph.vertex_count());
        let rows = self.rows.iter().zip(of_cuts);
        let rows =
            rows.map(|(row, &price)| PricedRow { cut: &row.cut, shifts: &row.shifts, price });
        let certificate = Certificate::new(of_vertices, &rows.collect::<Vec<_>>());

        let cost =
            |&edge| certificate.reduced_cost(edge, graph.weight(edge).expect("it is a road"));
        let reduced_costs: Vec<FixedPoint> = self.edges.iter().map(cost).collect();
        let core = &adjacency(graph.vertex_count(), &self.edges);
        let priced =
            self.reserve.price(&Pass { graph, certificate: &certificate, core, interrupt })?;

        let mut bound = Some(certificate.constant);
        for (&cost, fixing) in reduced_costs.iter().zip(&self.fixings) {
            if fixing.unwrap_or(cost < 0) {
                bound = bound.and_then(|bound| bound.checked_add(cost));
            }
        }
        let bound = bound
            .filter(|_| priced.loss > FixedPoint::MIN)
            .and_then(|it| it.checked_add(priced.loss));
        Some(Proven {
            certificate,
            reduced_costs,
            bound: bound.unwrap_or(FixedPoint::MIN),
            shortfall: priced.loss.saturating_neg(),
            entering: priced.entering,
        })
    }

    /// Reduced-cost fixing: fixes each edge whose other value would raise the `proven` bound by
    /// more than `gap`, and drops the edges that are fixed to 0.
    pub fn eliminate(
        &mut self,
        graph: &Graph<'_>,
        proven: &Proven,
        gap: FixedPoint,
        interrupt: &Interrupt,
    ) {
        for (column, &cost) in proven.reduced_costs.iter().enumerate() {
            if self.fixings[column].is_none() && cost.abs() > gap {
                self.fix(column, cost < 0);
            }
        }
        let core = &adjacency(graph.vertex_count(), &self.edges);
        let pass = Pass { graph, certificate: &proven.certificate, core, interrupt };
        // An edge that is ruled out stays in the core for as long as the reserve would bring it
        // back.
        let Some(survivors) = self.reserve.survivors(&pass, gap) else { return };
        self.reserve = Reserve::Listed(Arc::new(survivors));
        let is_kept: Vec<bool> = (0..self.edges.len())
            .map(|column| self.fixings[column] != Some(false) || self.lp.is_basic(column))
            .collect();
        self.lp.retain_columns(&is_kept);
        retain(&mut self.edges, &is_kept);
        retain(&mut self.fixings, &is_kept);
    }

    /// Moves some edges from the reserve into the core, if the reserve has any. Returns `None` if
    /// it is interrupted.
    pub fn add_from_reserve(&mut self, graph: &Graph<'_>, interrupt: &Interrupt) -> Option<()> {
        let certificate = &Certificate::new(&vec![0.0; graph.vertex_count()], &[]);
        let core = &adjacency(graph.vertex_count(), &self.edges);
        let lightest = self.reserve.lightest(&Pass { graph, certificate, core, interrupt })?;
        self.add_edges(graph, &lightest);
        Some(())
    }

    /// Estimates the memory that the relaxation takes, counting shared parts in full.
    pub fn bytes(&self) -> usize {
        let cuts: usize = self.cuts().map(|cut| size_of_val(cut.members())).sum();
        let lists = size_of_val(&self.edges[..]) + size_of_val(&self.rows[..]);
        self.lp.bytes() + self.reserve.bytes() + lists + cuts
    }
}
