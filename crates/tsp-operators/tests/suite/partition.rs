use std::collections::BTreeSet;

use tsp_core::*;
use tsp_operators::Links;
use tsp_operators::crossover::GeneralizedPartition;

use crate::crossovers::parents;
use crate::support::{self, for_seeds};

#[test]
fn the_greedy_child_is_the_best_of_all_two_to_the_k() {
    let most_parts = std::cell::Cell::new(0);
    for_seeds(400, |random| {
        let problem = Problem::new(support::symmetric(4 + random.below(300), random));
        let [a, b] = parents(problem.city_count(), random);
        let (mut operator, mut child) = (GeneralizedPartition::default(), a.clone());
        let parts = operator.partition(&problem, [&a, &b]);
        most_parts.set(most_parts.get().max(parts));
        let (mut distinct, mut best) = (BTreeSet::new(), Cost::MAX);
        for choice in 0..1 << parts {
            let gain = operator.child(|part| choice >> part & 1 == 1, &mut child);
            let edges = Tour::new(child.clone())
                .unwrap()
                .edges()
                .map(|(a, b)| (a.min(b), a.max(b)))
                .collect::<BTreeSet<_>>();
            assert!(distinct.insert(edges));
            assert_eq!(problem.tour_cost(&child), problem.tour_cost(&a) - gain);
            best = best.min(problem.tour_cost(&child));
        }
        operator.greedy_child(&mut child);
        assert_eq!(problem.tour_cost(&child), best);

        let greedy = Links::new(&child);
        operator.second_child(&mut child);
        for (from, to) in
            Tour::new(child).unwrap().edges().filter(|&(from, to)| !greedy.contains(from, to))
        {
            assert_eq!(
                [operator.part_of(from), operator.part_of(to)],
                [operator.largest_part(); 2]
            );
        }
    });
    assert!(most_parts.get() >= 6);
}

#[test]
fn every_cut_of_two_shared_edges_is_used() {
    for_seeds(300, |random| {
        let problem = Problem::new(support::symmetric(4 + random.below(30), random));
        let [a, b] = parents(problem.city_count(), random);
        let (mut operator, other) = (GeneralizedPartition::default(), Links::new(&b));
        operator.partition(&problem, [&a, &b]);
        for start in 1..a.len() {
            for end in start + 1..=a.len() {
                let inside = &a[start..end];
                let crossing = inside
                    .iter()
                    .flat_map(|&city| other.neighbors(city))
                    .filter(|city| !inside.contains(city))
                    .count();
                if crossing == 2
                    && other.contains(a[start - 1], a[start])
                    && other.contains(a[end - 1], a[end % a.len()])
                {
                    let parts = |cities: &[City]| {
                        cities
                            .iter()
                            .filter_map(|&city| operator.part_of(city))
                            .collect::<BTreeSet<_>>()
                    };
                    assert!(parts(inside).is_disjoint(&parts(&[&a[..start], &a[end..]].concat())));
                }
            }
        }
    });
}
