//! Detects coordinates that are too close together for a metric that rounds.

use crate::{Instance, KdTree, Metric, Warning};

/// Warns if most of a sample of cities are less than 1 from their nearest distinct neighbour.
pub(super) fn check(instance: &Instance) -> Option<Warning> {
    const SAMPLE: usize = 1000;
    let metric = instance.metric().filter(|metric| !metric.is_real() && !metric.is_on_globe())?;
    let mut points = instance.points()?.to_vec();
    if points.iter().flatten().all(|value| value.fract() == 0.0) {
        return None;
    }
    points.sort_unstable_by(|a, b| a.partial_cmp(b).expect("coordinates are finite"));
    points.dedup();
    // The sample is a strip of the plane, because a scattered sample would be less dense than the
    // whole.
    let start = points.len().saturating_sub(100 * SAMPLE) / 2;
    let strip = points[start..points.len() - start].iter().copied();
    let exact = Instance::from_points(strip, Metric::Euclidean).ok()?;
    let tree = KdTree::new(&exact)?;
    let sample = (0..exact.city_count() as u32).step_by(exact.city_count().div_ceil(SAMPLE));
    let has_close_neighbor = |&city: &u32| {
        tree.nearest(city)
            .is_some_and(|near| (exact.cost(city, near) as f64) < exact.cost_per_unit())
    };
    let are_most_close = 2 * sample.clone().filter(has_close_neighbor).count() > sample.len();
    are_most_close.then_some(Warning::RoundingRuinsDistances(metric))
}
