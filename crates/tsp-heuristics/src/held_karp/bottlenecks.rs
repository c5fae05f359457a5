//! The heaviest edge on a spanning tree's path between two cities: their *bottleneck*.
//!
//! Kruskal's algorithm arranges the cities in a row. Each city starts as a row of its own. For each
//! edge, lightest first, the rows of its two cities are concatenated, and the *joint* between them
//! gets the edge's weight. The heaviest edge between two cities is then the heaviest joint between
//! their positions in the final row.
//!
//! ```text
//! the tree   a --1-- b --2-- c        the row   a  b  c  d
//!                    |                joints     1  2  5
//!                    5
//!                    |                from b to d, the heavier of 2 and 5
//!                    d
//! ```

use tsp_core::City;

use super::one_tree::{Edge, SPECIAL};

/// The row of all cities except the special one, and the weights of the joints between neighbours
/// in it.
#[derive(Debug, Clone)]
pub(super) struct Row {
    pub cities: Vec<City>,
    pub joints: Vec<f32>,
}

/// The joint after a city in its row, and the next city.
#[derive(Debug, Clone, Copy)]
struct Joint {
    weight: f32,
    next: usize,
}

impl Row {
    pub fn new(one_tree: &[Edge], penalties: &[f32]) -> Self {
        let mut edges: Vec<_> =
            one_tree[2..].iter().map(|edge| (edge.weight(penalties), edge.ends)).collect();
        edges.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        // A row is known by its first city, which is the root of its union-find tree.
        let mut parents: Vec<usize> = (0..penalties.len()).collect();
        let mut lasts = parents.clone();
        let mut joints = vec![None; penalties.len()];
        for (weight, [a, b]) in edges {
            let front = root(&mut parents, a as usize);
            let back = root(&mut parents, b as usize);
            joints[lasts[front]] = Some(Joint { weight, next: back });
            parents[back] = front;
            lasts[front] = lasts[back];
        }
        let mut city = root(&mut parents, SPECIAL as usize + 1);
        let mut row = Self { cities: vec![city as City], joints: Vec::new() };
        while let Some(Joint { weight, next }) = joints[city] {
            row.joints.push(weight);
            row.cities.push(next as City);
            city = next;
        }
        row
    }
}

/// Finds the root of `city` in a union-find forest, with path halving.
fn root(parents: &mut [usize], mut city: usize) -> usize {
    while parents[city] != city {
        parents[city] = parents[parents[city]];
        city = parents[city];
    }
    city
}

/// Finds the bottleneck of two cities in O(1).
pub(super) struct Bottlenecks {
    row: Vec<City>,
    /// Each city's place in the row.
    places: Vec<u32>,
    /// A sparse table: `maxima[k][i]` is the heaviest of the 2^k joints from place `i` on.
    maxima: Vec<Vec<f32>>,
    /// The weight of the special city's heavier edge.
    at_special: f32,
}

impl Bottlenecks {
    pub fn new(one_tree: &[Edge], penalties: &[f32]) -> Self {
        let Row { cities, joints } = Row::new(one_tree, penalties);
        let mut places = vec![0; penalties.len()];
        for (place, &city) in (0..).zip(&cities) {
            places[city as usize] = place;
        }
        let mut maxima = vec![joints];
        for level in 0..places.len().ilog2() as usize {
            let halves = maxima[level].iter().zip(maxima[level].iter().skip(1 << level));
            maxima.push(halves.map(|(a, b)| a.max(*b)).collect());
        }
        Self { row: cities, places, maxima, at_special: one_tree[1].weight(penalties) }
    }

    /// The weight of the edge that would leave the 1-tree to make room for (a, b).
    #[inline]
    pub fn displaced_by(&self, a: City, b: City) -> f32 {
        if a == SPECIAL || b == SPECIAL {
            return self.at_special;
        }
        let a = self.places[a as usize] as usize;
        let b = self.places[b as usize] as usize;
        // Two spans of 2^level joints, one from each end, cover all that lie between.
        let level = a.abs_diff(b).ilog2();
        let row = &self.maxima[level as usize];
        row[a.min(b)].max(row[a.max(b) - (1 << level)])
    }

    /// Turns the `weights` of all edges at `city` into their alphas. An edge that could only
    /// displace a fixed edge gets `f32::MAX`.
    pub fn subtract_all(&self, city: City, weights: &mut [f32]) {
        let mut subtract = |other: City, displaced: f32| {
            let alpha = weights[other as usize] - displaced;
            weights[other as usize] = if alpha < f32::MAX { alpha } else { f32::MAX };
        };
        if city == SPECIAL {
            self.row.iter().for_each(|&other| subtract(other, self.at_special));
            return;
        }
        subtract(SPECIAL, self.at_special);
        let place = self.places[city as usize] as usize;
        let (joints_before, joints_after) = self.maxima[0].split_at(place);
        let mut heaviest = f32::NEG_INFINITY;
        for (&other, &joint) in self.row[place + 1..].iter().zip(joints_after) {
            heaviest = if joint > heaviest { joint } else { heaviest };
            subtract(other, heaviest);
        }
        heaviest = f32::NEG_INFINITY;
        for (&other, &joint) in self.row[..place].iter().zip(joints_before).rev() {
            heaviest = if joint > heaviest { joint } else { heaviest };
            subtract(other, heaviest);
        }
    }
}
