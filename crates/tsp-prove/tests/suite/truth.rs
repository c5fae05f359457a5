//! Checks every result, and every bound reported along the way, against the true optimum.

use tsp_core::*;
use tsp_heuristics::Exact;
use tsp_prove::Prover;

use crate::support::{self, for_seeds};

fn seeds(usual: u64) -> u64 {
    std::env::var("FUZZ_RUNS").map_or(usual, |runs| runs.parse().unwrap())
}

/// The exact sum of whole legs, which a `Length` rounds once it is beyond 64 bits.
fn whole_sum(instance: &Instance, tour: &Tour) -> Option<i128> {
    let whole = |(from, to)| match instance.leg(from, to)? {
        Length::Integer(leg) => Some(i128::from(leg)),
        Length::Real(_) => None,
    };
    tour.edges().map(whole).sum()
}

/// Runs the prover on `instance` and checks its claims. Returns whether there is a tour.
fn check(instance: &Instance, random: &mut Random) -> bool {
    let best = Exact::solve(instance).unwrap();
    let optimum = instance.length(&best);
    let mut prover = Prover::new(instance).on_progress(|proof| {
        assert!(proof.lower_bound().is_none_or(|bound| bound <= optimum), "{proof:?} {optimum:?}");
    });
    if random.chance(0.5) {
        prover = prover.initial_tour(support::shuffled(instance.city_count(), random));
    }
    let proof = prover.run().unwrap();
    assert!(proof.is_complete());
    let has_tour = best.edges().all(|(from, to)| instance.leg(from, to).is_some());
    assert_eq!(proof.tour().is_some(), has_tour);
    let Some(tour) = proof.tour() else { return false };
    assert_eq!(instance.missing_fixed_edge(tour), None);
    assert_eq!(proof.lower_bound(), Some(instance.length(tour)));
    if let Some(sum) = whole_sum(instance, &best) {
        assert_eq!((whole_sum(instance, tour), proof.tolerance()), (Some(sum), 0.0));
    } else {
        let size = |(from, to)| instance.leg(from, to).unwrap().as_f64().abs();
        let least = instance.roads().map(|road| road.2.as_f64()).fold(0.0, f64::min);
        let magnitude = tour.edges().map(size).sum::<f64>().max(-least);
        assert!(instance.length(tour).as_f64() - optimum.as_f64() <= proof.tolerance());
        assert!(proof.tolerance() <= 1e-9 * magnitude);
    }
    true
}

fn cells<T: Copy>(cities: usize, random: &mut Random, draw: impl Fn(&mut Random) -> T) -> Vec<T> {
    let is_symmetric = random.chance(0.6);
    let mut cells = Vec::new();
    for (from, to) in (0..cities * cities).map(|cell| (cell / cities, cell % cities)) {
        cells.push(if is_symmetric && to < from {
            cells[to * cities + from]
        } else {
            draw(random)
        });
    }
    cells
}

#[test]
fn points_and_tables_with_ties_duplicates_and_fixed_edges() {
    for_seeds(seeds(400), |random| {
        let some_tour = support::shuffled(1 + random.below(15), random);
        let instance = support::any(some_tour.city_count(), random);
        assert!(check(&support::maybe_fix(instance, &some_tour, random), random));
    });
}

#[test]
fn whole_costs_that_a_float_cannot_tell_apart() {
    let tiers: [&[i64]; 6] = [
        &[1 << 60],
        &[0, 1 << 58],
        &[-(1 << 62), 0, 1 << 62],
        &[0, 0, 0, -(1 << 55)],
        &[0, i64::MAX - 100, i64::MAX - 100],
        &[0, 1_000_000_000, 1_000_000_000_000_000_000],
    ];
    for_seeds(seeds(200), |random| {
        let cities = 3 + random.below(6);
        let tiers = tiers[random.below(tiers.len())];
        let draw = |random: &mut Random| tiers[random.below(tiers.len())] + random.below(9) as i64;
        let cells = cells(cities, random, draw);
        assert!(check(&Instance::from_matrix(cities, &cells).unwrap(), random));
    });
}

#[test]
fn stand_ins_that_the_optimum_may_have_to_take() {
    for_seeds(seeds(150), |random| {
        let cities = 3 + random.below(11);
        let huge = [9999, 1 << 40, i64::MAX][random.below(3)];
        let draw =
            |it: &mut Random| if it.chance(0.7) { huge } else { 6 * it.below(30) as i64 - 40 };
        let cells = cells(cities, random, draw);
        assert!(check(&Instance::from_matrix(cities, &cells).unwrap(), random));
    });
}

#[test]
fn real_costs_of_any_size() {
    for_seeds(seeds(200), |random| {
        let cities = 3 + random.below(9);
        let unit = [1.0, 1e-300, 1e-9, 1e200][random.below(4)];
        let outlier = [1.0, 1e12, 1e20, -3.0][random.below(4)];
        let draw = |it: &mut Random| unit * it.unit() * if it.chance(0.2) { outlier } else { 1.0 };
        let cells = cells(cities, random, draw);
        assert!(check(&Instance::from_real_matrix(cities, &cells).unwrap(), random));
    });
}

#[test]
fn missing_roads_that_may_leave_no_tour() {
    let with_tour = std::cell::Cell::new(0);
    for_seeds(seeds(300), |random| {
        let cities = 2 + random.below(13);
        let fraction = [0.0, 0.37][random.below(2)];
        let share = 4.0 / (cities + 2) as f64;
        let draw = |it: &mut Random| {
            if it.chance(share) { it.below(20) as f64 + fraction } else { f64::INFINITY }
        };
        let cells = cells(cities, random, draw);
        let instance = Instance::from_real_matrix(cities, &cells).unwrap();
        with_tour.set(with_tour.get() + u64::from(check(&instance, random)));
    });
    assert!((seeds(300) / 10..seeds(300) * 9 / 10).contains(&with_tour.get()));
}

/// The generalised Petersen graph of two rings of n has a Hamiltonian cycle unless n is 5 more than
/// a multiple of 6 (Alspach 1983). The subtour cuts alone cannot tell.
#[test]
fn petersens_graphs_have_a_tour_just_when_they_should() {
    for ring in 5..=17 {
        let edges = (0..ring).flat_map(|it| {
            [(it, (it + 1) % ring), (it, ring + it), (ring + it, ring + (it + 2) % ring)]
        });
        let edges = edges.map(|(from, to)| (from, to, Length::Integer(1)));
        let graph = Instance::from_edges(2 * ring as usize, edges, false).unwrap();
        let proof = Prover::new(&graph).run().unwrap();
        assert_eq!((proof.is_complete(), proof.tour().is_some()), (true, ring % 6 != 5), "{ring}");
    }
}

/// These are large enough to need combs and branches. Renumbering changes every choice that a proof
/// makes.
#[test]
fn a_renumbered_instance_has_the_same_optimum() {
    for_seeds(seeds(12), |random| {
        let cities = 40 + random.below(40);
        let instance = match random.below(3) {
            0 => support::table(cities / 2, false, random),
            1 => Pattern::Uniform.generate(cities, random.bits()).unwrap(),
            _ => Pattern::Clustered.generate(cities, random.bits()).unwrap(),
        };
        let renumbered = instance.select(support::shuffled(instance.city_count(), random).cities());
        let [one, other] = [instance, renumbered].map(|it| Prover::new(&it).run().unwrap());
        assert!(one.is_complete() && other.is_complete());
        assert_eq!(one.lower_bound(), other.lower_bound());
    });
}
