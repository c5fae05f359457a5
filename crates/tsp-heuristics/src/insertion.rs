//! Nearest and farthest insertion (Rosenkrantz, Stearns and Lewis 1977).

use tsp_core::{City, Cost, Distance, Interrupt, Interrupted, Problem, Tour};

/// The rule that picks the next city to insert, by its distance to the nearest city in the tour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Nearest,
    Farthest,
}

/// A city that is not in the tour yet.
#[derive(Debug, Clone, Copy)]
struct Waiting {
    city: City,
    /// The distance from the nearest city in the tour.
    distance: Cost,
}

impl Next {
    /// Returns the index of the city to insert next, or `None` if no city is left.
    fn choose(self, waiting: &[Waiting]) -> Option<usize> {
        let sign = match self {
            Self::Nearest => 1,
            Self::Farthest => -1,
        };
        (0..waiting.len())
            .min_by_key(|&index| (sign * waiting[index].distance, waiting[index].city))
    }
}

/// Grows a tour from `start` in O(n²) time, inserting each city where it adds the least cost. Ties
/// go to the lowest-numbered city and the earliest position.
pub(crate) fn insertion<D: Distance>(
    problem: &Problem<D>,
    start: City,
    next: Next,
    interrupt: &Interrupt,
) -> Result<Tour, Interrupted> {
    let others = (0..problem.city_count() as City).filter(|&city| city != start);
    let mut waiting: Vec<Waiting> =
        others.map(|city| Waiting { city, distance: problem.cost(start, city) }).collect();
    let mut cities = vec![start];
    while let Some(index) = next.choose(&waiting) {
        interrupt.check()?;
        let city = waiting.swap_remove(index).city;
        cities.insert(cheapest_place(problem, &cities, city), city);
        for other in &mut waiting {
            other.distance = other.distance.min(problem.cost(city, other.city));
        }
    }
    Ok(Tour::new(cities).expect("every city was inserted once"))
}

/// Returns the index at which inserting `city` adds the least cost to the tour `cities`. The index
/// is never 0, so the first city stays first.
fn cheapest_place<D: Distance>(problem: &Problem<D>, cities: &[City], city: City) -> usize {
    let start = cities[0];
    let detour = |&place: &usize| {
        let from = cities[place - 1];
        let to = *cities.get(place).unwrap_or(&start);
        problem.cost(from, city) + problem.cost(city, to) - problem.cost(from, to)
    };
    (1..=cities.len()).min_by_key(detour).expect("the tour has a city")
}
