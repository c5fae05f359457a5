//! Output files, which are checked before the search and replaced atomically.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::place::{Place, descriptor, follow_links};
use super::stream::Stream;
use crate::failure::Failure;

/// An output destination that has been checked to be writable.
#[derive(Debug)]
pub struct OutputFile {
    /// The path as the user typed it.
    path: PathBuf,
    target: Target,
    is_terminal: bool,
}

#[derive(Debug)]
enum Target {
    /// A regular file, which is replaced atomically. The path has its symbolic links resolved, so
    /// that a link is not overwritten by a file.
    Replaced(PathBuf),
    Stream(Stream),
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::Stream(Stream::Stdout));
        }
        if path.to_string_lossy().ends_with(std::path::is_separator) || path.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        let followed = follow_links(path);
        let place = Place::Path(path);
        let stream = match followed.as_deref().ok().and_then(descriptor) {
            Some(1) => Stream::Stdout,
            Some(2) => Stream::Stderr,
            Some(number) => Stream::Descriptor(number),
            // This happens with `--output log >> log`, where replacing the file would lose the log.
            None if place.is_same_file(Place::Stdout) => Stream::Stdout,
            None if place.is_same_file(Place::Stderr) => Stream::Stderr,
            None if path.exists() && !path.is_file() => Stream::Special(path.to_owned()),
            None => return followed.map(Self::Replaced),
        };
        Ok(Self::Stream(stream))
    }
}

impl OutputFile {
    /// Checks now that `path` can be written later. `-` is standard output.
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let refuse = |error| Failure::BadInput(format!("cannot write {}: {error}", path.display()));
        Self::probe(path).map_err(refuse)
    }

    fn probe(path: &Path) -> io::Result<Self> {
        let target = Target::of(path)?;
        let is_terminal = match &target {
            Target::Stream(stream) => stream.probe()?,
            Target::Replaced(path) => {
                if path.exists() {
                    OpenOptions::new().append(true).open(path)?;
                }
                temp_file_for(path)?;
                false
            }
        };
        Ok(Self { path: path.to_owned(), target, is_terminal })
    }

    /// Returns the name to use in messages.
    pub fn name(&self) -> &Path {
        if self.is_dash() { Path::new("standard output") } else { &self.path }
    }

    pub fn is_dash(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self.target, Target::Stream(Stream::Stdout))
    }

    /// Whether this output needs exclusive use of standard output, so that the summary must go
    /// elsewhere. That holds for `-` and for the name of the file that standard output is
    /// redirected to. A name such as `/dev/stdout` asks to share the stream.
    pub fn needs_stdout_alone(&self) -> bool {
        self.is_stdout() && !follow_links(&self.path).is_ok_and(|path| descriptor(&path).is_some())
    }

    /// Whether it is written in place, which may mean waiting for a reader.
    pub fn is_stream(&self) -> bool {
        matches!(self.target, Target::Stream(_))
    }

    /// Whether a second write would be appended to the first, so that a reader could not separate
    /// them.
    pub fn is_appended_to(&self) -> bool {
        !matches!(self.target, Target::Replaced(_) | Target::Stream(Stream::Special(_)))
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    fn place(&self) -> Place<'_> {
        match self.target {
            Target::Stream(Stream::Stdout) => Place::Stdout,
            Target::Stream(Stream::Stderr) => Place::Stderr,
            _ => Place::Path(&self.path),
        }
    }

    /// Whether writing this would change `input`.
    pub fn changes(&self, input: Place<'_>) -> bool {
        self.place().is_same_file(input)
    }

    /// Whether writing one of the two outputs would overwrite the other.
    pub fn collides_with(&self, other: &Self) -> bool {
        match (&self.target, &other.target) {
            (Target::Stream(_), Target::Stream(_)) => false,
            (Target::Replaced(one), Target::Replaced(other)) if one == other => true,
            _ => self.changes(other.place()),
        }
    }

    /// Whether writing this output would create or replace the file at `path`.
    pub fn replaces(&self, path: &Path) -> bool {
        matches!(&self.target, Target::Replaced(own) if follow_links(path).is_ok_and(|it| it == *own))
    }

    /// Backs up the existing file, unless it is empty, under the first free name of `NAME.1`,
    /// `NAME.2` and so on. The file also keeps its own name until it is replaced.
    pub fn keep_old(&self, is_reserved: impl Fn(&Path) -> bool) -> io::Result<Option<PathBuf>> {
        let Target::Replaced(old) = &self.target else { return Ok(None) };
        if !fs::metadata(old).is_ok_and(|it| it.len() > 0) {
            return Ok(None);
        }
        let mut number = 0;
        loop {
            number += 1;
            let mut name = self.path.clone().into_os_string();
            name.push(format!(".{number}"));
            let name = PathBuf::from(name);
            if is_reserved(&name) {
                continue;
            }
            match duplicate(old, &name) {
                Ok(()) => return Ok(Some(name)),
                Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
                // An earlier run made this backup and then failed before its first write.
                Err(_) if !name.is_symlink() && self.changes(Place::Path(&name)) => {
                    return Ok(Some(name));
                }
                Err(_) => {}
            }
        }
    }

    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let outcome = match &self.target {
            Target::Replaced(path) => replace(path, write),
            Target::Stream(stream) => stream.write(write),
        };
        outcome.map_err(|error| {
            Failure::Other(format!("cannot write {}: {error}", self.name().display()))
        })
    }
}

