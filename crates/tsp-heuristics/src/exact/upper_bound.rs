//! Finds a good tour, which the dynamic programme uses as its upper bound.
//!
//! The method is an iterated local search on the exact weights, so it handles asymmetric costs and
//! missing roads. A move reverses a segment, or swaps two adjacent segments. No move removes a
//! fixed edge.

use tsp_core::{City, Instance, Random, Tour};

use super::weights::{Weight, Weights};

/// Returns a tour that is no heavier than `start`. `start` must contain the fixed edges.
pub(super) fn heuristic_tour(
    instance: &Instance,
    weights: &Weights,
    start: &Tour,
    kicks: usize,
) -> Tour {
    let descent = Descent { instance, weights };
    // A later call has more kicks, and must not repeat the earlier ones.
    let random = &mut Random::new(kicks as u64);
    let mut best = start.cities().to_vec();
    descent.descend(&mut best);
    for _ in 0..kicks {
        let mut cities = best.clone();
        descent.kick(&mut cities, random);
        descent.descend(&mut cities);
        if weights.of_tour(&cities) <= weights.of_tour(&best) {
            best = cities;
        }
    }
    Tour::new(best).expect("the moves keep every city")
}

struct Descent<'a> {
    instance: &'a Instance,
    weights: &'a Weights,
}

/// A leg of the tour that is not fixed, and so may be removed. `place` is the index of the city
/// `to`.
#[derive(Clone, Copy)]
struct Cut {
    place: usize,
    from: usize,
    to: usize,
    weight: Weight,
}

impl Descent<'_> {
    fn descend(&self, cities: &mut [City]) {
        loop {
            let cuts = self.cuts(cities);
            if !self.reverse_segment(cities, &cuts) && !self.swap_segments(cities, &cuts) {
                return;
            }
        }
    }

    fn cuts(&self, cities: &[City]) -> Vec<Cut> {
        let mut cuts = Vec::with_capacity(cities.len());
        let mut last = cities[cities.len() - 1];
        for (place, &city) in cities.iter().enumerate() {
            if !self.instance.fixed_edges().contains(last, city) {
                let (from, to) = (last as usize, city as usize);
                cuts.push(Cut { place, from, to, weight: self.weights.of_leg(from, to) });
            }
            last = city;
        }
        cuts
    }

    /// Makes the reversal that gains most, and returns whether any gains.
    fn reverse_segment(&self, cities: &mut [City], cuts: &[Cut]) -> bool {
        let has_directed_edges =
            !self.instance.is_symmetric() && !self.instance.fixed_edges().is_empty();
        if has_directed_edges {
            return false;
        }
        let leg = |from, to| self.weights.of_leg(from, to);
        let mut best = None;
        let mut best_gain = 0;
        for (index, a) in cuts.iter().enumerate() {
            // This is the gain from traversing the legs inside the segment backwards.
            let mut within = 0;
            for b in &cuts[index + 1..] {
                let gain = within + a.weight + b.weight - leg(a.from, b.from) - leg(a.to, b.to);
                if gain > best_gain {
                    best_gain = gain;
                    best = Some(a.place..b.place);
                }
                within += b.weight - leg(b.to, b.from);
            }
        }
        let Some(segment) = best else { return false };
        cities[segment].reverse();
        true
    }

    /// Makes the swap that gains most, and returns whether any gains.
    fn swap_segments(&self, cities: &mut [City], cuts: &[Cut]) -> bool {
        let leg = |from, to| self.weights.of_leg(from, to);
        let mut best = None;
        let mut best_gain = 0;
        for (first, a) in cuts.iter().enumerate() {
            for (second, b) in cuts.iter().enumerate().skip(first + 1) {
                let so_far = a.weight + b.weight - leg(a.from, b.to);
                for c in &cuts[second + 1..] {
                    let gain = so_far + c.weight - leg(c.from, a.to) - leg(b.from, c.to);
                    if gain > best_gain {
                        best_gain = gain;
                        best = Some([a.place, b.place, c.place]);
                    }
                }
            }
        }
        let Some([a, b, c]) = best else { return false };
        cities[a..c].rotate_left(b - a);
        true
    }

    /// Applies a double bridge, which puts three segments in the opposite order. No single move can
    /// undo it.
    fn kick(&self, cities: &mut [City], random: &mut Random) {
        let mut cuts = self.cuts(cities);
        random.shuffle(&mut cuts);
        let Some(chosen) = cuts.first_chunk::<4>() else { return };
        let mut places = chosen.map(|cut| cut.place);
        places.sort_unstable();
        let [a, b, c, d] = places;
        cities[a..c].rotate_left(b - a);
        cities[a..d].rotate_left(c - a);
    }
}
