//! One region, as a problem of its own in which each of the tour's trips outside is one fixed edge.
//!
//! ```text
//!   +-----------+
//!   | a - b - c-|- x          a - b - c
//!   | |         |  |          |       #      # is fixed, and stands for c - x - y - d
//!   | f - e - d-|- y          f - e - d
//!   +-----------+
//! ```
//!
//! Its result is a [`Change`] in the whole problem's numbers: the edges that its best tour has lost
//! and gained. That one form is what ranks exchange, checkpoints store and a batch combines.

use tsp_heuristics::Purpose;
use tsp_instance::{City, Interrupt, Problem, Snapshot, SnapshotReader, Status, Timetable, Tour};
use tsp_localsearch::ArrayTour;
use tsp_operators::{Change, Edge, Links};

use super::evolution::{Evolution, Refined};
use super::searches::EaxSearch;
use super::tuning::FEWEST_TO_THIN;
use crate::ranks::Ranks;

/// What the work on a region has given.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Outcome {
    pub change: Change,
    /// Nothing, unless the region has been solved to the end.
    pub evaluations: Option<u64>,
}

impl Outcome {
    pub fn is_final(&self) -> bool {
        self.evaluations.is_some()
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push_optional(self.evaluations);
        self.change.save(snapshot);
    }

    pub fn restore(reader: &mut SnapshotReader<'_>, cities: usize) -> Option<Self> {
        let evaluations = reader.optional()?;
        Some(Self { evaluations, change: Change::restore(reader, cities)? })
    }
}

/// The search of a region, whose cities are numbered by their places in [`Region::cities`].
pub(super) struct RegionSearch {
    start: Links,
    search: Box<dyn EaxSearch>,
    status: Status,
}

impl RegionSearch {
    pub fn step(&mut self, interrupt: &Interrupt) {
        self.status = self.search.step(interrupt);
    }

    pub fn has_ended(&self) -> bool {
        self.status == Status::Finished
    }
}

/// Some `cities` of a `problem`, in rising order, and the `tour` of them all that is to be improved.
pub(super) struct Region<'a> {
    pub problem: &'a Problem,
    pub tour: &'a ArrayTour,
    pub cities: &'a [City],
}

impl Region<'_> {
    /// The search, unless `interrupt` comes first.
    pub fn set_up(
        &self,
        seed: u64,
        population: usize,
        purpose: Purpose,
        timetable: Option<Timetable>,
        interrupt: &Interrupt,
    ) -> Option<RegionSearch> {
        let global = |city: City| self.cities[city as usize];
        let mut visits: Vec<City> = (0..self.cities.len() as City).collect();
        visits.sort_unstable_by_key(|&city| self.tour.position(global(city)));
        let visits = Tour::new(visits).expect("it is a reordering");
        let is_fixed = |&(a, b): &Edge| {
            let [_, next] = self.tour.neighbors(global(a));
            next != global(b) || self.problem.is_fixed(global(a), global(b))
        };
        let fixed: Vec<_> = visits.edges().filter(is_fixed).collect();
        let instance = self.problem.instance().select(self.cities).with_fixed_edges(&fixed);
        let instance = instance.expect("they are edges of one tour");

        let refined = Refined::new(&instance, purpose, timetable, interrupt)?;
        let start = Links::new(visits.cities());
        let evolution = Evolution {
            seed,
            population,
            timetable,
            ranks: Ranks::default(),
            fewest_to_thin: FEWEST_TO_THIN,
        };
        let search = evolution.start(&refined, Some(visits), interrupt)?;
        Some(RegionSearch { start, search, status: Status::Running })
    }

    /// What `search` has given so far.
    pub fn outcome(&self, search: &RegionSearch) -> Outcome {
        let best = search.search.best_links();
        let global = |city: City| self.cities[city as usize];
        Outcome {
            change: Change::between(&search.start, &best, global, self.problem),
            evaluations: search.has_ended().then(|| search.search.statistics().evaluations),
        }
    }

    /// Whether a saved `change` stays within the region, keeps the fixed edges, and leaves each
    /// city with two different neighbours.
    pub fn allows(&self, change: &Change) -> bool {
        let (removed, added) = (change.removed(), change.added());
        let is_in_tour = |a: City, b: City| self.tour.neighbors(a).contains(&b);
        let ends = sorted_ends(removed);
        ends == sorted_ends(added)
            && ends.iter().all(|city| self.cities.binary_search(city).is_ok())
            && removed.iter().all(|&(a, b)| is_in_tour(a, b) && !self.problem.is_fixed(a, b))
            && added.iter().all(|&(a, b)| a != b && !is_in_tour(a, b))
            && are_distinct(removed)
            && are_distinct(added)
    }
}

fn sorted_ends(edges: &[Edge]) -> Vec<City> {
    let mut ends: Vec<City> = edges.iter().flat_map(|&(a, b)| [a, b]).collect();
    ends.sort_unstable();
    ends
}

fn are_distinct(edges: &[Edge]) -> bool {
    let mut edges: Vec<Edge> = edges.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
    edges.sort_unstable();
    edges.is_sorted_by(|a, b| a < b)
}
