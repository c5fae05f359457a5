//! Dividing the work among this process's threads and, optionally, among several processes.
//!
//! Only this module deals with multiple processes. Each process stores every member's links, but
//! mates only the pairs that it owns, and then sends the changes to the other processes.

use tsp_core::{Snapshot, SnapshotReader, Team, Tour};
use tsp_operators::Change;

use super::clock::Pace;
use super::member::Pair;
use crate::parallel;

/// All processes must agree on the size of a batch of initial tours, so each is assumed to have
/// this many threads. The value is not tuned; it is enough to keep a large machine busy.
const THREADS_PER_RANK: usize = 64;

#[derive(Debug)]
pub(super) struct Workers {
    pub team: Team,
    city_count: usize,
}

impl Workers {
    pub fn new(city_count: usize) -> Self {
        Self { team: Team::default(), city_count }
    }

    /// Returns the number of threads that a batch should be sized for. A step can pause only
    /// between batches. So if the team may have to pause, the leader's real thread count is used,
    /// which keeps the batches short.
    pub fn count(&self, may_pause: bool) -> usize {
        let threads = rayon::current_num_threads();
        if self.team.size() == 1 {
            return threads;
        }
        let leaders_threads = self.team.leaders_value(
            if may_pause { threads } else { THREADS_PER_RANK },
            |&threads, message| message.push(threads as u64),
            |reader| reader.count(usize::MAX),
        );
        self.team.size() * leaders_threads
    }

    /// Returns the leader's pace. The pace depends on each process's clock, so all of them must
    /// follow one process in order to stay in step.
    pub fn leaders_pace(&self, own: Pace) -> Pace {
        self.team.leaders_value(own, Pace::save, Pace::restore)
    }

    /// Returns whether `holds` is true in any process.
    pub fn any(&self, holds: bool) -> bool {
        !self.team.all(!holds)
    }

    /// Calls `make` for each index below `count`, and returns the tours that come before the first
    /// `None`.
    pub fn make_tours(
        &self,
        count: usize,
        make: &(dyn Fn(usize) -> Option<Tour> + Sync),
    ) -> Vec<Tour> {
        let mut tours: Vec<Option<Tour>> = vec![None; count];
        self.distribute(
            &mut tours,
            &|index, tour| *tour = make(index),
            |tour, message| message.push_lists(tour.iter().map(Tour::cities)),
            |tour, reader| {
                *tour = reader.tours(self.city_count)?.pop();
                Some(())
            },
        );
        tours.into_iter().map_while(|tour| tour).collect()
    }

    /// Calls `mate` with each pair, in parallel.
    pub fn mate_each(&self, pairs: &mut [Pair], mate: &(dyn Fn(&mut Pair) + Sync)) {
        self.distribute(
            pairs,
            &|_, pair| mate(pair),
            |pair, message| {
                for member in &pair.members {
                    message.push_optional(member.children);
                    member.change.save(message);
                }
            },
            |pair, reader| {
                for member in &mut pair.members {
                    member.children = reader.optional()?;
                    member.change = Change::restore(reader, self.city_count)?;
                }
                Some(())
            },
        );
    }

    /// Runs `task` on this process's share of the `items`, and receives the other items from the
    /// processes that own them.
    fn distribute<T: Send>(
        &self,
        items: &mut [T],
        task: &(dyn Fn(usize, &mut T) + Sync),
        save: impl Fn(&T, &mut Snapshot),
        restore: impl Fn(&mut T, &mut SnapshotReader<'_>) -> Option<()>,
    ) {
        parallel::for_each(items, &|index, item| {
            if self.team.owns(index) {
                task(index, item);
            }
        });
        self.team.complete(items, save, restore);
    }
}
