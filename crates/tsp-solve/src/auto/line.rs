//! Recognising points that lie on a line.
//!
//! Every tour that goes to one end and back is optimal, and there are very many. A population would never
//! converge, and would spend all its effort on finding nothing better.

use tsp_instance::{City, Cost, Instance};

/// Whether a tour of this `cost` is no longer than the way between two far points and back, which every
/// tour must cover. A path need not come back. This is no proof, since rounding may make a detour shorter.
pub(super) fn is_there_and_back(instance: &Instance, cost: Cost) -> bool {
    let count = instance.city_count() as City;
    if instance.points().is_none() {
        return false;
    }
    let farthest_from = |from: City| (0..count).max_by_key(|&to| instance.cost(from, to));
    let Some(one_end) = farthest_from(0) else { return false };
    let Some(other_end) = farthest_from(one_end) else { return false };
    let is_path = instance.free_city().is_some();
    let least = instance.cost(one_end, other_end) * if is_path { 1 } else { 2 };
    let rounding = if instance.is_rounded() { Cost::from(count) } else { 0 };
    (cost - least).abs() <= rounding
}
