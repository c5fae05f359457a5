//! Seeded instances of every kind, and a brute-force solver. All the crates' tests share this file.
#![allow(dead_code)]

use tsp_core::{City, Cost, Instance, Metric, Random, Tour};

/// Generates points on a grid, which is often small so that ties and repeated points are common.
pub fn points(cities: usize, metric: Metric, random: &mut Random) -> Instance {
    let side = [3, 12, 90][random.below(3)];
    let depth = if metric.allows_three_dimensions() && random.chance(0.7) { side } else { 1 };
    let points =
        (0..cities).map(|_| [side, side * 2, depth].map(|bound| random.below(bound) as f64));
    Instance::from_points(points, metric).unwrap()
}

/// Generates a matrix with ties, and sometimes with negative or huge entries.
pub fn table(cities: usize, symmetric: bool, random: &mut Random) -> Instance {
    let (range, offset) = [(4, 0), (1000, 0), (1000, -500), (1 << 40, 0)][random.below(4)];
    let mut cells = vec![0; cities * cities];
    for from in 0..cities {
        for to in 0..cities {
            let drawn = random.below(range) as i64 + offset;
            cells[from * cities + to] =
                if symmetric && to < from { cells[to * cities + from] } else { drawn };
        }
    }
    Instance::from_matrix(cities, &cells).unwrap()
}

pub fn symmetric(cities: usize, random: &mut Random) -> Instance {
    match Metric::ALL.get(random.below(Metric::ALL.len() + 3)) {
        Some(&metric) => points(cities, metric, random),
        None => table(cities, true, random),
    }
}

pub fn any(cities: usize, random: &mut Random) -> Instance {
    if random.chance(0.3) { table(cities, false, random) } else { symmetric(cities, random) }
}

pub fn shuffled(cities: usize, random: &mut Random) -> Tour {
    let mut order = Vec::from(Tour::in_order(cities));
    random.shuffle(&mut order);
    Tour::new(order).unwrap()
}

/// Fixes some of the edges of `tour` in half of the calls.
pub fn maybe_fix(instance: Instance, tour: &Tour, random: &mut Random) -> Instance {
    let share = if instance.city_count() < 3 { 0.0 } else { [0.0, 0.0, 0.2, 0.8][random.below(4)] };
    let edges: Vec<_> = tour.edges().filter(|_| random.chance(share)).collect();
    instance.with_fixed_edges(&edges).unwrap()
}

pub fn cost(instance: &Instance, tour: &Tour) -> Cost {
    tour.edges().filter(|(a, b)| a != b).map(|(a, b)| instance.cost(a, b)).sum()
}

pub fn for_each_order(cities: usize, mut visit: impl FnMut(&Tour)) {
    fn permute(order: &mut Vec<City>, from: usize, visit: &mut dyn FnMut(&Tour)) {
        if from == order.len() {
            visit(&Tour::new(order.clone()).unwrap());
        }
        for next in from..order.len() {
            order.swap(from, next);
            permute(order, from + 1, visit);
            order.swap(from, next);
        }
    }
    permute(&mut Tour::in_order(cities).into(), 0, &mut visit);
}

/// Returns the lowest cost of a tour that has the fixed edges.
pub fn brute_force(instance: &Instance) -> Cost {
    let mut best = Cost::MAX;
    for_each_order(instance.city_count(), |tour| {
        if tour.cities()[0] == 0 && instance.missing_fixed_edge(tour).is_none() {
            best = best.min(cost(instance, tour));
        }
    });
    best
}

/// Runs `check` for each of this many seeds, and names the seed if it fails.
pub fn for_seeds(seeds: u64, check: impl Fn(&mut Random)) {
    for seed in 0..seeds {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check(&mut Random::new(seed))
        }));
        assert!(outcome.is_ok(), "the property fails for seed {seed}");
    }
}

/// Returns `bytes` with a few of the faults that editing and copying can cause.
pub fn damage(bytes: &[u8], random: &mut Random) -> Vec<u8> {
    let scraps: &[&[u8]] = &[
        b"\n",
        b",",
        b";",
        b"\"",
        b"#",
        b" ",
        b"-",
        b"\xff",
        b"\0",
        b"\xc3\xa9",
        b"1e999",
        b"99999999999999999999",
        b"nan",
        b"null",
        b"[",
        b"}",
        b"0",
        b"1e-320",
        b"\t",
        b"inf",
        b"]",
        b"{",
        b"\\",
        b":",
        b"20000",
        b"9999999",
        b"-9223372036854775808",
        b"1e308",
    ];
    let mut bytes = bytes.to_vec();
    for _ in 0..=random.below(3) {
        let start = random.below(bytes.len());
        let span = start..bytes.len().min(start + random.below(12));
        match random.below(5) {
            0 => drop(bytes.drain(span)),
            1 => bytes.truncate(start),
            2 => drop(bytes.splice(start..start, bytes[span].to_vec())),
            3 => drop(bytes.splice(start..start, scraps[random.below(scraps.len())].to_vec())),
            _ => bytes[span].iter_mut().take(1).for_each(|byte| *byte ^= 1 << random.below(8)),
        }
    }
    bytes
}
