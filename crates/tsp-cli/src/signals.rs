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

/// Whether a signal has come. It is there once signals are being caught.
static REQUESTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
/// The exit code of the last signal that has come, or else 0.
static EXIT_CODE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// How often a thread that waits looks for a signal.
pub const SIGNAL_POLL: Duration = Duration::from_millis(50);

pub fn are_caught() -> bool {
    REQUESTED.get().is_some()
}

pub fn has_come() -> bool {
    REQUESTED.get().is_some_and(|requested| requested.load(Ordering::SeqCst))
}

/// The exit code of the signal that has come, if any has.
pub fn exit_code() -> Option<u8> {
    Some(EXIT_CODE.load(Ordering::SeqCst) as u8).filter(|&code| code != 0)
}

#[derive(Debug)]
pub struct Signals {
    interrupt: Interrupt,
}

impl Signals {
    /// From now on, the signals no longer end the process. A repeat does not either: `timeout` and
    /// batch systems send one signal several times, and the tour must still be written.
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
            // A write past `ulimit -f` then fails like any other, and does not end the process.
            flag::register(consts::SIGXFSZ, Arc::default())?;
        }
        Ok(Self { interrupt: Interrupt::from_flag(Arc::clone(requested)) })
    }

    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// Runs `read`, and ends the process at once if a signal comes meanwhile. There is nothing to
    /// lose yet, and it may be waiting for a pipe, where it could not look for a signal itself.
    pub fn while_reading<T, E: Into<Failure>>(
        &self,
        read: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, Failure> {
        let interrupted = || {
            let cause = "interrupted before the search had begun, so there is no tour";
            Failure::Interrupted(cause.to_owned())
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
            // Without the thread, the signal takes effect once the reading has ended.
            let _ = thread::Builder::new().spawn_scoped(scope, watch);
            let _reading = reading;
            read()
        });
        // The same signal may have ended the writer of a pipe, so that only a part was read.
        if self.interrupt.is_requested() { Err(interrupted()) } else { outcome.map_err(Into::into) }
    }
}

/// Whether the process was started with SIGHUP ignored, as by `nohup`. To ask `sigaction` would
/// need `unsafe`.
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
    // A child inherits what is ignored, so it survives its own SIGHUP only if this process would.
    let mut child = Command::new("/bin/sh");
    child.args(["-c", "kill -s HUP $$"]).stdin(Stdio::null()).stderr(Stdio::null());
    match child.status() {
        Ok(status) => status.success(),
        // In doubt, leave the signal as it is.
        Err(_) => true,
    }
}
