//! Tours that may pass through a city again, and graphs that have no matrix.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use tsp_solve::*;

use crate::support::{for_each_order, for_seeds, shuffled};

fn random_graph(random: &mut Random) -> (Instance, Settings) {
    let cities = 1 + random.below(7);
    let (count, range) = (random.below(3 * cities + 1), [2, 50][random.below(2)]);
    let mut edge = |_| {
        let [from, to] = [(); 2].map(|()| random.below(cities) as City);
        (from, to, Length::Integer(random.below(range) as i64))
    };
    let edges: Vec<_> = (0..count).map(&mut edge).collect();
    let instance = Instance::from_edges(cities, edges, random.chance(0.5)).unwrap();
    let settings = match random.below(5) {
        0 => Settings::new().open(true),
        1 => Settings::new().open(true).start(0),
        2 if cities > 1 => Settings::new().start(0).end(1),
        _ => Settings::new(),
    };
    (instance, settings)
}

/// The start and the end that `settings` asks for, and whether it is a path.
fn ends(settings: &Settings) -> (Option<City>, Option<City>, bool) {
    let settings = serde_json::to_value(settings).unwrap();
    let [start, end] = ["start", "end"].map(|key| settings[key].as_u64().map(|city| city as City));
    (start, end, settings["open"] == true || end.is_some())
}

/// The shortest walk through all cities, by a search over each city and set of visited ones.
fn shortest_walk(instance: &Instance, settings: &Settings) -> Option<i64> {
    let cities = instance.city_count() as City;
    let (start, end, is_open) = ends(settings);
    let (start, end) = if is_open { (start, end) } else { (Some(0), Some(0)) };
    let starts = (0..cities).filter(|&city| start.is_none_or(|start| start == city));
    let mut queue: BinaryHeap<_> = starts.map(|city| (Reverse(0), city, 1u32 << city)).collect();
    let mut seen = HashSet::new();
    while let Some((Reverse(length), city, visited)) = queue.pop() {
        if visited.count_ones() == cities && end.is_none_or(|end| end == city) {
            return Some(length);
        }
        if seen.insert((city, visited)) {
            for (_, to, leg) in instance.roads().filter(|road| road.0 == city) {
                queue.push((Reverse(length + leg.as_f64() as i64), to, visited | 1 << to));
            }
        }
    }
    None
}

#[test]
fn the_walk_is_the_shortest_keeps_to_the_edges_and_has_the_tour_as_its_first_visits() {
    for_seeds(1500, |random| {
        let (graph, settings) = random_graph(random);
        let instance = graph.clone().with_revisits().unwrap();
        let outcome = solve(&instance, &settings);
        let shortest = shortest_walk(&graph, &settings).map(Length::Integer);
        assert_eq!(outcome.as_ref().ok().map(Solution::length), shortest);
        assert_eq!(revisits_would_help(&graph, &settings), shortest.is_some());
        let Ok(solution) = outcome else { return };

        let tour = solution.tour().cities();
        let walk = instance.walk(&[tour, &tour[..usize::from(!solution.is_open())]].concat());
        assert_eq!(graph.path_length(&walk), solution.length());
        let end = ends(&settings).1;
        let mut seen: HashSet<City> = end.into_iter().collect();
        let first_visits = walk.iter().copied().filter(|&city| seen.insert(city)).chain(end);
        assert_eq!(first_visits.collect::<Vec<_>>(), tour);
    });
}

#[test]
fn a_graph_is_said_to_have_no_tour_only_if_it_has_none() {
    for_seeds(1500, |random| {
        let (graph, settings) = random_graph(random);
        let (start, end, is_open) = ends(&settings);
        let mut has_tour = false;
        for_each_order(graph.city_count(), |tour| {
            let cities = tour.cities();
            let length = if is_open { graph.path_length(cities) } else { graph.length(tour) };
            has_tour |= length.as_f64().is_finite()
                && start.is_none_or(|start| start == cities[0])
                && end.is_none_or(|end| Some(&end) == cities.last());
        });
        assert_eq!(solve(&graph, &settings).is_ok(), has_tour);
    });
}

/// A hidden ring whose edges cost 1, among others that cost `other`.
fn ring_in_graph(cities: usize, other: i64, directed: bool) -> Instance {
    let random = &mut Random::new(5);
    let mut edges: Vec<_> = shuffled(cities, random).edges().map(|(a, b)| (a, b, 1)).collect();
    let mut any = || random.below(cities) as City;
    edges.extend((0..2 * cities).map(|_| (any(), any(), other)));
    let edges = edges.into_iter().map(|(a, b, cost)| (a, b, Length::Integer(cost)));
    Instance::from_edges(cities, edges, directed).unwrap()
}

#[test]
fn a_graph_with_no_matrix_is_solved_and_serialized() {
    for (other, directed, open) in
        [(1, false, false), (1, true, true), (3, false, true), (3, true, false)]
    {
        let graph = ring_in_graph(1100, other, directed);
        assert!(graph.sparse_road_count().is_some());
        let copy: Instance = serde_json::from_str(&serde_json::to_string(&graph).unwrap()).unwrap();
        assert!(copy.roads().eq(graph.roads()));
        let settings =
            Settings::new().open(open).algorithm(Algorithm::Eax).population(4).generations(2);
        let solution = solve(&graph, &settings).unwrap();
        assert_eq!(solution.length(), Length::Integer(1100 - i64::from(open)));
        assert_eq!(solution.stop_reason() == StopReason::Optimal, other == 1);
    }
}

#[test]
fn revisits_survive_serialization() {
    let edges = [(0, 1, Length::Real(0.5)), (1, 2, Length::Real(7.0))];
    let line = Instance::from_edges(3, edges, false).unwrap().with_revisits().unwrap();
    let copy: Instance = serde_json::from_str(&serde_json::to_string(&line).unwrap()).unwrap();
    assert_eq!(copy.walk(&[2, 0]), [2, 1, 0]);
}

#[test]
fn the_search_for_paths_gives_up_when_it_is_interrupted() {
    let edges = [(0, 1, Length::Integer(5)), (1, 2, Length::Integer(7))];
    let (line, stop) = (Instance::from_edges(3, edges, false).unwrap(), Interrupt::new());
    stop.request();
    assert!(line.with_revisits_unless_interrupted(&stop).unwrap().is_none());
}
