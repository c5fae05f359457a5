//! Generates seeded distance matrices that do not come from points in the plane.
//!
//! `one-way-random`, `flow-shop`, `crane` and `overlap` follow the asymmetric instance classes of
//! Cirasella, Johnson, McGeoch and Zhang (2001). The constants below are part of the definition of
//! each kind, and are not tuned.

use anyhow::{Result, ensure};
use tsp_instance::{Instance, Random};

/// The exclusive upper bound of random costs and coordinates.
const RANGE: usize = 1_000_000;
const MACHINES: usize = 20;
const MAX_TASK_TIME: usize = 999;
const BITS_IN_STRING: u32 = 20;
const FEATURES: usize = 16;
const CENTRES: usize = 10;
/// The standard deviation of the cluster centres. The points around each centre have a standard
/// deviation of 1.
const SPREAD_OF_CENTRES: f64 = 2.0;
const COST_OF_FEATURE: f64 = 10_000.0;
const NOISE: f64 = 0.02;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// Independent random costs, the same in both directions
    Random,
    /// Hamming distances between random strings of 64 bits
    Hamming,
    /// Distances in 16 dimensions, between points around 10 centres
    Features,
    /// Independent random costs for each direction
    OneWayRandom,
    /// How long after one job the next can start, on 20 machines with no waiting between them
    FlowShop,
    /// The distance that a crane travels empty, from dropping one load to picking up the next
    Crane,
    /// How many bits one 20-bit string adds when it follows another with the largest possible
    /// overlap
    Overlap,
    /// Distances between uniform points, each direction off by up to 2%, as on roads
    Noisy,
}

impl Kind {
    /// Generates an instance. The same `seed` gives the same instance on every machine.
    pub fn generate(self, cities: usize, seed: u64) -> Result<Instance> {
        let limit = Instance::MAX_MATRIX_CITIES;
        ensure!(
            (1..=limit).contains(&cities),
            "a distance matrix must have from 1 to {limit} cities"
        );
        let random = &mut Random::new(seed);
        let cells = match self {
            Self::Random => mirrored(independent(cities, random), cities),
            Self::Hamming => hamming(cities, random),
            Self::Features => features(cities, random),
            Self::OneWayRandom => independent(cities, random),
            Self::FlowShop => between(&draw(cities, || job(random)), delay),
            Self::Crane => crane(cities, random),
            Self::Overlap => between(&draw(cities, || string(random)), added_bits),
            Self::Noisy => noisy(cities, random),
        };
        Ok(Instance::from_matrix(cities, &cells)?)
    }
}

fn draw<T>(count: usize, item: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(item).take(count).collect()
}

/// Builds the matrix of the `cost` between every pair of items, row by row.
fn between<T>(items: &[T], mut cost: impl FnMut(&T, &T) -> i64) -> Vec<i64> {
    let mut cells = Vec::with_capacity(items.len() * items.len());
    for from in items {
        cells.extend(items.iter().map(|to| cost(from, to)));
    }
    cells
}

fn independent(cities: usize, random: &mut Random) -> Vec<i64> {
    draw(cities * cities, || random.below(RANGE) as i64)
}

fn mirrored(mut cells: Vec<i64>, cities: usize) -> Vec<i64> {
    for from in 0..cities {
        for to in 0..from {
            cells[from * cities + to] = cells[to * cities + from];
        }
    }
    cells
}

fn hamming(cities: usize, random: &mut Random) -> Vec<i64> {
    between(&draw(cities, || random.bits()), |a, b| (a ^ b).count_ones().into())
}

fn features(cities: usize, random: &mut Random) -> Vec<i64> {
    let centres = draw(CENTRES, || [(); FEATURES].map(|()| SPREAD_OF_CENTRES * normal(random)));
    let points = draw(cities, || centres[random.below(CENTRES)].map(|mean| mean + normal(random)));
    between(&points, |a, b| (COST_OF_FEATURE * distance(a, b)).round() as i64)
}

