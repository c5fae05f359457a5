use tsp_core::*;
use tsp_localsearch::BeamSearch;

use crate::support::{self, for_seeds};

fn search(instance: &Instance, start: &Tour, random: &mut Random) -> BeamSearch {
    let penalties: Vec<f32> = (0..instance.city_count()).map(|_| random.unit() as f32).collect();
    BeamSearch::new(&Problem::new(instance.clone()), &penalties, start, 20, 3000, random.bits())
}

#[test]
fn beam_search_predicts_its_gains_and_keeps_fixed_edges() {
    for_seeds(100, |random| {
        let start = support::shuffled(4 + random.below(50), random);
        let instance = support::symmetric(start.city_count(), random);
        let instance = support::maybe_fix(instance, &start, random);
        let mut last_cost = support::cost(&instance, &start);
        search(&instance, &start, random).run_while(|search| {
            assert_eq!(support::cost(&instance, &search.best_tour()), search.best_cost());
            assert_eq!(instance.missing_fixed_edge(&search.best_tour()), None);
            assert!(search.best_cost() <= last_cost);
            last_cost = search.best_cost();
            true
        });
    });
}

#[test]
fn beam_search_matches_brute_force() {
    for_seeds(50, |random| {
        let instance = support::table(5 + random.below(4), true, random);
        let start = support::shuffled(instance.city_count(), random);
        let mut search = search(&instance, &start, random);
        search.run_while(|_| true);
        assert_eq!(search.best_cost(), support::brute_force(&instance));
    });
}
