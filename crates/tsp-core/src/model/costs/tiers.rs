//! The sizes of a matrix's distances.
//!
//! Sorted by size, the distances fall into *tiers*, with a *gap* between two tiers: a jump so wide
//! that one edge above it outweighs any tour's worth of edges below it. Most matrices are one tier.
//! One that writes 1e15 for a missing road has two:
//!
//! ```text
//! 0.1 ..... 2.7 |<------------ gap ------------>| 1e15
//! ```

use crate::model::matrix::Distances;

/// A value that fills most of a matrix, and is this many times the largest other, is no measurement.
/// This and the next are judgements.
const MIN_STAND_IN_RATIO: f64 = 10.0;
/// Stand-ins are all but equal, even when a cost has been added to each.
const MAX_STAND_IN_SPREAD: f64 = 1.001;

/// How many times the longest edge an edge must be, so that no tour gains by taking it. The other
/// edges of two tours differ by twice the longest at most, since some may be negative.
pub(super) fn dominating_factor(cities: usize) -> f64 {
    (2 * cities + 1) as f64
}

/// A range of magnitudes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tier {
    pub min: f64,
    pub max: f64,
    /// How many distances are in it.
    count: usize,
}

#[derive(Debug)]
pub(super) struct Tiers {
    /// From the lowest, which holds the ordinary distances and every negative one.
    pub tiers: Vec<Tier>,
    /// The size of a tour's edges, if there is more than one tier.
    pub typical: Option<f64>,
    /// The least of the values at the top that seem to stand for a missing road.
    pub min_stand_in: Option<f64>,
    pub are_whole: bool,
    pub has_missing_roads: bool,
}

impl Tiers {
    pub fn of(distances: &Distances<'_>) -> Self {
        let cities = distances.city_count();
        let mut by_exponent = [Tier { min: f64::INFINITY, max: 0.0, count: 0 }; 1 << 11];
        let mut most_negative = 0.0_f64;
        let mut zeros = 0;
        distances.for_each_road(|distance| {
            let size = distance.abs();
            if size == 0.0 {
                zeros += 1;
                return;
            }
            // Above the 52 bits of an `f64`'s fraction stands its exponent.
            let range = &mut by_exponent[(size.to_bits() >> 52) as usize];
            range.count += 1;
            // A new extreme is rare, and to test for one is quicker than to write each time.
            if size < range.min || size > range.max {
                range.min = range.min.min(size);
                range.max = range.max.max(size);
            }
            if distance < most_negative {
                most_negative = distance;
            }
        });
        let are_whole = distances.whole_cells().is_some()
            || distances.roads().all(|distance| distance.as_f64().fract() == 0.0);
        let ranges: Vec<Tier> = by_exponent.into_iter().filter(|range| range.max > 0.0).collect();
        let roads = zeros + ranges.iter().map(|range| range.count).sum::<usize>();

        let mut tiers = join(&ranges, cities, -most_negative);
        let mut typical = None;
        if tiers.len() > 1 {
            // A few tiny distances, as between two copies of one place, make no tier of their own.
            let edge = typical_edge(distances);
            tiers = join(&ranges, cities, edge.max(-most_negative));
            typical = Some(edge);
        }
        Self {
            min_stand_in: min_stand_in(&tiers, &ranges),
            tiers,
            typical,
            are_whole,
            has_missing_roads: roads < cities * (cities - 1),
        }
    }

    /// The largest magnitude.
    pub fn longest(&self) -> f64 {
        self.tiers.last().map_or(0.0, |tier| tier.max)
    }
}

/// Stand-ins are the narrow tiers at the top. With no gap below them, they must fill most of the matrix.
fn min_stand_in(tiers: &[Tier], ranges: &[Tier]) -> Option<f64> {
    let is_narrow = |tier: &&Tier| tier.max <= tier.min * MAX_STAND_IN_SPREAD;
    if let Some(lowest) = tiers.iter().skip(1).rev().take_while(is_narrow).last() {
        return Some(lowest.min);
    }
    let [.., below, top] = ranges else { return None };
    let total: usize = ranges.iter().map(|range| range.count).sum();
    let is_apart = is_narrow(&top) && top.min >= MIN_STAND_IN_RATIO * below.max;
    (is_apart && 2 * top.count > total).then_some(top.min)
}

/// Joins rising `ranges` into tiers. The lowest reaches up to `ordinary` at least.
fn join(ranges: &[Tier], cities: usize, ordinary: f64) -> Vec<Tier> {
    let mut tiers: Vec<Tier> = Vec::new();
    for &range in ranges {
        match tiers.last_mut() {
            Some(tier) if range.min <= ordinary.max(tier.max * dominating_factor(cities)) => {
                tier.max = range.max;
                tier.count += range.count;
            }
            _ => tiers.push(range),
        }
    }
    tiers
}

/// The median, over the cities, of the least magnitude among the roads out that is not zero.
fn typical_edge(distances: &Distances<'_>) -> f64 {
    let shortest_from = |city: usize| {
        let sizes = distances.roads_from(city).map(|distance| distance.as_f64().abs());
        sizes.filter(|&size| size > 0.0).min_by(f64::total_cmp)
    };
    let mut shortest: Vec<f64> = (0..distances.city_count()).filter_map(shortest_from).collect();
    shortest.sort_by(f64::total_cmp);
    shortest[(shortest.len() - 1) / 2]
}
