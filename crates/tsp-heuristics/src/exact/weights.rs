//! The distances as 128-bit integers, so that a proof rests on the user's own numbers and not on
//! rounded costs.

use tsp_core::{City, Instance, Length};

pub(super) type Weight = i128;

/// A distance's weight has at most this many bits. Of the 127 available bits, 6 more are for
/// [`MISSING_ROAD`] and 5 for a sum of up to 32 legs, which leaves 2 for the lower bound's
/// penalties.
const MAX_WEIGHT_BITS: i32 = 114;
pub(super) const MAX_WEIGHT: Weight = 1 << MAX_WEIGHT_BITS;
/// The weight of a missing road. It is more than any tour could save by using one.
const MISSING_ROAD: Weight = MAX_WEIGHT << 6;

/// `weights[to][from]` is the weight of that leg.
#[derive(Debug, Clone)]
pub(super) struct Weights(Vec<Vec<Weight>>);

impl Weights {
    /// The costs that other searches see.
    pub fn costs(instance: &Instance) -> Self {
        Self::tabulate(instance, |from, to| instance.cost(from, to).into())
    }

    /// Returns the exact distances, as multiples of the lowest bit that is set in any of them. A
    /// distance that is too large is capped at [`MAX_WEIGHT`], so a lightest tour that uses no
    /// capped edge is still a shortest one. Returns `None` if a negative distance is too large in
    /// magnitude.
    pub fn unrounded(instance: &Instance) -> Option<Self> {
        let cities = 0..instance.city_count() as City;
        let pairs = cities.clone().flat_map(|from| cities.clone().map(move |to| (from, to)));
        let distances = pairs.filter_map(|(from, to)| instance.leg(from, to)).map(Binary::of);
        let lowest_bit = distances.filter(|it| it.odd != 0).map(|it| it.exponent).min();
        let weights = Self::tabulate(instance, |from, to| match instance.leg(from, to) {
            Some(distance) => Binary::of(distance).in_units_of(lowest_bit.unwrap_or(0)),
            None => MISSING_ROAD,
        });
        let has_raised_edge = weights.0.iter().flatten().any(|&weight| weight == -MAX_WEIGHT);
        if has_raised_edge { None } else { Some(weights) }
    }

    /// The weight of the leg from each city to `to`.
    #[inline]
    pub fn of_legs_to(&self, to: usize) -> &[Weight] {
        &self.0[to]
    }

    #[inline]
    pub fn of_leg(&self, from: usize, to: usize) -> Weight {
        self.0[to][from]
    }

    /// The weight of the round trip through `cities`.
    pub fn of_tour(&self, cities: &[City]) -> Weight {
        let legs = cities.iter().zip(cities.iter().cycle().skip(1));
        legs.map(|(&from, &to)| self.of_leg(from as usize, to as usize)).sum()
    }

    /// The largest magnitude.
    pub fn largest(&self) -> Weight {
        self.0.iter().flatten().map(|weight| weight.abs()).max().unwrap_or(0)
    }

    fn tabulate(instance: &Instance, weight: impl Fn(City, City) -> Weight) -> Self {
        let cities = 0..instance.city_count() as City;
        let arrivals = |to: City| cities.clone().map(|from| weight(from, to)).collect();
        Self(cities.clone().map(arrivals).collect())
    }

    /// Whether a lightest tour with these `edges` proves something: either that it is a shortest
    /// tour, or that no tour exists. It proves nothing if its heaviest edge was capped.
    pub fn prove(&self, edges: impl Iterator<Item = (City, City)>) -> bool {
        let heaviest = edges.map(|(from, to)| self.0[to as usize][from as usize]).max();
        heaviest != Some(MAX_WEIGHT)
    }
}

/// The number `odd` times 2 to the `exponent`.
struct Binary {
    odd: i64,
    exponent: i32,
}

impl Binary {
    fn of(distance: Length) -> Self {
        let (whole, exponent) = match distance {
            Length::Integer(whole) => (whole, 0),
            Length::Real(real) => {
                // An `f64` is a sign, 11 bits of biased exponent, and 52 bits of fraction. The
                // fraction follows an implicit 1, unless the exponent's bits are all 0.
                let biased = (real.to_bits() >> 52 & 0x7ff) as i32;
                let fraction = (real.to_bits() & ((1 << 52) - 1)) as i64;
                let size = if biased == 0 { fraction } else { fraction | 1 << 52 };
                (if real < 0.0 { -size } else { size }, biased.max(1) - 1075)
            }
        };
        let zeros = if whole == 0 { 0 } else { whole.trailing_zeros() };
        Self { odd: whole >> zeros, exponent: exponent + zeros as i32 }
    }

    /// Returns the number as a multiple of 2 to the power `lowest_bit`, capped in magnitude at
    /// [`MAX_WEIGHT`].
    fn in_units_of(self, lowest_bit: i32) -> Weight {
        let Some(highest_bit) = self.odd.unsigned_abs().checked_ilog2() else { return 0 };
        let shift = self.exponent - lowest_bit;
        if highest_bit as i32 + shift < MAX_WEIGHT_BITS {
            Weight::from(self.odd) << shift
        } else {
            MAX_WEIGHT * Weight::from(self.odd.signum())
        }
    }
}
