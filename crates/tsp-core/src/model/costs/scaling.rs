//! Converts distances to integer costs, losing as little precision as 64 bits allow.
//!
//! Integers and short decimals are kept exactly if they fit. Otherwise the costs get as many binary
//! places as fit. If huge distances would leave too little precision for the ordinary ones, the
//! highest [tiers](super::tiers) are *moved* down to lower values, and only as many as necessary. A
//! moved edge still costs more than any tour of edges from the tiers below it. Moving only lowers
//! costs, so a lower bound on the costs holds for the distances too.

use super::MAX_TOUR_COST;
use super::tiers::{Tier, Tiers, dominating_factor};
use crate::model::matrix::Distances;
use crate::{Cost, Length};

/// Integers up to this value are exact in an `f64`, with a few bits to spare.
const MAX_EXACT_INTEGER: f64 = (1u64 << 50) as f64;
const MAX_DECIMALS: i32 = 9;
/// If a typical edge costs at least this much, it keeps six significant digits and no tier needs to
/// be moved. This value is not tuned.
const MIN_PRECISE_COST: f64 = (1u64 << 20) as f64;

/// A linear map for one tier. The distance `min` maps to `moved_to`, and differences within the
/// tier are multiplied by `slope`.
#[derive(Debug, Clone, Copy)]
struct MovedTier {
    min: f64,
    moved_to: f64,
    slope: f64,
}

impl MovedTier {
    /// Moves `tier` down to just above a tier that ends at `below`.
    ///
    /// A narrow tier is shifted, which preserves the ranking of all tours. A wide tier has to be
    /// compressed, which gives the edges below it more weight than they should have. To limit that
    /// error, it is placed `slack` times higher than necessary.
    fn new(tier: Tier, below: f64, cities: usize, slack: f64) -> Self {
        let factor = dominating_factor(cities);
        let spread = tier.max - tier.min;
        let shifted = factor * (below + spread);
        if spread <= factor * below && shifted < tier.min {
            return Self { min: tier.min, moved_to: shifted, slope: 1.0 };
        }
        let moved_to = tier.min.min(factor * below * slack);
        Self { min: tier.min, moved_to, slope: moved_to / tier.min }
    }

    fn place(self, distance: f64) -> f64 {
        self.moved_to + (distance - self.min) * self.slope
    }
}

#[derive(Debug)]
pub(super) struct Scaling {
    /// The cost of one unit of length, in the tiers that have not been moved.
    pub per_unit: f64,
    /// Whether every distance can be recovered from its cost.
    pub is_exact: bool,
    /// Whether the ordinary distances are exact or nearly so.
    is_precise: bool,
    moved: Vec<MovedTier>,
}

impl Scaling {
    pub fn new(distances: &Distances<'_>, tiers: &Tiers) -> Self {
        /// The steps of a binary search on the exponent of the slack. They find the largest usable
        /// slack to within a factor of about two.
        const SLACK_STEPS: [i32; 6] = [32, 16, 8, 4, 2, 1];
        /// Each tier takes several bits of a cost, so no more tiers than this can be kept apart.
        const MAX_TRIES: usize = 8;
        let moving = |first: usize, slack: f64| {
            Self::with_moved(
                move_tiers(&tiers.tiers, first, distances.city_count(), slack),
                distances,
                tiers,
            )
        };
        let count = tiers.tiers.len();
        let mut firsts = (2..=count).rev().take(MAX_TRIES);
        let first = firsts.find(|&first| moving(first, 1.0).is_precise).unwrap_or(1);
        let mut scaling = moving(first, 1.0);
        if scaling.is_precise && scaling.moved.iter().any(|tier| tier.slope != 1.0) {
            let mut slack = 1.0;
            for step in SLACK_STEPS {
                let looser = moving(first, slack * 2f64.powi(step));
                if looser.is_precise {
                    slack *= 2f64.powi(step);
                    scaling = looser;
                }
            }
        }
        scaling
    }

    fn with_moved(moved: Vec<MovedTier>, distances: &Distances<'_>, tiers: &Tiers) -> Self {
        let cities = distances.city_count();
        let longest = moved.last().map_or(tiers.longest(), |tier| tier.place(tiers.longest()));
        let mut room = MAX_TOUR_COST / cities as f64;
        if tiers.has_missing_roads {
            room /= 2.0 * dominating_factor(cities);
        } else if !tiers.are_whole || longest > room {
            room /= 2.0;
        }
        if tiers.are_whole && longest <= room {
            return Self { per_unit: 1.0, is_exact: moved.is_empty(), is_precise: true, moved };
        }

        let finest = room.min(MAX_EXACT_INTEGER) / longest;
        let first_moved = moved.first().map_or(f64::INFINITY, |tier| tier.min);
        let keeps_unmoved = |&scale: &f64| {
            let mut unmoved =
                distances.roads().map(Length::as_f64).filter(|&distance| distance < first_moved);
            unmoved.all(|distance| (distance * scale).round() / scale == distance)
        };
        let decimal = (1..=MAX_DECIMALS)
            .map(|places| 10f64.powi(places))
            .take_while(|&scale| scale <= finest)
            .find(keeps_unmoved);
        let binary = 2f64.powi(finest.log2().floor().clamp(-1020.0, 1000.0) as i32);
        let is_fine = tiers.typical.is_some_and(|edge| edge * binary >= MIN_PRECISE_COST);
        Self {
            per_unit: decimal.unwrap_or(binary),
            is_exact: decimal.is_some() && moved.is_empty(),
            is_precise: decimal.is_some() || is_fine && !tiers.are_whole,
            moved,
        }
    }

    /// Returns whether an integer distance equals its cost.
    pub fn is_identity(&self) -> bool {
        self.moved.is_empty() && self.per_unit == 1.0
    }

    /// Returns the largest magnitude of a road's cost.
    pub fn largest_cost(&self, distances: &Distances<'_>, tiers: &Tiers) -> Cost {
        if self.moved.is_empty() && tiers.longest() <= MAX_EXACT_INTEGER {
            return self.cost(Length::Real(tiers.longest()));
        }
        distances.roads().map(|distance| self.cost(distance).abs()).max().unwrap_or(0)
    }

    #[inline]
    pub fn cost(&self, distance: Length) -> Cost {
        let real = distance.as_f64();
        match (self.moved.iter().rfind(|tier| real >= tier.min), distance) {
            (Some(tier), _) => (tier.place(real) * self.per_unit) as Cost,
            (None, Length::Integer(whole)) if self.per_unit == 1.0 => whole,
            (None, _) => (real * self.per_unit).round() as Cost,
        }
    }
}

/// Moves the tier at index `first` and all the tiers above it.
fn move_tiers(tiers: &[Tier], first: usize, cities: usize, slack: f64) -> Vec<MovedTier> {
    let mut moved = Vec::new();
    let mut below = tiers.get(first - 1).map_or(0.0, |tier| tier.max);
    for &tier in tiers.iter().skip(first) {
        let next = MovedTier::new(tier, below, cities, slack);
        below = next.place(tier.max);
        moved.push(next);
    }
    moved
}
