//! Groups a matrix's distances by magnitude.
//!
//! When they are sorted by magnitude, the distances fall into *tiers*. Two tiers are separated by a
//! *gap*, which is so wide that one edge above it is longer than a whole tour of edges below it.
//! Most matrices have one tier. A matrix that uses 1e15 for a missing road has two:
//!
//! ```text
//! 0.1 ..... 2.7 |<------------ gap ------------>| 1e15
//! ```

use crate::model::matrix::Distances;

/// A value is taken as a *stand-in* for a missing road if it fills most of a matrix and is at least
/// this many times the largest other value. This constant and the next are not tuned.
const MIN_STAND_IN_RATIO: f64 = 10.0;
/// The maximum ratio between two stand-ins. They are nearly equal, even if the user has added a
/// real cost to each.
const MAX_STAND_IN_SPREAD: f64 = 1.001;

/// Returns how many times longer than all other edges an edge must be, so that no tour gains by
/// using it. Distances may be negative, so replacing one of the other edges can save up to twice
/// the longest.
pub(super) fn dominating_factor(cities: usize) -> f64 {
    (2 * cities + 1) as f64
}

/// A range of magnitudes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tier {
    pub min: f64,
    pub max: f64,
    /// The number of distances in the range.
    count: usize,
}

#[derive(Debug)]
pub(super) struct Tiers {
    /// The tiers in ascending order. The lowest holds the ordinary distances and all the negative
    /// ones.
    pub tiers: Vec<Tier>,
    /// The typical length of a tour's edges. It is computed only if there may be more than one
    /// tier.
    pub typical: Option<f64>,
    /// The smallest of the highest values that seem to stand for a missing road.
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
            // The exponent of an `f64` is stored above the 52 bits of its fraction.
            let range = &mut by_exponent[(size.to_bits() >> 52) as usize];
            range.count += 1;
            // A new minimum or maximum is rare, so testing for one is faster than always writing.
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
            // A few tiny distances, such as those between two copies of one place, must not form a
            // tier of their own.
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

    /// Returns the largest magnitude of any distance.
    pub fn longest(&self) -> f64 {
        self.tiers.last().map_or(0.0, |tier| tier.max)
    }
}

/// Returns the smallest stand-in. The stand-ins are the narrow tiers at the top. If there is no gap
/// below the highest values, they count as stand-ins only if they fill most of the matrix.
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

/// Merges ascending `ranges` into tiers. The lowest tier extends at least to `ordinary`.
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

/// Returns the median, over all cities, of the smallest nonzero magnitude among the city's outgoing
/// roads.
fn typical_edge(distances: &Distances<'_>) -> f64 {
    let shortest_from = |city: usize| {
        let sizes = distances.roads_from(city).map(|distance| distance.as_f64().abs());
        sizes.filter(|&size| size > 0.0).min_by(f64::total_cmp)
    };
    let mut shortest: Vec<f64> = (0..distances.city_count()).filter_map(shortest_from).collect();
    shortest.sort_by(f64::total_cmp);
    shortest[(shortest.len() - 1) / 2]
}
