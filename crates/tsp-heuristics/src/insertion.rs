//! Nearest and farthest insertion (Rosenkrantz, Stearns and Lewis 1977).

use tsp_instance::{City, Cost, Distance, Interrupt, Problem, Tour};

/// Which city joins the tour next, by its distance to the nearest city in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Nearest,
    Farthest,
}

/// Grows a tour from `start`, putting each city where it adds least. It takes O(n²). Ties go to the
/// lowest city and the earliest place.
pub(crate) fn insertion<D: Distance>(
    problem: &Problem<D>,
    start: City,
    next: Next,
    interrupt: &Interrupt,
) -> Option<Tour> {
    let others = (0..problem.city_count() as City).filter(|&city| city != start);
    let mut waiting: Vec<(Cost, City)> =
        others.map(|city| (problem.cost(start, city), city)).collect();
    let mut cities = vec![start];
    let sign = if next == Next::Nearest { 1 } else { -1 };
    while let Some(index) = (0..waiting.len()).min_by_key(|&i| (sign * waiting[i].0, waiting[i].1))
    {
        if interrupt.is_due() {
            return None;
        }
        let (_, city) = waiting.swap_remove(index);
        let detour = |&place: &usize| {
            let (from, to) = (cities[place - 1], *cities.get(place).unwrap_or(&start));
            problem.cost(from, city) + problem.cost(city, to) - problem.cost(from, to)
        };
        cities.insert((1..=cities.len()).min_by_key(detour)?, city);
        for (distance, other) in &mut waiting {
            *distance = problem.cost(city, *other).min(*distance);
        }
    }
    Tour::new(cities).ok()
}
