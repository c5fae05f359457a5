//! Fitting a run to a timetable.
//!
//! A population's best tours come last, so a run that is cut off gives little. This one forecasts
//! nothing. It makes first tours until their share of the time has passed, and so a fast machine gets a
//! large population. Then each generation shows how many more there is time for.
//!
//! ```text
//! | first tours |     cooling, through both stages     | no price | harvest
//! ```

use std::time::Instant;

use tsp_instance::{Snapshot, SnapshotReader, Timetable};

/// The shares of the time at which two phases end.
#[derive(Debug, Clone, Copy)]
struct Ends {
    first_tours: f64,
    cooling: f64,
}

/// The first tours take 22% to 34% of a run with no timetable. Late generations are the quickest, so the cooling
/// ends before it is due.
const USUAL_ENDS: Ends = Ends { first_tours: 0.26, cooling: 0.95 };
/// Many cities need more generations after the cooling, for the long AB-cycles. Tuned on E100k.0.
const LARGE_ENDS: Ends = Ends { first_tours: 0.2, cooling: 0.85 };
const FEWEST_IN_LARGE: usize = 60_000;
/// The run ends when there is time for no more than this many generations. A harvest takes about one.
const GENERATIONS_FOR_HARVEST: f64 = 2.0;
/// Fewer members soon run out of edges to exchange. A judgement.
const FEWEST_MEMBERS: usize = 4;

/// What the time allows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// There is no timetable.
    Free,
    /// The cooling has time for this many more generations, and may use them all or not.
    Cooling {
        generations: f64,
        may_linger: bool,
    },
    Ending,
    Over,
}

impl Pace {
    pub fn save(&self, message: &mut Snapshot) {
        match *self {
            Self::Free => message.push(0),
            Self::Cooling { generations, may_linger } => {
                message.push(1);
                message.push(generations.to_bits());
                message.push(may_linger.into());
            }
            Self::Ending => message.push(2),
            Self::Over => message.push(3),
        }
    }

    pub fn restore(reader: &mut SnapshotReader<'_>) -> Option<Self> {
        Some(match reader.number()? {
            0 => Self::Free,
            1 => Self::Cooling {
                generations: f64::from_bits(reader.number()?),
                may_linger: reader.number()? != 0,
            },
            2 => Self::Ending,
            _ => Self::Over,
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    timetable: Timetable,
    ends: Ends,
    generation_began: Instant,
    /// Whether the population is as large as the time allowed. If not, a larger one can use the rest.
    is_last: bool,
}

impl Clock {
    pub fn new(timetable: Timetable, cities: usize) -> Self {
        let ends = if cities >= FEWEST_IN_LARGE { LARGE_ENDS } else { USUAL_ENDS };
        Self { timetable, ends, generation_began: Instant::now(), is_last: false }
    }

    /// Whether a population of this many `members` is all that there is time for.
    pub fn has_enough(&self, members: usize) -> bool {
        members >= FEWEST_MEMBERS && self.timetable.progress() >= self.ends.first_tours
    }

    /// Notes the end of a batch of first tours, after which it `has_enough` or not.
    pub fn end_batch(&mut self, has_enough: bool) {
        self.generation_began = Instant::now();
        self.is_last = has_enough;
    }

    /// The pace from now on, by the generation that has just ended.
    pub fn pace(&mut self) -> Pace {
        let generation = self.generation_began.elapsed();
        self.generation_began = Instant::now();
        let generations_until =
            |share| self.timetable.time_until(share).div_duration_f64(generation);
        let generations = generations_until(self.ends.cooling);
        if generations_until(1.0) <= GENERATIONS_FOR_HARVEST {
            Pace::Over
        } else if generations > 0.0 {
            Pace::Cooling { generations, may_linger: self.is_last }
        } else {
            Pace::Ending
        }
    }
}
