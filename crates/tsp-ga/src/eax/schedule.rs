//! The two stages, and when each ends.
//!
//! The *price* is the gain that a child must bring for each unit of entropy that it loses. It falls in
//! each generation, through the first stage and into the second, and then is 0 until the run stalls.
//! Nagata and Kobayashi have no price, and wait far longer for a stage to stall. The measurements here
//! are from 14 instances of 1,000 to 13,500 cities, with 30 or 40 members.

use tsp_instance::{Snapshot, SnapshotReader};
use tsp_operators::crossover::CycleSet;

use super::clock::Pace;

/// The first price, on the local scale. The gaps were a third smaller than with 0.15, and 2 gained no more.
const FIRST_PRICE: f64 = 0.4;
/// Above this so few children pay that a generation with no shorter tour means nothing. A small
/// instance starts here.
const HIGH_PRICE: f64 = 0.15;
/// The first stage ends here. With 0.03 the gaps were a quarter larger, and with 0.003 no smaller.
const LAST_LOCAL_PRICE: f64 = 0.01;
/// A block pays this many times the price, until that is under the least. With no price, the gaps above
/// 4,000 cities were a third larger.
const BLOCK_FACTOR: f64 = 2.0;
const LEAST_PRICE: f64 = 0.0015;
/// What is left of the price after a generation. From 0.8 to 0.93, the time buys as much as more members would.
const COOLING: f64 = 0.88;
/// The same for a small instance. The time that it saves was better spent on more members.
const SMALL_COOLING: f64 = 0.75;
/// The same, when there is time to spare.
const SLOWEST_COOLING: f64 = 0.95;
/// A stage ends after this many generations in a row with no shorter tour. A judgement.
const PATIENCE: u64 = 6;
/// The second stage's price ends after this many. A judgement.
const PATIENCE_FOR_PRICE: u64 = 2;
/// The initial tour joins after this many. When it joined at the start of the second stage, it passed
/// its faults to every member, and rounds on usa13509 and fnl4461 stopped gaining.
const PATIENCE_FOR_INITIAL: u64 = 2;

/// The rules of a generation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stage {
    /// Single AB-cycles in the first stage, and blocks in the second.
    pub cycle_set: CycleSet,
    pub price: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    price: f64,
    /// The generations since the last shorter tour.
    stalled: u64,
    cooling: f64,
}

impl Schedule {
    pub fn new(is_small: bool) -> Self {
        let (price, cooling) =
            if is_small { (HIGH_PRICE, SMALL_COOLING) } else { (FIRST_PRICE, COOLING) };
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

    /// Moves on by one generation.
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
        if !self.is_local() && (self.price < LEAST_PRICE || self.stalled >= PATIENCE_FOR_PRICE) {
            self.price = 0.0;
        }
        if pace == Pace::Over {
            self.stalled = PATIENCE;
        }
    }

    fn cooling_at(&self, pace: Pace) -> f64 {
        match pace {
            Pace::Free => self.cooling,
            Pace::Cooling { generations, may_linger } => {
                let needed = (LEAST_PRICE / self.price).powf(generations.recip());
                needed.min(if may_linger { SLOWEST_COOLING } else { self.cooling })
            }
            Pace::Ending | Pace::Over => 0.0,
        }
    }

    /// Whether it is time for the initial tour. If so, the stage gets all its patience again.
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
    fn the_initial_tour_waits_for_the_second_stage_to_stall_and_then_has_all_its_patience() {
        let mut schedule = Schedule::new(false);
        for _ in 0..50 {
            schedule.advance(true, false, Pace::Free);
            assert!(!schedule.make_room_for_initial(Pace::Free));
        }
        schedule.advance(false, true, Pace::Free);
        assert!(schedule.make_room_for_initial(Pace::Free));
        for _ in 0..PATIENCE {
            assert!(!schedule.is_over());
            schedule.advance(false, false, Pace::Free);
        }
        assert!(schedule.is_over());
    }

    #[test]
    fn the_cooling_takes_the_generations_that_there_is_time_for() {
        for (time, may_linger, expected) in [(5, false, 5), (60, true, 60), (60, false, 44)] {
            let mut schedule = Schedule::new(false);
            let mut coolings = 0;
            while schedule.price > LEAST_PRICE * 1.0001 {
                let generations = f64::from(time - coolings);
                schedule.advance(true, false, Pace::Cooling { generations, may_linger });
                coolings += 1;
            }
            assert_eq!(coolings, expected);
        }
    }
}
