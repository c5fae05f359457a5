use tsp_core::*;
use tsp_operators::crossover::*;
use tsp_operators::*;

use crate::support::{self, for_seeds};

/// Makes two parents, which are either unrelated or a few inversions apart.
pub fn parents(cities: usize, random: &mut Random) -> [Vec<City>; 2] {
    let first = Vec::from(support::shuffled(cities, random));
    let mut second = first.clone();
    for _ in 0..[0, 1, 3, 8, 100][random.below(5)] {
        second.rotate_left(random.below(cities));
        let longest = if random.chance(0.7) { cities.min(6) } else { cities };
        second[..random.below(longest)].reverse();
    }
    [first, second]
}

/// Checks `property` on a first parent, a second parent and their child, all as paths.
fn for_children(kind: CrossoverKind, property: impl Fn(&Problem, [&[City]; 3])) {
    for_seeds(200, |random| {
        let (mut operator, cities) = (kind.create(), 4 + random.below(40));
        let instance = if operator.needs_symmetry() {
            support::symmetric(cities, random)
        } else {
            support::any(cities, random)
        };
        let (problem, mut codec) = (Problem::new(instance), Codec::new(operator.representation()));
        for _ in 0..2 {
            let tours = parents(cities, random);
            let genes = tours.each_ref().map(|tour| {
                let mut genes = vec![0; cities];
                codec.encode(tour, &mut genes, random);
                genes
            });
            let (mut crossed, mut child) = (vec![0; cities], vec![0; cities]);
            for cross in [Crossover::cross, Crossover::cross_again] {
                let gain =
                    cross(&mut operator, &problem, [&genes[0], &genes[1]], &mut crossed, random);
                codec.decode(&crossed, &mut child);
                assert!(Tour::new(child.clone()).is_ok(), "{kind}");
                assert!(
                    gain.is_none_or(
                        |gain| gain == problem.tour_cost(&tours[0]) - problem.tour_cost(&child)
                    ),
                    "{kind}"
                );
                property(&problem, [&tours[0], &tours[1], &child]);
            }
        }
    });
}

/// Returns whether `cities` come in the same order in `tour`.
fn in_order_of(cities: &[City], tour: &[City]) -> bool {
    tour.iter().filter(|city| cities.contains(city)).eq(cities)
}

/// Returns whether `holds` is true for some span in which the child equals the first parent.
fn some_span(first: &[City], child: &[City], holds: impl Fn(usize, usize) -> bool) -> bool {
    (0..child.len()).any(|start| {
        (start..child.len())
            .take_while(|&end| child[end] == first[end])
            .any(|end| holds(start, end + 1))
    })
}

fn successor(tour: &[City], city: City) -> City {
    tour[(tour.iter().position(|&other| other == city).unwrap() + 1) % tour.len()]
}

/// Returns whether, from some starting city, every step but the last satisfies
/// `rule(step, visited, next)`.
fn some_walk(child: &[City], rule: impl Fn(usize, &[City], City) -> bool) -> bool {
    (0..child.len()).any(|start| {
        let walk = [&child[start..], &child[..start]].concat();
        (1..walk.len()).all(|step| rule(step - 1, &walk[..step], walk[step]))
    })
}

#[test]
fn every_child_is_a_tour_of_the_predicted_length() {
    for &kind in CrossoverKind::ALL {
        for_children(kind, |_, [first, _, child]| assert_eq!(first.len(), child.len()));
    }
}

#[test]
fn representations_convert_both_ways() {
    for_seeds(100, |random| {
        let mut tour = support::shuffled(1 + random.below(70), random);
        tour.rotate_to(0);
        for &representation in Representation::ALL {
            let (mut genes, mut again) =
                (vec![0; tour.cities().len()], vec![0; tour.cities().len()]);
            let mut codec = Codec::new(representation);
            codec.encode(tour.cities(), &mut genes, random);
            codec.decode(&genes, &mut again);
            assert_eq!(again, tour.cities());
        }
    });
}

#[test]
fn cycle_crossover_keeps_each_city_in_a_parents_position() {
    for kind in [CrossoverKind::Cx, CrossoverKind::CxAll] {
        for_children(kind, |_, [a, b, child]| {
            assert!((0..child.len()).all(|i| child[i] == a[i] || child[i] == b[i]));
            assert!(child != b || a == b);
        });
    }
}

