//! Statistics about the edges of tours. See also [`EdgeCounts`](crate::EdgeCounts) for frequencies
//! and entropy, and [`Links::shared_edges`].

use tsp_core::City;

use crate::{Individual, Links};

/// The edges of a known optimal tour, which Tsai, Yang, Tsai and Kao (2003) call good.
///
/// ```
/// let good = tsp_operators::measures::GoodEdges::new(&[0, 1, 2, 3, 4]);
/// let parent = tsp_operators::Individual::new(&[0, 2, 1, 4, 3], 0);
/// let tally = good.tally(&[&parent], &[0, 1, 2, 4, 3]);
/// assert_eq!((tally.added, tally.preserved), (1, 2));
/// ```
#[derive(Debug, Clone)]
pub struct GoodEdges(Links);

/// Where a child's good edges came from.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub struct Tally {
    /// The number of good edges that no parent has.
    pub added: usize,
    /// The number of good edges that a parent has.
    pub preserved: usize,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.added += other.added;
        self.preserved += other.preserved;
    }
}

impl GoodEdges {
    /// Creates the set of edges of the tour that visits `optimal`.
    pub fn new(optimal: &[City]) -> Self {
        Self(Links::new(optimal))
    }

    /// Counts the good edges of `child`.
    pub fn tally(&self, parents: &[&Individual], child: &[City]) -> Tally {
        let edges = child.iter().zip(child.iter().skip(1).chain(child.first()));
        let mut tally = Tally::default();
        for (&a, b) in edges.filter(|&(&a, &b)| self.0.contains(a, b)) {
            let is_inherited = parents.iter().any(|parent| parent.neighbors(a).contains(b));
            if is_inherited {
                tally.preserved += 1;
            } else {
                tally.added += 1;
            }
        }
        tally
    }
}

/// Computes how common each tour's edges are in a population. It works city by city, so it needs no
/// table of edges.
#[derive(Debug, Clone, Default)]
pub(crate) struct EdgeFrequencies {
    links: Vec<Links>,
    /// For one city, how many tours join it to each other city.
    counts: Vec<u32>,
}

impl EdgeFrequencies {
    /// For each tour, sums `weight(count)` over its edges, where `count` is the number of tours
    /// that have the edge.
    pub fn sum_over_edges(
        &mut self,
        tours: &[Individual],
        weight: impl Fn(u32) -> f64,
        sums: &mut Vec<f64>,
    ) {
        let cities = tours.first().map_or(0, |tour| tour.cities().len());
        self.links.resize_with(tours.len(), Links::default);
        for (links, tour) in self.links.iter_mut().zip(tours) {
            links.assign(tour.cities());
        }
        self.counts.resize(cities, 0);
        sums.clear();
        sums.resize(tours.len(), 0.0);
        for city in 0..cities as City {
            for links in &self.links {
                let [one, other] = links.neighbors(city);
                self.counts[one as usize] += 1;
                self.counts[other as usize] += 1;
            }
            for (sum, links) in sums.iter_mut().zip(&self.links) {
                let [one, other] = links.neighbors(city);
                // Each edge is visited from both of its ends, so each visit adds half.
                *sum +=
                    (weight(self.counts[one as usize]) + weight(self.counts[other as usize])) / 2.0;
            }
            for links in &self.links {
                let [one, other] = links.neighbors(city);
                self.counts[one as usize] = 0;
                self.counts[other as usize] = 0;
            }
        }
    }

    /// Returns the links of the tours from the last call of [`Self::sum_over_edges`].
    pub fn links(&self) -> &[Links] {
        &self.links
    }
}
