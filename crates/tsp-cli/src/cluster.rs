//! Running as one of the ranks that `mpirun` has started.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::datatype::PartitionMut;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};
use tsp_instance::{Exchange, Team};

use crate::failure::Failure;
use crate::signals::Signals;

/// MPI counts bytes in an `i32`, so longer messages are sent in rounds of at most this many bytes,
/// summed over all ranks.
const MAX_ROUND_BYTES: usize = 1 << 30;

/// Any thread of the search may make an exchange, but only one at a time.
const THREADING: Threading = Threading::Serialized;

#[derive(Debug, Default)]
struct Traffic {
    exchanges: u64,
    bytes: usize,
    waiting: Duration,
}

#[derive(Debug)]
struct World {
    rank: usize,
    size: usize,
    /// This lock also keeps two threads from calling MPI at once.
    traffic: Mutex<Traffic>,
}

impl Exchange for World {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn exchange(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut traffic = self.traffic.lock().expect("a panic ends the process");
        let began = Instant::now();
        let world = SimpleCommunicator::world();
        let mut lengths = vec![0u64; self.size];
        world.all_gather_into(&(bytes.len() as u64), &mut lengths[..]);
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let piece = MAX_ROUND_BYTES / self.size;
        let mut messages = vec![Vec::new(); self.size];
        for start in (0..longest).step_by(piece) {
            // `all` receives every rank's piece for this round, concatenated in rank order.
            let mut counts: Vec<i32> = Vec::new();
            let mut offsets: Vec<i32> = Vec::new();
            let mut total = 0;
            for &length in &lengths {
                let count = (length as usize).saturating_sub(start).min(piece) as i32;
                counts.push(count);
                offsets.push(total);
                total += count;
            }
            let mut all = vec![0u8; total as usize];
            let own = &bytes[start.min(bytes.len())..][..counts[self.rank] as usize];
            world.all_gather_varcount_into(
                own,
                &mut PartitionMut::new(&mut all[..], &counts[..], &offsets[..]),
            );
            for (rank, message) in messages.iter_mut().enumerate() {
                message.extend_from_slice(&all[offsets[rank] as usize..][..counts[rank] as usize]);
            }
        }
        traffic.exchanges += 1;
        traffic.bytes += lengths.iter().sum::<u64>() as usize;
        traffic.waiting += began.elapsed();
        tracing::debug!(bytes = lengths.iter().sum::<u64>(), "an exchange");
        messages
    }
}

/// Checks the threading level, because MPI starts even if it cannot grant the requested one.
fn check_threading(granted: Threading) -> Result<(), Failure> {
    if granted < THREADING {
        return Err(Failure::Other(format!(
            "--mpi needs the threading level {THREADING:?}, but this MPI library grants only \
             {granted:?}; use one that is built with support for threads"
        )));
    }
    Ok(())
}

fn assist(team: Team) -> Result<(), Failure> {
    let signals = Signals::catch()?;
    Ok(tsp_solve::assist(team, signals.interrupt())?)
}

/// Runs `lead` on rank 0. Every other rank assists in its search.
pub fn run(lead: impl FnOnce(Team) -> u8) -> u8 {
    // A panic aborts the process. Unwinding would deadlock in MPI's shutdown, because the other
    // ranks are waiting for this one.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::abort();
    }));
    let Some((universe, granted)) = mpi::initialize_with_threading(THREADING) else {
        return Failure::Other("cannot start MPI".to_owned()).report();
    };
    let rank = universe.world().rank() as usize;
    let size = universe.world().size() as usize;
    if let Err(failure) = check_threading(granted) {
        failure.report();
        // Other ranks may have been granted a higher level, and would wait for this one forever.
        universe.world().abort(1);
    }
    let world = Arc::new(World { rank, size, traffic: Mutex::default() });
    let team = Team::new(world.clone());
    if rank > 0 {
        if let Err(failure) = assist(team) {
            failure.report();
            universe.world().abort(1);
        }
        return crate::SUCCESS;
    }
    let code = lead(team.clone());
    let Traffic { exchanges, bytes, waiting } =
        *world.traffic.lock().expect("a panic ends the process");
    tracing::info!(ranks = size, exchanges, bytes, ?waiting, "the ranks' traffic");
    if exchanges == 0 {
        tsp_solve::dismiss(&team);
    }
    code
}

#[cfg(test)]
mod tests {
    use super::{Threading, check_threading};

    #[test]
    fn only_a_level_at_which_any_thread_may_call_is_enough() {
        let levels =
            [Threading::Single, Threading::Funneled, Threading::Serialized, Threading::Multiple];
        assert_eq!(levels.map(|level| check_threading(level).is_ok()), [false, false, true, true]);
    }
}
