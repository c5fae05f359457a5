//! A lower bound on the weight that is needed to complete a path to a tour.
//!
//! A path through the remaining cities is a spanning tree of them. So their minimum spanning tree
//! plus the lightest leg home weighs no more than the rest of any tour. Each city has one *penalty*
//! for being left and one for being entered. Every tour pays each penalty once, so the bound holds
//! for any penalties, and a subgradient ascent chooses them to make it high (Held and Karp 1970).
//! Each edge of the tree counts in its lighter direction.
//!
//! Only the ascent's steps are real numbers. The bound itself is an exact sum.

use tsp_core::{City, Instance};

use super::Exact;
use super::sets::{members, only};
use super::weights::{MAX_WEIGHT, Weight, Weights};

/// Penalties have this many fractional bits if the weights leave room for them, because small
/// integer weights need fractional penalties. This value is not tuned.
const FRACTION_BITS: u32 = 10;
/// This is subtracted from a fixed edge's weight while a tree is chosen, so that the edge comes
/// before all others.
const FIXED_EDGE_BONUS: Weight = MAX_WEIGHT << 8;
/// The share of its previous direction that the ascent keeps. On 30 seeds of about twenty kinds of
/// instance with 17 cities, 0.8 and 0.9 were no faster.
const MOMENTUM: f64 = 0.5;

/// A pair of values for one city: one for leaving it, and one for entering it.
#[derive(Debug, Clone, Copy, Default)]
struct Sides<T> {
    leaving: T,
    entering: T,
}

/// The penalties and the penalised weights. They are fixed-point numbers, in which a weight is
/// shifted left by `fraction_bits`.
#[derive(Debug, Clone)]
pub(super) struct LowerBound {
    cities: usize,
    fraction_bits: u32,
    penalties: Vec<Sides<Weight>>,
    /// For each pair of cities, the weight of the lighter direction with its penalties. A fixed
    /// edge has [`FIXED_EDGE_BONUS`] subtracted.
    edges: Vec<Weight>,
    /// The leg home from each city, with its penalties.
    legs_home: Vec<Weight>,
    /// The sets of cities that the fixed edges allow just after home, and just before it.
    firsts: usize,
    lasts: usize,
}

/// The bound for one set of remaining cities.
pub(super) struct Remainder<'a> {
    bound: &'a LowerBound,
    /// This subtracts the entering penalty of every remaining city. The path has already entered
    /// one of them, so [`Self::may_beat`] adds that penalty back.
    weight: Weight,
}

impl Remainder<'_> {
    /// Whether a path that weighs `so_far`, on arriving at `city` of the remainder, may still
    /// become a tour that is lighter than `upper`.
    #[inline]
    pub fn may_beat(&self, so_far: Weight, city: usize, upper: Weight) -> bool {
        let LowerBound { fraction_bits, penalties, .. } = self.bound;
        self.weight + penalties[city].entering <= (upper - 1 - so_far) << fraction_bits
    }
}

impl LowerBound {
    /// The bound before any ascent.
    pub fn new(instance: &Instance, weights: &Weights) -> Self {
        let cities = instance.city_count();
        let (firsts, lasts) = beside_home(instance);
        let mut bound = Self {
            cities,
            fraction_bits: if weights.largest() < MAX_WEIGHT >> FRACTION_BITS {
                FRACTION_BITS
            } else {
                0
            },
            penalties: vec![Sides::default(); cities],
            edges: vec![0; cities * cities],
            legs_home: vec![0; cities],
            firsts,
            lasts,
        };
        bound.reduce_rows_and_columns(weights);
        bound.apply_penalties(instance, weights);
        bound
    }

