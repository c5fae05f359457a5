//! The files in a tar or zip archive. They are only read, so their paths can do no harm.

use std::io::{Cursor, Read};

use anyhow::Result;
use flate2::read::MultiGzDecoder;

/// Several times TSPLIB's largest file.
const LARGEST_MEMBER: u64 = 32 * 1024 * 1024;
/// The bytes that each kind of file begins with.
const ZIP_MARK: &[u8] = b"PK";
const GZIP_MARK: &[u8] = b"\x1f\x8b";

/// Takes a file's name, without its folders, and its contents.
pub type Receiver<'a> = &'a mut dyn FnMut(&str, &[u8]);

pub fn unpack(archive: &[u8], receive: Receiver<'_>) -> Result<()> {
    if archive.starts_with(ZIP_MARK) {
        let mut zip = zip::ZipArchive::new(Cursor::new(archive))?;
        for index in 0..zip.len() {
            let member = zip.by_index(index)?;
            let path = member.name()?.into_owned();
            hand_over(&path, member, receive)?;
        }
        return Ok(());
    }
    let stream: Box<dyn Read> = if archive.starts_with(GZIP_MARK) {
        Box::new(MultiGzDecoder::new(archive))
    } else {
        Box::new(archive)
    };
    for member in tar::Archive::new(stream).entries()? {
        let member = member?;
        let path = member.path()?.to_string_lossy().into_owned();
        hand_over(&path, member, receive)?;
    }
    Ok(())
}

fn hand_over(path: &str, member: impl Read, receive: Receiver<'_>) -> Result<()> {
    let name = path.rsplit('/').next().unwrap_or_default();
    let mut contents = Vec::new();
    member.take(LARGEST_MEMBER).read_to_end(&mut contents)?;
    if contents.starts_with(GZIP_MARK) {
        let packed = std::mem::take(&mut contents);
        // A damaged member fails its checksum later, and the others are still good.
        let _ = MultiGzDecoder::new(&packed[..]).take(LARGEST_MEMBER).read_to_end(&mut contents);
    }
    receive(name.trim_end_matches(".gz"), &contents);
    Ok(())
}
