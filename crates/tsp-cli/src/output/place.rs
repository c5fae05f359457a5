//! Resolving paths, and detecting when two of them refer to the same file.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use same_file::Handle;

/// Linux follows this many symbolic links in one path.
const MAX_LINKS: usize = 40;

/// Something that is read or written, and that may be a regular file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place<'a> {
    Path(&'a Path),
    Stdin,
    Stdout,
    Stderr,
}

impl Place<'_> {
    /// Whether both refer to the same regular file, through any names, links or descriptors.
    pub fn is_same_file(self, other: Place<'_>) -> bool {
        match (self.regular_file(), other.regular_file()) {
            (Some(one), Some(other)) => one == other,
            _ => false,
        }
    }

    fn regular_file(self) -> Option<Handle> {
        let handle = match self {
            // Opening a FIFO would wait for its other end.
            Self::Path(path) if !path.is_file() => return None,
            Self::Path(path) => File::open(path)
                .or_else(|_| OpenOptions::new().append(true).open(path))
                .and_then(Handle::from_file),
            Self::Stdin => Handle::stdin(),
            Self::Stdout => Handle::stdout(),
            Self::Stderr => Handle::stderr(),
        };
        handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|it| it.is_file()))
    }
}

/// Resolves `path` to an absolute path without symbolic links. The file need not exist.
///
/// Resolution stops at a descriptor's name, such as `/dev/fd/3`. A descriptor has its own position
/// and append mode, which opening the underlying file would lose.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(path.parent().ok_or(ErrorKind::NotFound)?)?;
        path = folder.join(path.file_name().ok_or(ErrorKind::NotFound)?);
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = folder.join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// Returns the file descriptor that a path from [`follow_links`] names, if any.
pub fn descriptor(path: &Path) -> Option<i32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = path.parent()?;
    let is_listed = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .iter()
        .any(|listing| fs::canonicalize(listing).is_ok_and(|listing| listing == folder));
    if cfg!(unix) && is_listed { Some(number) } else { None }
}
