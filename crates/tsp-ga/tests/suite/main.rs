//! Tests of the genetic algorithms.

mod interrupts;
#[path = "../../../tsp-core/tests/suite/support.rs"]
mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::BTreeSet;

use support::for_seeds;
use tsp_core::*;
use tsp_ga::*;
use tsp_heuristics::Exact;
use tsp_operators::crossover::CrossoverKind;
use tsp_operators::mutation::MutationKind;
use tsp_operators::selection::SelectionKind;
use tsp_operators::survival::Survival;

/// Starts a run of each published algorithm that accepts the problem.
fn published(problem: &Problem) -> Vec<Evolution<Instance>> {
    let copy = || problem.clone();
    let runs = [
        Ga::new().start(copy(), 1),
        Ga::brood().start(copy(), 1),
        Ga::hsga().start(copy(), 1),
        Hga::new().start(copy(), 1),
        GpxGa::new().start(copy(), 1),
        CleanupGa::new().start(copy(), 1),
        Fogel::swapping().start(copy(), 1),
        Fogel::inverting(9).start(copy(), 1),
        InverOver::new().start(copy(), 1),
    ];
    runs.into_iter().flatten().collect()
}

/// Steps `count` times, or until the search finishes. Returns how many steps left it running.
fn steps(search: &mut dyn Search, count: usize) -> usize {
    (0..count).take_while(|_| search.step(&Interrupt::new()) == Status::Running).count()
}

#[test]
fn every_member_is_a_tour_with_its_true_cost_and_the_best_never_worsens() {
    for_seeds(40, |random| {
        let problem = Problem::new(support::any(4 + random.below(25), random));
        let runs = published(&problem);
        assert_eq!(runs.len(), if problem.instance().is_symmetric() { 9 } else { 5 });
        for run in runs {
            let mut run = run.population(2 + random.below(10));
            let mut best = Cost::MAX;
            for _ in 0..10 {
                run.step(&Interrupt::new());
                for member in run.members() {
                    assert!(Tour::new(member.cities().to_vec()).is_ok());
                    assert_eq!(problem.tour_cost(member.cities()), member.cost());
                }
                let shortest = run.members().iter().map(|member| member.cost()).min().unwrap();
                assert!(shortest <= best && shortest == run.best_cost());
                best = shortest;
            }
        }
    });
}

#[test]
fn without_cleanup_the_answer_is_still_a_tour() {
    let problem = Problem::new(support::table(12, false, &mut Random::new(5)));
    let mut run = CleanupGa::new().without_cleanup().start(problem.clone(), 0).unwrap();
    steps(&mut run, 3);
    assert!(run.members().iter().any(|member| Tour::new(member.cities().to_vec()).is_err()));
    steps(&mut run, 50);
    assert_eq!(problem.tour_cost(run.best_tour().cities()), run.best_cost());
}

#[test]
fn restored_members_keep_their_penalty_for_missing_cities() {
    let problem = Problem::new(support::table(12, false, &mut Random::new(5)));
    let start = || CleanupGa::new().without_cleanup().start(problem.clone(), 0).unwrap();
    let mut run = start();
    steps(&mut run, 3);
    assert!(run.members().iter().any(|member| member.cost() > problem.tour_cost(member.cities())));

    let mut snapshot = Snapshot::default();
    run.save(&mut snapshot);
    let mut restored = start();
    restored.restore(&mut Snapshot::read(snapshot.as_bytes())).unwrap();
    let costs = |run: &Evolution<Instance>| -> Vec<Cost> {
        run.members().iter().map(|member| member.cost()).collect()
    };
    assert_eq!(costs(&restored), costs(&run));
}

#[test]
fn the_tally_counts_the_last_generation_alone() {
    let problem = Problem::new(Pattern::Uniform.generate(12, 0).unwrap());
    let optimal = Exact::solve(problem.instance()).unwrap();
    let copying = Ga::new().crossover(|| CrossoverKind::None.create()).mutation_rate(0.0);
    let copying = copying.survival(Survival::Elitism);
    let mut run = copying.watch(&optimal).start(problem, 0).unwrap();
    run = run.population(10).initial_tour(optimal);
    steps(&mut run, 1);
    assert_eq!(run.tally(), None);

    // By now every child is a copy of the optimal tour.
    steps(&mut run, 20);
    let tally = run.tally().unwrap();
    assert_eq!((tally.preserved, tally.added), (10 * 12, 0));
}

