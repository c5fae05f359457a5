use tsp_core::*;
use tsp_operators::crossover::CrossoverKind;
use tsp_operators::mutation::*;
use tsp_operators::{Individual, Links};

use crate::support::{self, for_seeds};

#[test]
fn each_mutation_predicts_its_gain_and_changes_no_more_edges_than_it_should() {
    use MutationKind::*;
    for_seeds(300, |random| {
        let cities = 4 + random.below(20);
        let problem = Problem::new(support::any(cities, random));
        let population = [Individual::new(support::shuffled(cities, random).cities(), 0)];
        for &kind in MutationKind::ALL {
            let mut operator = kind.create();
            if operator.needs_symmetry() && !problem.instance().is_symmetric() {
                continue;
            }
            let mut tour = Vec::from(support::shuffled(cities, random));
            for _ in 0..10 {
                let before = tour.clone();
                let gain = operator.mutate(&problem, &mut tour, &population, random);
                assert!(Tour::new(tour.clone()).is_ok());
                assert_eq!(problem.tour_cost(&before) - problem.tour_cost(&tour), gain, "{kind}");
                let most = match kind {
                    None => 0,
                    Inversion | TwoOpt => 2,
                    Shift | Insertion | Displacement | OrOpt => 3,
                    Swap | DoubleBridge | NeighborJoin => 4,
                    _ => cities,
                };
                assert!(
                    cities - Links::new(&before).shared_edges(&Links::new(&tour)) <= most,
                    "{kind}"
                );
                match kind {
                    TwoOpt | OrOpt | NeighborJoin => assert!(gain > 0 || tour == before, "{kind}"),
                    None | Scramble => {}
                    _ => assert_ne!(tour, before, "{kind}"),
                }
            }
        }
    });
}

#[test]
fn neighbor_join_is_at_least_as_good_as_either_inversion() {
    for_seeds(300, |random| {
        let problem = Problem::new(support::symmetric(6 + random.below(30), random));
        let tour = Vec::from(support::shuffled(problem.city_count(), random));
        let place = 2 + random.below(tour.len() - 3);
        let inversions = [[1, place], [0, place - 1]]
            .map(|span| Inversion::at(&problem, &mut tour.clone(), span));
        let gain = NeighborJoin::default().at(&problem, &mut tour.clone(), [tour[0], tour[place]]);
        assert!(gain >= inversions[0].max(inversions[1]).max(0));
    });
}

/// The join search prunes its moves when the instance has points, but not when it has a matrix of
/// the same costs. Both must give the same child.
#[test]
fn ruling_out_joins_changes_neither_neighbor_join_nor_edge_assembly() {
    for_seeds(150, |random| {
        let cities = 6 + random.below(100);
        let metric = Metric::ALL[random.below(Metric::ALL.len())];
        let side = [4, 80][random.below(2)];
        let points = (0..cities).map(|_| [0; 2].map(|_| random.below(side) as f64));
        let instance = Instance::from_points(Vec::from_iter(points), metric).unwrap();
        let with_points = Problem::new(instance.clone());
        let cost = |cell: usize| instance.cost((cell / cities) as City, (cell % cities) as City);
        let matrix = Instance::from_matrix(cities, &Vec::from_iter((0..cities * cities).map(cost)));
        let with_matrix =
            Problem::with_candidates(matrix.unwrap(), with_points.candidates().clone());
        let [first, second] = [0; 2].map(|_| support::shuffled(cities, random));
        let seed = random.bits();
        let [pruned, plain] = [with_points, with_matrix].map(|problem| {
            let (random, mut child) = (&mut Random::new(seed), vec![0; cities]);
            let parents = [first.cities(), second.cities()];
            CrossoverKind::Eax.create().cross(&problem, parents, &mut child, random);
            NeighborJoin::default().mutate_repeatedly(&problem, &mut child, &[], 100, random);
            child
        });
        assert_eq!(pruned, plain, "{metric}");
    });
}
