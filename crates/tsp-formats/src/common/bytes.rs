//! Reads the bytes of a file, unpacks them if they are gzip, and enforces the size limit.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::ReadError;

pub(crate) const MAX_INPUT_BYTES: u64 = 4 << 30;
/// This many bytes are enough to hold the magic number of any format.
const BYTES_IN_START: u64 = 16;

pub(crate) fn open(path: &Path) -> Result<File, ReadError> {
    let file = File::open(path).map_err(ReadError::new)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_INPUT_BYTES) {
        return Err(too_large("the file"));
    }
    Ok(file)
}

pub(crate) fn too_large(what: &str) -> ReadError {
    ReadError::new(format!("{what} is larger than the limit of {} GiB", MAX_INPUT_BYTES >> 30))
}

pub(crate) struct Bytes<'a> {
    source: Box<dyn Read + 'a>,
    /// The name by which error messages refer to the source.
    what: &'static str,
    start: Vec<u8>,
    count: u64,
}

impl<'a> Bytes<'a> {
    pub fn new(source: impl Read + 'a) -> Result<Self, ReadError> {
        let bytes = Self::peeking(Box::new(source), "the input")?;
        if !bytes.start.starts_with(b"\x1f\x8b") {
            return Ok(bytes);
        }
        Self::peeking(Box::new(MultiGzDecoder::new(bytes.source)), "the unpacked gzip data")
    }

    fn peeking(source: Box<dyn Read + 'a>, what: &'static str) -> Result<Self, ReadError> {
        let mut bytes = Self { source, what, start: Vec::new(), count: 0 };
        let mut start = Vec::new();
        bytes.read(BYTES_IN_START, &mut start)?;
        let source = Box::new(Cursor::new(start.clone()).chain(bytes.source));
        Ok(Self { source, what, start, count: 0 })
    }

    /// Returns the first few bytes, whether or not they have been read.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Appends up to `limit` bytes to `buffer`, and returns how many were appended.
    pub fn read(&mut self, limit: u64, buffer: &mut Vec<u8>) -> Result<usize, ReadError> {
        let read = self.source.by_ref().take(limit).read_to_end(buffer);
        let count =
            read.map_err(|error| ReadError::new(format!("cannot read {}: {error}", self.what)))?;
        self.count += count as u64;
        if self.count > MAX_INPUT_BYTES { Err(too_large(self.what)) } else { Ok(count) }
    }
}
