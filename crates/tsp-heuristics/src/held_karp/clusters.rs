//! Steps of the ascent for whole clusters.
//!
//! A *cluster* is a set of cities that the 1-tree connects with edges much lighter than any edge
//! that leaves the set. Its *moat* is the weight of the lightest edge that leaves it, minus that of
//! the heaviest tree edge inside it. A short tour has two edges that leave the cluster. If the
//! 1-tree has one or three, the penalties of all the cluster's cities must move by about the moat.
//! That may be a thousand times the step that suits one city, and only one or two of the cities
//! have an excess that moves them. So each cluster takes a step of its own, in the direction of the
//! sum of its cities' excesses.
//!
//! ```text
//! the row   a  b  c     d  e     f       Kruskal's row: see `bottlenecks`
//! joints     1  2    50  3    40
//! clusters  [a  b  c]  [d  e]            with moats of 50 - 2 and 40 - 3
//! ```

use std::ops::Range;

use tsp_core::City;

use super::bottlenecks::Row;

/// A cluster's step is this factor times its moat, where a city's step is 1 times the ascent's
/// unit. Of 0.03, 0.1 and 0.3, this value gave the best bounds on clustered points and matrices.
const STEP_FACTOR: f32 = 0.1;

#[derive(Debug, Clone)]
struct Cluster {
    places: Range<usize>,
    moat: f32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Clusters {
    row: Vec<City>,
    clusters: Vec<Cluster>,
    /// Scratch space for the prefix sums of the cities' directions along the row.
    prefix_sums: Vec<f32>,
    /// Scratch space for the difference between each city's shift and that of the city before it.
    changes: Vec<f32>,
}

impl Clusters {
    /// Finds the clusters that have a moat above `min_moat` and at most half of the cities.
    pub fn new(row: Row, min_moat: f32) -> Self {
        let Row { cities, joints } = row;
        let mut clusters = Vec::new();
        // This stack holds the joints that are heavier than all later ones so far. Each joint
        // completes a set of cities, which extends to the nearest heavier joint on either side.
        let mut open: Vec<usize> = Vec::new();
        for place in 0..=joints.len() {
            let right = joints.get(place).copied().unwrap_or(f32::INFINITY);
            while let Some(inner) = open.pop_if(|inner| joints[*inner] <= right) {
                let start = open.last().map_or(0, |&joint| joint + 1);
                let left = open.last().map_or(f32::INFINITY, |&joint| joints[joint]);
                let places = start..place + 1;
                let moat = left.min(right) - joints[inner];
                if moat > min_moat && moat.is_finite() && 2 * places.len() <= cities.len() {
                    clusters.push(Cluster { places, moat });
                }
            }
            open.push(place);
        }
        Self { row: cities, clusters, ..Self::default() }
    }

    /// Moves each cluster's `penalties` by the sum of its cities' `directions`. `size` is the step
    /// size in the ascent's unit.
    pub fn take_step(&mut self, directions: &[f32], size: f32, penalties: &mut [f32]) {
        if self.clusters.is_empty() {
            return;
        }
        self.prefix_sums.clear();
        self.prefix_sums.push(0.0);
        let mut sum = 0.0;
        for &city in &self.row {
            sum += directions[city as usize];
            self.prefix_sums.push(sum);
        }
        self.changes.clear();
        self.changes.resize(self.row.len() + 1, 0.0);
        for Cluster { places, moat } in &self.clusters {
            let direction = self.prefix_sums[places.end] - self.prefix_sums[places.start];
            // A cluster whose penalties are too low has many edges that leave it. The clamp keeps
            // its step from overshooting.
            let shift = STEP_FACTOR * size * moat * direction.clamp(-1.0, 1.0);
            self.changes[places.start] += shift;
            self.changes[places.end] -= shift;
        }
        let mut shift = 0.0;
        for (&city, change) in self.row.iter().zip(&self.changes) {
            shift += change;
            penalties[city as usize] += shift;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clusters_of_the_drawing_move_by_their_moats() {
        let row = Row { cities: (0..6).collect(), joints: vec![1.0, 2.0, 50.0, 3.0, 40.0] };
        let mut penalties = [0.0; 6];
        let directions = [0.0, -1.0, 0.0, 4.0, 0.0, 1.0];
        Clusters::new(row, 20.0).take_step(&directions, 1.0 / STEP_FACTOR, &mut penalties);
        assert_eq!(penalties.map(f32::round), [-48.0, -48.0, -48.0, 37.0, 37.0, 0.0]);
    }
}
