//! Streams, which are outputs that are written in place and never replaced or truncated.
//!
//! A write to a stream can block forever, for example on a pipe that nobody reads. While signals
//! are being caught, a blocked process would not react to them. So a helper thread does the write,
//! and is abandoned if a signal has arrived and the stream is still stalled.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::text::escaping;
use crate::signals::{self, SIGNAL_POLL};

/// After a signal, a stream is abandoned if it does not accept a chunk within this time. That is
/// ample for a live reader, and well below the 10 s that `docker stop` allows.
const STALL_TIMEOUT: Duration = Duration::from_secs(2);
/// The chunk size in bytes. It is a quarter of a Linux pipe's capacity, so that even a slow reader
/// shows progress.
const CHUNK_SIZE: usize = 16 << 10;

/// The streams that have been abandoned, so that none is waited for twice.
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
    /// Checks that the stream is writable, as far as that is possible without a reader. Returns
    /// whether it is a terminal.
    pub fn probe(&self) -> io::Result<bool> {
        #[cfg(unix)]
        if let Self::Special(path) = self
            && std::os::unix::fs::FileTypeExt::is_fifo(&path.metadata()?.file_type())
        {
            return Ok(false);
        }
        Ok(self.open()?.is_terminal())
    }

    /// Writes to the stream. If it is a terminal, escape codes are spelled out.
    ///
    /// A broken pipe on standard output, as with `| head`, is not an error. After a signal it is
    /// one, because Ctrl-C also kills the rest of the pipeline and the output is then lost.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let open = Arc::new(match self.clone() {
            // Opening a FIFO waits for a reader.
            special @ Self::Special(_) => self.wait_for(move || special.open())?,
            other => other.open()?,
        });
        let is_terminal = open.is_terminal();
        let mut sink = BufWriter::with_capacity(CHUNK_SIZE, ChunkWriter { stream: self, open });
        let written = if is_terminal { escaping(&mut sink, write) } else { write(&mut sink) };
        let outcome = written.and_then(|()| sink.flush());
        let reader_may_go = *self == Self::Stdout && !signals::was_received();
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

    /// Runs `job`, which may block on this stream forever.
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
            // No thread is available. Risking a blocked write is better than losing the result.
            return job();
        }
        loop {
            let is_last_wait = signals::was_received();
            match receiver.recv_timeout(if is_last_wait { STALL_TIMEOUT } else { SIGNAL_POLL }) {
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

/// Duplicates `descriptor`. The duplicate shares its position, which opening `/dev/fd/N` on Linux
/// would not.
#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    let mut file = filedescriptor::FileDescriptor::dup(&descriptor)
        .and_then(|copy| copy.as_file())
        .map_err(|_| io::Error::other("it is not open"))?;
    // An empty write fails on a read-only descriptor, so it serves as a check.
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

/// Writes to an open stream one chunk at a time, and waits for each chunk.
struct ChunkWriter<'a> {
    stream: &'a Stream,
    open: Arc<Open>,
}

impl Write for ChunkWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = bytes.len().min(CHUNK_SIZE);
        let piece = bytes[..length].to_vec();
        let open = Arc::clone(&self.open);
        self.stream.wait_for(move || open.send(&piece))?;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
