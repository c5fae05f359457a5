//! Tests of edge assembly in both directions, and of counting a whole population's edges at once.

use tsp_core::*;
use tsp_operators::eax::{Couple, CycleSet};
use tsp_operators::{Change, EdgeCounts, Links};

use crate::support::{self, for_seeds};

#[test]
fn each_parent_stays_a_tour_and_gains_what_its_change_says() {
    let adopted = std::sync::atomic::AtomicUsize::new(0);
    for_seeds(400, |random| {
        let cities = 4 + random.below(60);
        let problem = Problem::new(support::symmetric(cities, random));
        let tours = [(); 2].map(|()| support::shuffled(cities, random));
        let links = [0, 1].map(|parent| Links::new(tours[parent].cities()));
        let kind = [CycleSet::Single, CycleSet::Block2][random.below(2)];
        let mut couple = Couple::default();
        couple.pair(&problem, links.each_ref(), kind, random);
        while couple.begin_child(random).is_some() {
            if couple.finish_child(&problem, 0).is_some() {
                couple.adopt(links.each_ref());
                adopted.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            }
        }
        for (parent, tour) in tours.iter().enumerate() {
            let change = couple.change(parent);
            let mut child = links[parent].clone();
            child.apply(change);
            let mut order = vec![0; cities];
            child.store(0, &mut order);
            let cost = problem.tour_cost(Tour::new(order).unwrap().cities());
            assert_eq!(cost, problem.tour_cost(tour.cities()) - change.gain());
            assert!(change.gain() >= 0);
            assert!(change.removed().iter().all(|&(a, b)| links[parent].contains(a, b)));
        }
    });
    assert!(adopted.into_inner() > 400);
}

/// The instance has two rings of 4,000 cities, one just inside the other. Each parent crosses
/// between the rings by two long edges, so an AB-cycle that removes those edges leaves the rings as
/// subtours.
#[test]
fn very_large_subtours_are_joined_where_a_sample_of_one_meets_the_other() {
    let ring = 4000;
    let point = |city: u32| {
        let angle = std::f64::consts::TAU * f64::from(city) / f64::from(ring);
        let radius = 1e6 + 2000.0 * f64::from(city / ring);
        [radius * angle.cos(), radius * angle.sin()]
    };
    let instance = Instance::from_points((0..2 * ring).map(point), Metric::Euc2d).unwrap();
    let problem = Problem::new(instance);
    let joined_at = |inner: u32, outer: u32| -> Vec<City> {
        let around = |start: u32| (0..ring).map(move |step| (start + step) % ring);
        around(inner).chain(around(outer).map(|city| ring + city)).collect()
    };
    let tours = [joined_at(0, 2000), joined_at(1000, 3000)];
    let links = tours.each_ref().map(|tour| Links::new(tour));
    let mut merged = 0;
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let mut couple = Couple::default();
        couple.pair(&problem, links.each_ref(), CycleSet::Single, random);
        while let Some((parent, _)) = couple.begin_child(random) {
            let Some((change, was_split)) = couple.finish_child(&problem, 0) else { continue };
            merged += usize::from(was_split);
            let mut child = links[parent].clone();
            child.apply(change);
            let mut order = vec![0; 2 * ring as usize];
            child.store(0, &mut order);
            let cost = problem.tour_cost(Tour::new(order).unwrap().cities());
            assert_eq!(cost, problem.tour_cost(&tours[parent]) - change.gain());
        }
    }
    assert!(merged > 0);
}

/// Random tours fill every row, so that edges are spilled too.
#[test]
fn counting_in_parallel_agrees_with_counting_tour_by_tour() {
    let cities = 2500;
    let random = &mut Random::new(0);
    let problem = Problem::new(Pattern::Uniform.generate(cities, 0).unwrap());
    let tours: Vec<Tour> = (0..24).map(|_| support::shuffled(cities, random)).collect();
    let links: Vec<Links> = tours.iter().map(|tour| Links::new(tour.cities())).collect();
    // The first twelve are counted, and then changed into the last six, each twice.
    let last = |tour: usize| 18 + tour % 6;
    let change = |tour| Change::between(&links[tour], &links[last(tour)], |city| city, &problem);
    let changes: Vec<Change> = (0..12).map(change).collect();
    let mut counts = EdgeCounts::new(cities);
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        counts.add_all(&links[..12]);
        counts.apply_all(&changes.iter().collect::<Vec<_>>());
    });
    for (a, b) in tours.iter().flat_map(Tour::edges) {
        let expected = (0..12).filter(|&tour| links[last(tour)].contains(a, b)).count();
        assert_eq!(counts.count(a, b) as usize, expected);
    }
}
