use super::*;
use crate::graph::{Edge, Vertex};

fn support(vertices: usize, edges: &[(Vertex, Vertex, f64)]) -> Support {
    let (edges, values): (Vec<Edge>, Vec<f64>) =
        edges.iter().map(|&(a, b, value)| (Edge::new(a, b), value)).unzip();
    Support::new(vertices, &edges, &values)
}

fn worst_violation(support: &Support, cuts: &[Cut]) -> f64 {
    let places = &mut Places::new(support.vertex_count());
    cuts.iter().map(|cut| support.violation(cut, places)).fold(0.0, f64::max)
}

/// The mean of `count` ways to cover the vertices with one cycle or two.
fn mixture(vertices: usize, count: usize, split_share: f64, random: &mut Random) -> Support {
    let mut values = std::collections::BTreeMap::new();
    let mut order: Vec<Vertex> = (0..vertices as Vertex).collect();
    for _ in 0..count {
        let start = random.below(vertices - 2);
        order[start..start + 3].reverse();
        order.rotate_left(random.below(vertices));
        let split = if random.chance(split_share) { 3 + random.below(vertices - 5) } else { 0 };
        for cycle in [&order[..split], &order[split..]] {
            for (index, &vertex) in cycle.iter().enumerate() {
                let edge = Edge::new(vertex, cycle[(index + 1) % cycle.len()]);
                *values.entry(edge).or_insert(0.0) += 1.0 / count as f64;
            }
        }
    }
    let (edges, values): (Vec<Edge>, Vec<f64>) = values.into_iter().unzip();
    Support::new(vertices, &edges, &values)
}

#[test]
fn a_subtour_cut_is_found_exactly_when_one_is_violated() {
    let mut violated = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let support = mixture(9, 1 + random.below(6), 0.3, random);
        let set = |mask: u32| (0..9).filter(|vertex| mask >> vertex & 1 == 1).collect::<Vec<_>>();
        let all: Vec<Cut> = (1..256).filter_map(|mask| Cut::subtour(&set(mask), 9)).collect();
        let exists = worst_violation(&support, &all) > MIN_VIOLATION;
        let found = subtours::separate(&support, random, &Interrupt::new());
        assert_eq!(worst_violation(&support, &found) > MIN_VIOLATION, exists, "{seed}");
        violated += usize::from(exists);
    }
    assert!((50..250).contains(&violated));
}

#[test]
fn a_mixture_of_tours_violates_nothing() {
    for seed in 0..50 {
        let random = &mut Random::new(seed);
        let support = mixture(30, 12, 0.0, random);
        let cuts = Separation::new(&support).run([&Pool::default(); 2], random, &Interrupt::new());
        assert_eq!(cuts, []);
    }
}

/// Two triangles with edges of value 0.5, joined by three paths with edges of value 1, satisfy
/// every subtour cut.
#[test]
fn both_searches_find_the_comb_of_two_triangles() {
    let triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)].map(|(a, b)| (a, b, 0.5));
    let paths = [(0, 6), (6, 3), (1, 7), (7, 8), (8, 4), (2, 5)].map(|(a, b)| (a, b, 1.0));
    let support = support(9, &[triangles, paths].concat());
    let skeleton = &Skeleton::new(&support);
    let random = &mut Random::new(0);
    assert_eq!(skeleton.vertex_count(), 6);
    assert_eq!(subtours::separate(&support, random, &Interrupt::new()), []);
    assert_eq!(worst_violation(&support, &blossoms::separate(skeleton)), 1.0);
    let (combs, _) = combs::separate(skeleton, random, &Interrupt::new());
    assert_eq!(worst_violation(&support, &combs), 1.0);
}
