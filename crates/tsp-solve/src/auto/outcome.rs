//! The result of the work on one region, in the form that ranks exchange and checkpoints store.

use tsp_instance::{City, Problem, Snapshot, SnapshotReader};
use tsp_localsearch::ArrayTour;
use tsp_operators::{Change, Edge};

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Outcome {
    pub change: Change,
    /// This is `None` until the region's search has finished.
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

    /// Whether a restored change to `tour` stays among the sorted cities of its `region`, keeps the
    /// fixed edges, and leaves each city with two different neighbours.
    pub fn is_valid(&self, problem: &Problem, tour: &ArrayTour, region: &[City]) -> bool {
        let (removed, added) = (self.change.removed(), self.change.added());
        let is_in_tour = |a: City, b: City| tour.neighbors(a).contains(&b);
        let ends = sorted_ends(removed);
        ends == sorted_ends(added)
            && ends.iter().all(|city| region.binary_search(city).is_ok())
            && removed.iter().all(|&(a, b)| is_in_tour(a, b) && !problem.is_fixed(a, b))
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
