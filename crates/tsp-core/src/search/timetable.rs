//! Lets work pace itself by the clock.

use std::time::{Duration, Instant};

/// A span of time in which some work should be done. The work checks how much of the span has
/// passed and scales its effort to the remaining time, so nothing has to predict the machine's
/// speed. Unlike a deadline, a timetable does not stop the work.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Timetable {
    start: Instant,
    length: Duration,
}

impl Timetable {
    /// Creates a timetable that runs from now until `end`.
    pub fn until(end: Instant) -> Self {
        let start = Instant::now();
        Self { start, length: end.saturating_duration_since(start) }
    }

    /// Returns a timetable for the first `share` of the remaining time.
    #[must_use]
    pub fn share_of_rest(&self, share: f64) -> Self {
        Self { start: Instant::now(), length: self.time_until(1.0).mul_f64(share) }
    }

    /// Returns the time that remains until `share` of the span has passed.
    pub fn time_until(&self, share: f64) -> Duration {
        self.length.mul_f64(share).saturating_sub(self.start.elapsed())
    }

    /// Returns the share of the span that has passed, which is at most 1.
    pub fn progress(&self) -> f64 {
        let elapsed = self.start.elapsed();
        if elapsed >= self.length { 1.0 } else { elapsed.div_duration_f64(self.length) }
    }
}