    /// Returns the bound for visiting all of the cities that are `left` and then going home, or
    /// `None` if the fixed edges let none of them lead home.
    pub fn remainder(&self, left: usize) -> Option<Remainder<'_>> {
        let last = self.nearest_to_home(left)?;
        let tree = self.spanning_tree(left, |_, _| {});
        let penalties = self.penalties_of(left) + self.penalties[self.home()].entering;
        Some(Remainder { bound: self, weight: tree + self.legs_home[last] - penalties })
    }

    fn home(&self) -> usize {
        self.cities - 1
    }

    fn nearest_to_home(&self, left: usize) -> Option<usize> {
        members(left & self.lasts).min_by_key(|&city| self.legs_home[city])
    }

    fn penalties_of(&self, set: usize) -> Weight {
        members(set).map(|city| self.penalties[city].leaving + self.penalties[city].entering).sum()
    }

    /// The weight of the lightest tree on `set` that has its fixed edges, by Prim's algorithm.
    fn spanning_tree(&self, set: usize, mut on_edge: impl FnMut(usize, usize)) -> Weight {
        // The cities outside the tree, each with its lightest edge into it and that edge's other
        // end.
        let mut outside = [0; Exact::MAX_CITIES];
        let mut lightest = [Weight::MAX; Exact::MAX_CITIES];
        let mut parents = [0; Exact::MAX_CITIES];
        let mut count = 0;
        let mut cities = members(set);
        let Some(mut newest) = cities.next() else { return 0 };
        for city in cities {
            outside[count] = city;
            count += 1;
        }
        let mut total = 0;
        while count > 0 {
            let edges = &self.edges[newest * self.cities..][..self.cities];
            let mut nearest = 0;
            let mut least = Weight::MAX;
            for place in 0..count {
                let edge = edges[outside[place]];
                parents[place] = if edge < lightest[place] { newest } else { parents[place] };
                lightest[place] = edge.min(lightest[place]);
                nearest = if lightest[place] < least { place } else { nearest };
                least = least.min(lightest[place]);
            }
            let is_fixed = least < -FIXED_EDGE_BONUS / 2;
            total += if is_fixed { least + FIXED_EDGE_BONUS } else { least };
            newest = outside[nearest];
            on_edge(parents[nearest], newest);
            count -= 1;
            outside[nearest] = outside[count];
            lightest[nearest] = lightest[count];
            parents[nearest] = parents[count];
        }
        total
    }

    #[inline]
    fn leg(&self, weights: &Weights, from: usize, to: usize) -> Weight {
        let penalties = self.penalties[from].leaving + self.penalties[to].entering;
        (weights.of_leg(from, to) << self.fraction_bits) + penalties
    }

    fn apply_penalties(&mut self, instance: &Instance, weights: &Weights) {
        let cities = self.cities;
        for a in 0..self.home() {
            self.legs_home[a] = self.leg(weights, a, self.home());
            for b in 0..a {
                let edge = self.leg(weights, a, b).min(self.leg(weights, b, a));
                self.edges[a * cities + b] = edge;
                self.edges[b * cities + a] = edge;
            }
        }
        for &(a, b) in instance.fixed_edges().edges() {
            let (a, b) = (a as usize, b as usize);
            let mut edge = self.leg(weights, a, b);
            if instance.is_symmetric() {
                edge = edge.min(self.leg(weights, b, a));
            }
            self.edges[a * cities + b] = edge - FIXED_EDGE_BONUS;
            self.edges[b * cities + a] = edge - FIXED_EDGE_BONUS;
        }
    }

    /// Sets initial penalties that give each city an outgoing and an incoming leg of zero weight.
    /// The ascent would be slow to find such penalties for a city that is far from the rest.
    fn reduce_rows_and_columns(&mut self, weights: &Weights) {
        let cities = self.cities;
        let others = |city: usize| (0..cities).filter(move |&other| other != city);
        // The first pass applies only half of each reduction. Otherwise the cities that come first
        // would take all of it.
        for divisor in [2, 1] {
            for city in 0..cities {
                let out = others(city).map(|to| self.leg(weights, city, to)).min();
                let back = others(city).map(|from| self.leg(weights, from, city)).min();
                let Sides { leaving, entering } = &mut self.penalties[city];
                *leaving = clamp_penalty(*leaving - out.unwrap_or(0) / divisor);
                *entering = clamp_penalty(*entering - back.unwrap_or(0) / divisor);
            }
        }
    }

    /// Raises the penalties where the tree has too many legs, and lowers them where it has none.
    /// `upper` is the weight of some tour.
    pub fn ascend(&mut self, instance: &Instance, weights: &Weights, upper: Weight, rounds: usize) {
        let mut best = Weight::MIN;
        let mut best_penalties = self.penalties.clone();
        let mut direction = vec![Sides::<f64>::default(); self.cities];
        for _ in 0..rounds {
            self.apply_penalties(instance, weights);
            let Some((weight, excess)) = self.one_tree(instance, weights) else { break };
            if weight > best {
                best = weight;
                best_penalties.clone_from(&self.penalties);
            }
            let mut norm = 0.0;
            for (direction, excess) in direction.iter_mut().zip(excess) {
                direction.leaving = MOMENTUM * direction.leaving + excess.leaving;
                direction.entering = MOMENTUM * direction.entering + excess.entering;
                norm += direction.leaving * direction.leaving;
                norm += direction.entering * direction.entering;
            }
            if best > (upper - 1) << self.fraction_bits || norm == 0.0 {
                break;
            }
            // This step would close the gap between the bounds if the tree did not change.
            let step = ((upper << self.fraction_bits) - best) as f64 / norm;
            let moved = |penalty: Weight, direction: f64| {
                clamp_penalty(penalty.saturating_add((step * direction) as Weight))
            };
            for (penalty, direction) in self.penalties.iter_mut().zip(&direction) {
                penalty.leaving = moved(penalty.leaving, direction.leaving);
                penalty.entering = moved(penalty.entering, direction.entering);
            }
        }
        self.penalties = best_penalties;
        self.apply_penalties(instance, weights);
    }

    /// Returns the bound for a whole tour, and each city's excess of outgoing and incoming legs in
    /// the 1-tree.
    fn one_tree(
        &self,
        instance: &Instance,
        weights: &Weights,
    ) -> Option<(Weight, Vec<Sides<f64>>)> {
        let home = self.home();
        let others = only(home) - 1;
        let last = self.nearest_to_home(others)?;
        let firsts = members(self.firsts & !only(last));
        let first = firsts.min_by_key(|&city| self.leg(weights, home, city))?;

        let mut excess = vec![Sides { leaving: -1.0, entering: -1.0 }; self.cities];
        let mut count_leg = |from: usize, to: usize| {
            // With symmetric weights a leg counts half each way, so a city's penalties stay equal.
            let backwards = if instance.is_symmetric() { 0.5 } else { 0.0 };
            excess[from].leaving += 1.0 - backwards;
            excess[to].entering += 1.0 - backwards;
            excess[to].leaving += backwards;
            excess[from].entering += backwards;
        };
        count_leg(home, first);
        count_leg(last, home);
        let tree = self.spanning_tree(others, |a, b| {
            let edge = self.edges[a * self.cities + b];
            let forwards = self.leg(weights, a, b);
            if edge == forwards || edge == forwards - FIXED_EDGE_BONUS {
                count_leg(a, b);
            } else {
                count_leg(b, a);
            }
        });
        let legs = tree + self.leg(weights, home, first) + self.legs_home[last];
        Some((legs - self.penalties_of(others | only(home)), excess))
    }
}

/// Limits a penalty, so that sums of penalties cannot overflow.
fn clamp_penalty(penalty: Weight) -> Weight {
    penalty.clamp(-MAX_WEIGHT, MAX_WEIGHT)
}

/// Returns the set of cities that may come right after home, and the set that may come right before
/// it. A symmetric tour can be reversed, so a fixed edge at home may be given either direction.
fn beside_home(instance: &Instance) -> (usize, usize) {
    let home = instance.city_count() - 1;
    let fixed = instance.fixed_edges();
    let mut firsts = only(home) - 1;
    let mut lasts = firsts;
    for (index, partner) in fixed.partners(home as City).enumerate() {
        let leads_home = if instance.is_symmetric() {
            index == 0
        } else {
            fixed.edges().contains(&(partner, home as City))
        };
        if leads_home {
            lasts = only(partner as usize);
        } else {
            firsts = only(partner as usize);
        }
    }
    (firsts, lasts)
}
