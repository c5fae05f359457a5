//! Subgradient ascent (Held and Karp 1971): penalties that push a 1-tree towards being a tour.

use tsp_instance::{Instance, Interrupt};

use super::one_tree::{Edge, Graph};

/// The share of the last direction that a step keeps. It lets a whole cluster's penalties drift
/// together, which plain steps do very slowly.
const MOMENTUM: f32 = 0.9;
/// The weight of the newest degrees on top of that, which damps overshooting.
const DAMPING: f32 = 0.2;

/// The penalties so far, and the state of their search.
#[derive(Debug, Clone)]
pub(super) struct Ascent {
    penalties: Vec<f32>,
    velocities: Vec<f32>,
    step: f32,
    decay: f32,
    best_penalties: Vec<f32>,
}

impl Ascent {
    /// An ascent whose step shrinks from `first_step`, by the factor `decay` in each round.
    pub fn new(cities: usize, first_step: f32, decay: f32) -> Self {
        let zeros = vec![0.0; cities];
        Self {
            penalties: zeros.clone(),
            velocities: zeros.clone(),
            step: first_step,
            decay,
            best_penalties: zeros,
        }
    }

    /// The penalties that gave the heaviest 1-tree in the last climb.
    pub fn best_penalties(&self) -> &[f32] {
        &self.best_penalties
    }

    pub fn climb(
        &mut self,
        instance: &Instance,
        graph: &mut Graph,
        rounds: usize,
        interrupt: &Interrupt,
    ) -> Option<()> {
        let (mut tree, mut excesses) = (Vec::new(), vec![0.0f32; self.penalties.len()]);
        let mut best = f64::MIN;
        for _ in 0..rounds {
            graph.one_tree(&self.penalties, &mut tree);
            excesses.fill(-2.0);
            let mut weight = 0.0;
            for &Edge { ends: [a, b], cost } in &tree {
                excesses[a as usize] += 1.0;
                excesses[b as usize] += 1.0;
                weight +=
                    if cost.is_finite() { f64::from(cost) } else { instance.cost(a, b) as f64 };
            }
            weight += self
                .penalties
                .iter()
                .zip(&excesses)
                .map(|(penalty, excess)| f64::from(penalty * excess))
                .sum::<f64>();
            if weight > best {
                best = weight;
                self.best_penalties.clone_from(&self.penalties);
            }
            for ((penalty, velocity), excess) in
                self.penalties.iter_mut().zip(&mut self.velocities).zip(&excesses)
            {
                *velocity = MOMENTUM * *velocity + (1.0 - MOMENTUM) * excess;
                *penalty += self.step * (*velocity + DAMPING * excess);
            }
            self.step *= self.decay;
            (!interrupt.is_due()).then_some(())?;
        }
        Some(())
    }
}
