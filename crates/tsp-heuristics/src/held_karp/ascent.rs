//! Subgradient ascent (Held and Karp 1971): penalties that push a 1-tree towards being a tour.

use tsp_instance::{Instance, Interrupt, knob};

use super::one_tree::{Edge, Graph};

/// The penalties so far, and the state of their search.
#[derive(Debug, Clone)]
pub(super) struct Ascent {
    penalties: Vec<f32>,
    velocities: Vec<f32>,
    pub best_penalties: Vec<f32>,
    pub best_bound: f64,
}

impl Ascent {
    pub fn new(cities: usize) -> Self {
        let zeros = vec![0.0; cities];
        Self { penalties: zeros.clone(), velocities: zeros.clone(), best_penalties: zeros, best_bound: f64::MIN }
    }

    /// Takes `rounds` steps, whose size falls evenly on a log scale between the two `steps`.
    pub fn climb(&mut self, instance: &Instance, graph: &mut Graph, rounds: usize, steps: [f32; 2], interrupt: &Interrupt) -> Option<()> {
        let mut tree: Vec<Edge> = Vec::new();
        let mut excess = vec![0i32; self.penalties.len()];
        let decay = (steps[1] / steps[0]).powf(1.0 / rounds as f32);
        let mut step = steps[0];
        let momentum = knob!("MOM", 0.9) as f32;
        let look = knob!("LOOK", 0.2) as f32;
        for _ in 0..rounds {
            if interrupt.is_due() {
                return None;
            }
            graph.one_tree(&self.penalties, &mut tree);
            excess.fill(-2);
            let mut bound = 0.0;
            for &Edge { ends: [a, b], cost } in &tree {
                excess[a as usize] += 1;
                excess[b as usize] += 1;
                bound += if cost.is_finite() { f64::from(cost) } else { instance.cost(a, b) as f64 };
            }
            bound += self.penalties.iter().zip(&excess).map(|(&p, &e)| f64::from(p * e as f32)).sum::<f64>();
            if bound > self.best_bound {
                self.best_bound = bound;
                self.best_penalties.clone_from(&self.penalties);
            }
            for ((penalty, velocity), &excess) in self.penalties.iter_mut().zip(&mut self.velocities).zip(&excess) {
                *velocity = momentum * *velocity + (1.0 - momentum) * excess as f32;
                *penalty += step * (*velocity + look * excess as f32);
            }
            step *= decay;
        }
        Some(())
    }
}
