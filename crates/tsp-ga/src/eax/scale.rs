//! The local scale of costs: how much the choice of an edge matters at each city.

use tsp_core::{City, Distance, Problem};
use tsp_operators::Change;

/// The limits on a city's scale, as multiples of the median scale. Without them, ties would make
/// entropy free and outliers would make it unaffordable. These values are not tuned.
const MIN_SCALE: f64 = 0.3;
const MAX_SCALE: f64 = 30.0;

/// For each city, the unit in which the price of entropy is measured. With a single unit for all
/// cities, the population would converge too soon where the cities are sparse, and that is where a
/// wrong choice costs most.
#[derive(Debug, Clone)]
pub(super) struct LocalScale(Vec<f32>);

impl LocalScale {
    pub fn new<D: Distance>(problem: &Problem<D>) -> Self {
        let instance = problem.instance();
        let candidates = problem.candidates();
        let typical = candidates.typical_step(instance) as f64;
        let scale = |city: City| {
            let step = candidates.step(instance, city).map_or(typical, |step| step as f64);
            step.clamp(MIN_SCALE * typical, MAX_SCALE * typical) as f32
        };
        Self((0..problem.city_count() as City).map(scale).collect())
    }

    /// Returns the mean scale of the cities that `change` touches.
    #[inline]
    pub fn of(&self, change: &Change) -> f64 {
        let ends = change.removed().iter().map(|&(a, b)| self.0[a as usize] + self.0[b as usize]);
        f64::from(ends.sum::<f32>()) / (2 * change.removed().len()) as f64
    }
}

#[cfg(test)]
mod tests {
    use tsp_core::{Instance, Metric};

    use super::*;

    #[test]
    fn it_follows_the_spacing_of_the_cities_within_limits() {
        let line =
            |start: f64, spacing: f64| (0..30).map(move |i| [start + spacing * f64::from(i), 0.0]);
        let points =
            line(0.0, 10.0).chain(line(1e4, 10.0)).chain(line(1e5, 70.0)).chain(line(1e6, 1e4));
        let scale =
            LocalScale::new(&Problem::new(Instance::from_points(points, Metric::Euc2d).unwrap()));
        // Each city's step is twice the spacing of its line, and the median step is 140.
        let expected = [MIN_SCALE, 1.0, MAX_SCALE].map(|factor| (factor * 140.0) as f32);
        assert_eq!([15, 75, 105].map(|city| scale.0[city]), expected);
    }
}
