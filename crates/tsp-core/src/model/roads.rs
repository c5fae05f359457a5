//! Which pairs of cities have a road, where few have.

use crate::City;

/// The roads of a sparse graph. Each has an *index*, by its first city and then its second.
#[derive(Debug)]
pub(crate) struct Roads {
    outgoing: Lists,
    incoming: Lists,
}

/// A sorted list for each city, end to end.
#[derive(Debug)]
struct Lists {
    /// Where each list begins, and where the last one ends.
    offsets: Vec<usize>,
    cities: Vec<City>,
}

impl Lists {
    /// The second cities of the sorted `pairs`, by their first.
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
    /// The one-way roads in `pairs`, less repeats and loops.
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

    /// As [`Roads::new`], with the way back for each.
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

    /// Every road, in the order of the indices.
    pub fn pairs(&self) -> impl Iterator<Item = (City, City)> {
        let cities = 0..self.city_count() as City;
        cities.flat_map(|from| self.successors(from).iter().map(move |&to| (from, to)))
    }

    #[inline]
    pub fn index(&self, from: City, to: City) -> Option<usize> {
        let place = self.outgoing.of(from).binary_search(&to).ok()?;
        Some(self.outgoing.offsets[from as usize] + place)
    }

    /// The roads among `cities`, which are numbered by their places. The `free` place has a road to
    /// and from all the others, whatever city stands there.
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