#[test]
fn partially_mapped_crossover_moves_only_what_clashes_with_the_span() {
    for_children(CrossoverKind::Pmx, |_, [a, b, child]| {
        let is_kept = |i: usize, start, end| {
            (start..end).contains(&i) || child[i] == b[i] || a[start..end].contains(&b[i])
        };
        assert!(some_span(a, child, |start, end| (0..child.len()).all(|i| is_kept(i, start, end))));
    });
}

#[test]
fn order_crossovers_keep_a_span_and_the_other_parents_order() {
    for_children(CrossoverKind::Ox, |_, [a, b, child]| {
        assert!(some_span(a, child, |start, end| in_order_of(
            &[&child[end..], &child[..start]].concat(),
            &[&b[end..], &b[..end]].concat()
        )));
    });
    for_children(CrossoverKind::Lox, |_, [a, b, child]| {
        assert!(some_span(a, child, |start, end| in_order_of(
            &[&child[..start], &child[end..]].concat(),
            b
        )));
    });
    for_children(CrossoverKind::Mx, |_, [a, b, child]| {
        assert!(some_span(a, child, |start, end| start == 0 && in_order_of(&child[end..], b)));
    });
    for_children(CrossoverKind::Mpx, |_, [a, b, child]| {
        let is_span = |length: usize| a.windows(length).any(|span| span == &child[..length]);
        assert!(
            (10.min(a.len() / 2)..=a.len() / 2)
                .any(|length| is_span(length) && in_order_of(&child[length..], b))
        );
    });
}

#[test]
fn subset_crossovers_keep_positions_of_one_parent_and_the_order_of_the_other() {
    let moved = |child: &[City], parent: &[City]| -> Vec<City> {
        child.iter().zip(parent).filter(|(a, b)| a != b).map(|(&city, _)| city).collect()
    };
    for_children(CrossoverKind::Obx, |_, [a, b, child]| assert!(in_order_of(&moved(child, b), a)));
    for_children(CrossoverKind::Pbx, |_, [a, b, child]| assert!(in_order_of(&moved(child, a), b)));
}

#[test]
fn one_point_crossovers_keep_the_start_of_the_first_parent() {
    for_children(CrossoverKind::Opx, |_, [a, _, child]| assert_eq!(child[0], a[0]));
    for_children(CrossoverKind::Cleanup, |_, [a, b, child]| {
        assert!(some_span(a, child, |start, end| {
            let (clashing, free): (Vec<_>, Vec<_>) =
                (end..a.len()).partition(|&i| a[..end].contains(&b[i]));
            start == 0
                && free.iter().all(|&i| child[i] == b[i])
                && clashing.iter().map(|&i| child[i]).is_sorted()
        }));
    });
}

#[test]
fn alternating_edges_come_from_each_parent_in_turn() {
    for_children(CrossoverKind::Aex, |_, [a, b, child]| {
        assert!(some_walk(child, |step, visited, next| {
            let offered = successor([a, b][step % 2], visited[step]);
            next == offered || visited.contains(&offered)
        }));
    });
}

#[test]
fn heuristic_crossover_takes_the_shortest_open_parent_edge() {
    for kind in [CrossoverKind::Hx, CrossoverKind::HxJog] {
        for_children(kind, |problem, [a, b, child]| {
            assert!(some_walk(child, |step, visited, next| {
                let open = [a, b]
                    .map(|parent| successor(parent, visited[step]))
                    .into_iter()
                    .filter(|c| !visited.contains(c));
                open.min_by_key(|&city| problem.cost(visited[step], city))
                    .is_none_or(|best| best == next)
            }));
        });
    }
}

#[test]
fn tsais_heuristic_crossover_takes_a_parents_edge_wherever_one_is_open() {
    for_children(CrossoverKind::HxTsai, |_, [a, b, child]| {
        let links = [a, b].map(Links::new);
        for step in 1..child.len() {
            let mut open =
                Vec::from_iter(links.iter().flat_map(|it| it.neighbors(child[step - 1])));
            open.retain(|city| !child[..step].contains(city));
            assert!(open.is_empty() || open.contains(&child[step]));
        }
    });
}

