//! Work that paces itself by the clock.

use std::time::{Duration, Instant};

/// A span of time in which some work should be done. The work looks at how much has passed and cuts its
/// cloth to fit, so nobody has to forecast how fast the machine is. Unlike a deadline, it stops nothing.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Timetable {
    start: Instant,
    length: Duration,
}

impl Timetable {
    /// From now until `end`.
    pub fn until(end: Instant) -> Self {
        let start = Instant::now();
        Self { start, length: end.saturating_duration_since(start) }
    }

    /// The first `share` of the time that is left.
    #[must_use]
    pub fn share_of_rest(&self, share: f64) -> Self {
        Self { start: Instant::now(), length: self.time_until(1.0).mul_f64(share) }
    }

    /// The time until this `share` of it has passed.
    pub fn time_until(&self, share: f64) -> Duration {
        self.length.mul_f64(share).saturating_sub(self.start.elapsed())
    }

    /// The share of it that has passed: 1 at most.
    pub fn progress(&self) -> f64 {
        let elapsed = self.start.elapsed();
        if elapsed >= self.length { 1.0 } else { elapsed.div_duration_f64(self.length) }
    }
}