/// Writes a new file in the working directory, or in the temporary directory if that fails, and
/// returns its path.
pub fn rescue(
    extension: &str,
    write: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let suffix = format!(".{extension}");
    let write_in = |folder: &Path| -> io::Result<PathBuf> {
        let file = new_file(folder, "tsp-rescued-", &suffix)?;
        fill(file.as_file(), &write)?;
        Ok(file.keep()?.1)
    };
    let saved = std::env::current_dir().and_then(|folder| write_in(&folder));
    saved.or_else(|_| write_in(&std::env::temp_dir()))
}

/// Hard-links `old` to `name`, or copies it if hard links are not supported. Fails if `name`
/// exists.
fn duplicate(old: &Path, name: &Path) -> io::Result<()> {
    match fs::hard_link(old, name) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => {}
        outcome => return outcome,
    }
    let mut source = File::open(old)?;
    let copy = File::create_new(name)?;
    fill(&copy, |sink| io::copy(&mut source, sink).map(drop)).inspect_err(|_| {
        let _ = fs::remove_file(name);
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let draft = temp_file_for(path)?;
    if let Ok(old) = fs::metadata(path) {
        // FAT and SMB may not support permissions, and that must not make the write fail.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    fill(draft.as_file(), write)?;
    draft.persist(path)?;
    Ok(())
}

fn temp_file_for(path: &Path) -> io::Result<NamedTempFile> {
    new_file(path.parent().ok_or(ErrorKind::NotFound)?, ".tsp", "")
}

/// Creates a uniquely named file. Unlike an ordinary temporary file, it gets the default
/// permissions.
fn new_file(folder: &Path, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).suffix(suffix).make_in(folder, |path| File::create_new(path))
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::new(file);
    write(&mut sink)?;
    sink.flush()?;
    match file.sync_all() {
        Err(error) if is_lost_write(&error) => Err(error),
        _ => Ok(()),
    }
}

/// Whether a failed sync means that the data was not stored. NFS may report a failed write only at
/// the sync. Other errors are ignored, because file systems that cannot sync, such as SMB on macOS,
/// report that with too many different codes to list.
fn is_lost_write(error: &io::Error) -> bool {
    // This code is the same on every Unix, and has no `ErrorKind`.
    const EIO: i32 = 5;
    let is_device_error = cfg!(unix) && error.raw_os_error() == Some(EIO);
    is_device_error
        || matches!(
            error.kind(),
            ErrorKind::StorageFull
                | ErrorKind::QuotaExceeded
                | ErrorKind::FileTooLarge
                | ErrorKind::StaleNetworkFileHandle
                | ErrorKind::TimedOut
        )
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::File;
    use std::io::{self, ErrorKind};
    use std::os::fd::OwnedFd;

    use super::{fill, is_lost_write};

    #[test]
    fn a_file_that_cannot_be_synced_is_written_all_the_same() {
        let (reader, writer) = io::pipe().unwrap();
        let file = File::from(OwnedFd::from(writer));
        assert!(file.sync_all().is_err());
        fill(&file, |sink| write!(sink, "tour")).unwrap();
        drop(file);
        assert_eq!(io::read_to_string(reader).unwrap(), "tour");
    }

    #[test]
    fn a_sync_that_finds_the_disk_full_or_broken_is_a_failure() {
        assert!(is_lost_write(&ErrorKind::StorageFull.into()));
        assert!(is_lost_write(&io::Error::from_raw_os_error(5)));
        assert!(!is_lost_write(&ErrorKind::Unsupported.into()));
    }
}
