//! Detects clustered points by the long edges of their spanning tree.

use std::ops::Range;

use rayon::prelude::*;
use tsp_core::{City, Problem, Tour};

use super::CANDIDATES_PER_CITY;
use super::one_tree::{Edge, Graph, initial_penalties};

/// A tree over more cities than this would take seconds and gigabytes, so a larger instance is
/// split into parts that get one tree each.
const MAX_CITIES_IN_ONE_TREE: usize = 200_000;
const CITIES_PER_PART: usize = 16_000;

/// An edge's *excess* is its length above this multiple of the mean edge length.
const LONG_EDGE_FACTOR: f64 = 4.0;
/// Points are clustered if the total excess is more than this share of their spanning tree. Uniform
/// points and most chips have under 0.005, maps of towns about 0.02, and the DIMACS clusters 0.08.
const MAX_UNCLUSTERED_EXCESS: f64 = 0.03;

/// Whether a few long edges make up much of `tree`, which is a minimum 1-tree of points.
pub(super) fn has_long_edges(tree: &[Edge]) -> bool {
    let costs = tree.iter().filter(|edge| !edge.is_fixed()).map(|edge| f64::from(edge.cost));
    let total: f64 = costs.clone().sum();
    let long = LONG_EDGE_FACTOR * total / tree.len() as f64;
    let excess: f64 = costs.map(|cost| (cost - long).max(0.0)).sum();
    excess > MAX_UNCLUSTERED_EXCESS * total
}

/// Whether the cities are points that form clusters, or include some far from the rest. The cities
/// must be numbered along a space-filling curve. `tour` may be any tour, and only keeps the graph
/// connected.
#[doc(hidden)]
pub fn is_clustered(problem: &Problem, tour: &Tour) -> bool {
    let instance = problem.instance();
    let cities = instance.city_count();
    if instance.points().is_none() || cities <= CANDIDATES_PER_CITY + 1 {
        return false;
    }
    if cities > MAX_CITIES_IN_ONE_TREE {
        return has_long_edges(&trees_of_parts(problem, cities / CITIES_PER_PART));
    }
    let edges: Vec<_> = tour.edges().collect();
    let mut tree = Vec::new();
    let penalties = initial_penalties(instance);
    Graph::new(instance, problem.candidates(), &edges).one_tree(&penalties, &mut tree);
    has_long_edges(&tree)
}

/// Splits the cities into `parts` ranges, and returns the edges of all their trees. Each range
/// shares its last city with the next.
fn trees_of_parts(problem: &Problem, parts: usize) -> Vec<Edge> {
    let start = |part: usize| (part * (problem.city_count() - 1) / parts) as City;
    (0..parts)
        .into_par_iter()
        .flat_map_iter(|part| tree_of(problem, start(part)..start(part + 1) + 1))
        .collect()
}

/// Returns the 1-tree of `part`, over its candidate edges and the edges between consecutive cities.
/// The tree numbers its cities from 0.
fn tree_of(problem: &Problem, part: Range<City>) -> Vec<Edge> {
    let instance = problem.instance();
    let listed = |city: City| problem.candidates().cities(city);
    let edge = |a: City, b: City| Edge {
        ends: [a - part.start, b - part.start],
        ..Edge::new(instance, a, b)
    };
    // The special city needs two edges.
    let mut edges = vec![edge(part.start, part.start + 2)];
    edges.extend((part.start + 1..part.end).map(|city| edge(city - 1, city)));
    for city in part.clone() {
        for &other in listed(city) {
            // A path's free city would be the centre of a star that costs nothing.
            let is_free = instance.free_city().is_some_and(|free| free == city || free == other);
            if part.contains(&other) && !is_free && (city < other || !listed(other).contains(&city))
            {
                edges.push(edge(city, other));
            }
        }
    }
    let mut tree = Vec::new();
    Graph::with_edges(edges).one_tree(&vec![0.0; part.len()], &mut tree);
    tree
}

#[cfg(test)]
mod tests {
    use tsp_core::{Instance, Metric, Pattern};

    use super::*;
    use crate::hilbert_order;

    #[test]
    fn parts_tell_clusters_and_outliers_as_the_whole_does() {
        let uniform = Pattern::Uniform.generate(4000, 0).unwrap();
        let far = [[3e7, 3e7, 0.0]];
        let points = uniform.points().unwrap().iter().chain(&far).map(|&[x, y, _]| [x, y]);
        let with_outlier = Instance::from_points(points, Metric::Euc2d).unwrap();
        let clusters = Pattern::Clustered.generate(4000, 0).unwrap();
        for (instance, expected) in [(uniform, false), (with_outlier, true), (clusters, true)] {
            let problem = Problem::new(instance.select(hilbert_order(&instance).unwrap().cities()));
            assert_eq!(is_clustered(&problem, &Tour::in_order(problem.city_count())), expected);
            assert_eq!(has_long_edges(&trees_of_parts(&problem, 4)), expected);
        }
    }
}
