//! Who does the work: this process's threads, and perhaps other processes.
//!
//! Only this file knows that there may be several. Each process then has every member's links, but
//! mates only the pairs that it owns, and tells the others what has changed.

use tsp_instance::{Distance, Snapshot, SnapshotReader, Team, Tour};
use tsp_operators::Change;

use super::EaxGa;
use super::clock::Pace;
use super::member::Pair;
use crate::parallel;

/// The processes must agree on a batch of first tours, so each counts as this many threads. It is
/// a judgement: enough to keep a large machine busy.
const THREADS_OF_RANK: usize = 64;

impl<D: Distance> EaxGa<D> {
    /// Shares the members among the processes of `team`, which exchange only their changes.
    #[must_use]
    pub fn team(mut self, team: Team) -> Self {
        self.workers.team = team;
        self
    }
}

#[derive(Debug)]
pub(super) struct Workers {
    team: Team,
    city_count: usize,
}

impl Workers {
    pub fn new(city_count: usize) -> Self {
        Self { team: Team::default(), city_count }
    }

    /// How many threads a batch is for. A step can pause only between batches, so a team that may
    /// have to pause counts the leader's real threads, which makes them short.
    pub fn count(&self, may_pause: bool) -> usize {
        let threads = rayon::current_num_threads();
        if self.team.size() == 1 {
            return threads;
        }
        let leaders_threads = self.team.leaders_value(
            if may_pause { threads } else { THREADS_OF_RANK },
            |&threads, message| message.push(threads as u64),
            |reader| reader.count(usize::MAX),
        );
        self.team.size() * leaders_threads
    }

    /// The clock decides the pace, so the leader's holds for all.
    pub fn leaders_pace(&self, own: Pace) -> Pace {
        self.team.leaders_value(own, Pace::save, Pace::restore)
    }

    /// Whether `holds` is true for any of them.
    pub fn any(&self, holds: bool) -> bool {
        !self.team.all(!holds)
    }

    /// The tours that `make` gives for the numbers below `count`, as far as the first that is missing.
    pub fn make_tours(
        &self,
        count: usize,
        make: &(dyn Fn(usize) -> Option<Tour> + Sync),
    ) -> Vec<Tour> {
        let mut tours: Vec<Option<Tour>> = vec![None; count];
        self.share_out(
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
        self.share_out(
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

    /// Does `task` on this process's share of the `items`, and learns the results of the rest.
    fn share_out<T: Send>(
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
