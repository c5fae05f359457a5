//! Builds instances from a list of edges, and lists the roads of a city.

use std::sync::Arc;

use super::input_checks::keep_diagonal;
use super::{Instance, check_size};
use crate::model::costs::Costs;
use crate::model::matrix::{Distances, MISSING, Numbers};
use crate::model::memory::{self, check_available};
use crate::model::roads::Roads;
use crate::{City, InstanceError, Length};

/// A graph with at most this many cities is always stored as a matrix, which is faster to look up
/// and takes at most 12 MB.
const MAX_CITIES_ALWAYS_IN_MATRIX: usize = 1000;
/// A larger graph is stored as a matrix if at least one pair in this many has a road, because its
/// adjacency lists would take about as much memory.
const MAX_PAIRS_PER_ROAD_IN_MATRIX: usize = 8;

impl Instance {
    /// The maximum number of cities in a graph.
    pub const MAX_GRAPH_CITIES: usize = 1_000_000;

    /// Creates an instance whose only roads are `edges`. Each edge is `(from, to, length)`.
    ///
    /// Each edge can be used in both directions unless `directed` is true. If several edges join
    /// the same two cities, the shortest is used. A large graph with few edges needs memory only
    /// for those edges.
    ///
    /// ```
    /// use tsp_core::{Instance, Length};
    ///
    /// let edges = [(0, 1, Length::Integer(5)), (1, 2, Length::Integer(7))];
    /// let line = Instance::from_edges(3, edges, false)?;
    /// assert_eq!(line.leg(1, 0), Some(Length::Integer(5)));
    /// assert_eq!(line.leg(0, 2), None);
    /// # Ok::<(), tsp_core::InstanceError>(())
    /// ```
    ///
    /// # Errors
    /// Fails if there are no cities or too many, if an edge names a city that does not exist, or if
    /// a distance is not a number.
    pub fn from_edges(
        cities: usize,
        edges: impl IntoIterator<Item = (City, City, Length)>,
        directed: bool,
    ) -> Result<Self, InstanceError> {
        check_size(cities, Self::MAX_GRAPH_CITIES)?;
        let mut roads = Vec::new();
        let mut loops = vec![None; cities];
        for (from, to, distance) in edges {
            if from.max(to) as usize >= cities {
                return Err(InstanceError::NoSuchCity(from.max(to)));
            }
            match distance {
                Length::Real(f64::INFINITY) => continue,
                Length::Real(real) if !real.is_finite() => {
                    return Err(InstanceError::NotFinite(from));
                }
                Length::Integer(MISSING) => return Err(InstanceError::Overflow),
                _ if from == to => {
                    loops[from as usize] = Some(distance);
                    continue;
                }
                _ => memory::push(&mut roads, (from, to, distance))?,
            }
            if !directed {
                memory::push(&mut roads, (to, from, distance))?;
            }
        }
        let is_dense = roads.len() >= cities * cities / MAX_PAIRS_PER_ROAD_IN_MATRIX;
        let is_sparse =
            cities > Self::MAX_MATRIX_CITIES || cities > MAX_CITIES_ALWAYS_IN_MATRIX && !is_dense;
        // A road network may have a few loops, but a loop at every city means that the edges list a
        // matrix with its diagonal.
        let is_matrix = loops.iter().all(Option::is_some);
        let diagonal = keep_diagonal(loops.into_iter()).filter(|_| is_matrix);
        Ok(Self { diagonal, ..Self::from_roads(cities, roads, is_sparse)? })
    }

    fn from_roads(
        cities: usize,
        mut roads: Vec<(City, City, Length)>,
        is_sparse: bool,
    ) -> Result<Self, InstanceError> {
        roads.sort_unstable_by(|a, b| a.partial_cmp(b).expect("each distance is a number"));
        roads.dedup_by_key(|&mut (from, to, _)| (from, to));
        let cell_count = if is_sparse { roads.len() } else { cities * cities };
        check_available(cell_count * size_of::<f64>() + size_of_val(&roads[..]))?;
        let cells = roads.iter().enumerate().map(|(index, &(from, to, distance))| {
            (if is_sparse { index } else { from as usize * cities + to as usize }, distance)
        });
        let numbers = Numbers::scattered(cell_count, cells);
        if !is_sparse {
            return Self::from_numbers(cities, numbers);
        }
        let roads = Roads::new(cities, roads.iter().map(|&(from, to, _)| (from, to)));
        Ok(Self::with_costs(cities, Costs::of_matrix(Distances::sparse(Arc::new(roads), numbers))?))
    }

