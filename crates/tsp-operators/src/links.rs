//! A tour as each city's two neighbours, and changes to it.

use tsp_instance::{City, Cost, Distance, Problem, Snapshot, SnapshotReader};

/// An edge, by its two cities in either order.
pub type Edge = (City, City);

const NONE: City = City::MAX;

/// The edges that turn one tour into another.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Change {
    removed: Vec<Edge>,
    added: Vec<Edge>,
    gain: Cost,
}

impl Change {
    /// The change from `old` to `new`, which are tours of some of a problem's cities. `rename`
    /// gives each one's number in the problem.
    pub fn between<D: Distance>(
        old: &Links,
        new: &Links,
        rename: impl Fn(City) -> City,
        problem: &Problem<D>,
    ) -> Self {
        let mut change = Self::default();
        change.assign_between(old, new, rename, problem);
        change
    }

    /// Becomes what [`Change::between`] gives, in the memory that it already has.
    pub fn assign_between<D: Distance>(
        &mut self,
        old: &Links,
        new: &Links,
        rename: impl Fn(City) -> City,
        problem: &Problem<D>,
    ) {
        self.clear();
        for (a, (before, after)) in
            (0..).zip(old.0.iter().zip(&new.0)).filter(|(_, (before, after))| before != after)
        {
            for (own, other, edges) in
                [(before, after, &mut self.removed), (after, before, &mut self.added)]
            {
                edges.extend(
                    own.iter()
                        .filter(|&&b| a < b && !other.contains(&b))
                        .map(|&b| (rename(a), rename(b))),
                );
            }
        }
        let total = |edges: &[Edge]| edges.iter().map(|&(a, b)| problem.cost(a, b)).sum::<Cost>();
        self.gain = total(&self.removed) - total(&self.added);
    }

    /// The edges that only the old tour has.
    pub fn removed(&self) -> &[Edge] {
        &self.removed
    }

    /// The edges that only the new tour has.
    pub fn added(&self) -> &[Edge] {
        &self.added
    }

    /// How much shorter the new tour is.
    pub fn gain(&self) -> Cost {
        self.gain
    }

    /// Becomes the change that changes nothing.
    pub fn clear(&mut self) {
        self.removed.clear();
        self.added.clear();
        self.gain = 0;
    }

    /// Becomes a copy of `other`, in the memory that it already has.
    pub fn assign(&mut self, other: &Self) {
        self.removed.clone_from(&other.removed);
        self.added.clone_from(&other.added);
        self.gain = other.gain;
    }

    /// Appends it to a message or a checkpoint.
    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.gain.cast_unsigned());
        let pairs = self.removed.iter().zip(&self.added);
        snapshot
            .push_cities(&pairs.flat_map(|(&(a, b), &(c, d))| [a, b, c, d]).collect::<Vec<_>>());
    }

    /// Reads back what [`Change::save`] appended, for a problem of this many `cities`.
    pub fn restore(reader: &mut SnapshotReader<'_>, cities: usize) -> Option<Self> {
        let (gain, ends) = (reader.number()?.cast_signed(), reader.cities(cities)?);
        let (removed, added) =
            ends.as_chunks().0.iter().map(|&[a, b, c, d]| ((a, b), (c, d))).unzip();
        Some(Self { removed, added, gain })
    }

    /// Records two edges that this change has not touched yet.
    #[inline]
    pub(crate) fn push(&mut self, removed: Edge, added: Edge, gain: Cost) {
        self.removed.push(removed);
        self.added.push(added);
        self.gain += gain;
    }

    /// Records two edges, either of which may take back an earlier entry.
    pub(crate) fn replace(&mut self, removed: Edge, added: Edge, gain: Cost) {
        fn record((a, b): Edge, list: &mut Vec<Edge>, opposite: &mut Vec<Edge>) {
            match opposite.iter().position(|&edge| (edge == (a, b)) | (edge == (b, a))) {
                Some(index) => drop(opposite.swap_remove(index)),
                None => list.push((a, b)),
            }
        }
        record(removed, &mut self.removed, &mut self.added);
        record(added, &mut self.added, &mut self.removed);
        self.gain += gain;
    }
}