#[test]
fn tsais_heuristic_crossover_draws_edges_by_the_inverse_of_their_cost() {
    let points = [0.0, 10.0, 20.0, 40.0, 80.0].map(|x| [x, 0.0]);
    let problem = Problem::new(Instance::from_points(points, Metric::Euc2d).unwrap());
    let parents = [&[1, 0, 2, 3, 4][..], &[3, 0, 4, 1, 2]];
    let (mut operator, random) = (CrossoverKind::HxTsai.create(), &mut Random::new(0));
    let (mut child, mut after_zero) = ([0; 5], [0.0; 5]);
    for _ in 0..50_000 {
        operator.cross(&problem, parents, &mut child, random);
        after_zero[child[1] as usize] += f64::from(child[0] == 0);
    }
    let total: f64 = after_zero.iter().sum();
    for (count, fifteenths) in after_zero.into_iter().zip([0.0, 8.0, 4.0, 2.0, 1.0]) {
        assert!((count / total - fifteenths / 15.0).abs() < 0.015, "{after_zero:?}");
    }
}

#[test]
fn tsais_distance_preserving_crossover_keeps_shared_edges_and_may_take_a_parents() {
    for_children(CrossoverKind::DpxTsai, |problem, tours| {
        let [a, b, child] = tours.map(Links::new);
        for city in 0..problem.city_count() as City {
            let mut shared = a.neighbors(city).into_iter().filter(|&other| b.contains(city, other));
            assert!(shared.all(|other| child.contains(city, other)));
        }
    });
    // The first parent goes round a circle, so its edges are the nearest.
    let on_circle =
        |city: u32| [f64::sin, f64::cos].map(|axis| 1000.0 * axis(0.628 * f64::from(city)));
    let problem =
        Problem::new(Instance::from_points((0..10).map(on_circle), Metric::Euc2d).unwrap());
    let (parents, mut child) =
        ([&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9][..], &[0, 3, 6, 9, 2, 5, 8, 1, 4, 7]], [0; 10]);
    for (kind, inherited) in [(CrossoverKind::DpxTsai, 10), (CrossoverKind::Dpx, 0)] {
        kind.create().cross(&problem, parents, &mut child, &mut Random::new(0));
        assert_eq!(Links::new(&child).shared_edges(&Links::new(parents[0])), inherited, "{kind}");
    }
}

#[test]
fn edge_recombination_goes_to_the_neighbour_with_fewest_edges_left() {
    for_children(CrossoverKind::Erx, |_, [a, b, child]| {
        let links = [a, b].map(Links::new);
        for step in 1..child.len() {
            let open = |city| -> std::collections::BTreeSet<City> {
                links
                    .iter()
                    .flat_map(|links| links.neighbors(city))
                    .filter(|other| !child[..step].contains(other))
                    .collect()
            };
            if let Some(fewest) =
                open(child[step - 1]).into_iter().map(|city| open(city).len()).min()
            {
                assert!(
                    open(child[step - 1]).contains(&child[step])
                        && open(child[step]).len() == fewest
                );
            }
        }
    });
}

#[test]
fn a_distance_preserving_child_is_as_far_from_each_parent_as_they_are_apart() {
    for_children(CrossoverKind::Dpx, |problem, tours| {
        let [a, b, child] = tours.map(Links::new);
        let shared = a.shared_edges(&b);
        assert!(
            (0..problem.city_count() as City)
                .all(|c| a.neighbors(c).iter().all(|&d| !b.contains(c, d) || child.contains(c, d)))
        );
        // With fewer fragments, there may be no third way to join them.
        if problem.city_count() - shared >= 8 {
            assert_eq!([child.shared_edges(&a), child.shared_edges(&b)], [shared; 2]);
        }
    });
}

#[test]
fn partition_crossovers_keep_every_shared_edge_and_add_none() {
    for kind in [CrossoverKind::Px, CrossoverKind::Gpx] {
        for_children(kind, |problem, tours| {
            let [a, b, child] = tours.map(Links::new);
            for city in 0..problem.city_count() as City {
                assert!(
                    a.neighbors(city)
                        .iter()
                        .all(|&other| !b.contains(city, other) || child.contains(city, other))
                );
                assert!(
                    child
                        .neighbors(city)
                        .iter()
                        .all(|&other| a.contains(city, other) || b.contains(city, other))
                );
            }
        });
    }
}
