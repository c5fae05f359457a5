//! Decides whether to warn that the search's fixed-point costs were too coarse, or that the tour
//! uses a *stand-in*: a huge distance that was written in place of a missing road.
//!
//! The thresholds affect only the warnings. These values are not tuned.

use crate::{Instance, Length, Tour};

/// A leg is *coarse* if the relative rounding error of its cost exceeds this.
const COARSE: f64 = 1e-3;
/// Most coarse legs join cities that nearly coincide, and one or two in a row are harmless. A
/// warning is given if more than one leg in this many follows two other coarse legs, or if the
/// total error of the coarse legs exceeds `MAX_HARMLESS_ERROR` times the tour's length.
const LEGS_PER_COARSE_LEG: usize = 4;
const MAX_HARMLESS_ERROR: f64 = 1e-6;
/// A smaller distance may be real, such as a ferry crossing, so it causes a warning only if it is
/// all nines.
const MIN_OBVIOUS_STAND_IN: f64 = 1e6;

/// Whether `tour` uses a distance that is obviously a stand-in for a missing road.
pub(crate) fn takes_stand_in(instance: &Instance, tour: &Tour) -> bool {
    let is_obvious = |distance: f64| {
        distance >= MIN_OBVIOUS_STAND_IN || [999.0, 9999.0, 99_999.0, 999_999.0].contains(&distance)
    };
    let huge = tour.edges().filter(|&(from, to)| instance.is_missing_or_stand_in(from, to));
    huge.filter_map(|(from, to)| instance.leg(from, to)).map(Length::as_f64).any(is_obvious)
}

/// Whether rounding may have hidden a shorter tour than `tour`. Legs on missing roads and stand-ins
/// are ignored.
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
