//! Computes a lower bound in exact integer arithmetic.
//!
//! Give each vertex any *price* (a dual value), and each cut any price of 0 or more. An edge's
//! *reduced cost* is its weight, minus the prices of its ends, minus each cut's price times the
//! edge's coefficient in that cut. A tour has two edges at each vertex and satisfies every cut, so
//!
//! ```text
//! tour weight ≥ 2 × Σ vertex price + Σ (cut price × right side) + Σ reduced cost of its edges
//! ```
//!
//! The last term is at least the sum of all negative reduced costs. The linear programme only
//! suggests the prices. If it suggests bad ones, the bound is weak but still valid.

use crate::cuts::{Cut, Place};
use crate::graph::Edge;
use crate::lists::Lists;
use crate::units::Weight;

/// A fixed-point number: a weight times 2²⁴, so that rounding the prices loses little.
pub type FixedPoint = i128;
const FRACTION_BITS: u32 = 24;
/// Prices that add up to more than this are not used. A coefficient or a shift is below 2⁷ and
/// there are fewer than 2¹⁷ vertices, so nothing in this module overflows.
const MAX_TOTAL_PRICE: f64 = (1u128 << 98) as f64;

pub fn to_fixed_point(weight: Weight) -> FixedPoint {
    weight << FRACTION_BITS
}

/// Rounds `bound` up to an integer weight.
pub fn rounded_up(bound: FixedPoint) -> Weight {
    (bound >> FRACTION_BITS) + Weight::from(bound & (to_fixed_point(1) - 1) != 0)
}

/// A cut's row in the linear programme, with its price. The row is the cut minus each member's
/// degree equation times that member's shift (see `rows`).
pub struct PricedRow<'a> {
    pub cut: &'a Cut,
    pub shifts: &'a [i8],
    pub price: f64,
}

#[derive(Debug)]
pub struct Certificate {
    /// The part of the bound that depends on no edge.
    pub constant: FixedPoint,
    /// For each vertex, the amount that the prices subtract from an edge at it, if the edge's other
    /// end is in none of its cuts.
    potentials: Vec<FixedPoint>,
    cut_prices: Vec<FixedPoint>,
    /// For each vertex, the cuts with a positive price that it is a member of. Each entry is an
    /// index into `cut_prices`, and the vertex's place in that cut.
    places: Lists<(u32, Place)>,
}

impl Certificate {
    /// Builds the certificate from prices that are in the same unit as the weights.
    pub fn new(vertex_prices: &[f64], rows: &[PricedRow<'_>]) -> Self {
        let prices = vertex_prices.iter().chain(rows.iter().map(|row| &row.price));
        let total = prices.map(|price| price.abs()).sum::<f64>() * to_fixed_point(1) as f64;
        let exact = |price: f64| {
            if total <= MAX_TOTAL_PRICE {
                (price * to_fixed_point(1) as f64).round() as FixedPoint
            } else {
                0
            }
        };
        let mut potentials: Vec<FixedPoint> =
            vertex_prices.iter().map(|&price| exact(price)).collect();
        let mut constant = 2 * potentials.iter().sum::<FixedPoint>();
        let mut cut_prices = Vec::new();
        let mut cuts = Vec::new();
        for row in rows {
            let price = exact(row.price);
            if price <= 0 {
                continue;
            }
            let mut right_side = row.cut.right_side();
            for (&(vertex, place), &shift) in row.cut.members().iter().zip(row.shifts) {
                potentials[vertex as usize] +=
                    price * FixedPoint::from(place.depth() - i32::from(shift));
                right_side -= 2 * i32::from(shift);
            }
            constant += price * FixedPoint::from(right_side);
            cut_prices.push(price);
            cuts.push(row.cut);
        }
        let places = (0..).zip(&cuts).flat_map(|(index, cut)| {
            cut.members().iter().map(move |&(vertex, place)| (vertex as usize, (index, place)))
        });
        Self { constant, places: Lists::grouped(potentials.len(), places), potentials, cut_prices }
    }

    pub fn reduced_cost(&self, edge: Edge, weight: Weight) -> FixedPoint {
        self.reduced_cost_up_to(edge, weight, FixedPoint::MAX)
            .expect("nothing is above the largest")
    }

    /// Returns the reduced cost, or `None` if it is above `max`. That is true of most edges, and
    /// is detected early.
    #[inline]
    pub fn reduced_cost_up_to(
        &self,
        Edge(a, b): Edge,
        weight: Weight,
        max: FixedPoint,
    ) -> Option<FixedPoint> {
        let [a, b] = [a as usize, b as usize];
        let mut cost = to_fixed_point(weight) - self.potentials[a] - self.potentials[b];
        // A cut that contains both ends can only raise the cost, so the loop can stop early.
        let mut others = &self.places[b];
        for &(cut, place) in &self.places[a] {
            if cost > max {
                return None;
            }
            while others.first().is_some_and(|other| other.0 < cut) {
                others = &others[1..];
            }
            let Some(&(other_cut, other)) = others.first() else { break };
            if other_cut == cut {
                let overlap = place.depth() + other.depth() - place.coefficient(other);
                cost += self.cut_prices[cut as usize] * FixedPoint::from(overlap);
            }
        }
        (cost <= max).then_some(cost)
    }
}

#[cfg(test)]
mod tests {
    use tsp_core::Random;

