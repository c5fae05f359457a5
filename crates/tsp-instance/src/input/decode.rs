//! From bytes, however they were saved, to text with `\n` line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::ReadError;

const GIB: u64 = 1 << 30;
const LARGEST_FILE: u64 = 4 * GIB;
const LARGEST_UNPACKED: u64 = GIB;

pub(crate) fn open(path: &Path) -> Result<File, ReadError> {
    let file = File::open(path).map_err(ReadError::new)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
        return Err(too_large("the file", LARGEST_FILE));
    }
    Ok(file)
}

/// All of `source` as text, unpacked if it is gzip. It is an error if there is none.
pub(crate) fn read_text(mut source: impl Read) -> Result<String, ReadError> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start).map_err(ReadError::new)?;
    let whole = start.as_slice().chain(source);
    let bytes = if start.starts_with(b"\x1f\x8b") {
        read_at_most(MultiGzDecoder::new(whole), "the unpacked gzip data", LARGEST_UNPACKED)?
    } else if start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(ReadError::new(
            "this is a workbook or a zip archive; save it as CSV or unzip it",
        ));
    } else {
        read_at_most(whole, "the input", LARGEST_FILE)?
    };
    let text = tidy(decode(bytes)?);
    if text.trim().is_empty() {
        return Err(ReadError::new("the file is empty"));
    }
    Ok(text)
}

fn too_large(what: &str, limit: u64) -> ReadError {
    ReadError::new(format!("{what} is larger than the limit of {} GiB", limit / GIB))
}

fn read_at_most(source: impl Read, what: &str, limit: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let read = source.take(limit + 1).read_to_end(&mut bytes);
    let size = read.map_err(|error| ReadError::new(format!("cannot read {what}: {error}")))?;
    if size as u64 > limit { Err(too_large(what, limit)) } else { Ok(bytes) }
}

fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let text = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => encoding.decode(&bytes).0.into_owned(),
        // Only labels and comments can differ between the code pages, never a number.
        _ => String::from_utf8(bytes).unwrap_or_else(|error| not_quite_utf8(error.as_bytes())),
    };
    if text.trim_end_matches(is_padding).contains('\0') {
        return Err(ReadError::new("this is not text in UTF-8, UTF-16 or a Windows code page"));
    }
    Ok(text)
}

/// UTF-8 with a few stray bytes, or else a code page, whose letters seldom look like UTF-8.
fn not_quite_utf8(bytes: &[u8]) -> String {
    let sound =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let stray = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    if sound.count() > stray.count() {
        String::from_utf8_lossy(bytes)
    } else {
        WINDOWS_1252.decode(bytes).0
    }
    .into_owned()
}

/// Digits and Latin letters in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    match [0, 1].map(|offset| zeros(offset) * 4 > sample.len()) {
        [false, true] => Some(UTF_16LE),
        [true, false] => Some(UTF_16BE),
        _ => None,
    }
}

/// What old systems leave after the last line.
fn is_padding(character: char) -> bool {
    matches!(character, '\0' | '\u{1a}')
}

fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches(is_padding).len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text = text.replace('\u{feff}', "");
    }
    text
}
