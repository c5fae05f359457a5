//! The difference between two tours.

use tsp_instance::{City, Cost, Distance, Problem, Snapshot, SnapshotReader};

use crate::{Edge, Links};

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
        for (a, (before, after)) in (0..)
            .zip(old.as_slice().iter().zip(new.as_slice()))
            .filter(|(_, (before, after))| before != after)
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