#[test]
fn the_steady_state_keeps_its_members_different_under_every_selection() {
    let problem = Problem::new(Pattern::Uniform.generate(12, 0).unwrap());
    for &kind in SelectionKind::ALL {
        let mut run =
            Ga::new().selection(kind.create()).start(problem.clone(), 0).unwrap().population(20);
        steps(&mut run, 200);
        let different: BTreeSet<_> = run
            .members()
            .iter()
            .map(|member| Vec::from_iter((0..12).map(|city| member.neighbors(city))))
            .collect();
        assert_eq!(different.len(), 20, "{kind}");
        assert_eq!(run.statistics().evaluations, 200 * 20);
        assert_eq!(run.members().iter().map(|member| member.cost()).min(), Some(run.best_cost()));
    }
}

#[test]
fn truncation_leaves_the_gpx_ga_fewer_different_edges_than_diversity_selection() {
    let problem = Problem::new(Pattern::Uniform.generate(300, 0).unwrap());
    let [diverse, truncated] = [GpxGa::new(), GpxGa::new().with_truncation()].map(|ga| {
        let mut run = ga.start(problem.clone(), 0).unwrap();
        steps(&mut run, 15);
        run.diversity().unwrap()
    });
    assert!(truncated < diverse);
}

#[test]
fn the_first_fogel_loses_a_tour_for_every_5000_offspring() {
    let mut run =
        Fogel::swapping().start(Problem::new(Pattern::Uniform.generate(8, 0).unwrap()), 0).unwrap();
    steps(&mut run, 99);
    assert_eq!(run.members().len(), 50);
    steps(&mut run, 1);
    assert_eq!((run.members().len(), run.statistics().evaluations), (49, 5000));
}

#[test]
fn hga_counts_only_tours_that_underwent_an_operator() {
    let mut run = Hga::with_shares(0.0, 0.25, 0.25)
        .start(Problem::new(Pattern::Uniform.generate(30, 0).unwrap()), 0)
        .unwrap();
    steps(&mut run, 4);
    assert_eq!(run.statistics().evaluations, 100 + 3 * 50);
}

#[test]
fn hsga_and_eax_finish_at_the_optimum() {
    for_seeds(40, |random| {
        let some_tour = support::shuffled(4 + random.below(9), random);
        let instance = support::symmetric(some_tour.cities().len(), random);
        let mut hsga = Ga::hsga().start(Problem::new(instance.clone()), 0).unwrap().population(60);
        assert!(steps(&mut hsga, 500) < 500);
        assert_eq!(hsga.best_cost(), support::cost(&instance, &Exact::solve(&instance).unwrap()));

        let instance = support::maybe_fix(instance, &some_tour, random);
        let mut eax = EaxGa::new(Problem::new(instance.clone()), 0).unwrap();
        assert!(steps(&mut eax, 500) < 500);
        assert_eq!(instance.missing_fixed_edge(&eax.best_tour()), None);
        let costs = [eax.best_tour(), Exact::solve(&instance).unwrap()]
            .map(|tour| support::cost(&instance, &tour));
        assert_eq!(costs, [eax.best_cost(); 2]);
    });
}

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[expect(unsafe_code)]
// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_child_costs_no_allocation() {
    let problem = Problem::new(Pattern::Uniform.generate(40, 0).unwrap());
    let start = |ga: Ga<Instance>| ga.start(problem.clone(), 0).unwrap();
    let crossovers =
        CrossoverKind::ALL.iter().map(|&kind| start(Ga::new().crossover(move || kind.create())));
    let mutations =
        MutationKind::ALL.iter().map(|&kind| start(Ga::new().mutation(move || kind.create())));
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for run in crossovers.chain(mutations).chain(published(&problem)) {
        let mut run = run.population(100);
        let allocations = one_thread.install(|| {
            steps(&mut run, 4);
            ALLOCATIONS.set(0);
            steps(&mut run, 3);
            ALLOCATIONS.get()
        });
        assert!(allocations < 30, "{allocations} allocations for 300 children");
    }
}

#[test]
fn a_run_with_no_time_ends_after_a_few_members_and_a_final_merge() {
    let problem = Problem::new(Pattern::Uniform.generate(500, 0).unwrap());
    let over = Timetable::until(std::time::Instant::now());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut search = EaxGa::new(problem.clone(), 0).unwrap().timetable(Some(over));
    assert_eq!(pool.install(|| search.run_while(|_| true)), Status::Finished);
    let members = search.tours().len();
    assert!((2..10).contains(&members), "{members} members");
    assert_eq!(search.statistics().generations, 1);
    assert_eq!(problem.tour_cost(search.best_tour().cities()), search.best_cost());

    let mut unhurried = EaxGa::new(problem, 0).unwrap().population(members);
    unhurried.run_while(|search| search.statistics().generations < 1);
    assert!(search.best_cost() < unhurried.best_cost());
}
