//! Tries kicks in parallel.
//!
//! In a large tour, most kicks are undone, and those that are kept seldom overlap. So all kicks of
//! a *batch* are tried on the same tour, of which each thread has a copy. The results are then
//! applied in order, and one that conflicts with an earlier result is skipped. The outcome does not
//! depend on the number of threads.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use tsp_core::{Cost, Distance, Interrupt, Problem, Random, Tour};

use crate::Optimizer;
use crate::optimizer::Trial;
use crate::tour::TwoOptMove;

// These values are not tuned.

/// The number of kicks in a batch.
pub(crate) const BATCH_SIZE: u64 = 32;
/// No more threads are used than can each get this many kicks of a batch.
const MIN_KICKS_PER_THREAD: usize = 4;
/// The limit on the total number of cities in the threads' copies. Each takes about 50 bytes.
const MAX_COPIED_CITIES: usize = 8_000_000;

#[derive(Debug, Clone, Default)]
pub(crate) struct Batches {
    /// The other threads' tours, as they were when the batch began.
    copies: Vec<Optimizer>,
    /// The moves that have been applied since the batch began.
    applied: Vec<TwoOptMove>,
    /// The trials of the batch that have not been applied yet.
    waiting: VecDeque<Trial>,
}

impl Batches {
    /// Makes the kick with this `number`, and returns its gain. Returns `None` if `interrupt`
    /// becomes due while a new batch is being tried.
    pub fn kick<D: Distance>(
        &mut self,
        optimizer: &mut Optimizer,
        problem: &Problem<D>,
        seed: u64,
        number: u64,
        interrupt: &Interrupt,
    ) -> Option<Cost> {
        if self.waiting.is_empty() {
            self.try_batch(optimizer, problem, seed, number, interrupt);
        }
        let trial = self.waiting.pop_front()?;
        if !optimizer.replay(problem, &trial.moves) {
            return Some(0);
        }
        self.applied.extend(trial.moves);
        Some(trial.gain)
    }

    /// Returns the tour on which the current batch was tried, or `None` if no trial is waiting.
    pub fn tour_before_batch<D: Distance>(
        &self,
        optimizer: &Optimizer,
        problem: &Problem<D>,
    ) -> Option<Tour> {
        (!self.waiting.is_empty()).then(|| {
            let mut first = optimizer.clone();
            let back: Vec<_> =
                self.applied.iter().rev().map(|&[a, b, c, d]| [a, c, b, d]).collect();
            first.replay(problem, &back);
            first.tour()
        })
    }

    fn try_batch<D: Distance>(
        &mut self,
        optimizer: &mut Optimizer,
        problem: &Problem<D>,
        seed: u64,
        first: u64,
        interrupt: &Interrupt,
    ) {
        let up_to_date = self.copies.len();
        let threads = rayon::current_num_threads().min(BATCH_SIZE as usize / MIN_KICKS_PER_THREAD);
        let copies = (threads - 1).min(MAX_COPIED_CITIES / problem.city_count());
        self.copies.resize_with(copies, || optimizer.clone());

        let next = AtomicU64::new(first);
        let work = |(index, tour): (usize, &mut Optimizer)| {
            if (1..=up_to_date).contains(&index) {
                tour.replay(problem, &self.applied);
            }
            let mut trials = Vec::new();
            while let number = next.fetch_add(1, Ordering::Relaxed)
                && number < first + BATCH_SIZE
                && !interrupt.is_due()
            {
                trials.push((number, tour.try_kick(problem, &mut Random::stream(seed, number, 0))));
            }
            trials
        };
        let tours: Vec<_> = std::iter::once(optimizer).chain(&mut self.copies).collect();
        let mut trials: Vec<_> =
            tours.into_par_iter().enumerate().with_max_len(1).flat_map_iter(work).collect();
        self.applied.clear();
        if trials.len() as u64 == BATCH_SIZE {
            trials.sort_unstable_by_key(|&(number, _)| number);
            self.waiting.extend(trials.into_iter().map(|(_, trial)| trial));
        }
    }
}
