//! Which reduction a search works on, and how a checkpoint stores that choice.

use tsp_heuristics::{hilbert_order, with_fixed_edges};
use tsp_instance::{Snapshot, SnapshotReader};

use super::Reduction;
use super::asymmetry::{Doubled, Split};
use super::duplicates::{Renumbered, are_duplicates, places_to_keep};
use crate::{City, Instance, Tour};

/// A closed problem in the form that suits a search. Every tour costs what it did before.
pub(crate) enum SearchForm {
    Unchanged(Instance),
    Renumbered(Renumbered),
    Doubled(Doubled),
    Split(Split),
}

/// A form as a checkpoint describes it. No variant may change its meaning.
pub(crate) enum Numbering {
    Unchanged,
    Renumbered { order: Tour, places: Vec<usize> },
    Doubled,
    Split(City),
}

impl Numbering {
    /// Reads what [`SearchForm::save`] wrote, for a closed problem of this many `cities`.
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
}

impl SearchForm {
    pub fn unchanged(instance: &Instance) -> Self {
        Self::Unchanged(instance.clone())
    }

    /// A symmetric form that has every city.
    pub fn symmetric(instance: &Instance) -> Self {
        Self::keeping(instance, |order| (0..order.city_count()).collect())
    }

    /// A symmetric form without most of the duplicate points.
    pub fn for_search(instance: &Instance) -> Self {
        Self::keeping(instance, |order| places_to_keep(instance, order))
    }

    fn keeping(instance: &Instance, places_in: impl FnOnce(&Tour) -> Vec<usize>) -> Self {
        if !instance.is_symmetric() {
            return Split::new(instance)
                .map_or_else(|| Self::Doubled(Doubled::new(instance)), Self::Split);
        }
        let Some(order) = hilbert_order(instance) else { return Self::unchanged(instance) };
        let places = places_in(&order);
        Self::Renumbered(Renumbered::new(instance, order, places))
    }

    /// The form that a checkpoint was saved in. Returns `None` if it does not suit `instance`.
    pub fn as_saved(instance: &Instance, numbering: Numbering) -> Option<Self> {
        match numbering {
            Numbering::Unchanged => Some(Self::unchanged(instance)),
            Numbering::Renumbered { order, places } => {
                let cities = order.cities();
                let follows_duplicate = |place: usize| {
                    place > 0 && are_duplicates(instance, cities[place - 1], cities[place])
                };
                let suits = instance.is_symmetric()
                    && complement(places.iter().copied(), cities.len()).all(follows_duplicate);
                suits.then(|| Self::Renumbered(Renumbered::new(instance, order, places)))
            }
            Numbering::Doubled => {
                (!instance.is_symmetric()).then(|| Self::Doubled(Doubled::new(instance)))
            }
            Numbering::Split(city) => {
                Split::new(instance).filter(|it| it.city == city).map(Self::Split)
            }
        }
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        match self {
            Self::Unchanged(_) => snapshot.push(0),
            Self::Renumbered(Renumbered { order, places, .. }) => {
                snapshot.push(1);
                snapshot.push_cities(order.cities());
                // Few places are left out, and usually none, so those are stored.
                let left_out = complement(places.iter().copied(), order.city_count());
                snapshot.push_cities(&left_out.map(|place| place as City).collect::<Vec<_>>());
            }
            Self::Doubled(_) => snapshot.push(2),
            Self::Split(split) => {
                snapshot.push(3);
                snapshot.push(split.city.into());
            }
        }
    }

    /// A tour that takes no time to make. After renumbering, it follows the Hilbert curve.
    pub fn quickest_tour(&self) -> Tour {
        with_fixed_edges(self.instance(), Tour::in_order(self.instance().city_count()))
    }
}

impl Reduction for SearchForm {
    fn instance(&self) -> &Instance {
        match self {
            Self::Unchanged(instance) => instance,
            Self::Renumbered(renumbered) => renumbered.instance(),
            Self::Doubled(doubled) => doubled.instance(),
            Self::Split(split) => split.instance(),
        }
    }

    fn reduce(&self, tour: &Tour) -> Tour {
        match self {
            Self::Unchanged(_) => tour.clone(),
            Self::Renumbered(renumbered) => renumbered.reduce(tour),
            Self::Doubled(doubled) => doubled.reduce(tour),
            Self::Split(split) => split.reduce(tour),
        }
    }

    fn lift(&self, tour: Tour) -> Tour {
        match self {
            Self::Unchanged(_) => tour,
            Self::Renumbered(renumbered) => renumbered.lift(tour),
            Self::Doubled(doubled) => doubled.lift(tour),
            Self::Split(split) => split.lift(tour),
        }
    }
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
            SearchForm::Renumbered(Renumbered::new(&instance, order.clone(), places))
                .save(&mut snapshot);
            let numbering = Numbering::restore(&mut Snapshot::read(snapshot.as_bytes()), 5)?;
            SearchForm::as_saved(&instance, numbering)
        };
        assert_eq!(saved_with(vec![0, 1, 3, 4]).unwrap().lift(Tour::in_order(4)), order);
        assert!(saved_with(vec![0, 1, 2, 4]).is_none());
    }
}
