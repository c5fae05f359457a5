//! Reads zip archives. The size limit for a file applies to all of an archive's members together.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::bytes::{MAX_INPUT_BYTES, too_large};
use super::{Bytes, ReadError};

pub(crate) struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    names: Vec<String>,
}

fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("cannot read the zip archive: {error}"))
}

impl Archive {
    /// Reads the whole archive into memory, because its list of members is at the end.
    pub fn new(mut bytes: Bytes<'_>) -> Result<Self, ReadError> {
        let mut packed = Vec::new();
        bytes.read(MAX_INPUT_BYTES + 1, &mut packed)?;
        packed.shrink_to_fit();
        let mut zip = ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
        let mut names = Vec::new();
        let mut size: u64 = 0;
        for index in 0..zip.len() {
            let member = zip.by_index_raw(index).map_err(damaged)?;
            names.push(String::from_utf8_lossy(member.name_raw()).into_owned());
            size = size.saturating_add(member.size());
        }
        if size > MAX_INPUT_BYTES {
            return Err(too_large("the unpacked archive"));
        }
        Ok(Self { zip, names })
    }

    /// Returns the index of the first member whose name has this `ending`, in any letter case.
    pub fn find(&self, ending: &str) -> Option<usize> {
        self.all(ending).first().copied()
    }

    /// Returns the indices of all members with this `ending`, except those that macOS adds.
    pub fn all(&self, ending: &str) -> Vec<usize> {
        let is_wanted = |name: &str| name.ends_with(ending) && !name.starts_with("__macosx/");
        (0..self.names.len()).filter(|&it| is_wanted(&self.names[it].to_lowercase())).collect()
    }

    pub fn name(&self, member: usize) -> &str {
        &self.names[member]
    }

    /// Opens a member for reading. Reading fails if it has more bytes than the archive declares.
    pub fn open(&mut self, member: usize) -> Result<impl Read, ReadError> {
        let file = self.zip.by_index(member).map_err(damaged)?;
        Ok(Member { left: file.size(), file })
    }

    #[cfg(feature = "workbooks")]
    pub fn into_packed(self) -> Cursor<Vec<u8>> {
        Cursor::new(self.zip.into_inner().into_inner())
    }
}

struct Member<R> {
    file: R,
    left: u64,
}

impl<R: Read> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.file.read(buffer)?;
        let too_long = || std::io::Error::other("a member is larger than the archive says");
        self.left = self.left.checked_sub(count as u64).ok_or_else(too_long)?;
        Ok(count)
    }
}
