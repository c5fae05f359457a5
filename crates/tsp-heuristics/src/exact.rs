//! The shortest tour, by dynamic programming.

use tsp_instance::{
    City, Cost, Instance, Interrupt, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};

use crate::{HeuristicError, with_fixed_edges};

const UNREACHABLE: Cost = Cost::MAX / 2;
const SUBSETS_IN_STEP: usize = 1 << 13;

/// The shortest tour of a small instance, symmetric or not, with its fixed edges.
///
/// It is the dynamic programme of Bellman (1962) and of Held and Karp (1962), which takes
/// O(n² 2ⁿ) time and O(n 2ⁿ) memory: 350 MB at the limit.
///
/// ```
/// use tsp_heuristics::Exact;
/// use tsp_instance::{Instance, Length};
///
/// let one_way = Instance::from_matrix(3, &[0, 9, 1, 1, 0, 9, 9, 1, 0])?;
/// assert_eq!(one_way.length(&Exact::solve(&one_way)?), Length::Integer(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Exact {
    instance: Instance,
    /// The last city, where every path starts. Sets are bit masks of the cities before it.
    home: usize,
    /// `arrivals[to][from]` is the cost of that leg.
    arrivals: Vec<Vec<Cost>>,
    /// For each set and each city, the cheapest path from home through the set that ends there.
    paths: Vec<Cost>,
    next_set: usize,
    best: Tour,
}

impl Exact {
    /// The most cities that it takes.
    pub const MAX_CITIES: usize = 22;

    /// The search, to be stepped. Until it ends, its best tour is an arbitrary one.
    ///
    /// # Errors
    /// If there are more than [`Exact::MAX_CITIES`].
    pub fn new(instance: &Instance) -> Result<Self, HeuristicError> {
        let (cities, limit) = (instance.city_count(), Self::MAX_CITIES);
        if cities > limit {
            return Err(HeuristicError::TooManyCities { method: "exact", cities, limit });
        }
        let arrivals = |to| (0..cities as City).map(|from| instance.cost(from, to)).collect();
        Ok(Self {
            instance: instance.clone(),
            home: cities - 1,
            arrivals: (0..cities as City).map(arrivals).collect(),
            paths: Vec::with_capacity((cities - 1) << (cities - 1)),
            next_set: 0,
            best: with_fixed_edges(instance, Tour::in_order(cities)),
        })
    }

    /// The shortest tour.
    ///
    /// # Errors
    /// If there are more than [`Exact::MAX_CITIES`].
    pub fn solve(instance: &Instance) -> Result<Tour, HeuristicError> {
        let mut search = Self::new(instance)?;
        while search.step(&Interrupt::new()) == Status::Running {}
        Ok(search.best)
    }

    /// The cities from which a path through `visited` may go on to `to`, as a mask.
    fn allowed_before(&self, visited: usize, to: usize) -> usize {
        let mut allowed = if visited == 0 { 1 << self.home } else { visited };
        let is_last = visited | 1 << to == (1 << self.home) - 1;
        let is_behind = |city: usize| (visited | 1 << self.home) >> city & 1 == 1;
        let fixed_edges = if to == self.home { &[] } else { self.instance.fixed_edges().edges() };
        let symmetric = self.instance.is_symmetric();
        // A fixed edge is settled when the path reaches the later of its two cities.
        for (a, b) in fixed_edges.iter().map(|&(a, b)| (a as usize, b as usize)) {
            let other = if a == to { b } else { a };
            let leads_home = other == self.home && is_last && (symmetric || a == to);
            if (a == to || b == to) && is_behind(other) && !leads_home {
                allowed &= if symmetric || b == to { 1 << other } else { 0 };
            }
        }
        allowed
    }

    /// The cheapest path through `visited` and on to `to`: its cost, and its city before `to`.
    fn cheapest(&self, visited: usize, to: usize) -> (Cost, usize) {
        let mut allowed = self.allowed_before(visited, to);
        let mut best = (UNREACHABLE, self.home);
        while allowed != 0 {
            let from = allowed.trailing_zeros() as usize;
            allowed &= allowed - 1;
            let so_far = if visited == 0 { 0 } else { self.paths[visited * self.home + from] };
            if so_far != UNREACHABLE {
                best = best.min((so_far + self.arrivals[to][from], from));
            }
        }
        best
    }

    fn trace_back(&self) -> Tour {
        let mut cities = vec![self.home as City];
        let (mut visited, mut city) = ((1 << self.home) - 1, self.home);
        while visited != 0 {
            city = self.cheapest(visited, city).1;
            visited ^= 1 << city;
            cities.push(city as City);
        }
        cities.reverse();
        Tour::new(cities).expect("the path visits every city")
    }
}

impl Search for Exact {
    fn step(&mut self, _: &Interrupt) -> Status {
        let sets = 1 << self.home;
        let end = (self.next_set + SUBSETS_IN_STEP).min(sets);
        for set in self.next_set..end {
            for last in 0..self.home {
                let is_member = set >> last & 1 == 1;
                let cost =
                    if is_member { self.cheapest(set ^ 1 << last, last).0 } else { UNREACHABLE };
                self.paths.push(cost);
            }
        }
        self.next_set = end;
        if end < sets {
            return Status::Running;
        }
        self.best = self.trace_back();
        Status::Optimal
    }

    fn best_cost(&self) -> Cost {
        let legs = self.best.edges().filter(|(from, to)| from != to);
        legs.map(|(from, to)| self.instance.cost(from, to)).sum()
    }

    fn best_tour(&self) -> Tour {
        self.best.clone()
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(0, self.next_set as u64)
    }

    /// Starting again takes less time than writing the table would.
    fn save(&self, _: &mut Snapshot) {}

    fn restore(&mut self, _: &mut SnapshotReader<'_>) -> Option<()> {
        Some(())
    }
}
