//! The difference between two tours, and how it is applied to a tour's links.

use tsp_core::{City, Cost, Distance, Problem, Snapshot, SnapshotReader};

use crate::{Edge, Links};

/// The edges that turn one tour into another, and how much shorter that makes it.
///
/// A change removes as many edges as it adds, and lists them in no particular order. Edges have no
/// direction, so the gain is correct only for symmetric costs. The default value changes nothing.
///
/// ```
/// use tsp_core::{Pattern, Problem};
/// use tsp_operators::{Change, EdgeCounts, Links};
///
/// let square = Problem::new(Pattern::Lattice.generate(4, 0)?);
/// let mut links = Links::new(&[0, 1, 2, 3]);
/// let uncrossed = Links::new(&[0, 1, 3, 2]);
/// let change = Change::between(&links, &uncrossed, |city| city, &square);
/// assert_eq!((change.removed().len(), change.gain()), (2, 828));
///
/// // The change can be applied to a tour, and to the edge counts of its population.
/// let mut counts = EdgeCounts::new(4);
/// counts.add_tour(&[0, 1, 2, 3]);
/// counts.apply(&change);
/// links.apply(&change);
/// assert_eq!([counts.count(1, 2), counts.count(1, 3)], [0, 1]);
/// assert_eq!(links, uncrossed);
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Change {
    removed: Vec<Edge>,
    added: Vec<Edge>,
    gain: Cost,
}

impl Change {
    /// Returns the change from `old` to `new`, which are tours of the same cities. It takes O(n).
    ///
    /// The tours may cover only some of a problem's cities, renumbered from 0. `rename` maps each
    /// of those numbers to the city's number in the problem, and the change is expressed in the
    /// problem's numbers. For whole tours, pass `|city| city`.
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

    /// Sets `self` to the result of [`Change::between`], reusing its memory.
    pub fn assign_between<D: Distance>(
        &mut self,
        old: &Links,
        new: &Links,
        rename: impl Fn(City) -> City,
        problem: &Problem<D>,
    ) {
        self.list_edges(old, new, rename);
        let total = |edges: &[Edge]| edges.iter().map(|&(a, b)| problem.cost(a, b)).sum::<Cost>();
        self.gain = total(&self.removed) - total(&self.added);
    }

    /// Lists the edges that only one of the tours has, each starting from its lower-numbered city.
    fn list_edges(&mut self, old: &Links, new: &Links, rename: impl Fn(City) -> City) {
        self.clear();
        for (a, (before, after)) in (0..).zip(old.as_slice().iter().zip(new.as_slice())) {
            if before == after {
                continue;
            }
            for &b in before {
                if a < b && !after.contains(&b) {
                    self.removed.push((rename(a), rename(b)));
                }
            }
            for &b in after {
                if a < b && !before.contains(&b) {
                    self.added.push((rename(a), rename(b)));
                }
            }
        }
    }

    /// Returns the edges that only the old tour has.
    pub fn removed(&self) -> &[Edge] {
        &self.removed
    }

    /// Returns the edges that only the new tour has.
    pub fn added(&self) -> &[Edge] {
        &self.added
    }

    /// Returns how much shorter the new tour is. The gain is negative if the new tour is longer.
    pub fn gain(&self) -> Cost {
        self.gain
    }

    /// Resets `self` to the empty change.
    pub fn clear(&mut self) {
        self.removed.clear();
        self.added.clear();
        self.gain = 0;
    }

    /// Sets `self` to a copy of `other`, reusing its memory.
    pub fn assign(&mut self, other: &Self) {
        self.removed.clone_from(&other.removed);
        self.added.clone_from(&other.added);
        self.gain = other.gain;
    }

    /// Appends the change to a message or a checkpoint.
    #[doc(hidden)]
    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.gain.cast_unsigned());
        let pairs = self.removed.iter().zip(&self.added);
        let ends: Vec<City> = pairs.flat_map(|(&(a, b), &(c, d))| [a, b, c, d]).collect();
        snapshot.push_cities(&ends);
    }

    /// Reads back what [`Change::save`] appended, for a problem of this many `cities`.
    #[doc(hidden)]
    pub fn restore(reader: &mut SnapshotReader<'_>, cities: usize) -> Option<Self> {
        let gain = reader.number()?.cast_signed();
        let ends = reader.cities(cities)?;
        let (removed, added) =
            ends.as_chunks().0.iter().map(|&[a, b, c, d]| ((a, b), (c, d))).unzip();
        Some(Self { removed, added, gain })
    }

    /// Records the edges of an AB-cycle, but not its gain. The change must not contain any of those
    /// edges yet. The edges that start at even indices are removed, and the others are added.
    #[inline]
    pub(crate) fn push_cycle(&mut self, cycle: &[City]) {
        self.removed.extend(cycle.as_chunks().0.iter().map(|&[from, to]| (from, to)));
        self.added.push((cycle[cycle.len() - 1], cycle[0]));
        self.added.extend(cycle[1..].as_chunks().0.iter().map(|&[from, to]| (from, to)));
    }

    #[inline]
    pub(crate) fn add_gain(&mut self, gain: Cost) {
        self.gain += gain;
    }

    /// Appends a `later` change, which may undo part of this one. `old` is the tour to which the
    /// combined change applies.
    pub(crate) fn append(&mut self, later: &Self, old: &Links) {
        for (&removed, &added) in later.removed.iter().zip(&later.added) {
            let is_fresh = old.contains(removed.0, removed.1) & !old.contains(added.0, added.1);
            if is_fresh {
                self.removed.push(removed);
                self.added.push(added);
            } else {
                self.replace(removed, added, 0);
            }
        }
        self.gain += later.gain;
    }

    /// Records one removed and one added edge. Either may cancel an earlier entry.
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

impl Links {
    /// Applies `change`, which must have been made for this tour. Any other change leaves links
    /// that do not form a tour. The time depends only on the number of edges changed. [`Change`]
    /// has an example.
    pub fn apply(&mut self, change: &Change) {
        self.swap_edges(change.removed(), change.added());
        self.sort_neighbors_at(change.added());
    }

    /// Reverts `change`. A city's two neighbours may be left in either order.
    pub(crate) fn undo(&mut self, change: &Change) {
        self.swap_edges(change.added(), change.removed());
    }
}