/// A tour as each city's two neighbours, with no direction. It needs three cities or more.
///
/// ```
/// use tsp_operators::Links;
///
/// let (a, b) = (Links::new(&[0, 1, 2, 3, 4]), Links::new(&[0, 2, 1, 3, 4]));
/// assert!(a.contains(4, 0));
/// assert_eq!(a.shared_edges(&b), 3);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Links(Vec<[City; 2]>);

impl Links {
    /// The links of the tour that visits `cities`.
    pub fn new(cities: &[City]) -> Self {
        let mut links = Self::default();
        links.assign(cities);
        links
    }

    /// Becomes the tour that visits `cities`, in the memory that it already has.
    pub fn assign(&mut self, cities: &[City]) {
        self.0.resize(cities.len(), [NONE; 2]);
        let Some(mut previous) = cities.last().copied() else { return };
        for &city in cities {
            self.0[previous as usize][1] = city;
            self.0[city as usize][0] = previous;
            previous = city;
        }
        self.0.iter_mut().for_each(sort);
    }

    /// Writes the tour into `cities`, from `start`.
    pub fn store(&self, start: City, cities: &mut [City]) {
        Self::follow(start, cities, |city| self.of(city));
    }

    /// Writes the tour in which each city has these `neighbors`.
    #[inline]
    pub(crate) fn follow(start: City, cities: &mut [City], neighbors: impl Fn(City) -> [City; 2]) {
        let (mut previous, mut city) = (neighbors(start)[0], start);
        for slot in cities {
            *slot = city;
            let [one, other] = neighbors(city);
            (previous, city) = (city, one ^ other ^ previous);
        }
    }

    /// The two neighbours of `city`, the lower first.
    #[inline(always)]
    pub fn of(&self, city: City) -> [City; 2] {
        self.0[city as usize]
    }

    /// Whether the tour has the edge between `a` and `b`.
    #[inline(always)]
    pub fn contains(&self, a: City, b: City) -> bool {
        let [first, second] = self.of(a);
        (first == b) | (second == b)
    }

    /// How many edges both tours have.
    pub fn shared_edges(&self, other: &Self) -> usize {
        let shared = |(&[a, b], &[c, d]): (&[City; 2], &[City; 2])| {
            u32::from((a == c) | (a == d)) + u32::from((b == c) | (b == d))
        };
        self.0.iter().zip(&other.0).map(shared).sum::<u32>() as usize / 2
    }

    /// Makes `change`, which must be a change to this tour.
    pub fn apply(&mut self, change: &Change) {
        self.swap_edges(&change.removed, &change.added);
        for &(a, b) in &change.added {
            sort(&mut self.0[a as usize]);
            sort(&mut self.0[b as usize]);
        }
    }

    pub(crate) fn undo(&mut self, change: &Change) {
        self.swap_edges(&change.added, &change.removed);
    }

    #[inline]
    pub(crate) fn swap_edges(&mut self, removed: &[Edge], added: &[Edge]) {
        for &(a, b) in removed {
            self.relink(a, b, NONE);
            self.relink(b, a, NONE);
        }
        for &(a, b) in added {
            self.relink(a, NONE, b);
            self.relink(b, NONE, a);
        }
    }

    #[inline(always)]
    fn relink(&mut self, city: City, old: City, new: City) {
        let links = &mut self.0[city as usize];
        links[usize::from(links[0] != old)] = new;
    }

    pub(crate) fn as_slice(&self) -> &[[City; 2]] {
        &self.0
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }
}

/// Keeping the lower neighbour first makes a tour's links independent of how it came about.
#[inline(always)]
fn sort(links: &mut [City; 2]) {
    *links = [links[0].min(links[1]), links[0].max(links[1])];
}
