//! The two stages, and when each ends.

use tsp_instance::{Snapshot, SnapshotReader};

/// The price of entropy, on the local scale: at first, and when the first stage ends.
const FIRST_PRICE: f64 = 0.15;
const LAST_PRICE: f64 = 0.01;
/// What is left of the price after a generation.
const COOLING: f64 = 0.88;
/// A stage ends after this many generations in a row with no shorter tour.
const PATIENCE: u64 = 6;
/// A guest joins after this many. Any sooner, it would pass its own faults to every member.
const PATIENCE_FOR_GUEST: u64 = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Single AB-cycles. Every child that gains more than `price` times the local scale for each
    /// unit of entropy that it loses replaces A at once.
    Local { price: f64 },
    /// Block2 sets. The child that gains most for each unit of entropy that it loses replaces A.
    Global,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    /// Zero in the second stage.
    price: f64,
    stalled: u64,
}

impl Schedule {
    pub fn new() -> Self {
        Self { price: FIRST_PRICE, stalled: 0 }
    }

    pub fn stage(&self) -> Stage {
        if self.price > 0.0 { Stage::Local { price: self.price } } else { Stage::Global }
    }

    /// Moves on by one generation.
    pub fn advance(&mut self, has_improved: bool, has_converged: bool) {
        self.stalled = match (has_converged, has_improved) {
            (true, _) => PATIENCE,
            (_, true) => 0,
            _ => self.stalled + 1,
        };
        if self.price > LAST_PRICE && self.stalled < PATIENCE {
            self.price *= COOLING;
        } else if self.price > 0.0 {
            (self.price, self.stalled) = (0.0, 0);
        }
    }

    /// Whether it is time for a guest. If so, the second stage is given all its patience again.
    pub fn make_room_for_guest(&mut self) -> bool {
        let is_time = self.stage() == Stage::Global && self.stalled >= PATIENCE_FOR_GUEST;
        if is_time {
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
        (self.price, self.stalled) = (f64::from_bits(reader.number()?), reader.number()?);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guest_waits_for_the_second_stage_to_stall_and_then_has_all_its_patience() {
        let mut schedule = Schedule::new();
        for _ in 0..50 {
            schedule.advance(true, false);
            assert!(!schedule.make_room_for_guest());
        }
        schedule.advance(false, true);
        assert!(schedule.make_room_for_guest());
        for _ in 0..PATIENCE {
            assert!(!schedule.is_over());
            schedule.advance(false, false);
        }
        assert!(schedule.is_over());
    }
}
