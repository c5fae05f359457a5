//! Lets several processes share one search.
//!
//! Each process has a *rank*, from 0, and rank 0 is the *leader*. All run the same code on the same
//! state. Item `i` of any list of work is *owned* by rank `i % size`:
//!
//! ```text
//!   item     0  1  2  3  4      0  1  2  3  4
//!   rank 0   a  .  c  .  e      a  b  c  d  e
//!   rank 1   .  b  .  d  .      a  b  c  d  e
//!            each does its own  after `complete`
//! ```
//!
//! The methods that communicate are *collective*, which means that every process must call them in
//! the same order. They take functions that `save` and `restore` a value. Those are never called if
//! the team has only one process.

use std::fmt::Debug;
use std::sync::Arc;

use crate::{Snapshot, SnapshotReader};

const SAME_PROGRAM: &str = "all processes run the same search";

/// The channel between the processes. It has one collective call, like MPI's `Allgatherv`.
pub trait Exchange: Debug + Send + Sync {
    /// Returns this process's rank, counted from 0.
    fn rank(&self) -> usize;

    /// Returns the number of processes.
    fn size(&self) -> usize;

    /// Waits until every process has called this method, and returns the bytes of each, in order of
    /// rank.
    fn exchange(&self, bytes: &[u8]) -> Vec<Vec<u8>>;
}

/// The processes that share a search, led by rank 0. The default team has only the current process.
///
/// Each process holds the same search and makes the same calls on it. It computes its own share of
/// each batch of work, and receives the other results. So the result does not depend on the size of
/// the team.
#[derive(Debug, Clone, Default)]
pub struct Team(Option<Arc<dyn Exchange>>);

impl Team {
    /// Creates a team of the processes that `exchange` connects.
    pub fn new(exchange: Arc<dyn Exchange>) -> Self {
        Self(Some(exchange))
    }

    /// Returns the number of processes.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |exchange| exchange.size())
    }

    /// Returns whether this process computes item number `item`. The leader owns item 0.
    #[doc(hidden)]
    pub fn owns(&self, item: usize) -> bool {
        self.0.as_ref().is_none_or(|exchange| item % exchange.size() == exchange.rank())
    }

    /// Returns whether `holds` is true in every process.
    #[doc(hidden)]
    pub fn all(&self, holds: bool) -> bool {
        let Some(others) = self.others() else { return holds };
        others.exchange(&[u8::from(holds)]).iter().all(|vote| vote == &[1])
    }

    /// Broadcasts the leader's `own` value, and returns it in every process.
    ///
    /// # Panics
    /// Panics if the value cannot be restored, which means that the processes run different
    /// programs.
    #[doc(hidden)]
    pub fn leaders_value<T>(
        &self,
        own: T,
        save: impl FnOnce(&T, &mut Snapshot),
        restore: impl FnOnce(&mut SnapshotReader<'_>) -> Option<T>,
    ) -> T {
        let Some(others) = self.others() else { return own };
        if others.rank() == 0 {
            let mut message = Snapshot::default();
            save(&own, &mut message);
            others.exchange(message.as_bytes());
            own
        } else {
            let messages = others.exchange(&[]);
            restore(&mut Snapshot::read(&messages[0])).expect(SAME_PROGRAM)
        }
    }

    /// Fills in the `items` that other processes own. The owner of an item calls `save` on it, and
    /// every other process calls `restore`.
    ///
    /// # Panics
    /// Panics if an item cannot be restored, which means that the processes run different programs.
    #[doc(hidden)]
    pub fn complete<T>(
        &self,
        items: &mut [T],
        save: impl Fn(&T, &mut Snapshot),
        restore: impl Fn(&mut T, &mut SnapshotReader<'_>) -> Option<()>,
    ) {
        let Some(others) = self.others() else { return };
        let mut message = Snapshot::default();
        for (index, item) in items.iter().enumerate() {
            if self.owns(index) {
                save(item, &mut message);
            }
        }
        let messages = others.exchange(message.as_bytes());
        let mut readers: Vec<_> = messages.iter().map(|message| Snapshot::read(message)).collect();
        for (index, item) in items.iter_mut().enumerate() {
            if !self.owns(index) {
                restore(item, &mut readers[index % self.size()]).expect(SAME_PROGRAM);
            }
        }
    }

    /// Returns the channel to the other processes, if there are any.
    fn others(&self) -> Option<&dyn Exchange> {
        self.0.as_deref().filter(|exchange| exchange.size() > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug)]
    struct Alone;

    impl Exchange for Alone {
        fn rank(&self) -> usize {
            0
        }

        fn size(&self) -> usize {
            1
        }

        fn exchange(&self, _: &[u8]) -> Vec<Vec<u8>> {
            panic!("there is nobody to talk to")
        }
    }

    #[test]
    fn one_process_neither_talks_nor_serialises() {
        for team in [Team::default(), Team::new(Arc::new(Alone))] {
            assert!(team.all(true) && !team.all(false));
            assert_eq!(team.leaders_value(7, |_, _| panic!("saved"), |_| None), 7);
            team.complete(&mut [1, 2], |_, _| panic!("saved"), |_, _| None);
        }
    }
}
