//! Streams: whatever is written in place, and never replaced or truncated.
//!
//! A write to a stream can wait for ever, as on a pipe that nobody reads. While signals are being
//! caught, that would make the process deaf to them. So another thread does the waiting, and is
//! abandoned if a signal has come and the stream stays stalled.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::text::escaping;
use crate::signals::{self, SIGNAL_POLL};

/// After a signal, a stream that does not take a piece in this time is given up. It is long for a
/// live reader, and short beside the 10 s that `docker stop` allows.
const PATIENCE: Duration = Duration::from_secs(2);
/// In bytes: a quarter of what a pipe holds on Linux, so that a slow reader is seen to be alive.
const PIECE: usize = 16 << 10;

/// The streams that have been given up, so that none is waited for twice.
static STALLED: Mutex<Vec<Stream>> = Mutex::new(Vec::new());

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stream {
    Stdout,
    Stderr,
    /// Any other descriptor that the process was started with.
    Descriptor(i32),
    /// A FIFO or a device.
    Special(PathBuf),
}

impl Stream {
    /// Checks that this can be written, as far as that needs no reader, and says if it is a terminal.
    pub fn probe(&self) -> io::Result<bool> {
        #[cfg(unix)]
        if let Self::Special(path) = self
            && std::os::unix::fs::FileTypeExt::is_fifo(&path.metadata()?.file_type())
        {
            return Ok(false);
        }
        Ok(self.open()?.is_terminal())
    }

    /// A terminal gets no escape codes. On standard output, a reader that has gone, such as `head`,
    /// is no failure, unless a signal has come: Ctrl-C ends the rest of a pipeline too.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let open = Arc::new(match self.clone() {
            // Opening a FIFO waits for a reader.
            special @ Self::Special(_) => self.wait_for(move || special.open())?,
            other => other.open()?,
        });
        let is_terminal = open.is_terminal();
        let mut sink = BufWriter::with_capacity(PIECE, Pieces { stream: self, open });
        let written = if is_terminal { escaping(&mut sink, write) } else { write(&mut sink) };
        let outcome = written.and_then(|()| sink.flush());
        let reader_may_go = *self == Self::Stdout && !signals::has_come();
        match outcome {
            Err(error) if error.kind() == ErrorKind::BrokenPipe && reader_may_go => Ok(()),
            outcome => outcome,
        }
    }

    fn open(&self) -> io::Result<Open> {
        Ok(match self {
            Self::Stdout => Open::Stdout,
            Self::Stderr => Open::Stderr,
            Self::Descriptor(number) => Open::File(duplicate(*number)?),
            Self::Special(path) => Open::File(OpenOptions::new().write(true).open(path)?),
        })
    }

    /// Runs `job`, which may wait on this stream for ever.
    fn wait_for<T: Send + 'static>(
        &self,
        job: impl Fn() -> io::Result<T> + Send + Sync + 'static,
    ) -> io::Result<T> {
        if !signals::are_caught() {
            return job();
        }
        let stalled = || STALLED.lock().expect("nothing panics while it holds this");
        let gave_up = || io::Error::new(ErrorKind::TimedOut, "nothing is reading it");
        if stalled().contains(self) {
            return Err(gave_up());
        }
        let job = Arc::new(job);
        let shared = Arc::clone(&job);
        let (sender, receiver) = mpsc::channel();
        if thread::Builder::new().spawn(move || drop(sender.send(shared()))).is_err() {
            // To risk the wait is better than to lose the result for want of a thread.
            return job();
        }
        loop {
            let is_last_wait = signals::has_come();
            match receiver.recv_timeout(if is_last_wait { PATIENCE } else { SIGNAL_POLL }) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) if !is_last_wait => {}
                Err(_) => {
                    stalled().push(self.clone());
                    return Err(gave_up());
                }
            }
        }
    }
}

/// A copy shares the descriptor's position, which opening `/dev/fd/N` on Linux would not.
#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    let mut file = filedescriptor::FileDescriptor::dup(&descriptor)
        .and_then(|copy| copy.as_file())
        .map_err(|_| io::Error::other("it is not open"))?;
    // Even a write of nothing fails on a descriptor that is only for reading.
    let _nothing = file.write(&[])?;
    Ok(file)
}

#[cfg(not(unix))]
fn duplicate(_: i32) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

enum Open {
    Stdout,
    Stderr,
    File(File),
}

impl Open {
    fn is_terminal(&self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stderr => io::stderr().is_terminal(),
            Self::File(file) => file.is_terminal(),
        }
    }

    fn send(&self, piece: &[u8]) -> io::Result<()> {
        let sink: &mut dyn Write = match self {
            Self::Stdout => &mut io::stdout(),
            Self::Stderr => &mut io::stderr(),
            Self::File(file) => &mut &*file,
        };
        sink.write_all(piece)?;
        sink.flush()
    }
}

/// Writes to an open stream a piece at a time, and waits for each.
struct Pieces<'a> {
    stream: &'a Stream,
    open: Arc<Open>,
}

impl Write for Pieces<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = bytes.len().min(PIECE);
        let piece = bytes[..length].to_vec();
        let open = Arc::clone(&self.open);
        self.stream.wait_for(move || open.send(&piece))?;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
