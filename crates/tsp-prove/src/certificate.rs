//! A lower bound that rests on integers alone.
//!
//! Give each vertex any price, and each cut any price of 0 or more. An edge's *reduced cost* is its weight less
//! the prices of its ends, and less each cut's price times its coefficient there. A tour has two edges at each vertex
//! and keeps every cut, so
//!
//! ```text
//! its weight ≥ 2 × the vertices' prices + each cut's price × its least + its edges' reduced costs
//! ```
//!
//! and the last term is at least the sum of all the negative ones. The linear programme only suggests the
//! prices. If it suggests bad ones, the bound is weak but true.

use crate::cuts::{Cut, Place};
use crate::graph::Edge;
use crate::lists::Lists;
use crate::units::Weight;

/// A weight times 2²⁴, so that rounding the prices loses little.
pub type Fine = i128;
const FRACTION_BITS: u32 = 24;
/// Prices that add up to more than this are not used. A coefficient or a shift is below 2⁷ and there are
/// fewer than 2¹⁷ vertices, so nothing in this module overflows.
const LARGEST_TOTAL: f64 = (1u128 << 98) as f64;

pub fn fine(weight: Weight) -> Fine {
    weight << FRACTION_BITS
}

/// The least weight that is not below `bound`.
pub fn rounded_up(bound: Fine) -> Weight {
    (bound >> FRACTION_BITS) + Weight::from(bound & (fine(1) - 1) != 0)
}

/// A cut's row of the linear programme: the cut, less each member's equation times its shift.
pub struct PricedRow<'a> {
    pub cut: &'a Cut,
    pub shifts: &'a [i8],
    pub price: f64,
}

#[derive(Debug)]
pub struct Certificate {
    /// The part of the bound that depends on no edge.
    pub constant: Fine,
    /// For each vertex, what the prices take off an edge whose other end is in none of its cuts.
    potentials: Vec<Fine>,
    cut_prices: Vec<Fine>,
    /// For each vertex, its place in each cut that has a price, with the index of that.
    places: Lists<(u32, Place)>,
}

impl Certificate {
    /// The prices are in weights.
    pub fn new(vertex_prices: &[f64], rows: &[PricedRow<'_>]) -> Self {
        let prices = vertex_prices.iter().chain(rows.iter().map(|row| &row.price));
        let total = prices.map(|price| price.abs()).sum::<f64>() * fine(1) as f64;
        let exact = |price: f64| {
            if total <= LARGEST_TOTAL { (price * fine(1) as f64).round() as Fine } else { 0 }
        };
        let mut potentials: Vec<Fine> = vertex_prices.iter().map(|&price| exact(price)).collect();
        let mut constant = 2 * potentials.iter().sum::<Fine>();
        let mut cut_prices = Vec::new();
        let mut cuts = Vec::new();
        for row in rows {
            let price = exact(row.price);
            if price <= 0 {
                continue;
            }
            let mut least = row.cut.least();
            for (&(vertex, place), &shift) in row.cut.members().iter().zip(row.shifts) {
                potentials[vertex as usize] += price * Fine::from(place.depth() - i32::from(shift));
                least -= 2 * i32::from(shift);
            }
            constant += price * Fine::from(least);
            cut_prices.push(price);
            cuts.push(row.cut);
        }
        let places = (0..).zip(&cuts).flat_map(|(index, cut)| {
            cut.members().iter().map(move |&(vertex, place)| (vertex as usize, (index, place)))
        });
        Self { constant, places: Lists::grouped(potentials.len(), places), potentials, cut_prices }
    }

    pub fn reduced_cost(&self, edge: Edge, weight: Weight) -> Fine {
        self.reduced_cost_up_to(edge, weight, Fine::MAX).expect("nothing is above the largest")
    }

    /// The reduced cost, unless it is above `most`. Most edges are, and that is seen quickly.
    #[inline]
    pub fn reduced_cost_up_to(&self, Edge(a, b): Edge, weight: Weight, most: Fine) -> Option<Fine> {
        let [a, b] = [a as usize, b as usize];
        let mut cost = fine(weight) - self.potentials[a] - self.potentials[b];
        // Each cut that has both ends can only give something back.
        let mut others = &self.places[b];
        for &(cut, place) in &self.places[a] {
            if cost > most {
                return None;
            }
            while others.first().is_some_and(|other| other.0 < cut) {
                others = &others[1..];
            }
            let Some(&(other_cut, other)) = others.first() else { break };
            if other_cut == cut {
                let overlap = place.depth() + other.depth() - place.coefficient(other);
                cost += self.cut_prices[cut as usize] * Fine::from(overlap);
            }
        }
        (cost <= most).then_some(cost)
    }
}

#[cfg(test)]
mod tests {
    use tsp_instance::Random;

    use super::*;
    use crate::cuts::Places;

    /// The bound is the Lagrangian: for any values with two at each vertex, weight = bound + price × slack.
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
            total += edges.iter().map(|&edge| certificate.reduced_cost(edge, 5)).sum::<Fine>();
            for row in &rows {
                let sum: i32 = Places::new(8).with(row.cut, |at| {
                    edges.iter().map(|it| at[it.0 as usize].coefficient(at[it.1 as usize])).sum()
                });
                total += fine(row.price.max(0.0) as Weight) * Fine::from(sum - row.cut.least());
            }
            assert_eq!(total, fine(8 * 5));
        }
    }

    #[test]
    fn prices_that_are_no_numbers_count_as_none() {
        for wild in [f64::NAN, f64::INFINITY, -1e300] {
            let certificate = Certificate::new(&[1.0, wild, 2.0], &[]);
            assert_eq!(
                (certificate.constant, certificate.reduced_cost(Edge(0, 1), 7)),
                (0, fine(7))
            );
        }
    }

    #[test]
    fn a_bound_is_rounded_up() {
        assert_eq!(
            [fine(3), fine(3) + 1, fine(-3) + 1, fine(-3) - 1].map(rounded_up),
            [3, 4, -2, -3]
        );
    }
}
