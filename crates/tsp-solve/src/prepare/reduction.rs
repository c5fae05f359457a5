//! From a closed problem to the one that is searched, and back.
//!
//! For the fast searches, asymmetric (one-way) costs become symmetric ones on twice the cities, and
//! points are renumbered along a Hilbert curve, so that neighbours share cache lines. Neither changes
//! what a tour costs. A doubled city is an entry and an exit, with a fixed edge between them:
//!
//! ```text
//!   0 -> 1 -> 2      becomes      0 = 1 - 2 = 3 - 4 = 5      = is fixed
//! ```
//!
//! If only one city's costs are asymmetric, as with a column of zeros that leaves a path open, that one
//! alone is *split* in two. Its fixed edge then gives the whole tour its direction.

use std::cell::LazyCell;

use tsp_heuristics::{hilbert_order, with_fixed_edges};
use tsp_instance::{Snapshot, SnapshotReader};

use super::duplicates::{are_duplicates, places_to_keep};
use crate::{City, Instance, Tour};

/// A closed problem in the form that suits a search.
pub(crate) struct Reduction {
    numbering: Numbering,
    instance: Instance,
}

/// What a search's cities stand for. Checkpoints store it, so no variant may change its meaning.
pub(crate) enum Numbering {
    Unchanged,
    /// City `c` stands for the old cities from `order[places[c]]` up to the next city's.
    Renumbered {
        order: Tour,
        places: Vec<usize>,
    },
    /// The old city `c` is entered at `2c`, and left from `2c + 1`.
    Doubled,
    /// The old city is left from its own number, and entered at one more city, the last.
    Split(City),
}

impl Numbering {
    pub fn save(&self, snapshot: &mut Snapshot) {
        match self {
            Self::Unchanged => snapshot.push(0),
            Self::Renumbered { order, places } => {
                snapshot.push(1);
                snapshot.push_cities(order.cities());
                // The places that are left out are few, and mostly none.
                let left_out = complement(places.iter().copied(), order.city_count());
                snapshot.push_cities(&left_out.map(|place| place as City).collect::<Vec<_>>());
            }
            Self::Doubled => snapshot.push(2),
            Self::Split(city) => {
                snapshot.push(3);
                snapshot.push((*city).into());
            }
        }
    }

    /// Reads back what [`Numbering::save`] appended, for a closed problem of this many `cities`.
    pub fn restore(reader: &mut SnapshotReader<'_>, cities: usize) -> Option<Self> {
        match reader.number()? {
            0 => Some(Self::Unchanged),
            1 => {
                let order = reader.tour(cities)?;
                let left_out = reader.cities(cities)?.into_iter().map(|place| place as usize);
                Some(Self::Renumbered { order, places: complement(left_out, cities).collect() })
            }
            2 => Some(Self::Doubled),
            3 => Some(Self::Split(reader.count(cities - 1)? as City)),
            _ => None,
        }
    }

    fn suits(&self, instance: &Instance) -> bool {
        match self {
            Self::Unchanged => true,
            Self::Renumbered { order, places } => {
                let order = order.cities();
                let follows_duplicate = |place: usize| {
                    place > 0 && are_duplicates(instance, order[place - 1], order[place])
                };
                instance.is_symmetric()
                    && complement(places.iter().copied(), order.len()).all(follows_duplicate)
            }
            Self::Doubled => !instance.is_symmetric(),
            Self::Split(city) => only_asymmetric_city(instance) == Some(*city),
        }
    }
}

impl Reduction {
    pub fn none(instance: &Instance) -> Self {
        Self::new(instance, Numbering::Unchanged)
    }

    /// A symmetric form with every city, laid out for speed.
    pub fn symmetric(instance: &Instance) -> Self {
        Self::keeping(instance, |order| (0..order.city_count()).collect())
    }

    /// The same, less most of the duplicate points.
    pub fn for_search(instance: &Instance) -> Self {
        Self::keeping(instance, |order| places_to_keep(instance, order))
    }

    /// The form that a checkpoint was saved in, unless it does not suit `instance`.
    pub fn as_saved(instance: &Instance, numbering: Numbering) -> Option<Self> {
        numbering.suits(instance).then(|| Self::new(instance, numbering))
    }

    fn keeping(instance: &Instance, places_in: impl FnOnce(&Tour) -> Vec<usize>) -> Self {
        let numbering = if !instance.is_symmetric() {
            only_asymmetric_city(instance).map_or(Numbering::Doubled, Numbering::Split)
        } else if let Some(order) = hilbert_order(instance) {
            Numbering::Renumbered { places: places_in(&order), order }
        } else {
            Numbering::Unchanged
        };
        Self::new(instance, numbering)
    }

    fn new(instance: &Instance, numbering: Numbering) -> Self {
        let fixed = instance.fixed_edges().edges().iter();
        let (reduced, fixed): (_, Vec<_>) = match &numbering {
            Numbering::Unchanged => return Self { numbering, instance: instance.clone() },
            Numbering::Renumbered { order, places } => {
                let kept: Vec<City> = places.iter().map(|&place| order.cities()[place]).collect();
                let numbers = LazyCell::new(|| new_numbers(order, places));
                let new =
                    |city: City| numbers[city as usize].expect("a fixed edge's ends are kept");
                (instance.select(&kept), fixed.map(|&(a, b)| (new(a), new(b))).collect())
            }
            Numbering::Doubled => {
                let inner = (0..instance.city_count() as City).map(|city| (2 * city, 2 * city + 1));
                let given = fixed.map(|&(from, to)| (2 * from + 1, 2 * to));
                (instance.doubled(), inner.chain(given).collect())
            }
            &Numbering::Split(city) => {
                (instance.with_entry_of(city), vec![(instance.city_count() as City, city)])
            }
        };
        let instance = reduced.with_fixed_edges(&fixed).expect("they were valid before");
        Self { numbering, instance }
    }