    use super::*;
    use crate::cuts::Places;

    /// The bound is the Lagrangian: for any values with two at each vertex, weight = bound + price
    /// × slack.
    #[test]
    fn a_tours_weight_is_the_constant_its_reduced_costs_and_its_priced_slacks() {
        let tooth = |a: &[u32], b: &[u32]| [a.to_vec(), b.to_vec()];
        let teeth = [tooth(&[0], &[3, 6]), tooth(&[1, 0], &[4]), tooth(&[2], &[5])];
        let cuts = [Cut::new(&[0, 1, 2], &teeth, 8).unwrap(), Cut::subtour(&[1, 4, 7], 8).unwrap()];
        for seed in 0..50 {
            let random = &mut Random::new(seed);
            let mut draw = || random.below(21) as i8 - 10;
            let shifts = [(); 2].map(|()| [(); 8].map(|()| draw()));
            let vertex_prices = [(); 8].map(|()| f64::from(draw()) / 3.0);
            let rows = [0, 1].map(|it| PricedRow {
                cut: &cuts[it],
                shifts: &shifts[it],
                price: draw().into(),
            });
            let certificate = Certificate::new(&vertex_prices, &rows);
            let mut order = [0, 1, 2, 3, 4, 5, 6, 7];
            random.shuffle(&mut order);
            let edges =
                [0, 1, 2, 3, 4, 5, 6, 7].map(|it| Edge::new(order[it], order[(it + 1) % 8]));
            let mut total = certificate.constant;
            total +=
                edges.iter().map(|&edge| certificate.reduced_cost(edge, 5)).sum::<FixedPoint>();
            for row in &rows {
                let sum: i32 = Places::new(8).with(row.cut, |at| {
                    edges.iter().map(|it| at[it.0 as usize].coefficient(at[it.1 as usize])).sum()
                });
                total += to_fixed_point(row.price.max(0.0) as Weight)
                    * FixedPoint::from(sum - row.cut.right_side());
            }
            assert_eq!(total, to_fixed_point(8 * 5));
        }
    }

    #[test]
    fn prices_that_are_no_numbers_count_as_none() {
        for wild in [f64::NAN, f64::INFINITY, -1e300] {
            let certificate = Certificate::new(&[1.0, wild, 2.0], &[]);
            assert_eq!(
                (certificate.constant, certificate.reduced_cost(Edge(0, 1), 7)),
                (0, to_fixed_point(7))
            );
        }
    }

    #[test]
    fn a_bound_is_rounded_up() {
        assert_eq!(
            [
                to_fixed_point(3),
                to_fixed_point(3) + 1,
                to_fixed_point(-3) + 1,
                to_fixed_point(-3) - 1
            ]
            .map(rounded_up),
            [3, 4, -2, -3]
        );
    }
}
