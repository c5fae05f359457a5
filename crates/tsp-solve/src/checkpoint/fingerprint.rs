//! The hash that ties a version 2 checkpoint to its instance. Any change to it needs a new version.

use rayon::prelude::*;

use crate::{City, Instance, Length};

/// A graph with more cities is hashed by its list of roads instead of its full matrix.
const MAX_CITIES_HASHED_BY_ROWS: City = 20_000;

/// Hashes the coordinates or distances as the user gave them, independently of how a search scales
/// them.
pub(crate) fn fingerprint(instance: &Instance) -> u64 {
    let cities = instance.city_count() as City;
    let mut hash = Hash::default();
    hash.add(cities.into());
    if let Some(points) = instance.points()
        && let Some(metric) = instance.metric()
    {
        metric.name().bytes().for_each(|byte| hash.add(byte.into()));
        points.iter().flatten().for_each(|&value| hash.add_real(value));
    } else if cities > MAX_CITIES_HASHED_BY_ROWS && instance.has_missing_roads() {
        for (from, to, length) in instance.roads() {
            hash.add(u64::from(from) << 32 | u64::from(to));
            hash.add_length(length);
        }
    } else {
        let rows: Vec<u64> = (0..cities).into_par_iter().map(|from| row(instance, from)).collect();
        rows.into_iter().for_each(|row| hash.add(row));
    }
    for &(a, b) in instance.fixed_edges().edges() {
        hash.add(a.into());
        hash.add(b.into());
    }
    hash.0
}

fn row(instance: &Instance, from: City) -> u64 {
    let mut hash = Hash::default();
    for to in 0..instance.city_count() as City {
        hash.add_length(instance.leg(from, to).unwrap_or(Length::Real(f64::INFINITY)));
    }
    hash.0
}

#[derive(Default)]
struct Hash(u64);

impl Hash {
    /// Mixes in `number` with a step of SplitMix64, so that each of its bits reaches all the others.
    fn add(&mut self, number: u64) {
        let mut bits = (self.0 ^ number).wrapping_add(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        self.0 = bits ^ (bits >> 31);
    }

    fn add_length(&mut self, length: Length) {
        match length {
            Length::Integer(length) => self.add(length.cast_unsigned()),
            Length::Real(length) => self.add_real(length),
        }
    }

    /// Adds a real number. A whole number hashes the same whether it is stored as an integer or as
    /// a real.
    fn add_real(&mut self, number: f64) {
        let whole = number as i64;
        self.add(if whole as f64 == number { whole.cast_unsigned() } else { number.to_bits() });
    }
}
