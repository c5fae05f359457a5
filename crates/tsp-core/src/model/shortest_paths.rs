//! Shortest paths along the roads, by Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::memory;
use crate::{City, InstanceError};

/// The outgoing roads of each city. No distance is negative.
#[derive(Debug)]
pub(crate) struct Network {
    /// The start of each city's roads, followed by the end of the last city's.
    offsets: Vec<usize>,
    ends: Vec<City>,
    distances: Vec<f64>,
}

impl Network {
    /// Builds the network. The `roads` must be sorted by their first city.
    pub fn new(
        cities: usize,
        roads: impl Iterator<Item = (City, City, f64)>,
    ) -> Result<Self, InstanceError> {
        let mut network = Self { offsets: Vec::new(), ends: Vec::new(), distances: Vec::new() };
        for (from, to, distance) in roads {
            if distance < 0.0 {
                return Err(InstanceError::CannotRevisit("a negative distance"));
            }
            network.offsets.resize(from as usize + 1, network.ends.len());
            memory::push(&mut network.ends, to)?;
            memory::push(&mut network.distances, distance)?;
        }
        network.offsets.resize(cities + 1, network.ends.len());
        Ok(network)
    }

    pub fn search(&self) -> PathSearch<'_> {
        let cities = self.offsets.len() - 1;
        PathSearch {
            network: self,
            distances: vec![f64::INFINITY; cities],
            previous: vec![0; cities],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }
}

/// The buffers for Dijkstra's method, which are reused from one search to the next.
pub(crate) struct PathSearch<'a> {
    network: &'a Network,
    distances: Vec<f64>,
    previous: Vec<City>,
    /// The cities whose distances are not infinite.
    reached: Vec<City>,
    /// The queue is keyed by the bits of each distance, which sort like the numbers because none is
    /// negative.
    queue: BinaryHeap<Reverse<(u64, City)>>,
}

impl PathSearch<'_> {
    /// Returns the distance from `start` to each city.
    pub fn distances_from(&mut self, start: City) -> &[f64] {
        self.explore(start, None);
        &self.distances
    }

    /// Returns the cities after `start` on a shortest path to `goal`. If there is no path, it
    /// returns only `goal`.
    ///
    /// The path from `start` to any of those cities is a prefix of this path.
    pub fn path(&mut self, start: City, goal: City) -> Vec<City> {
        self.explore(start, Some(goal));
        if self.distances[goal as usize].is_infinite() {
            return vec![goal];
        }
        let mut path = Vec::new();
        let mut city = goal;
        while city != start {
            path.push(city);
            city = self.previous[city as usize];
        }
        path.reverse();
        path
    }

    fn explore(&mut self, start: City, goal: Option<City>) {
        for city in self.reached.drain(..) {
            self.distances[city as usize] = f64::INFINITY;
        }
        self.queue.clear();
        self.relax(start, start, 0.0);
        let Network { offsets, ends, distances } = self.network;
        while let Some(Reverse((bits, from))) = self.queue.pop() {
            if Some(from) == goal {
                return;
            }
            let so_far = f64::from_bits(bits);
            if so_far > self.distances[from as usize] {
                continue;
            }
            let roads = offsets[from as usize]..offsets[from as usize + 1];
            for (&to, &distance) in ends[roads.clone()].iter().zip(&distances[roads]) {
                if so_far + distance < self.distances[to as usize] {
                    self.relax(to, from, so_far + distance);
                }
            }
        }
    }

    fn relax(&mut self, city: City, previous: City, distance: f64) {
        if self.distances[city as usize].is_infinite() {
            self.reached.push(city);
        }
        self.distances[city as usize] = distance;
        self.previous[city as usize] = previous;
        self.queue.push(Reverse((distance.to_bits(), city)));
    }
}
