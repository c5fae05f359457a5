//! Writing to the standard streams and to files, so that nothing is lost or half written.

mod file;
mod place;
mod stream;
mod text;

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

pub use self::file::{OutputFile, rescue};
pub use self::place::Place;
use self::stream::Stream;
pub use self::text::{escaping, printable};
use crate::failure::Failure;
use crate::signals;

pub fn warn(warning: impl Display) {
    say(format_args!("warning: {}", printable(&warning.to_string())));
}

/// Warns if `path` has an extension other than the `usual` ones for its `content`.
pub fn warn_of_extension(path: &Path, usual: &[&str], content: &str) {
    let is_usual = |extension: &OsStr| usual.iter().any(|it| extension.eq_ignore_ascii_case(it));
    if let Some(extension) = path.extension().filter(|it| !is_usual(it)) {
        warn(format_args!(
            "{} ends in .{}, but gets {content}",
            path.display(),
            extension.display()
        ));
    }
}

impl Failure {
    /// Prints the error and returns the exit code.
    pub fn report(&self) -> u8 {
        // Each line is escaped separately, because an error in a settings file spans several lines.
        let lines: Vec<String> = self.to_string().lines().map(printable).collect();
        say(format_args!("error: {}", lines.join("\n")));
        match self {
            Self::BadInput(_) => 2,
            Self::Other(_) => 1,
            // Under MPI, the signal may have reached only another rank.
            Self::Signal(_) => signals::exit_code().unwrap_or(1),
        }
    }
}

/// Writes a message and a line break to standard error.
pub fn say(message: impl Display) {
    // There is nowhere to report that standard error is closed.
    let _ = print_to_stderr(|sink| writeln!(sink, "{message}"));
}

/// Writes text to standard output, with no escape codes.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    Stream::Stdout
        .write(|sink| escaping(sink, write))
        .map_err(|error| Failure::Other(format!("cannot write to standard output: {error}")))
}

/// Writes text to standard error, with no escape codes.
pub fn print_to_stderr(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    Stream::Stderr.write(|sink| escaping(sink, write))
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(|sink| {
        serde_json::to_writer(&mut *sink, value)?;
        writeln!(sink)
    })
}

/// A writer that sends log events to standard error. The logger passes each event in one call.
#[derive(Debug, Default)]
pub struct Log;

impl Write for Log {
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        print_to_stderr(|sink| sink.write_all(event))?;
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