/// The sum of twelve uniform draws is nearly normal. This method needs no logarithm, whose result
/// could differ between machines.
fn normal(random: &mut Random) -> f64 {
    (0..12).map(|_| random.unit()).sum::<f64>() - 6.0
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

fn point(random: &mut Random) -> [f64; 2] {
    [(); 2].map(|()| random.below(RANGE) as f64)
}

/// Draws a job, which is its processing time on each machine in order.
fn job(random: &mut Random) -> [i64; MACHINES] {
    [(); MACHINES].map(|()| 1 + random.below(MAX_TASK_TIME) as i64)
}

/// Returns the smallest delay between the two starts such that the `next` job reaches no machine
/// before the `first` has left it.
fn delay<const N: usize>(first: &[i64; N], next: &[i64; N]) -> i64 {
    let mut first_leaves = 0;
    let mut next_arrives = 0;
    let mut delay = 0;
    for (first_task, next_task) in first.iter().zip(next) {
        first_leaves += first_task;
        delay = delay.max(first_leaves - next_arrives);
        next_arrives += next_task;
    }
    delay
}

fn crane(cities: usize, random: &mut Random) -> Vec<i64> {
    struct Move {
        source: [f64; 2],
        destination: [f64; 2],
    }
    // A load travels about as far as the distance between neighbouring loads.
    let reach = RANGE as f64 / (cities as f64).sqrt();
    let moves = draw(cities, || {
        let source = point(random);
        Move { source, destination: source.map(|at| at + reach * signed_unit(random)) }
    });
    between(&moves, |done, next| distance(&done.destination, &next.source).round() as i64)
}

/// Draws a uniform number between -1 and 1.
fn signed_unit(random: &mut Random) -> f64 {
    2.0 * random.unit() - 1.0
}

/// Draws a bit string. Its first bit is the most significant one.
fn string(random: &mut Random) -> u32 {
    random.below(1 << BITS_IN_STRING) as u32
}

/// A string adds at least one bit, even when it follows an identical string.
fn added_bits(first: &u32, next: &u32) -> i64 {
    let overlaps_after_shift = |added: &u32| {
        let shared = BITS_IN_STRING - added;
        first % (1 << shared) == next >> added
    };
    (1..BITS_IN_STRING).find(overlaps_after_shift).unwrap_or(BITS_IN_STRING).into()
}

fn noisy(cities: usize, random: &mut Random) -> Vec<i64> {
    let points = draw(cities, || point(random));
    between(&points, |a, b| (distance(a, b) * (1.0 + NOISE * signed_unit(random))).round() as i64)
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    const CITIES: u32 = 40;

    fn costs(kind: Kind, seed: u64) -> Vec<[i64; 2]> {
        let instance = kind.generate(CITIES as usize, seed).unwrap();
        let pairs = (0..CITIES).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.map(|(a, b)| [instance.cost(a, b), instance.cost(b, a)]).collect()
    }

    #[test]
    fn each_kind_follows_its_seed_and_has_its_symmetry_and_range() {
        for &kind in Kind::value_variants() {
            let (is_symmetric, range) = match kind {
                Kind::Random => (true, 0..=999_999),
                Kind::Hamming => (true, 10..=54),
                Kind::Features => (true, 10_000..=300_000),
                Kind::OneWayRandom => (false, 0..=999_999),
                Kind::FlowShop => (false, 1..=19_980),
                Kind::Crane | Kind::Noisy => (false, 0..=1_700_000),
                Kind::Overlap => (false, 1..=20),
            };
            let drawn = costs(kind, 1);
            assert_eq!(drawn, costs(kind, 1), "{kind:?}");
            assert_ne!(drawn, costs(kind, 2), "{kind:?}");
            assert_eq!(drawn.iter().all(|[there, back]| there == back), is_symmetric, "{kind:?}");
            assert!(drawn.iter().flatten().all(|cost| range.contains(cost)), "{kind:?}");
            assert!(kind.generate(0, 1).is_err());
        }
    }

    #[test]
    fn a_job_waits_for_the_machine_that_holds_it_up_longest() {
        assert_eq!(delay(&[2, 9, 1], &[3, 4, 5]), 8);
        assert_eq!(delay(&[3, 4, 5], &[2, 9, 1]), 5);
    }

    #[test]
    fn a_string_adds_what_does_not_overlap() {
        assert_eq!(added_bits(&0xabcde, &0xcde12), 8);
        assert_eq!(added_bits(&0x00000, &0xfffff), 20);
        assert_eq!(added_bits(&0xfffff, &0xfffff), 1);
    }

    #[test]
    fn noise_keeps_the_two_directions_close() {
        for [there, back] in costs(Kind::Noisy, 1) {
            assert!((there - back).abs() as f64 <= NOISE * (there + back) as f64 + 1.0);
        }
    }
}
