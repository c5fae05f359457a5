//! Telling long work that it should stop, or pause.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Tells long work to stop: on request from any thread, or at a deadline. Clones share requests.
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
    /// An interrupt that is not due until it is requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// An interrupt that is requested by setting `flag`, as signal handlers do.
    pub fn from_flag(flag: Arc<AtomicBool>) -> Self {
        Self { requested: flag, deadline: None, pause: None }
    }

    /// Makes it due at `deadline` at the latest.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        let earliest = self.deadline.map_or(deadline, |old| old.min(deadline));
        Self { deadline: Some(earliest), ..self }
    }

    /// Asks the work to stop.
    pub fn request(&self) {
        self.requested.store(true, Ordering::Relaxed);
    }

    /// Whether a stop was asked for.
    pub fn is_requested(&self) -> bool {
        self.requested.load(Ordering::Relaxed)
    }

    /// Whether to stop now. It reads the clock, so ask every few microseconds at most.
    pub fn is_due(&self) -> bool {
        self.is_requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Returns an error if the interrupt is due, so that the caller can stop with `?`.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.is_due() { Err(Interrupted) } else { Ok(()) }
    }

    /// Asks a long step to return at about `pause`, so that its search can be saved or reported on.
    ///
    /// An interrupt may cost the work in hand, but a pause must not. So a step pauses only where
    /// it can go on for free, and work that has no such place ignores it.
    #[doc(hidden)]
    pub fn set_pause(&mut self, pause: Option<Instant>) {
        self.pause = pause;
    }

    /// When a long step should pause.
    #[doc(hidden)]
    pub fn pause(&self) -> Option<Instant> {
        self.pause
    }

    /// Whether it is time to pause. It reads the clock if a pause is set.
    #[doc(hidden)]
    pub fn is_pause_due(&self) -> bool {
        self.pause.is_some_and(|pause| Instant::now() >= pause)
    }
}
