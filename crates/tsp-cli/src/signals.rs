//! Turning SIGINT, SIGTERM and SIGHUP into a request to stop, and then into the exit code.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use signal_hook::{consts, flag};
use tsp_instance::Interrupt;

use crate::failure::Failure;

/// Whether a signal has come. It is there once signals are being caught.
static REQUESTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub fn are_caught() -> bool {
    REQUESTED.get().is_some()
}

pub fn has_come() -> bool {
    REQUESTED.get().is_some_and(|requested| requested.load(Ordering::SeqCst))
}

#[derive(Debug)]
pub struct Signals {
    interrupt: Interrupt,
    exit_code: Arc<AtomicUsize>,
}

impl Signals {
    /// From now on, the signals no longer end the process. A repeat does not either: `timeout` and
    /// batch systems send one signal several times, and the tour must still be written.
    pub fn catch() -> Result<Self, Failure> {
        Self::register().map_err(|error| Failure::Other(format!("cannot catch signals: {error}")))
    }

    fn register() -> io::Result<Self> {
        let requested = REQUESTED.get_or_init(Arc::default);
        let exit_code = Arc::default();
        let stop_at = |signal: i32| {
            flag::register_usize(signal, Arc::clone(&exit_code), 128 + signal as usize)?;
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
        Ok(Self { interrupt: Interrupt::from_flag(Arc::clone(requested)), exit_code })
    }

    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub fn exit_code(&self) -> u8 {
        self.exit_code.load(Ordering::SeqCst) as u8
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
