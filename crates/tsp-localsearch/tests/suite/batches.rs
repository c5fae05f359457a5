//! Tests of parallel kicks, on instances that are large enough to use them.

use tsp_core::*;
use tsp_localsearch::*;

/// Returns one search for each tour data structure. Each starts from a tour that many kicks can
/// shorten.
fn searches() -> [(Problem, ChainedSearch<Instance>); 2] {
    [(Pattern::Lattice, 5184), (Pattern::Clustered, 8200)].map(|(pattern, cities)| {
        let instance = pattern.generate(cities, 0).unwrap().with_fixed_edges(&[(0, 1)]).unwrap();
        let problem = Problem::new(instance);
        let mut start = Tour::in_order(cities);
        LocalSearch::TwoOpt.improve(&problem, &mut start);
        let search = ChainedSearch::new(problem.clone(), LocalSearch::OrOpt, &start, 7);
        (problem, search)
    })
}

fn after(kicks: u64, search: &ChainedSearch<Instance>, threads: usize) -> ChainedSearch<Instance> {
    let mut search = search.clone().kicks(kicks);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| while search.step(&Interrupt::new()) == Status::Running {});
    search
}

#[test]
fn any_number_of_threads_gives_one_tour_at_its_true_cost() {
    for (problem, search) in searches() {
        let descended = after(0, &search, 1);
        let alone = after(1000, &descended, 1);
        assert!(alone.best_cost() < descended.best_cost());
        assert_eq!(alone.best_cost(), problem.tour_cost(alone.best_tour().cities()));
        assert_eq!(problem.instance().missing_fixed_edge(&alone.best_tour()), None);
        for threads in [2, 5] {
            assert_eq!(after(1000, &descended, threads).best_tour(), alone.best_tour());
        }
    }
}

#[test]
fn a_search_that_is_saved_or_interrupted_within_a_batch_goes_on_as_it_would_have() {
    for (_, search) in searches() {
        let descended = after(0, &search, 1);
        let expected = after(300, &descended, 2);
        for kicks in [31, 64, 85] {
            let saved = after(kicks, &descended, 2);
            let mut snapshot = Snapshot::default();
            saved.save(&mut snapshot);
            let mut restored = search.clone();
            restored.restore(&mut Snapshot::read(snapshot.as_bytes())).unwrap();
            assert_eq!(restored.best_cost(), saved.best_cost());
            assert_eq!(restored.statistics(), saved.statistics());
            let interrupt = Interrupt::new();
            interrupt.request();
            restored.step(&interrupt);
            assert_eq!(after(300, &restored, 3).best_tour(), expected.best_tour());
        }
    }
}
