//! The adjacency lists of a sparse graph.

use crate::City;

/// The roads, or directed edges, of a sparse graph. A road's *index* is its position when they are
/// sorted by their first city and then by their second.
#[derive(Debug)]
pub(crate) struct Roads {
    outgoing: Lists,
    incoming: Lists,
}

/// A sorted list of cities for each city, in compressed sparse row form.
#[derive(Debug)]
struct Lists {
    /// The start of each list, followed by the end of the last one.
    offsets: Vec<usize>,
    cities: Vec<City>,
}

impl Lists {
    /// Groups the second cities of the sorted `pairs` by their first city.
    fn new(cities: usize, pairs: &[(City, City)]) -> Self {
        let mut offsets = vec![0; cities + 1];
        for &(first, _) in pairs {
            offsets[first as usize + 1] += 1;
        }
        for city in 0..cities {
            offsets[city + 1] += offsets[city];
        }
        Self { offsets, cities: pairs.iter().map(|&(_, second)| second).collect() }
    }

    #[inline]
    fn of(&self, city: City) -> &[City] {
        &self.cities[self.offsets[city as usize]..self.offsets[city as usize + 1]]
    }
}

impl Roads {
    /// Builds the one-way roads in `pairs`, without repeats and loops.
    pub fn new(cities: usize, pairs: impl IntoIterator<Item = (City, City)>) -> Self {
        let mut pairs: Vec<_> = pairs.into_iter().filter(|(from, to)| from != to).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let outgoing = Lists::new(cities, &pairs);
        for pair in &mut pairs {
            *pair = (pair.1, pair.0);
        }
        pairs.sort_unstable();
        Self { outgoing, incoming: Lists::new(cities, &pairs) }
    }

    /// Works like [`Roads::new`], and adds the reverse of each road.
    pub fn both_ways(cities: usize, pairs: impl IntoIterator<Item = (City, City)>) -> Self {
        Self::new(cities, pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]))
    }

    pub fn city_count(&self) -> usize {
        self.outgoing.offsets.len() - 1
    }

    pub fn count(&self) -> usize {
        self.outgoing.cities.len()
    }

    pub fn successors(&self, city: City) -> &[City] {
        self.outgoing.of(city)
    }

    pub fn predecessors(&self, city: City) -> &[City] {
        self.incoming.of(city)
    }

    /// Returns every road, in index order.
    pub fn pairs(&self) -> impl Iterator<Item = (City, City)> {
        let cities = 0..self.city_count() as City;
        cities.flat_map(|from| self.successors(from).iter().map(move |&to| (from, to)))
    }

    #[inline]
    pub fn index(&self, from: City, to: City) -> Option<usize> {
        let place = self.outgoing.of(from).binary_search(&to).ok()?;
        Some(self.outgoing.offsets[from as usize] + place)
    }

    /// Returns the roads between `cities`, which are renumbered by their positions in that list.
    /// The position `free` gets a road to and from every other, whichever city is listed there.
    pub fn select(&self, cities: &[City], free: Option<City>) -> Self {
        let mut places = vec![Vec::new(); self.city_count()];
        let mut pairs = Vec::new();
        for (place, &city) in (0..).zip(cities) {
            if let Some(free) = free {
                pairs.extend([(place, free), (free, place)]);
            }
            if Some(place) != free {
                places[city as usize].push(place);
            }
        }
        for (from, to) in self.pairs() {
            for &from in &places[from as usize] {
                pairs.extend(places[to as usize].iter().map(|&to| (from, to)));
            }
        }
        Self::new(cities.len(), pairs)
    }
}
