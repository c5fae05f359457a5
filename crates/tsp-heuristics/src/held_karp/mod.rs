//! Held and Karp's 1-trees: a lower bound, and the best guide to which edges a short tour has.

mod alpha;
mod ascent;
mod one_tree;

use tsp_instance::{CandidateRule, Candidates, City, Instance, Interrupt, Tour, knob};

use self::alpha::Bottlenecks;
use self::ascent::Ascent;
use self::one_tree::{Edge, Graph};
use crate::greedy_unless_interrupted;

/// Candidates ranked by alpha-nearness.
pub fn alpha_candidates(instance: &Instance, interrupt: &Interrupt) -> Option<Candidates> {
    let width = knob!("K", 12) as usize;
    let pool = Candidates::unless_interrupted(instance, CandidateRule::Quadrant(knob!("POOL", 32) as usize), interrupt)?;
    let tour = greedy_unless_interrupted(instance, &pool, interrupt)?;
    let unit = pool.typical_step(instance) as f32;
    let mut ascent = Ascent::new(instance.city_count());
    let mut wide = Graph::new(instance, &pool, &tour);
    let rounds = knob!("ROUNDS", 100) as usize;
    let phases = knob!("PHASES", 2) as usize;
    let (s0, s1) = (knob!("S0", 2) as f32 * unit, knob!("S1", 0.01) as f32 * unit);
    let at = |phase: usize| s0 * (s1 / s0).powf(phase as f32 / phases as f32);
    for phase in 0..phases {
        let nearest = most_promising(instance, &pool, &mut wide, &ascent.best_penalties, knob!("AW", 6) as usize, &tour, interrupt)?;
        ascent.best_bound = f64::MIN;
        ascent.climb(instance, &mut Graph::new(instance, &nearest, &tour), rounds / phases, [at(phase), at(phase + 1)], interrupt)?;
    }
    let c = most_promising(instance, &pool, &mut wide, &ascent.best_penalties, width, &tour, interrupt)?;
    Some(c.with_penalties(ascent.best_penalties.iter().map(|&p| (p * knob!("PI", 1) as f32).round() as i64).collect()))
}

fn most_promising(instance: &Instance, pool: &Candidates, graph: &mut Graph, penalties: &[f32], width: usize, _: &Tour, interrupt: &Interrupt) -> Option<Candidates> {
    let mut tree = Vec::new();
    graph.one_tree(penalties, &mut tree);
    let bottlenecks = Bottlenecks::new(&tree, penalties);
    let mut offers: Vec<Vec<(f32, City)>> = vec![Vec::with_capacity(width + 1); instance.city_count()];
    let mix = knob!("MIX", 0.0) as f32;
    for &Edge { ends: [a, b], cost } in graph.edges() {
        if cost == f32::NEG_INFINITY { continue; }
        let weight = Edge { ends: [a, b], cost }.weight(penalties);
        let alpha = (weight - bottlenecks.displaced_by(a, b)).max(0.0) + mix * cost;
        for (from, to) in [(a, b), (b, a)] {
            let list = &mut offers[from as usize];
            if list.len() < width || alpha < list[width - 1].0 {
                list.insert(list.partition_point(|offer| offer.0 <= alpha), (alpha, to));
                list.truncate(width);
            }
        }
    }
    let _ = pool;
    Candidates::from_fn(instance, width, interrupt, |city, list| list.extend(offers[city as usize].iter().map(|offer| offer.1)))
}
