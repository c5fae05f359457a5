//! Reads the files in a tar or zip archive. Nothing is extracted to the paths that the archive
//! names, so those paths can do no harm.

use std::io::{Cursor, Read};

use anyhow::Result;
use flate2::read::MultiGzDecoder;

/// This limit is several times the size of TSPLIB's largest file.
const MAX_MEMBER_BYTES: u64 = 32 * 1024 * 1024;
/// The bytes that each kind of file begins with.
const ZIP_MAGIC: &[u8] = b"PK";
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// A callback that receives each file's name, without its folders, and its contents.
pub type Receiver<'a> = &'a mut dyn FnMut(&str, &[u8]);

pub fn unpack(archive: &[u8], receive: Receiver<'_>) -> Result<()> {
    if archive.starts_with(ZIP_MAGIC) {
        let mut zip = zip::ZipArchive::new(Cursor::new(archive))?;
        for index in 0..zip.len() {
            let member = zip.by_index(index)?;
            let path = member.name()?.into_owned();
            read_member(&path, member, receive)?;
        }
        return Ok(());
    }
    let stream: Box<dyn Read> = if archive.starts_with(GZIP_MAGIC) {
        Box::new(MultiGzDecoder::new(archive))
    } else {
        Box::new(archive)
    };
    for member in tar::Archive::new(stream).entries()? {
        let member = member?;
        let path = member.path()?.to_string_lossy().into_owned();
        read_member(&path, member, receive)?;
    }
    Ok(())
}

fn read_member(path: &str, member: impl Read, receive: Receiver<'_>) -> Result<()> {
    let name = path.rsplit('/').next().unwrap_or_default();
    let mut contents = Vec::new();
    member.take(MAX_MEMBER_BYTES).read_to_end(&mut contents)?;
    if contents.starts_with(GZIP_MAGIC) {
        let packed = std::mem::take(&mut contents);
        // The error is ignored because a damaged member fails its checksum later, and the other
        // members are still usable.
        let _ = MultiGzDecoder::new(&packed[..]).take(MAX_MEMBER_BYTES).read_to_end(&mut contents);
    }
    receive(name.trim_end_matches(".gz"), &contents);
    Ok(())
}