    /// Returns the number of roads, if the instance is stored as a sparse graph.
    #[doc(hidden)]
    pub fn sparse_road_count(&self) -> Option<usize> {
        self.costs.roads.as_ref().map(|roads| roads.count())
    }

    /// Returns the other cities to which `city` may have a road, in ascending order. That is all of
    /// them, unless the instance is a sparse graph.
    #[doc(hidden)]
    pub fn possible_successors(&self, city: City) -> impl Iterator<Item = City> + Clone {
        self.listed_or_all(self.costs.roads.as_ref().map(|roads| roads.successors(city)), city)
    }

    /// Works like [`Self::possible_successors`], for the roads into `city`.
    #[doc(hidden)]
    pub fn possible_predecessors(&self, city: City) -> impl Iterator<Item = City> + Clone {
        self.listed_or_all(self.costs.roads.as_ref().map(|roads| roads.predecessors(city)), city)
    }

    fn listed_or_all(
        &self,
        listed: Option<&[City]>,
        city: City,
    ) -> impl Iterator<Item = City> + Clone {
        let unlisted = if listed.is_some() { 0 } else { self.cities as City };
        let others = (0..unlisted).filter(move |&other| other != city);
        listed.unwrap_or_default().iter().copied().chain(others)
    }

    /// Returns every road with its length.
    #[doc(hidden)]
    pub fn roads(&self) -> impl Iterator<Item = (City, City, Length)> + Clone {
        (0..self.cities as City).flat_map(move |from| {
            let ends = self.possible_successors(from);
            ends.filter_map(move |to| Some((from, to, self.leg(from, to)?)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CandidateRule, Candidates, Random};

    const CITIES: usize = 30;

    fn assert_same(sparse: &Instance, dense: &Instance) {
        assert!(sparse.sparse_road_count().is_some() && dense.sparse_road_count().is_none());
        assert_eq!(sparse.is_symmetric(), dense.is_symmetric());
        let cities = 0..dense.city_count() as City;
        for from in cities.clone() {
            for to in cities.clone().filter(|&to| to != from) {
                assert_eq!(sparse.cost(from, to), dense.cost(from, to), "{from} to {to}");
            }
        }
        let nearest = |instance| Candidates::new(instance, CandidateRule::Nearest(6));
        assert_eq!(nearest(sparse), nearest(dense));
    }

    #[test]
    fn lists_of_roads_and_all_that_is_made_from_them_agree_with_a_matrix() {
        for seed in 0..20 {
            let random = &mut Random::new(seed);
            let mut road = || {
                let [from, to] = [(); 2].map(|()| random.below(CITIES) as City);
                let distance = random.below(50) as i64 + 1;
                let real = Length::Real(distance as f64 / 7.0);
                (from, to, if seed % 2 == 0 { Length::Integer(distance) } else { real })
            };
            let roads: Vec<_> = (0..90).map(|_| road()).filter(|road| road.0 != road.1).collect();
            let [sparse, dense] = [true, false]
                .map(|is_sparse| Instance::from_roads(CITIES, roads.clone(), is_sparse).unwrap());
            let derivations: [fn(&Instance) -> Instance; 6] = [
                Instance::clone,
                Instance::with_free_city,
                |it| it.select(&[9, 4, 7, 20, 21, 1, 0, 29, 13, 15]),
                |it| it.with_free_city().doubled(),
                |it| it.doubled().undoubled(),
                |it| it.doubled().select(&[0, 2, 4, 6, 8, 10, 12, 1, 3, 21, 23, 25, 27, 29, 31]),
            ];
            for derive in derivations {
                assert_same(&derive(&sparse), &derive(&dense));
            }
            assert!(sparse.roads().eq(dense.roads()));
            assert!(sparse.with_free_city().roads().eq(dense.with_free_city().roads()));
        }
    }
}
