//! Writing to the standard streams and to files, so that nothing is lost or half written.

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

pub fn warn(warning: impl Display) {
    // There is nowhere to report that standard error is closed.
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

/// Writes to standard output. A reader that has gone, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut sink = BufWriter::new(io::stdout().lock());
    match write(&mut sink).and_then(|()| sink.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(|sink| {
        serde_json::to_writer(&mut *sink, value)?;
        writeln!(sink)
    })
}

/// A file that is known to be writable, and that will change in one step.
#[derive(Debug)]
pub struct OutputFile {
    /// With links followed, so that a link stays one.
    path: PathBuf,
    /// A device or a pipe, such as `/dev/stdout`, is written in place.
    is_special: bool,
}

impl OutputFile {
    /// Checks now that `path` can be written later.
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let refuse = |error| Failure::BadInput(format!("cannot write {}: {error}", path.display()));
        Self::probe(path).map_err(refuse)
    }

    fn probe(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_in_slash || existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("it is a folder"));
        }
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { path: path.to_owned(), is_special: true });
        }
        let path = if existing.is_some() {
            OpenOptions::new().append(true).open(path)?;
            fs::canonicalize(path)?
        } else {
            let absolute = std::path::absolute(path)?;
            let (folder, name) =
                absolute.parent().zip(absolute.file_name()).ok_or(ErrorKind::NotFound)?;
            fs::canonicalize(folder)?.join(name)
        };
        let file = Self { path, is_special: false };
        file.draft().map(|_| file)
    }

    /// Whether writing this would replace `other`.
    pub fn is(&self, other: &Path) -> bool {
        !self.is_special
            && (self.path == other || fs::canonicalize(other).is_ok_and(|other| other == self.path))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().ok_or(ErrorKind::NotFound)?;
        // Unlike a plain temporary file, this gets the permissions of any new file.
        tempfile::Builder::new().prefix(".tsp").make_in(folder, |path| File::create_new(path))
    }

    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let fill = |file: &File| {
            let mut sink = BufWriter::new(file);
            write(&mut sink).and_then(|()| sink.flush())
        };
        let outcome = if self.is_special {
            File::create(&self.path).and_then(|file| fill(&file))
        } else {
            self.draft().and_then(|draft| {
                fill(draft.as_file())?;
                if let Ok(old) = fs::metadata(&self.path) {
                    draft.as_file().set_permissions(old.permissions())?;
                }
                draft.as_file().sync_all()?;
                draft.persist(&self.path).map(drop).map_err(|error| error.error)
            })
        };
        outcome.map_err(|error| {
            Failure::Other(format!("cannot write {}: {error}", self.path.display()))
        })
    }
}
