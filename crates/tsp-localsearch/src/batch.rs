//! Kicks in parallel.
//!
//! In a large tour, most kicks are undone, and those that are kept seldom meet. So each kick of a *batch*
//! is tried on the same tour, of which each thread has a copy. The trials are then made for good one after
//! another, but for any that an earlier one has got in the way of. The threads do not decide the result.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use tsp_instance::{Cost, Distance, Interrupt, Problem, Random, Tour};

use crate::Optimizer;
use crate::optimizer::Trial;
use crate::tour::Exchange;

/// The kicks in a batch.
pub(crate) const BATCH: u64 = 32;
/// A thread gets this many kicks of a batch at least, and the copies have this many cities at most, at
/// about 50 bytes each. Both are judgements.
const FEWEST_KICKS_FOR_THREAD: usize = 4;
const MOST_COPIED_CITIES: usize = 8_000_000;

#[derive(Debug, Clone, Default)]
pub(crate) struct Batches {
    /// The other threads' tours, as they were when the batch began.
    copies: Vec<Optimizer>,
    /// The exchanges that have been made since.
    made: Vec<Exchange>,
    /// The rest of the batch.
    waiting: VecDeque<Trial>,
}

impl Batches {
    /// Makes the kick with this `number`, and returns its gain. There is none if `interrupt` comes while
    /// it begins a batch.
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
        if !optimizer.repeat(problem, &trial.exchanges) {
            return Some(0);
        }
        self.made.extend(trial.exchanges);
        Some(trial.gain)
    }

    /// The tour that the rest of the batch was tried on, if any of it is left.
    pub fn first_tour<D: Distance>(
        &self,
        optimizer: &Optimizer,
        problem: &Problem<D>,
    ) -> Option<Tour> {
        (!self.waiting.is_empty()).then(|| {
            let mut first = optimizer.clone();
            let back: Vec<_> = self.made.iter().rev().map(|&[a, b, c, d]| [a, c, b, d]).collect();
            first.repeat(problem, &back);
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
        let threads = rayon::current_num_threads().min(BATCH as usize / FEWEST_KICKS_FOR_THREAD);
        let copies = (threads - 1).min(MOST_COPIED_CITIES / problem.city_count());
        self.copies.resize_with(copies, || optimizer.clone());

        let next = AtomicU64::new(first);
        let work = |(index, tour): (usize, &mut Optimizer)| {
            if (1..=up_to_date).contains(&index) {
                tour.repeat(problem, &self.made);
            }
            let mut trials = Vec::new();
            while let number = next.fetch_add(1, Ordering::Relaxed)
                && number < first + BATCH
                && !interrupt.is_due()
            {
                trials.push((number, tour.try_kick(problem, &mut Random::stream(seed, number, 0))));
            }
            trials
        };
        let tours: Vec<_> = std::iter::once(optimizer).chain(&mut self.copies).collect();
        let mut trials: Vec<_> =
            tours.into_par_iter().enumerate().with_max_len(1).flat_map_iter(work).collect();
        self.made.clear();
        if trials.len() as u64 == BATCH {
            trials.sort_unstable_by_key(|&(number, _)| number);
            self.waiting.extend(trials.into_iter().map(|(_, trial)| trial));
        }
    }
}
