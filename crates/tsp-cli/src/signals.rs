//! Turning SIGINT and SIGTERM into a request to stop, and then into the exit code.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use tsp_instance::Interrupt;

use crate::failure::Failure;

#[derive(Debug)]
pub struct Signals {
    interrupt: Interrupt,
    exit_code: Arc<AtomicUsize>,
}

impl Signals {
    /// From now on, the signals no longer end the process. A repeat does not either: `timeout` and
    /// batch systems send one signal several times, and the tour must still be written.
    pub fn catch() -> Result<Self, Failure> {
        let (requested, exit_code) = (Arc::default(), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&exit_code), 128 + signal as usize)
                .and_then(|_| flag::register(signal, Arc::clone(&requested)))
                .map_err(|error| Failure::Other(format!("cannot catch signals: {error}")))?;
        }
        Ok(Self { interrupt: Interrupt::from_flag(requested), exit_code })
    }

    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.exit_code.load(Ordering::SeqCst) as u8)
    }
}
