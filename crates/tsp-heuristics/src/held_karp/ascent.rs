//! Subgradient ascent (Held and Karp 1971): penalties that push a 1-tree towards being a tour.
//!
//! A city's *excess* is its degree in the minimum 1-tree minus 2. The excesses form a
//! *subgradient*: they say how fast this 1-tree's bound grows with each penalty. Each round moves
//! the penalties one step in that direction. The tree then changes and the bound may fall, so the
//! steps shrink and the best penalties are kept.

use tsp_core::{Instance, Interrupt, Interrupted, Timetable};

use super::clusters::Clusters;
use super::effort::Effort;
use super::one_tree::{Edge, Graph};

// These values are not tuned.

/// The share of the previous direction that a step keeps. Momentum lets a whole cluster's penalties
/// drift together, which plain steps do very slowly.
const MOMENTUM: f32 = 0.9;
/// The weight with which the newest excesses are added to the direction. It damps overshooting.
const DAMPING: f32 = 0.2;

/// The state of a subgradient ascent.
#[derive(Debug, Clone)]
pub(super) struct Ascent {
    penalties: Vec<f32>,
    /// A moving average of each city's excess.
    velocities: Vec<f32>,
    /// The unit of step sizes, which is the instance's `Candidates::typical_step`.
    unit: f32,
    /// The size of the next step, in that unit.
    step: f32,
    effort: Effort,
    /// The number of rounds so far, including those that were skipped to keep to the timetable.
    round: usize,
    timetable: Option<Timetable>,
    /// The penalties that gave the highest bound in the last call of [`Self::run_rounds`].
    latest_penalties: Vec<f32>,
    /// The best penalties that [`Self::consider`] has seen. `best_bound` is their bound.
    best_penalties: Vec<f32>,
    best_bound: f64,
}

impl Ascent {
    pub fn new(
        penalties: Vec<f32>,
        unit: f32,
        effort: Effort,
        timetable: Option<Timetable>,
    ) -> Self {
        Self {
            velocities: vec![0.0; penalties.len()],
            unit,
            step: effort.first_step,
            effort,
            round: 0,
            timetable,
            latest_penalties: penalties.clone(),
            best_penalties: penalties.clone(),
            best_bound: f64::MIN,
            penalties,
        }
    }

    pub fn unit(&self) -> f32 {
        self.unit
    }

    pub fn round(&self) -> usize {
        self.round
    }

    pub fn latest_penalties(&self) -> &[f32] {
        &self.latest_penalties
    }

    pub fn best_penalties(&self) -> &[f32] {
        &self.best_penalties
    }

    pub fn best_bound(&self) -> f64 {
        self.best_bound
    }

    pub fn restore_best(&mut self) {
        self.penalties.clone_from(&self.best_penalties);
        self.velocities.fill(0.0);
    }

    /// Call this when edges have been added, because the best bound may not hold for them.
    pub fn forget_best_bound(&mut self) {
        self.best_bound = f64::MIN;
    }

    /// Returns the bound of the latest penalties, whose minimum 1-tree is `tree`. They become the
    /// best penalties if this is the highest bound so far.
    pub fn consider(&mut self, instance: &Instance, tree: &[Edge]) -> f64 {
        let mut excesses = vec![0.0; self.penalties.len()];
        let bound = measure(instance, tree, &self.latest_penalties, &mut excesses);
        if bound > self.best_bound {
            self.best_bound = bound;
            self.best_penalties.clone_from(&self.latest_penalties);
        }
        bound
    }

    /// Runs the ascent on the edges of `graph` until the round `last`. Returns the best bound on
    /// those edges.
    pub fn run_rounds(
        &mut self,
        instance: &Instance,
        graph: &mut Graph,
        clusters: &mut Clusters,
        last: usize,
        interrupt: &Interrupt,
    ) -> Result<f64, Interrupted> {
        let mut tree = Vec::new();
        let mut excesses = vec![0.0; self.penalties.len()];
        let mut best_bound = f64::MIN;
        while self.round < last {
            graph.one_tree(&self.penalties, &mut tree);
            let bound = measure(instance, &tree, &self.penalties, &mut excesses);
            if bound > best_bound {
                best_bound = bound;
                self.latest_penalties.clone_from(&self.penalties);
            }
            self.take_step(&mut excesses, clusters);
            self.advance();
            interrupt.check()?;
        }
        Ok(best_bound)
    }

    /// Moves the penalties one step. It overwrites each of the `excesses` with the direction in
    /// which that city's penalty moves.
    fn take_step(&mut self, excesses: &mut [f32], clusters: &mut Clusters) {
        let step = self.step * self.unit;
        let cities = self.penalties.iter_mut().zip(&mut self.velocities).zip(excesses.iter_mut());
        for ((penalty, velocity), excess) in cities {
            *velocity = MOMENTUM * *velocity + (1.0 - MOMENTUM) * *excess;
            let direction = *velocity + DAMPING * *excess;
            *penalty += step * direction;
            *excess = direction;
        }
        clusters.take_step(excesses, self.step, &mut self.penalties);
    }

    /// Goes to the next round and shrinks the step. If the ascent is behind its timetable, this
    /// skips rounds.
    fn advance(&mut self) {
        let progress = self.timetable.map_or(0.0, |timetable| timetable.progress());
        let due = (progress * self.effort.total_rounds() as f64) as usize;
        for _ in self.round..due.max(self.round + 1) {
            self.step *= self.effort.decay;
            self.round += 1;
        }
    }
}

/// Fills in the `excesses` of `tree`. Returns the tree's weight minus twice the sum of the
/// `penalties`.
fn measure(instance: &Instance, tree: &[Edge], penalties: &[f32], excesses: &mut [f32]) -> f64 {
    excesses.fill(-2.0);
    let mut total_cost = instance.base_cost() as f64 * instance.free_edge_count() as f64;
    for edge in tree {
        let [a, b] = edge.ends;
        excesses[a as usize] += 1.0;
        excesses[b as usize] += 1.0;
        total_cost +=
            if edge.is_fixed() { instance.cost(a, b) as f64 } else { f64::from(edge.cost) };
    }
    let cities = penalties.iter().zip(excesses.iter());
    total_cost + cities.map(|(penalty, excess)| f64::from(penalty * excess)).sum::<f64>()
}