    pub fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// A tour that takes no time to make. After renumbering, it follows the Hilbert curve.
    pub fn quickest_tour(&self) -> Tour {
        with_fixed_edges(&self.instance, Tour::in_order(self.instance.city_count()))
    }

    /// The search's tour for one of the closed problem.
    pub fn reduce(&self, tour: &Tour) -> Tour {
        let cities = tour.cities().iter();
        let reduced = match &self.numbering {
            Numbering::Unchanged => return tour.clone(),
            Numbering::Renumbered { order, places } => {
                let numbers = new_numbers(order, places);
                cities.filter_map(|&city| numbers[city as usize]).collect()
            }
            Numbering::Doubled => cities.flat_map(|&city| [2 * city, 2 * city + 1]).collect(),
            &Numbering::Split(city) => {
                let mut tour = tour.clone();
                tour.rotate_to(city);
                tour.cities().iter().copied().chain([tour.city_count() as City]).collect()
            }
        };
        Tour::new(reduced).expect("each city has its own new number")
    }

    /// The closed problem's tour for one of the search's.
    pub fn restore(&self, mut tour: Tour) -> Tour {
        let restored = match &self.numbering {
            Numbering::Unchanged => return tour,
            Numbering::Renumbered { order, places } => {
                let old = |city: usize| {
                    let end = places.get(city + 1).copied().unwrap_or(order.city_count());
                    &order.cities()[places[city]..end]
                };
                tour.cities().iter().flat_map(|&city| old(city as usize)).copied().collect()
            }
            Numbering::Doubled => {
                tour.rotate_to(0);
                let entries = tour.cities().iter().filter(|&&city| city % 2 == 0);
                let mut cities: Vec<City> = entries.map(|&city| city / 2).collect();
                // A tour that meets each exit before its entry is written backwards.
                if tour.cities()[1] != 1 {
                    cities.reverse();
                }
                cities
            }
            &Numbering::Split(city) => {
                tour.rotate_to(tour.city_count() as City - 1);
                let mut cities = tour.cities()[1..].to_vec();
                if cities[0] != city {
                    cities.reverse();
                }
                cities
            }
        };
        Tour::new(restored).expect("each city has its own old number")
    }
}

/// The city that every pair with two different costs has, if there is one and no edge is fixed.
fn only_asymmetric_city(instance: &Instance) -> Option<City> {
    if !instance.fixed_edges().is_empty() {
        return None;
    }
    let lower_neighbors = |a: City| {
        let successors = instance.possible_successors(a).take_while(move |&b| b < a);
        let is_sparse = instance.sparse_road_count().is_some();
        let predecessors =
            instance.possible_predecessors(a).take_while(move |&b| is_sparse && b < a);
        successors.chain(predecessors).map(move |b| (a, b))
    };
    let pairs = (0..instance.city_count() as City).flat_map(lower_neighbors);
    let asymmetric = pairs.filter(|&(a, b)| instance.cost(a, b) != instance.cost(b, a));
    let (a, b) = asymmetric.clone().next()?;
    [b, a].into_iter().find(|&city| asymmetric.clone().all(|(a, b)| a == city || b == city))
}

/// For each old city, its new number if it is at one of the `places` in `order`.
fn new_numbers(order: &Tour, places: &[usize]) -> Vec<Option<City>> {
    let mut numbers = vec![None; order.city_count()];
    for (new, &place) in (0..).zip(places) {
        numbers[order.cities()[place] as usize] = Some(new);
    }
    numbers
}

/// The numbers below `count` that are not among `numbers`, in rising order.
fn complement(numbers: impl Iterator<Item = usize>, count: usize) -> impl Iterator<Item = usize> {
    let mut is_given = vec![false; count];
    for number in numbers {
        is_given[number] = true;
    }
    (0..count).filter(move |&number| !is_given[number])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Metric;

    #[test]
    fn a_saved_numbering_is_followed_as_long_as_it_folds_only_duplicates() {
        let points = [0.0, 5.0, 9.0, 5.0, 7.0].map(|x| [x, 0.0]);
        let instance = Instance::from_points(points, Metric::Euc2d).unwrap();
        let order = Tour::new(vec![2, 3, 1, 0, 4]).unwrap();
        let saved_with = |places: Vec<usize>| {
            let mut snapshot = Snapshot::default();
            Numbering::Renumbered { order: order.clone(), places }.save(&mut snapshot);
            let numbering = Numbering::restore(&mut Snapshot::read(snapshot.as_bytes()), 5)?;
            Reduction::as_saved(&instance, numbering)
        };
        assert_eq!(saved_with(vec![0, 1, 3, 4]).unwrap().restore(Tour::in_order(4)), order);
        assert!(saved_with(vec![0, 1, 2, 4]).is_none());
    }
}
