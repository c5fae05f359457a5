//! Whether the costs that a search saw were fine enough to tell its tour from a shorter one, and
//! whether the tour takes a stand-in for a missing road.
//!
//! The thresholds decide only whether to warn. They are judgements, and have not been measured.

use crate::{Instance, Length, Tour};

/// A leg whose cost is out by more than this share of its length is coarse.
const COARSE: f64 = 1e-3;
/// Coarse legs are mostly between cities that nearly coincide, and those are harmless alone or in twos.
/// The tour is in doubt if one leg in this many is the third of a run, or if the coarse legs are out
/// by this share of its length.
const LEGS_PER_COARSE_LEG: usize = 4;
const MAX_HARMLESS_ERROR: f64 = 1e-6;
/// A smaller cost may well be a real one, such as a ferry's, unless it is all nines.
const MIN_OBVIOUS_STAND_IN: f64 = 1e6;

/// Whether `tour` takes a distance that nobody would write but for a missing road.
pub(crate) fn takes_stand_in(instance: &Instance, tour: &Tour) -> bool {
    let is_obvious = |distance: f64| {
        distance >= MIN_OBVIOUS_STAND_IN || [999.0, 9999.0, 99_999.0, 999_999.0].contains(&distance)
    };
    let huge = tour.edges().filter(|&(from, to)| instance.is_missing_or_stand_in(from, to));
    huge.filter_map(|(from, to)| instance.leg(from, to)).map(Length::as_f64).any(is_obvious)
}

/// `tour` is of `instance`, and takes no missing road. Stand-ins for one are not counted.
pub(crate) fn is_too_coarse(instance: &Instance, tour: &Tour) -> bool {
    if !instance.is_rounded() {
        return false;
    }
    let per_unit = instance.cost_per_unit();
    if instance.is_whole() && per_unit < 1.0 {
        return true;
    }
    let mut coarse_legs = 0;
    let mut run = 0;
    let mut error = 0.0;
    let mut length = 0.0;
    for (from, to) in tour.edges().filter(|&(from, to)| !instance.is_missing_or_stand_in(from, to))
    {
        let leg = instance.leg(from, to).map_or(0.0, Length::as_f64);
        let own_error = (instance.cost(from, to) as f64 / per_unit - leg).abs();
        if own_error > COARSE * leg.abs() {
            run += 1;
            coarse_legs += usize::from(run > 2);
            error += own_error;
        } else {
            run = 0;
        }
        length += leg.abs();
    }
    coarse_legs * LEGS_PER_COARSE_LEG > tour.city_count() || error > MAX_HARMLESS_ERROR * length
}
