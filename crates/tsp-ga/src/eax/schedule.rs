//! The two stages, and when each ends.
//!
//! The *price* is the gain that a child must achieve for each unit of entropy that it loses. It
//! falls in every generation (*cooling*), through the first stage and into the second. After that
//! it is 0 until the run stalls. Nagata and Kobayashi use no price, and wait much longer for a
//! stage to stall.
//!
//! The measurements here are from 14 instances of 1,000 to 13,500 cities, with 30 or 40 members.
//! The values that come without a measurement are not tuned.

use tsp_core::{Snapshot, SnapshotReader};
use tsp_operators::crossover::CycleSet;

use super::clock::Pace;

/// The starting price, in units of the local scale. The gaps were a third smaller than with 0.15,
/// and a price of 2 did no better.
const INITIAL_PRICE: f64 = 0.4;
/// Above this price, so few children are accepted that a generation without a shorter tour does not
/// count as a stall. A small instance starts at this price.
const HIGH_PRICE: f64 = 0.15;
/// The first stage ends at this price. With 0.03 the gaps were a quarter larger, and with 0.003
/// they were no smaller.
const LAST_LOCAL_PRICE: f64 = 0.01;
/// In the second stage, the price is multiplied by this factor. With no price in that stage, the
/// gaps above 4,000 cities were a third larger.
const BLOCK_FACTOR: f64 = 2.0;
/// A price that falls below this value is set to 0.
const MIN_PRICE: f64 = 0.0015;
/// The price is multiplied by this factor after each generation. Between 0.8 and 0.93, slower
/// cooling improves the tours as much as spending the same time on more members does.
const COOLING: f64 = 0.88;
/// The cooling factor for a small instance. The time that it saves is better spent on more members.
const SMALL_COOLING: f64 = 0.75;
/// The cooling factor when the timetable has time to spare.
const SLOWEST_COOLING: f64 = 0.95;
/// A stage ends after this many consecutive generations without a shorter tour.
const PATIENCE: u64 = 6;
/// In the second stage, the price drops to 0 after this many generations without a shorter tour.
const PATIENCE_FOR_PRICE: u64 = 2;
/// The caller's initial tour joins after this many generations of the second stage without a
/// shorter tour. If it joins at the start of that stage, it passes its faults to every member, and
/// further runs on usa13509 and fnl4461 stop improving on it.
const PATIENCE_FOR_INITIAL: u64 = 2;

/// The rules of a generation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stage {
    /// The first stage uses single AB-cycles, and the second uses blocks of them.
    pub cycle_set: CycleSet,
    pub price: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    price: f64,
    /// The number of generations since the last shorter tour was found.
    stalled: u64,
    cooling: f64,
}

impl Schedule {
    pub fn new(is_small: bool) -> Self {
        let (price, cooling) =
            if is_small { (HIGH_PRICE, SMALL_COOLING) } else { (INITIAL_PRICE, COOLING) };
        Self { price, stalled: 0, cooling }
    }

    pub fn stage(&self) -> Stage {
        if self.is_local() {
            Stage { cycle_set: CycleSet::Single, price: self.price }
        } else {
            Stage { cycle_set: CycleSet::Block2, price: BLOCK_FACTOR * self.price }
        }
    }

    fn is_local(&self) -> bool {
        self.price > LAST_LOCAL_PRICE
    }

    /// Advances the schedule by one generation.
    pub fn advance(&mut self, has_improved: bool, has_converged: bool, pace: Pace) {
        if has_converged {
            self.stalled = PATIENCE;
        } else if has_improved || self.price > HIGH_PRICE {
            self.stalled = 0;
        } else {
            self.stalled += 1;
        }
        let was_local = self.is_local();
        self.price *= self.cooling_at(pace);
        if was_local && (self.stalled >= PATIENCE || !self.is_local()) {
            self.price = self.price.min(LAST_LOCAL_PRICE);
            self.stalled = 0;
        }
        if !self.is_local() && (self.price < MIN_PRICE || self.stalled >= PATIENCE_FOR_PRICE) {
            self.price = 0.0;
        }
        if pace == Pace::Over {
            self.stalled = PATIENCE;
        }
    }

    fn cooling_at(&self, pace: Pace) -> f64 {
        match pace {
            Pace::Untimed => self.cooling,
            Pace::Cooling { generations, may_slow_down } => {
                let needed = (MIN_PRICE / self.price).powf(generations.recip());
                needed.min(if may_slow_down { SLOWEST_COOLING } else { self.cooling })
            }
            Pace::Ending | Pace::Over => 0.0,
        }
    }

    /// Returns whether the caller's initial tour should join now. If so, and time remains, the
    /// count of stalled generations restarts so that the population can make use of the tour.
    pub fn make_room_for_initial(&mut self, pace: Pace) -> bool {
        let is_time = !self.is_local() && self.stalled >= PATIENCE_FOR_INITIAL;
        if is_time && pace != Pace::Over {
            self.stalled = 0;
        }
        is_time
    }

    pub fn is_over(&self) -> bool {
        self.stalled >= PATIENCE
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push(self.price.to_bits());
        snapshot.push(self.stalled);
    }

    pub fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        self.price = f64::from_bits(reader.number()?);
        self.stalled = reader.number()?;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_initial_tour_waits_for_the_second_stage_to_stall_and_then_restarts_the_stall_count() {
        let mut schedule = Schedule::new(false);
        for _ in 0..50 {
            schedule.advance(true, false, Pace::Untimed);
            assert!(!schedule.make_room_for_initial(Pace::Untimed));
        }
        schedule.advance(false, true, Pace::Untimed);
        assert!(schedule.make_room_for_initial(Pace::Untimed));
        for _ in 0..PATIENCE {
            assert!(!schedule.is_over());
            schedule.advance(false, false, Pace::Untimed);
        }
        assert!(schedule.is_over());
    }

    #[test]
    fn the_cooling_takes_the_generations_that_there_is_time_for() {
        let generations_at = |cooling: f64| (MIN_PRICE / INITIAL_PRICE).log(cooling).ceil() as u32;
        let (usual, slowest) = (generations_at(COOLING), generations_at(SLOWEST_COOLING));
        let (short, long) = (usual / 8, usual.midpoint(slowest));
        assert!(0 < short && usual < long);
        for (time, may_slow_down, expected) in
            [(short, false, short), (long, true, long), (long, false, usual)]
        {
            let mut schedule = Schedule::new(false);
            let mut coolings = 0;
            while schedule.price > MIN_PRICE * 1.0001 {
                let generations = f64::from(time - coolings);
                schedule.advance(true, false, Pace::Cooling { generations, may_slow_down });
                coolings += 1;
            }
            assert_eq!(coolings, expected);
        }
    }
}
