//! Detects a matrix whose diagonal is not zero, and which therefore may not hold distances.

use super::{city_name, median, row, sample};
use crate::{City, Instance, Warning};

const SAMPLED_ROWS: usize = 50;
/// A cell below this share of a typical distance is rounding noise.
const MAX_NOISE: f64 = 0.01;
/// A cell of this many typical distances is only there to forbid going from a city to itself.
const MIN_HUGE: f64 = 1000.0;
/// Scores run up to 1, 10 or 100. A larger number all along the diagonal is a placeholder for no road.
const MAX_SCORE: f64 = 100.0;

pub(super) fn check(instance: &Instance) -> Option<Warning> {
    let diagonal = instance.diagonal()?;
    let cells = || sample(instance, SAMPLED_ROWS).flat_map(|city| row(instance, city));
    let typical = median(cells().map(f64::abs).filter(|&cell| cell > 0.0))?;
    let largest = cells().fold(f64::MIN, f64::max);

    // -1 is a usual mark for no value.
    let is_filled = |&(_, cell): &(City, f64)| cell.abs() > MAX_NOISE * typical && cell != -1.0;
    let is_odd = |&(_, cell): &(City, f64)| cell.abs() < MIN_HUGE * typical;
    let odd = || (0..).zip(diagonal.iter().copied()).filter(is_filled).filter(is_odd);
    let (city, first) = odd().next()?;
    let is_uniform = odd().all(|(_, cell)| cell == first);
    if is_uniform && is_placeholder(first, typical, largest) {
        return None;
    }

    let tops_its_row = |city: City| row(instance, city).all(|it| it <= diagonal[city as usize]);
    let meaning = if sample(instance, SAMPLED_ROWS).all(tops_its_row) {
        "Larger seems to mean more alike, as in correlations, so the shortest tour puts unlike rows \
         side by side; give distances, such as 1 minus the correlation"
    } else {
        "The cells may not be distances, as in a table of features, or the rows may be for other places \
         than the columns, as in a tile of a larger matrix"
    };
    Some(Warning::doubt(format!(
        "the diagonal is not zero in {} of {} rows: from {} to itself is {first}. {meaning}",
        odd().count(),
        diagonal.len(),
        city_name(instance, city),
    )))
}

/// Returns whether the value that fills the diagonal is only a large placeholder.
fn is_placeholder(value: f64, typical: f64, largest: f64) -> bool {
    let is_all_nines = value >= 99.0 && value.to_string().bytes().all(|digit| digit == b'9');
    let is_top_score = value <= 1.0 || value <= MAX_SCORE && largest > value / 2.0;
    is_all_nines || !is_top_score && (value >= largest || value >= 10.0 * typical)
}
