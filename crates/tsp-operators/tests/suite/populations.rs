//! Selection, survival and the measures.

use std::collections::BTreeMap;

use tsp_core::*;
use tsp_operators::selection::*;
use tsp_operators::survival::*;
use tsp_operators::*;

use crate::crossovers::parents;
use crate::support::for_seeds;

fn with_costs<const N: usize>(costs: [Cost; N]) -> Vec<Individual> {
    costs.map(|cost| Individual::new(&[0, 1, 2, 3], cost)).to_vec()
}

fn population(random: &mut Random) -> Vec<Individual> {
    let tours: Vec<_> = (0..1 + random.below(12)).flat_map(|_| parents(20, random)).collect();
    tours.iter().map(|tour| Individual::new(tour, random.below(1000) as Cost)).collect()
}

fn plain_counts(population: &[Individual]) -> BTreeMap<Edge, u32> {
    let mut counts = BTreeMap::new();
    for member in population {
        for (a, b) in Tour::new(member.cities().to_vec()).unwrap().edges() {
            *counts.entry((a.min(b), a.max(b))).or_default() += 1;
        }
    }
    counts
}

#[test]
fn members_are_drawn_as_often_as_each_selection_says() {
    let population = with_costs([40, 10, 20]);
    let selections: [(Box<dyn Selection>, [f64; 3]); 5] = [
        (SelectionKind::Random.create(), [1.0, 1.0, 1.0]),
        (SelectionKind::Roulette.create(), [1.0, 4.0, 2.0]),
        (SelectionKind::RouletteWindow.create(), [0.0, 3.0, 2.0]),
        (SelectionKind::Rank.create(), [1.0, 3.0, 2.0]),
        (Box::new(Tournament::new(2..=2)), [1.0, 5.0, 3.0]),
    ];
    for (mut selection, weights) in selections {
        let (random, mut shares) = (&mut Random::new(0), [0.0; 3]);
        selection.prepare(&population, random);
        (0..10_000)
            .flat_map(|_| selection.parents(0, &population, random))
            .for_each(|member| shares[member] += 0.5e-4);
        let total: f64 = weights.iter().sum();
        assert!((0..3).all(|i| (shares[i] - weights[i] / total).abs() < 0.015), "{shares:?}");
    }
}

#[test]
fn universal_sampling_draws_each_member_as_often_as_it_deserves_to_within_one() {
    for_seeds(100, |random| {
        let mut population = population(random);
        for member in &mut population {
            *member = Individual::new(member.cities(), member.cost() + 1);
        }
        let mut sampling = SelectionKind::Sus.create();
        sampling.prepare(&population, random);
        let mut draws = vec![[0.0; 2]; population.len()];
        for family in 0..population.len() {
            let [first, second] = sampling.parents(family, &population, random);
            draws[first][0] += 1.0;
            draws[second][1] += 1.0;
        }
        let total: f64 = population.iter().map(|member| 1.0 / member.cost() as f64).sum();
        for (member, [as_first, as_second]) in population.iter().zip(draws) {
            let deserved = population.len() as f64 / member.cost() as f64 / total;
            assert!(as_first == as_second && (as_first - deserved).abs() < 1.0 + 1e-9);
        }
    });
}

#[test]
fn in_the_steady_state_a_new_tour_replaces_the_longer_parent_even_if_it_is_longer_still() {
    let tour = |cities: [City; 5], cost| Individual::new(&cities, cost);
    let [a, b, c] = [tour([0, 1, 2, 3, 4], 5), tour([0, 2, 1, 3, 4], 7), tour([0, 3, 2, 1, 4], 1)];
    let longer = tour([0, 2, 4, 1, 3], 9);
    let turned_a = tour([2, 3, 4, 0, 1], 5);
    let mut members = vec![a.clone(), b.clone(), c.clone()];
    // The second child is already a member. The third was a member until the first replaced it.
    let mut children = vec![longer.clone(), turned_a.clone(), b.clone()];
    Survivors::default().replace(Survival::SteadyState, &mut members, &mut children);
    assert_eq!(members, [b.clone(), longer, c]);
    assert_eq!(children, [b, turned_a, a]);
}

#[test]
fn random_pairing_is_one_cycle() {
    for_seeds(30, |random| {
        let (members, mut pairing) = (2 + random.below(20), RandomPairing::default());
        pairing.redraw(members, random);
        let steps = std::iter::successors(Some(pairing.mate_of(0)), |&m| {
            (m != 0).then(|| pairing.mate_of(m))
        });
        assert_eq!(steps.count(), members);
    });
}

#[test]
fn heterogeneous_pairing_finds_a_mate_no_more_alike_than_the_average() {
    for_seeds(100, |random| {
        let (population, mut pairing) = (population(random), HeterogeneousPairing::default());
        let links: Vec<_> = population.iter().map(|member| Links::new(member.cities())).collect();
        pairing.prepare(&population, random);
        for family in 0..population.len() {
            let [own, mate] = pairing.parents(family, &population, random);
            let total =
                links.iter().map(|other| other.shared_edges(&links[family])).sum::<usize>() - 20;
            assert!(own == family && mate != family);
            assert!(links[family].shared_edges(&links[mate]) * (population.len() - 1) <= total);
        }
    });
}

#[test]
fn each_survival_rule_keeps_whom_it_says() {
    let expected = [
        (Survival::Elitism, [4, 1, 8]),
        (Survival::Family, [4, 1, 7]),
        (Survival::Truncation, [1, 4, 5]),
        (Survival::Diversity, [1, 5, 7]),
    ];
    for (rule, costs) in expected {
        let (mut members, mut children) = (with_costs([5, 1, 7]), with_costs([4, 9, 8]));
        Survivors::default().replace(rule, &mut members, &mut children);
        assert_eq!((members, children.len()), (with_costs(costs), 3), "{rule}");
    }
}

#[test]
fn diversity_selection_ranks_by_the_rarity_of_edges() {
    for_seeds(50, |random| {
        let mut population = population(random);
        let counts = plain_counts(&population);
        Survivors::default().sort_by_diversity(&mut population);
        assert_eq!(plain_counts(&population), counts);
        let score = |member: &Individual| {
            plain_counts(std::slice::from_ref(member))
                .keys()
                .map(|edge| 1.0 / f64::from(counts[edge]))
                .sum::<f64>()
        };
        assert!(population.iter().map(score).is_sorted_by(|a, b| a + 1e-9 >= *b));
    });
}

#[test]
fn edge_counts_follow_changes_even_when_rows_spill() {
    for_seeds(50, |random| {
        let (mut population, mut counts) = (population(random), EdgeCounts::new(20));
        let problem = Problem::new(Pattern::Uniform.generate(20, 0).unwrap());
        population.iter().for_each(|member| counts.add_tour(member.cities()));
        for member in &mut population {
            let [new, _] = parents(20, random);
            counts.apply(&Change::between(
                &Links::new(member.cities()),
                &Links::new(&new),
                |city| city,
                &problem,
            ));
            member.assign(&new, 0);
        }
        let expected = plain_counts(&population);
        assert_eq!(counts.edges().collect::<BTreeMap<_, _>>(), expected);
        assert!(expected.iter().all(|(&(a, b), &count)| counts.count(b, a) == count));
    });
}
