//! Subgradient ascent (Held and Karp 1971): penalties that push a 1-tree towards being a tour.
//!
//! A city's *excess* is its degree in the minimum 1-tree, less 2. The excesses are a *subgradient*: they
//! say how fast this 1-tree's bound grows with each penalty. Each round moves the penalties a step that
//! way. The tree then changes and the bound may fall, so the steps shrink and the best penalties are kept.

use tsp_instance::{Instance, Interrupt, Interrupted, Timetable};

use super::clusters::Clusters;
use super::effort::Effort;
use super::one_tree::{Edge, Graph};

/// The share of the last direction that a step keeps. It lets a whole cluster's penalties drift
/// together, which plain steps do very slowly. A judgement, with no measurement on record.
const MOMENTUM: f32 = 0.9;
/// The weight of the newest degrees on top of that, which damps overshooting. Also a judgement.
const DAMPING: f32 = 0.2;

/// The penalties so far, and the state of their search.
#[derive(Debug, Clone)]
pub(super) struct Ascent {
    penalties: Vec<f32>,
    /// A moving average of each city's excess.
    velocities: Vec<f32>,
    /// The instance's typical step.
    unit: f32,
    /// The size of the next step, in that unit.
    step: f32,
    effort: Effort,
    /// The rounds so far, with those that were left out to keep to the timetable.
    round: usize,
    timetable: Option<Timetable>,
    /// The penalties that gave the heaviest 1-tree in the last climb.
    latest_penalties: Vec<f32>,
    /// The same among all that have been considered, and their bound.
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

    pub fn go_back_to_best(&mut self) {
        self.penalties.clone_from(&self.best_penalties);
        self.velocities.fill(0.0);
    }

    /// For when more edges are considered, so that the best bound may no longer hold.
    pub fn forget_best_bound(&mut self) {
        self.best_bound = f64::MIN;
    }

    /// Makes the latest penalties the best, if their minimum 1-tree `tree` says so. Returns their bound.
    pub fn consider(&mut self, instance: &Instance, tree: &[Edge]) -> f64 {
        let mut excesses = vec![0.0; self.penalties.len()];
        let bound = measure(instance, tree, &self.latest_penalties, &mut excesses);
        if bound > self.best_bound {
            self.best_bound = bound;
            self.best_penalties.clone_from(&self.latest_penalties);
        }
        bound
    }

    /// Goes on until the `last` round, on the edges of `graph`. Returns the best bound on those.
    pub fn climb(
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

    /// Turns the `excesses` into *pulls*, the directions in which the penalties then move.
    fn take_step(&mut self, excesses: &mut [f32], clusters: &mut Clusters) {
        let step = self.step * self.unit;
        let cities = self.penalties.iter_mut().zip(&mut self.velocities).zip(excesses.iter_mut());
        for ((penalty, velocity), excess) in cities {
            *velocity = MOMENTUM * *velocity + (1.0 - MOMENTUM) * *excess;
            let pull = *velocity + DAMPING * *excess;
            *penalty += step * pull;
            *excess = pull;
        }
        clusters.take_step(excesses, self.step, &mut self.penalties);
    }

    /// Shrinks the step by one round, or by as many as should have passed.
    fn advance(&mut self) {
        let progress = self.timetable.map_or(0.0, |timetable| timetable.progress());
        let due = (progress * self.effort.all_rounds() as f64) as usize;
        for _ in self.round..due.max(self.round + 1) {
            self.step *= self.effort.decay;
            self.round += 1;
        }
    }
}

/// Fills in the `excesses` of `tree`. Returns its weight, less twice the sum of the `penalties`.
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
