//! Steps of the ascent for whole clusters.
//!
//! A *cluster* is a set of cities that the 1-tree joins up well before it joins them to any other, and
//! its *moat* is how much heavier that next edge is than its own. A tour has two edges that leave it.
//! If the 1-tree has one, or three, the penalties of all its cities must move by about the moat. That
//! may be a thousand times the step that suits one city, and only one or two of the cities feel a pull.
//! So each cluster takes a step of its own, by the sum of its cities' excesses.
//!
//! ```text
//! the row   a  b  c     d  e     f       Kruskal's row: see `bottlenecks`
//! joints     1  2    50  3    40
//! clusters  [a  b  c]  [d  e]            with moats of 50 - 2 and 40 - 3
//! ```

use std::ops::Range;

use tsp_instance::City;

use super::bottlenecks::Row;

/// A cluster's step for each unit of moat, as a share of a city's step for each unit of the
/// instance's typical step. Of 0.03, 0.1 and 0.3, it gave the best bounds on clustered points and tables.
const SHARE: f32 = 0.1;

#[derive(Debug, Clone)]
struct Cluster {
    places: Range<usize>,
    moat: f32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Clusters {
    row: Vec<City>,
    clusters: Vec<Cluster>,
    /// A workspace: running sums along the row, of the pulls and of the changes in the shift.
    pulls_before: Vec<f32>,
    changes: Vec<f32>,
}

impl Clusters {
    /// Those with a moat of over `least_moat`, and half of the cities at most.
    pub fn new(row: Row, least_moat: f32) -> Self {
        let Row { cities, joints } = row;
        let mut clusters = Vec::new();
        // The joints that are heavier than all since. Each is the last to form some set of cities,
        // which reaches as far as the nearest heavier joint on either side.
        let mut open: Vec<usize> = Vec::new();
        for place in 0..=joints.len() {
            let right = joints.get(place).copied().unwrap_or(f32::INFINITY);
            while let Some(inner) = open.pop_if(|inner| joints[*inner] <= right) {
                let start = open.last().map_or(0, |&joint| joint + 1);
                let left = open.last().map_or(f32::INFINITY, |&joint| joints[joint]);
                let places = start..place + 1;
                let moat = left.min(right) - joints[inner];
                if moat > least_moat && moat.is_finite() && 2 * places.len() <= cities.len() {
                    clusters.push(Cluster { places, moat });
                }
            }
            open.push(place);
        }
        Self { row: cities, clusters, ..Self::default() }
    }

    /// Moves each cluster's `penalties` with the sum of its cities' `pulls`. `size` is in typical steps.
    pub fn take_step(&mut self, pulls: &[f32], size: f32, penalties: &mut [f32]) {
        if self.clusters.is_empty() {
            return;
        }
        self.pulls_before.clear();
        self.pulls_before.push(0.0);
        let mut sum = 0.0;
        for &city in &self.row {
            sum += pulls[city as usize];
            self.pulls_before.push(sum);
        }
        self.changes.clear();
        self.changes.resize(self.row.len() + 1, 0.0);
        for Cluster { places, moat } in &self.clusters {
            let pull = self.pulls_before[places.end] - self.pulls_before[places.start];
            // A cluster that has sunk into its neighbours has many edges out, and must not leap.
            let shift = SHARE * size * moat * pull.clamp(-1.0, 1.0);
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
        let pulls = [0.0, -1.0, 0.0, 4.0, 0.0, 1.0];
        Clusters::new(row, 20.0).take_step(&pulls, 1.0 / SHARE, &mut penalties);
        assert_eq!(penalties.map(f32::round), [-48.0, -48.0, -48.0, 37.0, 37.0, 0.0]);
    }
}
