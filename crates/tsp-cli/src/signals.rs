//! Turning SIGINT, SIGTERM and SIGHUP into a request to stop, and then into the exit code.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;
use std::time::Duration;

use signal_hook::{consts, flag};
use tsp_instance::Interrupt;

use crate::failure::Failure;

/// Whether a signal has arrived. It is initialised when the signal handlers are installed.
static REQUESTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
/// The exit code for the most recent signal, or 0 if there has been none.
static EXIT_CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// How often a waiting thread checks for a signal.
pub const SIGNAL_POLL: Duration = Duration::from_millis(50);

pub fn are_caught() -> bool {
    REQUESTED.get().is_some()
}

pub fn was_received() -> bool {
    REQUESTED.get().is_some_and(|requested| requested.load(Ordering::SeqCst))
}

/// Returns the exit code for the most recent signal, if there has been one.
pub fn exit_code() -> Option<u8> {
    Some(EXIT_CODE.load(Ordering::SeqCst) as u8).filter(|&code| code != 0)
}

#[derive(Debug)]
pub struct Signals {
    interrupt: Interrupt,
}

impl Signals {
    /// Installs handlers, so that the signals request a stop instead of killing the process. A
    /// repeated signal does not kill it either, because `timeout` and batch systems send the same
    /// signal several times and the tour must still be written.
    pub fn catch() -> Result<Self, Failure> {
        Self::register().map_err(|error| Failure::Other(format!("cannot catch signals: {error}")))
    }

    fn register() -> io::Result<Self> {
        let requested = REQUESTED.get_or_init(Arc::default);
        let stop_at = |signal: i32| {
            flag::register_usize(signal, Arc::clone(&EXIT_CODE), 128 + signal as usize)?;
            flag::register(signal, Arc::clone(requested))
        };
        stop_at(consts::SIGINT)?;
        stop_at(consts::SIGTERM)?;
        #[cfg(unix)]
        {
            if !ignores_hang_up() {
                stop_at(consts::SIGHUP)?;
            }
            // With this handler, a write beyond `ulimit -f` returns an error instead of killing the
            // process.
            flag::register(consts::SIGXFSZ, Arc::default())?;
        }
        Ok(Self { interrupt: Interrupt::from_flag(Arc::clone(requested)) })
    }

    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// Runs `read`, and exits immediately if a signal arrives in the meantime. There is no result
    /// to lose yet, and `read` may be blocked on a pipe, where it cannot check for signals.
    pub fn while_reading<T, E: Into<Failure>>(
        &self,
        read: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, Failure> {
        let interrupted = || {
            let cause = "interrupted before the search had begun, so there is no tour";
            Failure::Signal(cause.to_owned())
        };
        let (reading, has_ended) = mpsc::channel::<()>();
        let watch = move || {
            while has_ended.recv_timeout(SIGNAL_POLL) == Err(RecvTimeoutError::Timeout) {
                if self.interrupt.is_requested() {
                    std::process::exit(interrupted().report().into());
                }
            }
        };
        let outcome = thread::scope(|scope| {
            // If the thread cannot start, a signal takes effect after reading has finished.
            let _ = thread::Builder::new().spawn_scoped(scope, watch);
            let _reading = reading;
            read()
        });
        // The same signal may have killed the writer of a pipe, so the input may be incomplete.
        if self.interrupt.is_requested() { Err(interrupted()) } else { outcome.map_err(Into::into) }
    }
}

/// Whether the process was started with SIGHUP ignored, as `nohup` does. Calling `sigaction` to
/// find out would need `unsafe`.
#[cfg(unix)]
fn ignores_hang_up() -> bool {
    use std::process::{Command, Stdio};

    // Linux lists the ignored signals as a hexadecimal mask, whose lowest bit is SIGHUP's.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))
        && let Ok(mask) = u128::from_str_radix(mask.trim(), 16)
    {
        return mask & 1 == 1;
    }
    // A child process inherits ignored signals, so it survives its own SIGHUP only if this process
    // would.
    let mut child = Command::new("/bin/sh");
    child.args(["-c", "kill -s HUP $$"]).stdin(Stdio::null()).stderr(Stdio::null());
    match child.status() {
        Ok(status) => status.success(),
        // If the test cannot be run, SIGHUP is left alone.
        Err(_) => true,
    }
}
