use tsp_core::*;
use tsp_localsearch::ArrayTour;
use tsp_operators::Links;
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Brood;

use crate::crossovers::parents;
use crate::support::{self, for_seeds};

#[test]
fn adopted_children_are_tours_of_the_predicted_length_with_the_fixed_edges() {
    for_seeds(500, |random| {
        let [a, b] = parents(4 + random.below(80), random);
        let (mut links, other) = (Links::new(&a), Links::new(&b));
        let shared = Tour::new(a.clone())
            .unwrap()
            .edges()
            .filter(|&(c, d)| other.contains(c, d) && random.chance(0.3))
            .collect::<Vec<_>>();
        let instance = support::symmetric(a.len(), random).with_fixed_edges(&shared).unwrap();
        let (problem, mut order, mut brood) =
            (Problem::new(instance.clone()), ArrayTour::new(&a), Brood::new());
        let kind = [CycleSet::Single, CycleSet::Random, CycleSet::Block2][random.below(3)];
        brood.pair(&order, &links, &other, kind, random);
        assert_eq!(brood.parent_distance(), a.len() - links.shared_edges(&other));
        for _ in 0..6 {
            if brood.begin_child(&problem, random).is_none() {
                break;
            }
            let change = brood.finish_child(&problem, &order, None).unwrap().clone();
            let expected = problem.tour_cost(order.cities()) - change.gain();
            assert!(change.removed().iter().all(|&(c, d)| links.contains(c, d)));
            assert!(change.added().iter().all(|&(c, d)| !links.contains(c, d)));
            if kind == CycleSet::Random && random.chance(0.7) {
                continue;
            }
            brood.adopt(&mut order, &change);
            links.apply(&change);
            let tour = Tour::new(order.cities().to_vec()).unwrap();
            assert_eq!(
                (problem.tour_cost(tour.cities()), instance.missing_fixed_edge(&tour)),
                (expected, None)
            );
            assert_eq!(Links::new(tour.cities()).shared_edges(&links), a.len());
            assert_eq!(ArrayTour::new(tour.cities()), order);
            if kind == CycleSet::Random {
                break;
            }
        }
    });
}

#[test]
fn all_the_cycles_together_give_the_other_parent() {
    for_seeds(100, |random| {
        let [a, b] = parents(4 + random.below(80), random);
        let problem = Problem::new(support::symmetric(a.len(), random));
        let (mut links, other, order, mut brood) =
            (Links::new(&a), Links::new(&b), ArrayTour::new(&a), Brood::new());
        brood.pair(&order, &links, &other, CycleSet::All, random);
        if brood.begin_child(&problem, random).is_some() {
            links.apply(brood.finish_child(&problem, &order, None).unwrap());
        }
        assert_eq!(links.shared_edges(&other), a.len());
    });
}
