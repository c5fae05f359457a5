//! Communication between the processes of a [`Team`], which are called *ranks*. All messages in
//! this crate go through this module.
//!
//! The *leader* sends the job to the other ranks, and then all run the same code on the same state.
//! To stay in step, they agree here on every decision that depends on a clock, a signal or a
//! callback, before any rank acts on it. Every rank must make the same calls in the same order.
//!
//! With a single process, each call simply returns its argument.

use serde::Serialize;
use serde::de::DeserializeOwned;
use tsp_ga::EaxGa;
use tsp_instance::{Distance, Snapshot, SnapshotReader, Team};

use crate::{Checkpoint, Instance, Settings, StopReason, Tour};

#[derive(Debug, Clone, Default)]
pub(crate) struct Ranks(Team);

/// What a run does after a step.
#[derive(Debug, Clone, Copy, Serialize, serde::Deserialize)]
pub(crate) enum Next {
    Step,
    Save,
    Stop(StopReason),
}

impl Ranks {
    pub fn new(team: Team) -> Self {
        Self(team)
    }

    pub fn count(&self) -> usize {
        self.0.size()
    }

    pub fn is_leader(&self) -> bool {
        self.0.owns(0)
    }

    /// Whether `holds` is true on every rank.
    pub fn all(&self, holds: bool) -> bool {
        self.0.all(holds)
    }

    /// Broadcasts the leader's `own` value, and returns it on every rank.
    pub fn leaders_value<T: Serialize + DeserializeOwned>(&self, own: T) -> T {
        self.0.leaders_value(own, write_json, read_json)
    }

    /// Agrees on what all ranks do next. The leader decides, except that any rank can stop the run,
    /// because an interrupted rank has left its work unfinished.
    pub fn agree(&self, own: Next) -> Next {
        if self.count() == 1 {
            return own;
        }
        let mut votes = vec![own; self.count()];
        self.complete(&mut votes, write_json, read_json);
        let stop = votes.iter().find(|vote| matches!(vote, Next::Stop(_)));
        *stop.unwrap_or(&votes[0])
    }

    /// Whether this rank is responsible for the work item with index `item`.
    pub fn owns(&self, item: usize) -> bool {
        self.0.owns(item)
    }

    /// Fills in the `results` of the items that other ranks own.
    pub fn complete<T>(
        &self,
        results: &mut [T],
        save: impl Fn(&T, &mut Snapshot),
        restore: impl Fn(&mut SnapshotReader<'_>) -> Option<T>,
    ) {
        self.0.complete(results, save, |result, reader| {
            *result = restore(reader)?;
            Some(())
        });
    }

    /// Shares the members of `search` among the ranks.
    pub fn share<D: Distance>(self, search: EaxGa<D>) -> EaxGa<D> {
        search.team(self.0)
    }

    /// Sends the job to the other ranks, if this rank is the leader.
    pub fn send_job(&self, job: impl FnOnce() -> Job) {
        if self.count() > 1 && self.is_leader() {
            self.broadcast_job(Some(job()));
        }
    }

    /// Tells the other ranks that there is no job.
    pub fn dismiss(&self) {
        self.broadcast_job(None);
    }

    /// Waits for the leader's job. Returns `None` if there is nothing to solve.
    pub fn receive_job(&self) -> Option<Job> {
        self.broadcast_job(None)
    }

    /// Broadcasts the leader's job. An empty message means that there is none.
    fn broadcast_job(&self, own: Option<Job>) -> Option<Job> {
        let write = |job: &Option<Job>, message: &mut Snapshot| {
            if let Some(job) = job {
                job.write(message);
            }
        };
        self.0.leaders_value(own, write, |reader| Some(Job::read(reader)))
    }
}

/// Everything that a rank needs to perform the same run as the leader.
pub(crate) struct Job {
    pub instance: Instance,
    pub settings: Settings,
    pub initial_tour: Option<Tour>,
    pub resumed: Option<Checkpoint>,
}

impl Job {
    fn write(&self, message: &mut Snapshot) {
        write_json(&self.instance, message);
        write_json(&self.settings, message);
        write_json(&self.initial_tour, message);
        if let Some(checkpoint) = &self.resumed {
            message.push_bytes(&checkpoint.to_bytes());
        }
    }

    fn read(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        Some(Self {
            instance: read_json(reader)?,
            settings: read_json(reader)?,
            initial_tour: read_json(reader)?,
            resumed: match reader.bytes() {
                Some(bytes) => Some(Checkpoint::from_bytes(bytes).ok()?),
                None => None,
            },
        })
    }
}

fn write_json<T: Serialize>(value: &T, message: &mut Snapshot) {
    message.push_bytes(&serde_json::to_vec(value).expect("messages are plain data"));
}

fn read_json<T: DeserializeOwned>(reader: &mut SnapshotReader<'_>) -> Option<T> {
    serde_json::from_slice(reader.bytes()?).ok()
}

/// Threads that stand in for ranks.
#[cfg(test)]
pub(crate) mod mock {
    use std::sync::{Arc, Barrier, Mutex};

    use super::*;

    #[derive(Debug)]
    struct MockRank {
        rank: usize,
        barrier: Arc<Barrier>,
        messages: Arc<Mutex<Vec<Vec<u8>>>>,
    }

    impl crate::Exchange for MockRank {
        fn rank(&self) -> usize {
            self.rank
        }

        fn size(&self) -> usize {
            self.messages.lock().unwrap().len()
        }

        fn exchange(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
            self.messages.lock().unwrap()[self.rank] = bytes.to_vec();
            self.barrier.wait();
            let all = self.messages.lock().unwrap().clone();
            self.barrier.wait();
            all
        }
    }

    /// Runs `work` on each of `count` ranks, and returns the results.
    pub fn on_each<T: Send>(count: usize, work: impl Fn(Ranks) -> T + Sync) -> Vec<T> {
        let barrier = Arc::new(Barrier::new(count));
        let messages = Arc::new(Mutex::new(vec![Vec::new(); count]));
        std::thread::scope(|scope| {
            let spawn = |rank| {
                let seat = MockRank { rank, barrier: barrier.clone(), messages: messages.clone() };
                scope.spawn(|| work(Ranks::new(Team::new(Arc::new(seat)))))
            };
            let threads: Vec<_> = (0..count).map(spawn).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        })
    }
}
