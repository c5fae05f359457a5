//! How long work hears that it should stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Tells long work to stop: on request from any thread, or at a deadline. Clones share requests.
///
/// ```
/// use tsp_instance::Interrupt;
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
}

impl Interrupt {
    /// An interrupt that is not due until it is requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// An interrupt that is requested by setting `flag`, as signal handlers do.
    pub fn from_flag(flag: Arc<AtomicBool>) -> Self {
        Self { requested: flag, deadline: None }
    }

    /// Makes it due at `deadline` at the latest.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(self.deadline.map_or(deadline, |old| old.min(deadline))), ..self }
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
}
