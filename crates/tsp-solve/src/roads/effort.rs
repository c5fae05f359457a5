//! Limits on the road search. Effort is counted in steps, each of which examines one vertex or
//! edge.

use std::time::Instant;

use tsp_instance::Random;

use crate::Interrupt;

/// Without a time limit, an attempt gets this many steps per city, plus `EXTRA_STEPS_PER_CITY` for
/// up to `MAX_CITIES_WITH_EXTRA_STEPS` cities. For 200 to 2,000 cities that takes 2 to 5 s, which
/// is ten times what the hardest of a hundred sparse tables with a planted tour needed.
const STEPS_PER_CITY: u64 = 50_000;
const EXTRA_STEPS_PER_CITY: u64 = 1_000_000;
const MAX_CITIES_WITH_EXTRA_STEPS: usize = 200;
/// The steps per city for shortening a tour once it is found. For 1,000 cities this takes under a
/// second, and it shortened the first tour of a random table with six roads per city by 40%.
const SHORTENING_STEPS: u64 = 50_000;
/// The fraction of the remaining time that the first attempt may use. The rest goes to the
/// requested algorithm, which may succeed where this search was unlucky. This value is not tuned.
const FIRST_SHARE: f64 = 0.75;

/// One of a run's two attempts: before its search, and after a search that ended with no tour.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Attempt {
    seed: u64,
    number: u64,
    /// With a deadline, the steps to find a tour are not limited.
    deadline: Option<Instant>,
}

impl Attempt {
    pub fn first(seed: u64, deadline: Option<Instant>) -> Self {
        let now = Instant::now();
        let share = |end: Instant| now + end.saturating_duration_since(now).mul_f64(FIRST_SHARE);
        Self { seed, number: 0, deadline: deadline.map(share) }
    }

    pub fn last(seed: u64, deadline: Option<Instant>) -> Self {
        Self { seed, number: 1, deadline }
    }

    pub(super) fn in_half_the_time(self) -> Self {
        let halfway = |end: Instant| end - end.saturating_duration_since(Instant::now()) / 2;
        Self { deadline: self.deadline.map(halfway), ..self }
    }

    pub(super) fn random(self) -> Random {
        Random::stream(self.seed, self.number, 0)
    }

    pub(super) fn effort(self, cities: usize, interrupt: &Interrupt) -> Effort {
        let steps = STEPS_PER_CITY * cities as u64
            + EXTRA_STEPS_PER_CITY * cities.min(MAX_CITIES_WITH_EXTRA_STEPS) as u64;
        self.up_to(if self.deadline.is_some() { u64::MAX } else { steps }, interrupt)
    }

    pub(super) fn effort_to_shorten(self, cities: usize, interrupt: &Interrupt) -> Effort {
        self.up_to(SHORTENING_STEPS * cities as u64, interrupt)
    }

    fn up_to(self, limit: u64, interrupt: &Interrupt) -> Effort {
        let mut interrupt = interrupt.clone();
        if let Some(deadline) = self.deadline {
            interrupt = interrupt.with_deadline(deadline);
        }
        Effort { spent: 0, limit, interrupt }
    }
}

pub(super) struct Effort {
    spent: u64,
    limit: u64,
    interrupt: Interrupt,
}

impl Effort {
    pub fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn is_used_up(&self) -> bool {
        self.spent >= self.limit || self.interrupt.is_due()
    }
}
