//! A signal that tells long-running work to stop or pause.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Tells long-running work to stop, either on request from any thread or at a deadline. A request
/// on one clone is seen by all the others.
///
/// ```
/// use tsp_core::Interrupt;
///
/// let interrupt = Interrupt::new();
/// assert!(!interrupt.is_due());
/// interrupt.clone().request();
/// assert!(interrupt.is_due());
/// ```
#[derive(Debug, Clone, Default)]
pub struct Interrupt {
    requested: Arc<AtomicBool>,
    deadline: Option<Instant>,
    pause: Option<Instant>,
}

/// The error of work that returned unfinished, because its [`Interrupt`] asked it to stop or pause.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Interrupted;

impl Interrupt {
    /// Creates an interrupt that is not due until it is requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// Creates an interrupt that is requested by setting `flag`, for example from a signal handler.
    pub fn from_flag(flag: Arc<AtomicBool>) -> Self {
        Self { requested: flag, deadline: None, pause: None }
    }

    /// Makes the interrupt due at `deadline`, unless it already has an earlier deadline.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        let earliest = self.deadline.map_or(deadline, |old| old.min(deadline));
        Self { deadline: Some(earliest), ..self }
    }

    /// Asks the work to stop.
    pub fn request(&self) {
        self.requested.store(true, Ordering::Relaxed);
    }

    /// Returns whether a stop was requested.
    pub fn is_requested(&self) -> bool {
        self.requested.load(Ordering::Relaxed)
    }

    /// Returns whether the work should stop now. This reads the clock, so call it no more often
    /// than every few microseconds.
    pub fn is_due(&self) -> bool {
        self.is_requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Returns an error if the interrupt is due, so that the caller can stop with `?`.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.is_due() { Err(Interrupted) } else { Ok(()) }
    }

    /// Asks a long step to return at about the time `pause`, so that its search can be saved or its
    /// progress reported.
    ///
    /// An interrupt may discard unfinished work, but a pause must not. So a step pauses only at a
    /// point from which it can resume without loss, and work that has no such point ignores the
    /// pause.
    #[doc(hidden)]
    pub fn set_pause(&mut self, pause: Option<Instant>) {
        self.pause = pause;
    }

    /// Returns the time at which a long step should pause.
    #[doc(hidden)]
    pub fn pause(&self) -> Option<Instant> {
        self.pause
    }

    /// Returns whether it is time to pause. This reads the clock if a pause is set.
    #[doc(hidden)]
    pub fn is_pause_due(&self) -> bool {
        self.pause.is_some_and(|pause| Instant::now() >= pause)
    }
}
