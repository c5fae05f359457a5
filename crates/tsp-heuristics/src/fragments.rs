//! Disjoint paths that grow into a tour, edge by edge.

use tsp_core::{City, Instance, Tour};

const NONE: City = City::MAX;
/// The indices of a city's two links. In a symmetric instance the links are interchangeable.
const INCOMING: usize = 0;
const OUTGOING: usize = 1;

/// Disjoint paths that cover the cities. In an asymmetric instance they have a direction.
pub(crate) struct Fragments {
    /// Each city's neighbours in its path. If paths are directed, they are its predecessor and its
    /// successor.
    links: Vec<[City; 2]>,
    /// For each end of a path, its other end.
    other_end: Vec<City>,
    count: usize,
    directed: bool,
}

impl Fragments {
    /// Starts with the paths that the fixed edges form. Every other city is a path by itself.
    pub fn new(instance: &Instance) -> Self {
        let count = instance.city_count();
        let mut fragments = Self {
            links: vec![[NONE; 2]; count],
            other_end: (0..count as City).collect(),
            count,
            directed: !instance.is_symmetric(),
        };
        for &(from, to) in instance.fixed_edges().edges() {
            fragments.try_join(from, to);
        }
        fragments
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn is_end(&self, city: City) -> bool {
        self.links[city as usize].contains(&NONE)
    }

    /// Whether a path starts at `city`.
    pub fn can_enter(&self, city: City) -> bool {
        self.free_slot(city, INCOMING).is_some()
    }

    fn free_slot(&self, city: City, preferred: usize) -> Option<usize> {
        let links = &self.links[city as usize];
        let other = 1 - preferred;
        if links[preferred] == NONE {
            Some(preferred)
        } else if !self.directed && links[other] == NONE {
            Some(other)
        } else {
            None
        }
    }

    /// Adds the edge if it joins the ends of two paths.
    pub fn try_join(&mut self, from: City, to: City) {
        let Some(out) = self.free_slot(from, OUTGOING) else { return };
        let Some(into) = self.free_slot(to, INCOMING) else { return };
        let first = self.other_end[from as usize];
        let last = self.other_end[to as usize];
        if first == to || from == to {
            return;
        }
        self.links[from as usize][out] = to;
        self.links[to as usize][into] = from;
        self.other_end[first as usize] = last;
        self.other_end[last as usize] = first;
        self.count -= 1;
    }

    /// Iterates over the path that has an end at `start`.
    pub fn walk(&self, start: City) -> impl Iterator<Item = City> + '_ {
        let mut previous = NONE;
        std::iter::successors(Some(start), move |&city| {
            let [first, second] = self.links[city as usize];
            let next = if first == previous { second } else { first };
            previous = city;
            if next == NONE { None } else { Some(next) }
        })
    }

    /// Closes the last remaining path into a tour.
    pub fn into_tour(self) -> Tour {
        let start = (0..self.links.len() as City).find(|&city| self.can_enter(city));
        let cities = self.walk(start.expect("a path has a start")).collect();
        Tour::new(cities).expect("one path covers every city")
    }
}
