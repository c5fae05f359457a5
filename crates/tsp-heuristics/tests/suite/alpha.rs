//! Alpha-nearness, on instances whose optimum is known from geometry.

use std::f64::consts::TAU;

use tsp_core::{CandidateRule, Candidates, City, Instance, Interrupt, Metric, Random, Tour};
use tsp_heuristics::alpha_candidates;

use crate::support::{self, for_seeds};

const CLUSTERS: usize = 10;
const CLUSTER_SIZE: usize = 20;
const CITIES: usize = CLUSTERS * CLUSTER_SIZE;

/// Returns randomly numbered points in clusters on a circle, and the tour around the circle. No
/// shortest tour crosses itself, so for points on a circle that tour is the optimum.
///
/// A cluster is narrower than a gap, so a city's 19 nearest are all in its own cluster.
fn clusters_on_a_circle(random: &mut Random) -> (Instance, Tour) {
    let optimum = support::shuffled(CITIES, random);
    let mut points = [[0.0; 2]; CITIES];
    for (place, &city) in optimum.cities().iter().enumerate() {
        let cluster = (place / CLUSTER_SIZE) as f64;
        let inside = ((place % CLUSTER_SIZE) as f64 + 0.5 * random.unit()) / CLUSTER_SIZE as f64;
        let angle = TAU * (cluster + 0.4 * inside) / CLUSTERS as f64;
        points[city as usize] = [1e6 * angle.cos(), 1e6 * angle.sin()];
    }
    (Instance::from_points(points, Metric::Euc2d).unwrap(), optimum)
}

/// Adds a toll for entering or leaving each city. Every tour pays the same in tolls, so the optimal
/// tour does not change, but a city's nearest neighbours are now those with low tolls.
fn with_tolls(instance: &Instance, random: &mut Random) -> Instance {
    let tolls: Vec<i64> = (0..CITIES).map(|_| random.below(200_000) as i64).collect();
    let mut matrix = vec![0; CITIES * CITIES];
    for a in 0..CITIES {
        for b in (0..CITIES).filter(|&b| b != a) {
            matrix[a * CITIES + b] = instance.cost(a as City, b as City) + tolls[a] + tolls[b];
        }
    }
    Instance::from_matrix(CITIES, &matrix).unwrap()
}

/// How many of the edges of `tour` are missing from the list of one of their cities, or of both.
fn missed(candidates: &Candidates, tour: &Tour) -> usize {
    let lists = |a: City, b: City| candidates.cities(a).contains(&b);
    tour.edges().filter(|&(a, b)| !lists(a, b) || !lists(b, a)).count()
}

fn assert_only_alpha_holds(optimum: &Tour, instance: &Instance) {
    let alpha = alpha_candidates(instance, &Interrupt::new()).unwrap();
    let width = alpha.cities(0).len();
    let nearest = Candidates::new(instance, CandidateRule::Nearest(width));
    assert!(missed(&nearest, optimum) >= CLUSTERS, "the nearest {width} must miss every gap");
    // A 1-tree leaves one gap open. If that is near its special city, a short ascent may not close
    // it.
    let missed_by_alpha = missed(&alpha, optimum);
    assert!(missed_by_alpha <= 1, "alpha-nearness misses {missed_by_alpha} edges");
}

#[test]
fn alpha_candidates_hold_the_optimal_edges() {
    for_seeds(10, |random| {
        let (instance, optimum) = clusters_on_a_circle(random);
        assert_only_alpha_holds(&optimum, &instance);
    });
}

#[test]
fn the_ascent_sees_through_tolls() {
    for_seeds(10, |random| {
        let (instance, optimum) = clusters_on_a_circle(random);
        assert_only_alpha_holds(&optimum, &with_tolls(&instance, random));
    });
}
