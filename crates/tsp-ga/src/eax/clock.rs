//! Fitting a run to a timetable.
//!
//! A population finds its best tours at the end of its run, so a run that is cut off gives a poor
//! result. The clock prevents that without predicting the machine's speed. The run makes initial
//! tours until their share of the time has passed, so a fast machine gets a large population. After
//! that, the duration of each generation shows how many more will fit, and the price of entropy is
//! lowered (*cooled*) fast enough to finish in time.
//!
//! ```text
//! | initial tours | cooling, through both stages | price is 0 | final merge |
//! ```

use std::time::Instant;

use tsp_core::{Snapshot, SnapshotReader, Timetable};

/// The fractions of the total time at which the first two phases end.
#[derive(Debug, Clone, Copy)]
struct PhaseEnds {
    initial_tours: f64,
    cooling: f64,
}

/// In a run without a timetable, the initial tours take 22% to 34% of the time. Late generations
/// are the quickest, so in practice the cooling ends earlier than planned.
const DEFAULT_PHASE_ENDS: PhaseEnds = PhaseEnds { initial_tours: 0.26, cooling: 0.95 };
/// A large instance needs more generations after the cooling, for its long AB-cycles. These values
/// were tuned on E100k.0.
const LARGE_PHASE_ENDS: PhaseEnds = PhaseEnds { initial_tours: 0.2, cooling: 0.85 };
const MIN_LARGE_INSTANCE: usize = 60_000;
/// The run ends when there is time for at most this many generations. The final merge takes about
/// as long as one generation.
const GENERATIONS_FOR_FINAL_MERGE: f64 = 2.0;
/// A smaller population soon runs out of edges to exchange. This value is not tuned.
const MIN_POPULATION: usize = 4;

/// How fast the run must proceed in order to finish in time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// There is no timetable.
    Untimed,
    /// The cooling has time for this many more generations. If `may_slow_down` is set, it may run
    /// more slowly than usual in order to use them all.
    Cooling { generations: f64, may_slow_down: bool },
    /// The time for cooling has passed, so the remaining generations put no price on entropy.
    Ending,
    /// There is only time left for the final merge.
    Over,
}

impl Pace {
    pub fn save(&self, message: &mut Snapshot) {
        match *self {
            Self::Untimed => message.push(0),
            Self::Cooling { generations, may_slow_down } => {
                message.push(1);
                message.push(generations.to_bits());
                message.push(may_slow_down.into());
            }
            Self::Ending => message.push(2),
            Self::Over => message.push(3),
        }
    }

    pub fn restore(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        Some(match reader.number()? {
            0 => Self::Untimed,
            1 => Self::Cooling {
                generations: f64::from_bits(reader.number()?),
                may_slow_down: reader.number()? != 0,
            },
            2 => Self::Ending,
            _ => Self::Over,
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    timetable: Timetable,
    ends: PhaseEnds,
    generation_began: Instant,
    /// Whether time limited the size of the population. If it did not, this run should not slow
    /// down, because a later run with a larger population can use the remaining time.
    is_limited_by_time: bool,
}

impl Clock {
    pub fn new(timetable: Timetable, cities: usize) -> Self {
        let ends = if cities >= MIN_LARGE_INSTANCE { LARGE_PHASE_ENDS } else { DEFAULT_PHASE_ENDS };
        Self { timetable, ends, generation_began: Instant::now(), is_limited_by_time: false }
    }

    /// Returns whether the run must stop making initial tours, now that it has this many `members`.
    pub fn has_enough(&self, members: usize) -> bool {
        members >= MIN_POPULATION && self.timetable.progress() >= self.ends.initial_tours
    }

    /// Records the end of a batch of initial tours, and whether time has ended the population's
    /// growth.
    pub fn end_batch(&mut self, has_enough: bool) {
        self.generation_began = Instant::now();
        self.is_limited_by_time = has_enough;
    }

    /// Returns the pace from now on, estimated from the duration of the generation that just ended.
    pub fn pace(&mut self) -> Pace {
        let generation = self.generation_began.elapsed();
        self.generation_began = Instant::now();
        let generations_until =
            |share| self.timetable.time_until(share).div_duration_f64(generation);
        let generations = generations_until(self.ends.cooling);
        if generations_until(1.0) <= GENERATIONS_FOR_FINAL_MERGE {
            Pace::Over
        } else if generations > 0.0 {
            Pace::Cooling { generations, may_slow_down: self.is_limited_by_time }
        } else {
            Pace::Ending
        }
    }
}
